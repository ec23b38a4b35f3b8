import { annotationsIn } from '../../model/claims.js';
import { inlined } from '../../model/programs.js';
import { allowing } from '../../model/work.js';
import { truth } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Run } from '../../syntax/source.js';
import type { ClaimPlan, Guesser, ProofPlan, Task } from '../claim.js';
import { analyse, backgroundOf, endlessProblemOf, examine } from '../conditions/problem.js';
import type { Problem } from '../conditions/problem.js';
import { Inference } from '../inference/index.js';
import { annotated } from '../inference/loops.js';
import { planInferred } from './inferred.js';
import { failed, planOf, planWith, skeletonOf, withCounterexample } from './plan.js';

/** With `hints`, the run has a proof already, and an invariant would only read better. */
const FOR_A_BETTER_PROOF = 20_000_000;

/** The hypotheses may keep a guard true, which no trial run shows. The invariant is then `true`. */
function byHypotheses(problem: Problem, theorem: Task, language: Language): ProofPlan | undefined {
  const spelt = inlined(problem.command);
  if (!spelt) return undefined;
  const command = annotated(spelt, () => ({ invariant: truth(true) }));
  return planWith(command, problem, theorem, language);
}

function byInvariant(
  problem: Problem,
  hints: Formula[] | undefined,
  theorem: Task,
  language: Language,
): ProofPlan | undefined {
  const plan = allowing(hints ? FOR_A_BETTER_PROOF : Infinity, () => {
    const inference = Inference.of(problem, language, hints);
    return inference && planInferred(problem, inference, theorem, language);
  });
  if (plan?.kind === 'proof' && !plan.hopeful) return plan;
  return theorem.givens[0] && byHypotheses(problem, theorem, language);
}

/**
 * Proves that a run diverges from the invariants of its loops, if it has any. They may have been
 * written for another claim, so where they do not serve, `otherwise` has its turn. If it has none,
 * `otherwise` is handed a way to guess one.
 */
export function planDivergence(
  claim: Run,
  theorem: Task,
  language: Language,
  otherwise: (byGuess?: Guesser) => ClaimPlan,
): ClaimPlan {
  const problem = endlessProblemOf(claim, theorem.at, theorem);
  if (annotationsIn(claim.command).length === 0)
    return otherwise((hints) => byInvariant(problem, hints, theorem, language));
  const analysis = analyse(problem, language);
  if (!('outline' in analysis)) return otherwise();
  const findings = examine(analysis.conditions, backgroundOf(problem, language));
  const failure = failed(findings, analysis);
  if (theorem.byHand) {
    return failure ? otherwise() : skeletonOf(problem, analysis, theorem, language);
  }
  if (findings.every(({ proof }) => proof))
    return planOf(problem, analysis, findings, theorem, language);
  const other = otherwise();
  if (other.kind === 'proof') return other;
  if (other.kind === 'failed')
    return failure ?? planOf(problem, analysis, findings, theorem, language);
  return failure ? withCounterexample(failure, other) : other;
}
