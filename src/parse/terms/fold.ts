import { required } from '../../syntax/diagnostic.js';
import type { Term } from '../../syntax/term.js';
import { ASSERTED } from '../reader/dialect.js';
import type { Segment } from '../reader/phrase.js';
import { found } from '../text/expectations.js';
import { indentedUnder } from '../text/layout.js';
import type { Parts, Stage } from './constructs.js';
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

function twoReadings({ text, mathematical }: Scope, frame: Frame, next: number): Error {
  const keyword = frame.last.shape === 'else' ? frame.last : frame.head;
  const owner = `the ${found(text, keyword.at)} of line ${text.line(keyword.at)}`;
  return text.error(
    next,
    `this command is indented under ${owner}, which without brackets takes one command only; ` +
      'put brackets round the body, or unindent this line' +
      (mathematical ? '' : ', or pass --layout to go by indentation'),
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
  const { text } = scope;
  const terms: Term[] = [];
  const waiting: Waiting[] = [];
  /** The places in `waiting` of the frames that layout keeps open. */
  const held: number[] = [];
  const pop = (): Term => required(terms.pop(), 'command');
  const reduce = (): void => {
    const { frame } = required(waiting.pop(), 'frame');
    if (frame.rival) {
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
  const holds = ({ frame, body }: Waiting, next: number): boolean => {
    if (frame.follows || !body || frame.head.shape === ASSERTED) return false;
    if ('term' in body && body.bracketed && !text.startsLine(body.head.at)) return false;
    return indentedUnder(text, frame, body.head.at, next);
  };
  const makeRoom = (frame: Frame, next: number): void => {
    for (let at; (at = held.at(-1)) !== undefined; held.pop()) {
      if (holds(required(waiting[at], 'held frame'), next)) break;
      while (waiting.length > at) reduce();
    }
    for (let top; (top = waiting.at(-1)) && waiting.length - 1 !== held.at(-1); reduce()) {
      if (top.frame.stage.powers.right < frame.stage.powers.left) return;
      if (!holds(top, next)) continue;
      if (!scope.layout) throw twoReadings(scope, top.frame, next);
      held.push(waiting.length - 1);
      return;
    }
  };
  items.forEach((item, index) => {
    if ('term' in item) return void terms.push(item.term);
    const next = items[index + 1];
    const { at, shape } = item.head;
    const leads = item.stage.closed || (shape !== ';' && text.startsLine(at));
    if (item.follows) makeRoom(item, leads || !next ? at : next.head.at);
    const { closed } = item.stage;
    if (closed) terms.push(closed(scope, { ...item, operands: [pop(), ...item.operands] }));
    else waiting.push({ frame: item, body: next });
  });
  while (waiting.length > 0) reduce();
  return pop();
}
