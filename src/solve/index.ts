import { isElementary } from '../model/functions.js';
import { allowing } from '../model/work.js';
import type { Formula } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import { attempt, EFFORT, named } from './attempt.js';
import type { Attempt } from './attempt.js';
import { factsOf } from './logic/deduction.js';
import type { Lemma } from './logic/deduction.js';
import { deduce } from './logic/search.js';
import { concluded } from './proof.js';
import type { Fact } from './proof.js';

export { attempt, EFFORT, named } from './attempt.js';
export type { Attempt } from './attempt.js';
export { needsOf } from './logic/deduction.js';
export type { Lemma } from './logic/deduction.js';
export { factOf } from './proof.js';
export type { Fact, Proof } from './proof.js';

/** What a proof may draw on. */
export interface Background {
  language: Language;
  lemmas: Lemma[];
}

/** The work of a deduction in all, and of one attempt at arithmetic in it. */
const DEDUCING = {
  quick: { work: 15_000_000, effort: EFFORT.quick },
  thorough: { work: 100_000_000, effort: 4 * EFFORT.quick },
};

/** Like `attempt`, for formulas with functions and quantifiers too. A lemma is used only where it is needed. */
export function solve(
  hypotheses: Fact[],
  goal: Formula,
  { language, lemmas }: Background,
  care: keyof typeof EFFORT,
): Attempt {
  const plain = isElementary(goal) && hypotheses.filter(({ formula }) => isElementary(formula));
  const isPlain = plain && plain.length === hypotheses.length;
  const first = plain
    ? attempt(plain, goal, language, EFFORT[isPlain ? care : 'quick'])
    : { suspect: [] };
  if ('proof' in first) return first;
  const { work, effort } = DEDUCING[care];
  const choices = [
    ...(isPlain ? [] : [[]]),
    ...(lemmas[0] && (!isPlain || care === 'thorough') ? [lemmas] : []),
  ];
  for (const some of choices) {
    const deduction = allowing(work, () =>
      deduce(hypotheses, goal, { language, lemmas: some, effort }),
    );
    if (!deduction) continue;
    const used = hypotheses.filter((fact) => deduction.uses.has(fact));
    named([...used, ...factsOf(deduction)]);
    const { moves, end } = deduction;
    if (moves.length === 0 && end.kind === 'arithmetic') return { proof: end.proof, used };
    return { proof: concluded({ kind: 'deduction', deduction, from: used }), used };
  }
  return first;
}
