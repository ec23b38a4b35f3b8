// Cuts from generated text all that a bundle does not need.
import type { Rendered } from '../render/regions.js';
import type { Backend } from '../view/backend.js';

interface Passage {
  text: string;
  optional: boolean;
  usedAs?: string;
}

export function passagesOf({ text, regions }: Rendered): Passage[] {
  const lines = text.split('\n');
  const passages: Passage[] = [];
  let next = 0;
  for (const { optional, usedAs, from, to } of regions) {
    if (!optional || from <= next) continue;
    passages.push({ text: lines.slice(next, from - 1).join('\n'), optional: false });
    passages.push({ text: lines.slice(from - 1, to).join('\n'), optional, usedAs });
    next = to;
  }
  passages.push({ text: lines.slice(next).join('\n'), optional: false });
  return passages.filter((passage) => passage.text.trim() !== '');
}

/** Sets passages apart by blank lines, except in a row of short lemmas with one proof. */
function spaced(passages: string[]): string {
  const proofOf = (passage = ''): string | undefined =>
    /\n(Proof\. .*| {2}by .*)$/.exec(passage)?.[1];
  return passages
    .map((text, index) => {
      if (index === 0) return text;
      const proof = proofOf(text);
      return (proof && proof === proofOf(passages[index - 1]) ? '\n' : '\n\n') + text;
    })
    .join('');
}

/** A passage only uses what comes before it, so one pass from the end finds all that is needed. */
export function needed(passages: Passage[], after: string, backend: Backend): string {
  const used = new Set<string>();
  const codes: string[] = [];
  const use = (text: string): void => {
    const code = text.replace(backend.comment, '');
    codes.push(code);
    for (const word of code.match(/[A-Za-z][\w']*/g) ?? []) used.add(word);
  };
  // What looks like the definition of a reserved name is a pattern, or a keyword.
  const isNamed = (name: string): boolean =>
    !backend.isReserved(name) && (used.has(name) || used.has(`${name}_def`));
  const isUsed = ({ text, usedAs }: Passage): boolean =>
    backend.definitionsIn(text).some(isNamed) ||
    (usedAs ? codes.some((code) => new RegExp(usedAs).test(code)) : backend.actsUnnamed.test(text));
  use(after);
  const kept: string[] = [];
  for (const passage of passages.toReversed()) {
    if (passage.optional && !isUsed(passage)) continue;
    use(passage.text);
    kept.push(passage.text.replace(/^\n+|\n+$/g, ''));
  }
  // A section may have held only a subsection that is empty too.
  const { emptySection } = backend;
  return spaced(kept.toReversed()).replace(emptySection, '').replace(emptySection, '');
}
