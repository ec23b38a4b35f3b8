// What claims say, as states and formulas, and the claims that planners state for themselves.
import { required } from '../syntax/diagnostic.js';
import type { Position } from '../syntax/diagnostic.js';
import {
  chain,
  CURRENT,
  integer,
  negation,
  OK,
  operation,
  signalOf,
  truth,
} from '../syntax/formula.js';
import type { Formula, Outcome, State } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import type { Binding, Run, Triple } from '../syntax/source.js';
import type { Assertion, Term } from '../syntax/term.js';

/** The states that the statement of a claim binds. No name of the user's is printed like them. */
export const INITIAL = { kind: 'state', name: 'st' } as const satisfies State;
export const RESULT = { kind: 'state', name: "st'" } as const satisfies State;

export function bindingsOf(state: Iterable<[string, bigint]>, at: Position): Binding[] {
  return [...state].map(([name, value]) => ({
    location: { kind: 'location', name, at },
    value: integer(value),
  }));
}

/** The value in a run whose values have been computed. */
export function numeralOf({ value }: Binding): bigint {
  return required(value.kind === 'integer' ? value.value : undefined, 'a numeral');
}

export function valuesOf(bindings: Binding[]): Map<string, bigint> {
  return new Map(
    bindings.flatMap((binding) =>
      binding.location.kind === 'location'
        ? [[binding.location.name, numeralOf(binding)] as const]
        : [],
    ),
  );
}

export function startOf({ fromZero, start }: Pick<Run, 'fromZero' | 'start'>): State {
  return start.reduce<State>(
    (base, binding) => ({ kind: 'update', base, ...binding }),
    fromZero ? { kind: 'zero' } : INITIAL,
  );
}

/** What a run claims of its final state. */
export function givesOf({ gives }: Pick<Run, 'gives'>, state: State = RESULT): Formula[] {
  return gives.map(({ location, value }) =>
    operation('=', { kind: 'lookup', location, state }, value),
  );
}

/** The assertion that some locations hold their values. */
export function holding(bindings: Binding[]): Formula {
  return chain('and', givesOf({ gives: bindings }, CURRENT));
}

/** The claim that a run from the zero state, with some values set, can end so. */
export function runOf(command: Term, start: Binding[], gives: Binding[] = [], end?: Outcome): Run {
  const outcome = gives[0] ? 'gives' : 'terminates';
  const signal = signalOf(end) ? end : undefined;
  return { kind: 'run', command, fromZero: true, start, outcome, signal, gives };
}

/** The claim that such a run has no end. */
export function divergenceOf(command: Term, start: Binding[]): Run {
  return { ...runOf(command, start), outcome: 'diverges' };
}

export type Postconditions = Pick<Triple, 'post' | 'signalled'>;

/** What must hold after an outcome. There is nothing for a signal that the triple does not allow. */
export function postconditionOf(
  { post, signalled }: Postconditions,
  outcome?: Outcome,
): Assertion | undefined {
  return signalOf(outcome)
    ? signalled.find(({ signal }) => signal.value === outcome?.value)?.post
    : post;
}

export function postconditionsOf({ post, signalled }: Postconditions): Formula[] {
  return [post, ...signalled.map((one) => one.post)].map(({ formula }) => formula);
}

/** Whether a run that ends so is one that the claim speaks of. Any end refutes a divergence. */
export function endsAsClaimed({ outcome, signal = OK }: Run, end: Outcome | undefined): boolean {
  return outcome === 'diverges' || end?.value === signal.value;
}

export function tripleOf(pre: Formula, command: Term, post: Formula, total: boolean): Triple {
  const { at } = command;
  return {
    kind: 'triple',
    pre: { formula: pre, at },
    command,
    post: { formula: post, at },
    signalled: [],
    total,
  };
}

/** The partial triple which says that a run from the zero state, with some values set, never ends as claimed. */
export function excluding(run: Run, language: Language): Triple {
  const { command, start, gives, signal = OK } = run;
  const { at } = command;
  const after = ({ value }: Outcome): Assertion => ({
    formula:
      value !== signal.value ? truth(true) : gives[0] ? negation(holding(gives)) : truth(false),
    at,
  });
  const signalled = language.outcomes.slice(1).map((one) => ({ signal: one, post: after(one) }));
  return {
    kind: 'triple',
    pre: { formula: holding(start), at },
    command,
    post: after(OK),
    signalled,
    total: false,
  };
}
