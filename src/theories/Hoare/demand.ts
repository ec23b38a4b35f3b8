import { clausesOf, runsOf } from '../../model/clause.js';
import type { Clause, RunStep } from '../../model/clause.js';
import { same } from '../../model/occurrences.js';
import { isRecursive } from '../../model/shape.js';
import { argumentsOf, inFormula, inState, inTerm, patternOf } from '../../model/substitute.js';
import { viewOf } from '../../prove/rules.js';
import { required } from '../../syntax/diagnostic.js';
import { CURRENT, stateNamed } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Command, Language } from '../../syntax/language.js';
import type { Apply, Term } from '../../syntax/term.js';
import { binderOf } from '../../view/forms.js';
import type { Binder } from '../../view/forms.js';
import { nameSupply } from '../../view/names.js';

/**
 * What a command demands of the state `s` so that it ends only where `Q` holds. The provers' `vc`
 * has this formula as the command's case, and impgen walks it to find the same conditions.
 */
export type Demand =
  | { kind: 'all'; parts: Demand[] }
  /** The binders are `chosen` by a rule, or else stand for the state in which a command ends. */
  | { kind: 'any'; binders: Binder[]; body: Demand; chosen?: boolean }
  | { kind: 'when'; given: Demand; body: Demand }
  | { kind: 'run'; command: Term; from: State; to: string; body: Demand }
  | { kind: 'test'; formula: Formula }
  | { kind: 'assertion'; name: string; state: State }
  /** The invariant of a loop that was entered in the state `entry`. */
  | { kind: 'invariant'; entry: State; state: State; first: boolean }
  /** The variant has gone down since the start of the round or, without `before`, is below `v`. */
  | { kind: 'decreases'; before?: State; state: State; spelt?: boolean }
  /** The variant is `v`. */
  | { kind: 'measure'; state: State }
  /** Nothing is known of how a command ends, so the triple must be partial. */
  | { kind: 'ending' };

/** One step of a proof that a demand is enough. Each consumes the demand's outermost symbol. */
export type Move =
  | { kind: 'rule' | 'round'; command: Command }
  | { kind: 'both' | 'guard' | 'exit' }
  | { kind: 'choose' | 'run' | 'loop' | 'again' | 'unknown' | 'then'; name: string };

export interface Derivation {
  demand: Demand;
  moves: Move[];
}

/** What follows a command, given the state in which it ends and the names that are bound there. */
type Continuation = (state: State, bound: string[]) => Derivation;

interface Loop {
  term: Apply;
  entry: State;
  head: string;
  /** Every recursive call is the last thing that its round does. */
  tail: boolean;
}

interface Context {
  /** The rules that it follows for a command. */
  rulesOf(command: Command): Clause[];
  /** Whether to look inside the commands that the first one's rules mention. */
  deep: boolean;
  /** The commands being expanded, outermost first. */
  path: Apply[];
  loop?: Loop;
}

export function conjunction(parts: Demand[]): Demand {
  return parts.length === 1 ? required(parts[0], 'part') : { kind: 'all', parts };
}

function forEveryState(name: string, body: Demand): Demand {
  return { kind: 'any', binders: [{ name, sort: 'state' }], body };
}

function freshState(bound: string[]): string {
  return nameSupply(bound)(CURRENT.name);
}

function kernelIn(language: Language): Context['rulesOf'] {
  return (command) => viewOf(command, language).kernel.map(({ clause }) => clause);
}

function isLast(clause: Clause, step: RunStep): boolean {
  return clause.steps.at(-1) === step && same(clause.result, stateNamed(step.to));
}

/** Recursion whose arguments keep changing is followed for two calls, and no further. */
function isExhausted(term: Apply, path: Apply[]): boolean {
  if (term.form.sort !== 'com' || !isRecursive(term.form)) return false;
  const earlier = path.filter(({ form }) => form === term.form);
  const inside = (outer: Apply): boolean => outer.args.some((arg) => contains(arg, term));
  return (
    earlier.some((outer) => same(outer, term)) ||
    earlier.filter((outer) => !inside(outer)).length > 1
  );
}

function contains(whole: Term, part: Term): boolean {
  return whole === part || (whole.kind === 'apply' && whole.args.some((a) => contains(a, part)));
}

/** For each place where a command calls itself with the same arguments: is it a tail call? */
function callsBack({ rulesOf, path: outer }: Context, target: Apply): boolean[] {
  const visit = (term: Apply, tail: boolean, path: Apply[]): boolean[] =>
    rulesOf(term.form as Command).flatMap((clause) =>
      runsOf(clause).flatMap((step) => {
        const called = inTerm(step.command, argumentsOf(term));
        const last = tail && isLast(clause, step);
        if (same(called, target)) return [last];
        if (called.kind !== 'apply' || isExhausted(called, path)) return [];
        return visit(called, last, [...path, called]);
      }),
    );
  return visit(target, true, [...outer, target]);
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
  const fresh = nameSupply(outside);
  const binders = clause.chosen.map((variable) => {
    const name = fresh(variable.name);
    if (variable.kind === 'state') initial.set(variable.name, stateNamed(name));
    else values.set(variable.name, { ...variable, name });
    return binderOf({ ...variable, name });
  });
  const from = (index: number, states: Map<string, State>, bound: string[]): Derivation => {
    const by = { terms, values, states };
    const step = clause.steps[index];
    if (!step) return next(inState(clause.result, by), bound);
    if (step.kind === 'run') {
      return follow(context, inTerm(step.command, by), [inState(step.from, by), bound], (to, now) =>
        from(index + 1, new Map([...states, [step.to, to]]), now),
      );
    }
    const { demand, moves } = from(index + 1, states, bound);
    const given: Demand = { kind: 'test', formula: inFormula(step.formula, by) };
    return { demand: { kind: 'when', given, body: demand }, moves: [{ kind: 'guard' }, ...moves] };
  };
  const { demand, moves } = from(0, initial, [...outside, ...binders.map(({ name }) => name)]);
  return {
    demand: binders.length > 0 ? { kind: 'any', binders, body: demand, chosen: true } : demand,
    moves: [...binders.map(({ name }): Move => ({ kind: 'choose', name })), ...moves],
  };
}

function followRules(
  context: Context,
  term: Apply,
  start: Parameters<Continuation>,
  next: Continuation,
): Derivation {
  const inner = { ...context, path: [...context.path, term] };
  const cases = context
    .rulesOf(term.form as Command)
    .map((clause) => followClause(inner, term, clause, start, next));
  const kind = context.loop?.term === term ? 'round' : 'rule';
  return {
    demand: conjunction(cases.map(({ demand }) => demand)),
    moves: [
      { kind, command: term.form as Command },
      ...cases.flatMap(({ moves }, index): Move[] =>
        index + 1 < cases.length ? [{ kind: 'both' }, ...moves] : moves,
      ),
      ...(cases.length === 0 ? [{ kind: 'exit' } as const] : []),
    ],
  };
}

function invariant(entry: State, state: State, first = false): Demand {
  return { kind: 'invariant', entry, state, first };
}

/** After a call that is not a tail call, all that is known is that the invariant holds. */
function resuming(call: Derivation, entry: State, bound: string[], next: Continuation): Derivation {
  const name = freshState(bound);
  const rest = next(stateNamed(name), [...bound, name]);
  const given = invariant(entry, stateNamed(name));
  return {
    demand: conjunction([
      call.demand,
      forEveryState(name, { kind: 'when', given, body: rest.demand }),
    ]),
    moves: [{ kind: 'then', name }, ...call.moves, ...rest.moves],
  };
}

function followLoop(context: Context, loop: Loop, bound: string[], next: Continuation): Derivation {
  const { term, entry, head, tail } = loop;
  const leave: Continuation = tail
    ? next
    : (state) => ({ demand: invariant(entry, state), moves: [{ kind: 'exit' }] });
  const round = followRules(
    { ...context, loop },
    term,
    [stateNamed(head), [...bound, head]],
    leave,
  );
  const given = invariant(entry, stateNamed(head));
  const whole: Derivation = {
    demand: conjunction([
      invariant(entry, entry, true),
      forEveryState(head, { kind: 'when', given, body: round.demand }),
    ]),
    moves: [{ kind: 'loop', name: head }, ...round.moves],
  };
  return tail ? whole : resuming(whole, entry, bound, next);
}

function follow(
  context: Context,
  term: Term,
  [state, bound]: Parameters<Continuation>,
  next: Continuation,
): Derivation {
  const { loop, path, deep } = context;
  const name = freshState(bound);
  if (term.kind !== 'apply' || (!deep && path.length > 0)) {
    const { demand, moves } = next(stateNamed(name), [...bound, name]);
    return {
      demand: { kind: 'run', command: term, from: state, to: name, body: demand },
      moves: [{ kind: 'run', name }, ...moves],
    };
  }
  if (loop && same(loop.term, term)) {
    const smaller: Demand = { kind: 'decreases', before: stateNamed(loop.head), state };
    const call: Derivation = {
      demand: conjunction([invariant(loop.entry, state), smaller]),
      moves: [{ kind: 'again', name: loop.head }],
    };
    return loop.tail ? call : resuming(call, loop.entry, bound, next);
  }
  if (isExhausted(term, path)) {
    const { demand, moves } = next(stateNamed(name), [...bound, name]);
    return {
      demand: conjunction([{ kind: 'ending' }, forEveryState(name, demand)]),
      moves: [{ kind: 'unknown', name }, ...moves],
    };
  }
  const calls = deep ? callsBack(context, term) : [];
  if (calls.length === 0) return followRules(context, term, [state, bound], next);
  const entered = { term, entry: state, head: name, tail: calls.every(Boolean) };
  return followLoop(context, entered, bound, next);
}

function derive(rulesOf: Context['rulesOf'], command: Command, deep: boolean): Derivation {
  const bound = [CURRENT.name, ...command.parameters.map(({ name }) => name)];
  return follow({ rulesOf, deep, path: [] }, patternOf(command), [CURRENT, bound], (state) => ({
    demand: { kind: 'assertion', name: 'Q', state },
    moves: [{ kind: 'exit' }],
  }));
}

/** What a command's own rules, or its unfolding, demand of the commands that they mention. */
export function directDemand(language: Language, command: Command): Demand {
  return derive(kernelIn(language), command, false).demand;
}

/** What a command demands of its parameters by the rules as they are declared, with no unfolding. */
export function declaredDerivation(command: Command): Derivation {
  return derive(clausesOf, command, true);
}

const cache = new WeakMap<Language, Map<Command, Derivation>>();

/** What a command demands of its parameters alone, with an invariant wherever it loops. */
export function derivationOf(language: Language, command: Command): Derivation {
  const known = cache.get(language) ?? new Map<Command, Derivation>();
  const derivation = known.get(command) ?? derive(kernelIn(language), command, true);
  cache.set(language, known.set(command, derivation));
  return derivation;
}

/** A demand and all those inside it. */
export function partsOf(demand: Demand): Demand[] {
  const inner = demand.kind === 'all' ? demand.parts : 'body' in demand ? [demand.body] : [];
  return [demand, ...('given' in demand ? [demand.given] : []), ...inner.flatMap(partsOf)];
}

export function hasLoop(demand: Demand): boolean {
  return partsOf(demand).some(({ kind }) => kind === 'invariant');
}
