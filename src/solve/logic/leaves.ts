// The ends of a deduction: arithmetic, and facts that differ from the goal only in equal parts.
import { callsIn, isDecidable } from '../../model/functions.js';
import { lacksBoundNames, piecesOf, same } from '../../model/occurrences.js';
import { mapOperands, negation, operation, truth } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { attempt } from '../attempt.js';
import { closedValue } from '../evaluator.js';
import { findModel } from '../models.js';
import { isLinear } from '../proof.js';
import type { Fact } from '../proof.js';
import { ended, preceded, proved } from './deduction.js';
import type { Deduction, Lemma } from './deduction.js';
import type { Knowledge } from './knowledge.js';
import { instancesFor } from './matching.js';

export interface Setting {
  language: Language;
  lemmas: Lemma[];
  /** What arithmetic may spend on one attempt. */
  effort: number;
}

/** How often recursive calls are unfolded, at most. */
const DEEPEST = 3;
const TRIES = { screening: 25, trusted: 400 };

function plainFacts({ facts }: Knowledge): Fact[] {
  return facts.filter(({ formula }) => isDecidable(formula) || formula.kind === 'apart');
}

/** Whether testing shows that a formula does not follow from the facts. */
export function fails(
  goal: Formula,
  facts: Fact[],
  language: Language,
  tries = TRIES.screening,
): boolean {
  return !!findModel([...facts.map(({ formula }) => formula), negation(goal)], language, tries);
}

export function byArithmetic(
  goal: Formula,
  knowledge: Knowledge,
  setting: Setting,
): Deduction | undefined {
  const { language, effort } = setting;
  const isClosed = [...piecesOf(goal)].every(({ kind }) => kind !== 'variable' && kind !== 'state');
  if (isClosed && !isLinear(goal) && closedValue(goal, language))
    return ended(goal, { kind: 'computed' });
  const known = knowledge.facts.filter(({ formula }) => isDecidable(formula));
  const formulas = [goal, ...known.map(({ formula }) => formula)];
  const pieces = [...piecesOf(...formulas)];
  const isRecursive = (formula: Formula): boolean =>
    callsIn(formula).some(({ callee }) => callee.recursive || isRecursive(callee.body));
  for (let depth = 0; depth <= (formulas.some(isRecursive) ? DEEPEST : 0); depth++) {
    const moves = instancesFor(goal, knowledge, setting, { depth, decidable: true });
    const facts = [...known, ...moves.map(({ fact }) => fact)];
    if (fails(goal, facts, language)) continue;
    const outcome = attempt(facts, goal, language, effort, depth);
    if ('proof' in outcome)
      return preceded(
        moves,
        ended(goal, { kind: 'arithmetic', proof: outcome.proof, from: outcome.used }),
      );
  }
  const from = plainFacts(knowledge);
  const isAliased = pieces.some(
    (piece) => piece.kind === 'lookup' && piece.state.kind === 'update',
  );
  return isAliased && !fails(goal, from, language, TRIES.trusted)
    ? ended(goal, { kind: 'tested', from })
    : undefined;
}

/** A predicate that is known of equal arguments. */
export function byCongruence(
  goal: Formula,
  knowledge: Knowledge,
  setting: Setting,
): Deduction | undefined {
  for (const fact of goal.kind === 'call' ? knowledge.facts : []) {
    const { formula: call } = fact;
    if (call.kind !== 'call' || goal.kind !== 'call' || call.callee !== goal.callee) continue;
    const equations = call.args.flatMap((arg, index) => {
      const wanted = goal.args[index] as Formula;
      return same(arg, wanted) ? [] : operation('=', arg, wanted);
    });
    const moves = equations.flatMap((equation) => {
      const proof = byArithmetic(equation, knowledge, setting);
      return proof ? proved(proof) : [];
    });
    if (moves.length < equations.length) continue;
    return preceded(
      moves,
      ended(goal, { kind: 'congruence', from: [fact, ...moves.map((move) => move.fact)] }),
    );
  }
  return undefined;
}

function statesIn(formulas: Formula[]): State[] {
  const all = [...piecesOf(...formulas)].flatMap((piece) =>
    piece.kind === 'holds' || piece.kind === 'evaluate' ? piece.state : [],
  );
  return all.filter((state) => lacksBoundNames(state));
}

function layersOf(state: State): State[] {
  return state.kind === 'update' ? [...layersOf(state.base), state] : [state];
}

/** A state of the goal that no fact speaks of, an equal one, and the goal said of that. */
export function restatement(
  goal: Formula,
  knowledge: Knowledge,
  { language }: Setting,
): { before: State; after: State; goal: Formula; from: Fact[] } | undefined {
  const from = plainFacts(knowledge);
  const known = statesIn(knowledge.facts.map(({ formula }) => formula));
  for (const before of statesIn([goal]).filter((state) => !known.some((one) => same(one, state)))) {
    const [base] = layersOf(before) as [State];
    const after = [...known, base].find((other) => {
      const agree = [...layersOf(before), ...layersOf(other)].flatMap((layer) => {
        const read = (state: State): Formula[] =>
          layer.kind === 'update' ? [{ kind: 'lookup', location: layer.location, state }] : [];
        return layer.kind === 'update' ? operation('=', ...read(before), ...read(other)) : [];
      });
      const all = agree.reduce((rest, one) => operation('and', rest, one), truth(true));
      const comparable = !same(before, other) && same(base, layersOf(other)[0] as State);
      return comparable && !fails(all, from, language, TRIES.trusted);
    });
    if (!after) continue;
    const replace = (part: Formula): Formula =>
      'state' in part && same(part.state, before)
        ? { ...part, state: after }
        : mapOperands(part, replace);
    return { before, after, goal: replace(goal), from };
  }
  return undefined;
}
