import type { Unit } from '../../project/types.js';
import type { Goal, TheoremGoal } from '../goals.js';
import type { Context, Prover } from '../prover.js';
import { checkClaims } from './claims.js';
import { checkHandProof } from './hand.js';
import { Library } from './library.js';
import { checkMetatheory, checkTheory } from './metatheory.js';
import { probe } from './probe.js';

async function check(unit: Unit, goals: Goal[], context: Context): Promise<void> {
  const library = new Library(unit, context);
  const generated = goals.filter((goal) => goal.kind !== 'hand');
  const claims = Promise.all(
    unit.theories.map(async (theory) => {
      const own = generated.filter((goal) => goal.theory === theory);
      if (theory.source !== undefined && own.length > 0) return checkClaims(library, theory, own);
      if (own[0]?.kind === 'theory') return checkTheory(library, own[0]);
    }),
  );
  const hands = goals
    .filter((goal) => goal.kind === 'hand')
    .map(async (goal) => {
      if (goal.lemmas.length > 0) await claims;
      context.report(goal, await checkHandProof(library, goal));
    });
  const metatheory = goals.filter((goal): goal is TheoremGoal => goal.kind === 'metatheory');
  await Promise.all([claims, ...hands, checkMetatheory(library, metatheory)]);
}

export const coq: Prover = {
  name: 'Coq',
  defaultImage: () => 'coqorg/coq:8.20.1',
  howToInstall:
    'Install Coq 8.16 or later, or Rocq: `apt install coq`, `brew install rocq`, or see https://rocq-prover.org/install.',
  probe,
  check,
};
