import type { Segment } from '../reader/phrase.js';
import type { Text } from './text.js';

/** The first and the latest segment of a command, such as its `if` and its `else`. */
export interface Header {
  head: Segment;
  last: Segment;
}

const TAB_WIDTHS = [8, 4];

/** Answers a question about indentation, provided that the width of a tab does not matter to it. */
function atAnyTabWidth<T>(text: Text, at: number, ask: (tab: number) => T): T {
  const [answer, ...others] = (text.hasTabs ? TAB_WIDTHS : TAB_WIDTHS.slice(0, 1)).map(ask);
  if (others.every((other) => other === answer)) return answer as T;
  throw text.error(
    at,
    'tabs and spaces are mixed here, so where this line belongs depends on the width of a tab; ' +
      'indent with one of the two, or use brackets',
  );
}

/** Whether the layout shows what is at `next` as part of the body that starts at `body`. */
export function indentedUnder(text: Text, header: Header, body: number, next: number): boolean {
  const { head, last } = header;
  if (text.line(next) === text.line(last.at)) return false;
  return atAnyTabWidth(text, next, (tab) => {
    const [edge = 0, inside = 0, indent = 0] = [last.at, body, next].map((at) =>
      text.indent(at, tab),
    );
    const hangs = text.startsLine(body) && inside > edge && indent > edge;
    if (hangs && (indent >= inside || text.startsLine(last.at))) return true;
    return text.startsLine(next) && indent > text.distance(head.at, tab);
  });
}

/** Of the commands that an `else` or `end` could belong to, innermost first, the one it lines up with. */
export function alignedWith<T extends Header>(text: Text, at: number, headers: T[]): T | undefined {
  const line = text.line(at);
  const onLine = headers.filter(({ last }) => text.line(last.at) === line);
  if (onLine.length > 0) return onLine.length === 1 ? onLine[0] : undefined;
  if (!text.startsLine(at)) return undefined;
  return atAnyTabWidth(text, at, (tab) => {
    const indent = text.indent(at, tab);
    const owner = headers.find(({ head }) => text.indent(head.at, tab) <= indent);
    const edges = owner ? [text.indent(owner.head.at, tab), text.distance(owner.head.at, tab)] : [];
    return edges.includes(indent) ? owner : undefined;
  });
}

/** Whether a body starts on a line of its own that is not indented, so that layout tells nothing. */
export function isFlush(text: Text, { last }: Header, body: number): boolean {
  return text.startsLine(body) && text.margin(body) === text.margin(last.at);
}

/** Whether a later command starts a line that is no further in than an earlier one. */
export function standsApart(text: Text, earlier: Header, later: Header): boolean {
  const { at } = later.head;
  return text.startsLine(at) && text.margin(earlier.head.at).startsWith(text.margin(at));
}
