/** What is still to be followed. These, unlike calls, do not pile up along a long sequence. */
export type Pending = () => Pending[];

/** Follows each, and all that it leads to, before the next. False if it had to give up. */
export function followAll(first: Pending[], givesUp: () => boolean): boolean {
  const pending = first.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    pending.push(...next().reverse());
    if (givesUp()) return false;
  }
  return true;
}
