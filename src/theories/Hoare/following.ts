// Follows the rules of one command. What the commands in their premises demand is left to the context.
import type { Clause } from '../../model/clause.js';
import { same } from '../../model/occurrences.js';
import type { Variable } from '../../model/occurrences.js';
import { argumentsOf, inFormula, inState, inTerm } from '../../model/substitute.js';
import type { Bindings } from '../../model/substitute.js';
import { distinctions, waysOf } from '../../model/ways.js';
import type { Sequel, Way } from '../../model/ways.js';
import { required } from '../../syntax/diagnostic.js';
import { CURRENT, stateNamed } from '../../syntax/formula.js';
import type { Formula, Outcome, State } from '../../syntax/formula.js';
import type { Command } from '../../syntax/language.js';
import type { Apply, Term } from '../../syntax/term.js';
import { binderOf } from '../../view/forms.js';
import type { Binder } from '../../view/forms.js';
import { nameSupply } from '../../view/names.js';
import { choosing, guarded, together } from './demand.js';
import type { Derivation } from './demand.js';

/** How a command ends, with the outcomes that tests on the way have shown it to be, or not to be. */
interface Ending {
  outcome: Formula;
  is?: Formula;
  isNot?: Outcome[];
}

/** What follows a command, given the state in which it ends and the names that are bound there. */
export type Continuation = (state: State, bound: string[], ending?: Ending) => Derivation;

export interface Loop {
  term: Apply;
  entry: State;
  head: string;
  /** For a counting loop, the state of which a round's invariant is asked, and the name of its number. */
  counted?: { ahead: State; index?: string };
  /** Every recursive call is the last thing that its round does. */
  tail: boolean;
}

export interface Context {
  /** The rules that it follows for a command. */
  rulesOf(command: Command): Clause[];
  outcomes: Outcome[];
  /** Whether to look inside the commands that the first one's rules mention. */
  deep: boolean;
  /** The commands being expanded, outermost first. */
  path: Apply[];
  loop?: Loop;
  follow(
    context: Context,
    term: Term,
    start: Parameters<Continuation>,
    next: Continuation,
  ): Derivation;
}

/** What the names in a command's ways stand for. */
interface Scope extends Bindings {
  endings: ReadonlyMap<string, Ending>;
}

export function freshState(bound: string[]): string {
  return nameSupply(bound)(CURRENT.name);
}

/** Gives what a rule chooses names that are not yet bound, and enters those in `by`. */
function renamed(
  chosen: Variable[],
  bound: string[],
  by: { values: Map<string, Formula>; states: Map<string, State> },
): Binder[] {
  const fresh = nameSupply(bound);
  return chosen.map((variable) => {
    const name = fresh(variable.name);
    if (variable.kind === 'state') by.states.set(variable.name, stateNamed(name));
    else by.values.set(variable.name, { ...variable, name });
    return binderOf({ ...variable, name });
  });
}

function followClause(
  context: Context,
  term: Apply,
  clause: Clause,
  [start, outside]: Parameters<Continuation>,
  next: Continuation,
): Derivation {
  const { terms, values } = argumentsOf(term);
  const initial = new Map<string, State>([[CURRENT.name, start]]);
  const binders = renamed(clause.chosen, outside, { values, states: initial });
  const from = (index: number, states: Map<string, State>, bound: string[]): Derivation => {
    const by = { terms, values, states };
    const step = clause.steps[index];
    if (!step) return next(inState(clause.result, by), bound);
    if (step.kind === 'run') {
      return context.follow(
        context,
        inTerm(step.command, by),
        [inState(step.from, by), bound],
        (to, now) => from(index + 1, new Map([...states, [step.to, to]]), now),
      );
    }
    return guarded(inFormula(step.formula, by), from(index + 1, states, bound));
  };
  return choosing(binders, from(0, initial, [...outside, ...binders.map(({ name }) => name)]));
}

function followWays(
  context: Context,
  ways: Way[],
  outer: Scope,
  outside: string[],
  next: Continuation,
): Derivation {
  return together(
    ways.map(({ chosen, guards, command, state, outcome, sequel }) => {
      const scope = { ...outer, values: new Map(outer.values), states: new Map(outer.states) };
      const binders = renamed(chosen, outside, scope);
      const [from, bound] = [
        inState(state, scope),
        [...outside, ...binders.map(({ name }) => name)],
      ];
      const resume: Continuation = (to, now, ending) =>
        sequel && ending
          ? byOutcome(
              context,
              sequel,
              { ...scope, states: new Map(scope.states).set(sequel.state, to) },
              now,
              ending,
              next,
            )
          : next(to, now, ending);
      const ending =
        outcome &&
        ((outcome.kind === 'variable' && scope.endings.get(outcome.name)) || { outcome });
      const rest = command
        ? context.follow(context, inTerm(command, scope), [from, bound], resume)
        : next(from, bound, ending);
      return choosing(
        binders,
        guards.reduceRight((inner, guard) => guarded(inFormula(guard, scope), inner), rest),
      );
    }),
  );
}

/** Tests an outcome against each that is told apart, and follows the ways that it then allows. */
function byOutcome(
  context: Context,
  sequel: Sequel,
  scope: Scope,
  bound: string[],
  arrived: Ending,
  next: Continuation,
): Derivation {
  const { tested, others } = distinctions(sequel, context.outcomes);
  const go = (as: Outcome, ending: Ending): Derivation => {
    const endings = new Map(scope.endings).set(required(sequel.outcome, 'an outcome').name, ending);
    return followWays(
      context,
      sequel.ways.filter(({ after }) => after?.takes.includes(as)),
      { ...scope, endings },
      bound,
      next,
    );
  };
  const test = ([as, ...rest]: Outcome[], ending: Ending): Derivation => {
    if (!as) return go(others, ending);
    const { outcome, isNot = [] } = ending;
    const known = outcome.kind === 'integer' ? outcome : ending.is;
    const after = (kind: 'is' | 'isnt', { demand, moves }: Derivation): Derivation => ({
      demand,
      moves: [{ kind }, ...moves],
    });
    if (known && same(known, as)) return after('is', go(as, ending));
    if (known ?? isNot.includes(as)) return after('isnt', test(rest, ending));
    const [yes, no] = [
      go(as, { ...ending, is: as }),
      test(rest, { ...ending, isNot: [...isNot, as] }),
    ];
    return {
      demand: { kind: 'ends', outcome, as, yes: yes.demand, no: no.demand },
      moves: [{ kind: 'case' }, ...yes.moves, ...no.moves],
    };
  };
  return test(tested, arrived);
}

export function followRules(
  context: Context,
  term: Apply,
  start: Parameters<Continuation>,
  next: Continuation,
): Derivation {
  const inner = { ...context, path: [...context.path, term] };
  const command = term.form as Command;
  const [state, bound] = start;
  const scope = {
    ...argumentsOf(term),
    states: new Map([[CURRENT.name, state]]),
    endings: new Map(),
  };
  // Rules that pass a signal on begin as others do, and would double the demand at each level.
  const { demand, moves } = context.outcomes[0]
    ? followWays(inner, waysOf(command), scope, bound, next)
    : together(
        context.rulesOf(command).map((clause) => followClause(inner, term, clause, start, next)),
      );
  return {
    demand,
    moves: [{ kind: context.loop?.term === term ? 'round' : 'rule', command }, ...moves],
  };
}
