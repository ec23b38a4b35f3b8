// A loop that goes round with other expressions, or that has loops of its own inside, gets a rule
// whose invariant is told the phrase that is about to run.
import { kernelOf } from '../../model/clause.js';
import { same } from '../../model/occurrences.js';
import { commandsUsedBy, isLoop, isRecursive } from '../../model/shape.js';
import { patternOf, termFor } from '../../model/substitute.js';
import { CURRENT, stateNamed } from '../../syntax/formula.js';
import type { State } from '../../syntax/formula.js';
import type { Command } from '../../syntax/language.js';
import { walk } from '../../syntax/term.js';
import type { Apply, Term } from '../../syntax/term.js';
import type { Binder } from '../../view/forms.js';
import type { Demand, Derivation } from '../Hoare/demand.js';
import { fromAnyEnd, leaving } from '../Hoare/derivation.js';
import { followRules, freshState } from '../Hoare/following.js';
import type { Context } from '../Hoare/following.js';

export interface Rounds extends Derivation {
  /** The parameters that change from round to round, and the names that they have in one. */
  changing: Binder[];
  varying: Binder[];
  /** The command with those names, and the state in which the round begins. */
  phrase: Apply;
  head: string;
}

export function invariantAbout(about: Term, state: State): Demand {
  return { kind: 'assertion', name: 'Inv', about, state };
}

function reaches(term: Term, command: Command): boolean {
  return [...walk(term)].some(
    (part) =>
      part.kind === 'apply' &&
      part.form.sort === 'com' &&
      (part.form === command || commandsUsedBy(part.form).has(command)),
  );
}

/** Nothing is left to do after a command but to meet the postcondition. */
function isLast({ demand, moves, name, outcome }: ReturnType<typeof fromAnyEnd>): boolean {
  if (moves.length !== 1 || demand.kind !== 'assertion') return false;
  if (!same(demand.state, stateNamed(name))) return false;
  return !demand.outcome || (demand.outcome.kind === 'variable' && demand.outcome.name === outcome);
}

/** One round of a phrase, and the phrases with which it goes on, unless it recurs in some other way. */
function roundOf(phrase: Apply, head: string, bound: string[]): [Derivation, Apply[]] | undefined {
  const command = phrase.form as Command;
  const next: Apply[] = [];
  const strays: Term[] = [];
  const follow: Context['follow'] = (context, term, [state, names], rest) => {
    const closed =
      term.kind !== 'apply' || (isLoop(term.form as Command) && !reaches(term, command));
    const again = !closed && context.path.some(({ form }) => form === term.form);
    if (!closed && !(again && isRecursive(term.form as Command)))
      return followRules(context, term, [state, names], rest);
    const after = fromAnyEnd(context, names, rest);
    if (!closed) {
      (term.form === command && isLast(after) ? next : strays).push(term);
      return { demand: invariantAbout(term, state), moves: [] };
    }
    const { demand: body, moves, name: to, outcome } = after;
    return { demand: { kind: 'run', command: term, from: state, to, outcome, body }, moves };
  };
  const context = { rulesOf: kernelOf, outcomes: command.outcomes, deep: true, path: [], follow };
  const round = follow(context, phrase, [stateNamed(head), [...bound, head]], leaving);
  return strays[0] ? undefined : [round, next];
}

/** Unless it has more to do after itself, or goes on with other commands as its parts. */
export function roundsOf(command: Command): Rounds | undefined {
  const { parameters, at } = command;
  const pattern = patternOf(command);
  const names = [CURRENT.name, ...parameters.map(({ name }) => name)];
  const head = freshState(names);
  const [, next = []] = roundOf(pattern, head, names) ?? [];
  const changing = parameters.filter((one, index) =>
    next.some(({ args }) => !same(args[index] as Term, termFor(one, at))),
  );
  if (changing.some(({ sort }) => sort === 'com')) return undefined;
  const renamed = parameters.map((one) =>
    changing.includes(one) ? { ...one, name: `${one.name}_now` } : one,
  );
  const varying = renamed.filter((one) => !parameters.includes(one));
  const phrase = { ...pattern, args: renamed.map((one) => termFor(one, at)) };
  const [round] = roundOf(phrase, head, names) ?? [];
  return round && { ...round, changing, varying, phrase, head };
}
