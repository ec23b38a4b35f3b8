import { inlined, programsOf } from '../../model/programs.js';
import type { Context } from '../../prove/context.js';
import type { Scope } from '../../prove/index.js';
import { needsExtensionality, needsRounds } from '../../prove/script.js';
import type { Argument } from '../../prove/script.js';
import { findModel } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import type { Equivalence } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import { TRY_BY_HAND } from '../claim.js';
import type { ClaimPlan, Head, Planner } from '../claim.js';
import { guardsGiven } from '../givens.js';
import { argue, differ, immediate, skeleton, stepsOf } from './argument.js';
import { distinguish } from './counterexample.js';
import { rewritings } from './rewriting.js';
import { proveByTriples } from './triples.js';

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

function argueFrom(left: Term, right: Term, head: Head, scope: Scope): Argument | undefined {
  const bare = { ...head, givens: head.givens.filter(({ kind }) => kind === 'assertion') };
  for (const { sides, around } of rewritings(left, right, head)) {
    const differs =
      bare.givens.length < head.givens.length &&
      distinguish(...sides, scope.language, { tries: 30, head: bare });
    const inner = !differs && argue(...sides, scope);
    if (inner) return around(inner);
  }
  return undefined;
}

export const planEquivalence: Planner<Equivalence> = (claim, head, language) => {
  const { byHand } = head;
  const [left, right] = [inlined(claim.left), inlined(claim.right)];
  const stuck: Model[] = [];
  const onStuck = (context: Context): void => {
    const model = stuck.length < 40 && context.model();
    if (model) stuck.push(model);
  };
  const scope = {
    language,
    relation: 'evalc',
    stem: 'st',
    rounds: true,
    onStuck,
    given: guardsGiven(head),
  } as const;
  if (!left || !right) {
    if (byHand) return planOf(skeleton(claim.left, claim.right, scope), claim, true);
    return { kind: 'failed', message: `the two sides are too large to compare. ${TRY_BY_HAND}` };
  }
  const simple = immediate(left, right);
  // Under hypotheses the search for a counterexample is the slower one.
  const quick =
    !simple &&
    (byHand || !head.givens[0]) &&
    distinguish(left, right, language, { tries: 200, head });
  if (quick) return quick;
  if (byHand) return planOf(skeleton(left, right, scope), claim, true);
  const argument = simple ?? argueFrom(left, right, head, scope);
  if (argument) return planOf(argument, claim, false);
  const byTriples = claim.sort === 'com' && proveByTriples(claim, [left, right], head, language);
  if (byTriples) return byTriples;
  // Where the proof got stuck is where to look for a counterexample that chance would miss.
  const model = claim.sort !== 'com' && findModel([differ(left, right)], language, 600);
  const effort = { suspects: model ? [model] : stuck, tries: 1500, pursuits: 6, head };
  const found = distinguish(left, right, language, effort);
  if (found) return found;
  return {
    kind: 'failed',
    message: `neither a proof nor a counterexample was found. ${TRY_BY_HAND}`,
  };
};
