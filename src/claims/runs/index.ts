import { programsOf } from '../../model/programs.js';
import type { Language } from '../../syntax/language.js';
import type { Run, Theorem } from '../../syntax/source.js';
import { walk } from '../../syntax/term.js';
import type { ClaimPlan, ProofPlan, Verdict } from '../claim.js';
import { Certifier } from './cases.js';
import type { Certificate } from './cases.js';
import { BRIEF, Refuter } from './counterexample.js';
import { executionFinder } from './execution.js';
import { divergencePlan, executionPlan } from './reflection.js';
import { proveRunByRules } from './rules.js';
import { tableFinder } from './summaries.js';

export { withResultTheorem } from './bare.js';

/** The most rules in a proof that applies them one by one, unless no other proof is to be had. */
const TINY = 60;
const LONGEST_DERIVATION = 500;

/** How many steps a long search may take. All are tried briefly before any is tried at length. */
const LONG = 120_000_000;
const LONG_DIVERGENCE = 40_000_000;
/** How many open locations are followed one at a time, when following them all is too much. */
const SINGLES = 6;

function failed(reason: string): Verdict {
  return {
    kind: 'failed',
    message:
      `neither a proof nor a counterexample was found. ${reason}, ` +
      'or add "by hand" to get a skeleton to fill.',
  };
}

function advice({ outcome }: Run, parametric: boolean): Verdict {
  if (outcome === 'diverges') {
    return failed('No configuration repeats: give the loop an invariant that keeps its guard true');
  }
  if (parametric) {
    return failed(
      `A run with parameters must end within ${LONGEST_DERIVATION} rules, whatever they stand ` +
        'for: give them values',
    );
  }
  return failed(
    `No execution was seen to end so within ${LONG.toLocaleString('en')} steps. If the number of ` +
      'rounds depends on the start state, state a total triple with an invariant and a variant',
  );
}

function usesParameters({ command, start, gives }: Run): boolean {
  const locations = [...start, ...gives].map(({ location }) => location);
  return [...walk(command), ...locations].some(({ kind }) => kind === 'meta');
}

/** Looks for a proof by reflection and for a counterexample, within so many steps. */
type Search = (steps: number) => ClaimPlan | undefined;

function searchWith<W>(
  certifier: Certifier<W>,
  refuter: Refuter,
  planOf: (certificate: Certificate<W>) => ProofPlan,
): Search {
  const { open, suspects } = certifier;
  return (steps) => {
    const prove = (followed: string[], share: number): ProofPlan | undefined => {
      const certificate = certifier.attempt(followed, { steps: Math.ceil(steps * share) });
      return certificate && planOf(certificate);
    };
    let plan: ClaimPlan | undefined = prove([], 1);
    const { overflow } = certifier;
    plan ??= refuter.fromZero(steps);
    if (overflow) return plan ?? { kind: 'failed', message: overflow.message, at: overflow.at };
    if (open.length > 0) plan ??= prove(open, 1 / 10);
    plan ??= refuter.fromOthers(Math.ceil(steps / 10), suspects);
    for (const name of open.length > 1 ? open.slice(0, SINGLES) : [])
      plan ??= prove([name], 1 / 100);
    return plan;
  };
}

function searchFor(claim: Run, language: Language, refuter: Refuter): Search {
  if (claim.outcome === 'diverges') {
    const certifier = new Certifier(claim, language, tableFinder(claim.command));
    return searchWith(certifier, refuter, (found) => divergencePlan(claim, found));
  }
  const certifier = new Certifier(claim, language, executionFinder(claim, language));
  return searchWith(certifier, refuter, (found) => executionPlan(claim, found));
}

function skeleton({ outcome, command }: Run): ProofPlan {
  const view = { diverges: outcome === 'diverges', programs: programsOf(command) };
  return { kind: 'proof', template: 'runs/skeleton', view, imports: ['BigStep'], permits: [] };
}

/** `byGuess` is another way to a proof. It has its turn between the brief search and the long one. */
export function planRun(
  claim: Run,
  theorem: Theorem,
  language: Language,
  byGuess?: () => ClaimPlan | undefined,
): ClaimPlan {
  const refuter = new Refuter(claim, language);
  if (theorem.byHand) return refuter.briefly() ?? skeleton(claim);
  const parametric = usesParameters(claim);
  const diverges = claim.outcome === 'diverges';
  const byInvariant = (): ClaimPlan | undefined => (diverges ? byGuess?.() : refuter.byInvariant());
  const byReflection = (): ClaimPlan | undefined => {
    const search = searchFor(claim, language, refuter);
    const brief = search(BRIEF);
    if (brief && brief.kind !== 'failed') return brief;
    return byInvariant() ?? brief ?? search(diverges ? LONG_DIVERGENCE : LONG);
  };
  return (
    proveRunByRules(claim, language, TINY) ??
    (parametric
      ? (refuter.briefly() ?? proveRunByRules(claim, language, LONGEST_DERIVATION) ?? byInvariant())
      : byReflection()) ??
    advice(claim, parametric)
  );
}
