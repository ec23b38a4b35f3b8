import { inlined, programsOf } from '../../model/programs.js';
import type { Context } from '../../prove/context.js';
import { needsExtensionality, needsRounds } from '../../prove/script.js';
import type { Argument } from '../../prove/script.js';
import { findModel } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import type { Equivalence } from '../../syntax/source.js';
import type { ClaimPlan, Planner } from '../claim.js';
import { argue, differ, immediate, skeleton, stepsOf } from './argument.js';
import { distinguish } from './counterexample.js';

const ADVICE = 'Add "by hand" to get a skeleton to fill.';

function planOf(argument: Argument, claim: Equivalence, byHand: boolean): ClaimPlan {
  const steps = [...stepsOf(argument)];
  const basic = steps.every(
    (step) => step.kind === 'inclusions' || (step.kind === 'unfolding' && !step.reversed),
  );
  const proofs = steps.flatMap((step) =>
    step.kind === 'inclusions' ? [step.forward, step.backward] : [],
  );
  return {
    kind: 'proof',
    template: 'proofs/equivalence',
    view: { argument, programs: programsOf(claim.left, claim.right) },
    imports: [
      basic && !byHand ? 'BigStep' : 'Equivalence',
      ...(proofs.some(needsRounds) ? ['Rounds'] : []),
    ],
    permits: proofs.some(needsExtensionality) ? ['extensionality'] : [],
  };
}

export const planEquivalence: Planner<Equivalence> = (claim, { byHand }, language) => {
  const [left, right] = [inlined(claim.left), inlined(claim.right)];
  const stuck: Model[] = [];
  const onStuck = (context: Context): void => {
    const model = stuck.length < 40 && context.model();
    if (model) stuck.push(model);
  };
  const scope = { language, relation: 'evalc', stem: 'st', rounds: true, onStuck } as const;
  if (!left || !right) {
    if (byHand) return planOf(skeleton(claim.left, claim.right, scope), claim, true);
    return { kind: 'failed', message: `the two sides are too large to compare. ${ADVICE}` };
  }
  const simple = immediate(left, right);
  const quick = !simple && distinguish(left, right, language, { tries: 200 });
  if (quick) return quick;
  if (byHand) return planOf(skeleton(left, right, scope), claim, true);
  const argument = simple ?? argue(left, right, scope);
  if (argument) return planOf(argument, claim, false);
  // Where the proof got stuck is where to look for a counterexample that chance would miss.
  const model = claim.sort !== 'com' && findModel([differ(left, right)], language, 600);
  const effort = { suspects: model ? [model] : stuck, tries: 1500, pursuits: 6 };
  const found = distinguish(left, right, language, effort);
  if (found) return found;
  return { kind: 'failed', message: `neither a proof nor a counterexample was found. ${ADVICE}` };
};
