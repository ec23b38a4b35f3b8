// Follows a command through its loops to what it demands, and notes the moves of the proof.
import { cached } from '../../model/cached.js';
import { clausesOf } from '../../model/clause.js';
import { present } from '../../model/occurrences.js';
import { patternOf } from '../../model/substitute.js';
import { viewOf } from '../../prove/rules.js';
import { required } from '../../syntax/diagnostic.js';
import { ANY_OUTCOME, CURRENT, OK, stateNamed } from '../../syntax/formula.js';
import type { State } from '../../syntax/formula.js';
import type { Command, Language } from '../../syntax/language.js';
import type { Apply, Term } from '../../syntax/term.js';
import type { Binder } from '../../view/forms.js';
import { nameSupply } from '../../view/names.js';
import { conjunction, forEveryState, invariant, partsOf } from './demand.js';
import type { Demand, Derivation } from './demand.js';
import { followRules, freshState } from './following.js';
import type { Context, Continuation, Loop } from './following.js';
import { callsBack, countOf, isExhausted, isRoundOf } from './recursion.js';
import type { Count } from './recursion.js';

/** Goes on from any outcome, if the language has several, under the name that it gives. */
export function fromAnyEnd(
  context: Context,
  bound: string[],
  next: Continuation,
): Derivation & { name: string; outcome?: string } {
  const name = freshState(bound);
  const outcome = context.outcomes[0] && nameSupply([...bound, ANY_OUTCOME.name])(ANY_OUTCOME.name);
  const ending = outcome ? { outcome: { ...ANY_OUTCOME, name: outcome } } : undefined;
  return {
    ...next(stateNamed(name), [...bound, name, ...present(outcome)], ending),
    name,
    outcome,
  };
}

function kernelIn(language: Language): Context['rulesOf'] {
  return (command) => viewOf(command, language).kernel.map(({ clause }) => clause);
}

/** After a call that is not a tail call, all that is known is that it ended normally and that the invariant holds. */
function resuming(
  { outcomes: [outcome] }: Context,
  call: Derivation,
  entry: State,
  bound: string[],
  next: Continuation,
): Derivation {
  const name = freshState(bound);
  const rest = next(stateNamed(name), [...bound, name], outcome && { outcome });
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
    : (state, _, ending) => {
        const yes = invariant(entry, state);
        const demand: Demand = ending
          ? { kind: 'ends', outcome: ending.outcome, as: OK, yes, no: { kind: 'never' } }
          : yes;
        return { demand, moves: [{ kind: 'exit' }] };
      };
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
  return tail ? whole : resuming(context, whole, entry, bound, next);
}

/** Its invariant and its variant are asked of the state with the counter set. */
function followCount(
  context: Context,
  loop: Loop,
  { ahead, index: passed }: Count,
  bound: string[],
  next: Continuation,
): Derivation {
  const { entry, head } = loop;
  const index = passed && nameSupply([...bound, head])('n');
  const call = index
    ? passed.replacedBy({ kind: 'variable', name: index, type: 'value' })
    : loop.term;
  const counted = {
    ahead: required(countOf(context.rulesOf, call), 'a counter').ahead(stateNamed(head)),
    index,
  };
  const round = followRules(
    { ...context, loop: { ...loop, term: call, counted } },
    call,
    [stateNamed(head), [...bound, head, ...present(index)]],
    next,
  );
  const binders: Binder[] = [
    ...present(index).map((name): Binder => ({ name, sort: 'num' })),
    { name: head, sort: 'state' },
  ];
  const body: Demand = { kind: 'when', given: invariant(entry, counted.ahead), body: round.demand };
  const isFirst = !context.path.some(({ form }) => form === call.form);
  return {
    demand: conjunction([invariant(entry, ahead(entry), isFirst), { kind: 'any', binders, body }]),
    moves: [{ kind: 'count', name: head, call, ...counted }, ...round.moves],
  };
}

function goRound(context: Context, loop: Loop, call: Apply, from: State): Derivation {
  const { entry, head: name, counted } = loop;
  const state = (counted && countOf(context.rulesOf, call)?.ahead(from)) ?? from;
  const before = counted?.ahead ?? stateNamed(name);
  return {
    demand: conjunction([invariant(entry, state), { kind: 'decreases', before, state }]),
    moves: [counted ? { kind: 'recount', name, index: counted.index } : { kind: 'again', name }],
  };
}

function follow(
  context: Context,
  term: Term,
  [state, bound]: Parameters<Continuation>,
  next: Continuation,
): Derivation {
  const { loop, path, deep } = context;
  if (term.kind !== 'apply' || (!deep && path.length > 0)) {
    const { demand, moves, name, outcome } = fromAnyEnd(context, bound, next);
    return {
      demand: { kind: 'run', command: term, from: state, to: name, outcome, body: demand },
      moves: [{ kind: 'run', name, outcome }, ...moves],
    };
  }
  if (loop && isRoundOf(context.rulesOf, term, loop.term)) {
    const call = goRound(context, loop, term, state);
    return loop.tail ? call : resuming(context, call, loop.entry, bound, next);
  }
  if (isExhausted(term, path)) {
    const { demand, moves, name, outcome } = fromAnyEnd(context, bound, next);
    const body = forEveryState(name, demand);
    return {
      demand: conjunction([{ kind: 'ending' }, outcome ? { kind: 'each', outcome, body } : body]),
      moves: [{ kind: 'unknown', name, outcome }, ...moves],
    };
  }
  const calls = deep ? callsBack(context, term) : [];
  const count = deep ? countOf(context.rulesOf, term) : undefined;
  if (calls.length > 0) {
    const entered = { term, entry: state, head: freshState(bound), tail: calls.every(Boolean) };
    return count && entered.tail
      ? followCount(context, entered, count, bound, next)
      : followLoop(context, entered, bound, next);
  }
  const first = followRules(context, term, [state, bound], next);
  const counts = first.moves.some((move) => move.kind === 'count' && move.call.form === term.form);
  if (!count || !counts || path.some(({ form }) => form === term.form)) return first;
  // The first round has arguments of its own, but the invariant must hold before it too.
  return {
    demand: conjunction([invariant(state, count.ahead(state), true), first.demand]),
    moves: [{ kind: 'onwards' }, ...first.moves],
  };
}

/** At its end a command must meet the postcondition. */
export const leaving: Continuation = (state, _, ending) => ({
  demand: { kind: 'assertion', name: 'Q', state, outcome: ending?.outcome },
  moves: [{ kind: 'exit' }],
});

function derive(rulesOf: Context['rulesOf'], command: Command, deep: boolean): Derivation {
  const bound = [CURRENT.name, ...command.parameters.map(({ name }) => name)];
  return follow(
    { rulesOf, deep, path: [], outcomes: command.outcomes, follow },
    patternOf(command),
    [CURRENT, bound],
    leaving,
  );
}

/** What a command's own rules, or its unfolding, demand of the commands that they mention. */
export function directDerivation(language: Language, command: Command): Derivation {
  return derive(kernelIn(language), command, false);
}

/** What a command demands of its parameters by the rules as they are declared, with no unfolding. */
export function declaredDerivation(command: Command): Derivation {
  return derive(clausesOf, command, true);
}

const derivationsIn = cached((language: Language) =>
  cached((command: Command) => derive(kernelIn(language), command, true)),
);

/** What a command demands of its parameters alone, with an invariant wherever it loops. */
export function derivationOf(language: Language, command: Command): Derivation {
  return derivationsIn(language)(command);
}

/** Whether a command's rules run other commands than its parameters. */
export function isCompound(language: Language, command: Command): boolean {
  const parts = partsOf(directDerivation(language, command).demand);
  return parts.some((part) => part.kind === 'run' && part.command.kind === 'apply');
}
