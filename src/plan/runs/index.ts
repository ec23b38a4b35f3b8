import type { Run, Theorem } from '../../syntax/source.js';
import type { ClaimPlan, Planner, ProofPlan, Verdict } from '../claim.js';
import type { Model } from '../models.js';
import { programsOf } from '../proof/programs.js';
import { proveRunByRules } from '../proof/run.js';
import { Certifier } from './cases.js';
import type { Certificate } from './cases.js';
import { Refuter } from './counterexample.js';
import { executionFinder } from './execution.js';
import { divergencePlan, executionPlan } from './reflection.js';
import { tableFinder } from './summaries.js';

export { withResultTheorem } from './bare.js';
export { splitLongPrograms } from './split.js';

/** The most rules in a proof that applies them one by one. */
const TINY = 60;

/** How many steps each search may take. All are tried briefly before any is tried at length. */
const BRIEF = 300_000;
const LONG = 120_000_000;
const LONG_DIVERGENCE = 40_000_000;

const BY_HAND = 'add "by hand" to get a skeleton to fill';

function refuted(message: string | undefined): Verdict | undefined {
  return message === undefined ? undefined : { kind: 'refuted', message };
}

function advice(claim: Run, { parameters }: Theorem): Verdict {
  const failed = (reason: string): Verdict => ({
    kind: 'failed',
    message: `neither a proof nor a counterexample was found. ${reason}, or ${BY_HAND}.`,
  });
  if (claim.outcome === 'diverges') {
    return failed('No configuration repeats: give the loop an invariant that keeps its guard true');
  }
  if (parameters.length > 0) return failed('A run with parameters must be short: give them values');
  return failed(
    `No execution was seen to end so within ${LONG.toLocaleString('en')} steps. If the number of ` +
      'rounds depends on the start state, state a total triple with an invariant and a variant',
  );
}

/** Looks for a proof by reflection, and for a counterexample, within a number of steps. */
function settler<W>(
  claim: Run,
  certifier: Certifier<W>,
  refuter: Refuter,
  planOf: (claim: Run, certificate: Certificate<W>) => ProofPlan,
): (steps: number) => ClaimPlan | undefined {
  const { open, suspects } = certifier;
  return (steps) => {
    const prove = (followed: string[], share: number): ProofPlan | undefined => {
      const certificate = certifier.attempt(followed, { steps: Math.ceil(steps * share) });
      return certificate && planOf(claim, certificate);
    };
    const others = (models: Model[]): Verdict | undefined =>
      refuted(refuter.fromOthers(models, { steps: Math.ceil(steps / 10) }));
    const singly = (): ProofPlan | undefined =>
      open
        .slice(0, 6)
        .reduce<ProofPlan | undefined>((plan, name) => plan ?? prove([name], 1 / 100), undefined);
    return (
      prove([], 1) ??
      refuted(refuter.fromZero({ steps })) ??
      (open.length > 0 ? prove(open, 1 / 10) : undefined) ??
      others(suspects) ??
      (open.length > 1 ? singly() : undefined)
    );
  };
}

export const planRun: Planner<Run> = (claim, theorem, language) => {
  const refuter = new Refuter(claim, theorem, language);
  const briefly = (): Verdict | undefined =>
    refuted(refuter.fromZero({ steps: BRIEF }) ?? refuter.fromOthers([], { steps: BRIEF }));
  const diverges = claim.outcome === 'diverges';
  if (theorem.byHand) {
    const view = { diverges, programs: programsOf(claim.command) };
    return (
      briefly() ?? {
        kind: 'proof',
        template: 'runs/skeleton',
        view,
        imports: ['BigStep'],
        permits: [],
      }
    );
  }
  const tiny = proveRunByRules(claim, language, TINY);
  if (tiny) return tiny;
  if (theorem.parameters.length > 0) return briefly() ?? advice(claim, theorem);
  const settle = diverges
    ? settler(
        claim,
        new Certifier(claim, language, tableFinder(claim.command)),
        refuter,
        divergencePlan,
      )
    : settler(
        claim,
        new Certifier(claim, language, executionFinder(claim, language)),
        refuter,
        executionPlan,
      );
  return settle(BRIEF) ?? settle(diverges ? LONG_DIVERGENCE : LONG) ?? advice(claim, theorem);
};
