import { locationsFor } from '../../interpret/flow.js';
import { evaluate, execute } from '../../interpret/index.js';
import type { Execution } from '../../interpret/index.js';
import { inTerm } from '../../model/substitute.js';
import type { Substitution } from '../../model/substitute.js';
import type { Language } from '../../syntax/language.js';
import { sortOf } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import type { Fault, Head, Verdict } from '../claim.js';
import { refute } from '../counterexamples/index.js';
import type { Effort, Instance, Start } from '../counterexamples/index.js';
import { describeSignal } from '../counterexamples/states.js';
import { neverEnds } from '../inference/endless.js';
import { bindingsOf, excluding, runOf } from '../meaning.js';

const FUEL = 2000;
const PATIENT_FUEL = 2_000_000;

type End = Required<Fault>['end'];

interface Trial {
  language: Language;
  head?: Head;
  /** How many more runs may be pursued when they outlast their fuel, and how many proofs tried. */
  patience: { left: number; proofs: number };
}

function describe(store: Start): string {
  const bindings = [...store.keys()].sort().map((name) => `${name} = ${store.get(name)}`);
  return bindings.join(', ') || 'the zero state';
}

/** `in x = 1`, or `with break in x = 1`, for each way in which an execution ends. */
function endingsOf({ states, ends }: Execution): string[] {
  return states.map((state, index) => `${describeSignal(ends[index])}in ${describe(state)}`);
}

function outcomeOf(execution: Execution): string {
  const { states, diverges } = execution;
  if (states.length === 0) return diverges ? 'never ends' : 'is blocked';
  const shown = endingsOf(execution).slice(0, 3).join(' or ');
  return `ends ${shown}${states.length > 3 ? `, or in ${states.length - 3} other states` : ''}`;
}

/** Whether a command is proved never to end so. Running it cannot show that, where it chooses among all numbers. */
function misses(
  command: Term,
  start: Start,
  { state, outcome }: End,
  { head, language, patience }: Trial,
): boolean {
  if (!head || patience.proofs-- <= 0) return false;
  const { at } = command;
  const run = runOf(command, bindingsOf(start, at), bindingsOf(state, at), outcome);
  return head.isProved(excluding(run, language));
}

/** Settles an execution that has not ended, where the other side has: by proof, or with more fuel. */
function pursue(command: Term, start: Start, language: Language): Execution {
  return neverEnds(command, start, language)
    ? { outcome: 'out-of-fuel', states: [], ends: [], exhaustive: true, diverges: true }
    : execute(language, command, start, { fuel: PATIENT_FUEL });
}

function outcomes(left: Term, right: Term, start: Start, trial: Trial): Fault | undefined {
  const { language, patience } = trial;
  if (sortOf(left) !== 'com') {
    const [one, other] = [evaluate(language, left, start), evaluate(language, right, start)];
    return one === other
      ? undefined
      : { message: `the left side is ${one} and the right side is ${other}` };
  }
  let one = execute(language, left, start, { fuel: FUEL });
  let other = execute(language, right, start, { fuel: FUEL });
  const lags = (own: Execution, theirs: Execution): boolean =>
    !own.exhaustive && own.states.length === 0 && theirs.states.length > 0 && patience.left-- > 0;
  if (lags(one, other)) one = pursue(left, start, language);
  else if (lags(other, one)) other = pursue(right, start, language);
  const tell = (side: 'left' | 'right', own: Execution, theirs: Execution): Fault | undefined => {
    const [rest, command] = side === 'left' ? ['right', right] : ['left', left];
    const reached = new Set(endingsOf(theirs));
    const extras = endingsOf(own).flatMap((ending, index) =>
      reached.has(ending)
        ? []
        : [{ ending, state: own.states[index] as Start, outcome: own.ends[index] }],
    );
    const [first] = extras;
    const end =
      theirs.exhaustive || (first && misses(command, start, first, trial)) ? first : undefined;
    const ends = own.states.length === 1 && own.exhaustive ? 'ends' : 'can end';
    const but = theirs.exhaustive ? outcomeOf(theirs) : 'cannot';
    return (
      end && {
        message: `the ${side} side ${ends} ${end.ending}, but the ${rest} side ${but}`,
        side,
        end,
      }
    );
  };
  return tell('left', one, other) ?? tell('right', other, one);
}

/** Looks for parameters and a start state on which two phrases certainly differ. */
export function distinguish(
  left: Term,
  right: Term,
  language: Language,
  { pursuits = 0, ...effort }: Effort & { pursuits?: number },
): Verdict | undefined {
  const trial = { language, head: effort.head, patience: { left: pursuits, proofs: 5 * pursuits } };
  const instance = (by: Substitution): Instance => {
    const [one, other] = [inTerm(left, by), inTerm(right, by)];
    return {
      // Both sides must list the same locations for their states to be compared.
      locations: locationsFor(language, one, locationsFor(language, other, [])).sort(),
      fault: (start) => outcomes(one, other, start, trial),
    };
  };
  return refute({ pieces: [left, right], instance }, language, effort);
}
