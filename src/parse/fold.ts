import { required } from '../syntax/diagnostic.js';
import type { Term } from '../syntax/term.js';
import type { Parts, Stage } from './constructs.js';
import { found } from './expectations.js';
import type { Segment } from './phrase.js';
import type { Scope } from './scope.js';

/** A command whose segments are being gathered. Once `fold` sees it, it lacks only its ends. */
export interface Frame extends Parts {
  stage: Stage;
  /** Its latest segment. */
  last: Segment;
  /** It starts with a sub-command, as `c0 or c1` does. */
  follows: boolean;
  /** A closing word that went to a later command, but could as well have closed this one. */
  rival?: Segment;
}

export interface Finished {
  term: Term;
  head: Segment;
  bracketed: boolean;
}

export type Item = Frame | Finished;

/** Whether the layout shows the command at `next` as part of a frame's last sub-command. */
function indentedUnder({ text }: Scope, frame: Frame, body: number, next: number): boolean {
  if (text.line(next) === text.line(frame.last.at)) return false;
  const indent = text.indent(next);
  const edge = text.indent(frame.last.at);
  if (text.startsLine(body) && text.indent(body) > edge && indent > edge) {
    if (indent >= text.indent(body) || text.startsLine(frame.last.at)) return true;
  }
  return text.startsLine(next) && indent > text.distance(frame.head.at);
}

function twoReadings({ text }: Scope, frame: Frame, next: number): Error {
  const keyword = frame.last.shape === 'else' ? frame.last : frame.head;
  const owner = `the ${found(text, keyword.at)} of line ${text.line(keyword.at)}`;
  return text.error(
    next,
    `this command is indented under ${owner}, which without brackets takes one command only; ` +
      'put brackets round the body, or unindent this line, or pass --layout to go by indentation',
  );
}

interface Waiting {
  frame: Frame;
  body: Item | undefined;
}

/**
 * Builds the command for a run of items, by their binding powers. A loop or branch that nothing
 * closed takes one command, or under `--layout` all that is indented under it.
 */
export function fold(scope: Scope, items: Item[]): Term {
  const terms: Term[] = [];
  const waiting: Waiting[] = [];
  /** The places in `waiting` of the frames that layout keeps open. */
  const held: number[] = [];
  const pop = (): Term => required(terms.pop(), 'command');
  const reduce = (): void => {
    const { frame } = required(waiting.pop(), 'frame');
    if (frame.rival) {
      const { text } = scope;
      const rival = `the ${found(text, frame.head.at)} of line ${text.line(frame.head.at)}`;
      throw text.error(
        frame.rival.at,
        `this ${found(text, frame.rival.at)} could close ${rival} or a later command; ` +
          'close both, or use brackets',
      );
    }
    const right = pop();
    const operands = [...(frame.follows ? [pop()] : []), ...frame.operands, right];
    terms.push(required(frame.stage.open, 'open form')(scope, { ...frame, operands }));
  };
  const holds = ({ frame, body }: Waiting, next: Item | undefined): boolean => {
    if (frame.follows || !body || !next || ('term' in body && body.bracketed)) return false;
    return indentedUnder(scope, frame, body.head.at, next.head.at);
  };
  const makeRoom = (frame: Frame, next: Item | undefined): void => {
    const separates = frame.head.shape === ';';
    for (let at; separates && (at = held.at(-1)) !== undefined; held.pop()) {
      if (holds(required(waiting[at], 'held frame'), next)) break;
      while (waiting.length > at) reduce();
    }
    for (let top; (top = waiting.at(-1)) && waiting.length - 1 !== held.at(-1); reduce()) {
      if (top.frame.stage.powers.right < frame.stage.powers.left) return;
      if (!separates || !next || !holds(top, next)) continue;
      if (!scope.layout) throw twoReadings(scope, top.frame, next.head.at);
      held.push(waiting.length - 1);
      return;
    }
  };
  items.forEach((item, index) => {
    if ('term' in item) return void terms.push(item.term);
    const next = items[index + 1];
    if (item.follows) makeRoom(item, next);
    const { closed } = item.stage;
    if (closed) terms.push(closed(scope, { ...item, operands: [pop(), ...item.operands] }));
    else waiting.push({ frame: item, body: next });
  });
  while (waiting.length > 0) reduce();
  return pop();
}
