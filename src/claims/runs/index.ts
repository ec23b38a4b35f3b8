import { piecesOfClaim } from '../../model/claims.js';
import { callsIn } from '../../model/functions.js';
import { piecesOf } from '../../model/occurrences.js';
import { proceduresOf } from '../../model/procedures.js';
import { programsOf } from '../../model/programs.js';
import type { Language } from '../../syntax/language.js';
import type { Run } from '../../syntax/source.js';
import { walk } from '../../syntax/term.js';
import { hasReflection, isComputable } from '../../theories/theory.js';
import type { ClaimPlan, Guesser, ProofPlan, Task, Verdict } from '../claim.js';
import { guardsGiven } from '../givens.js';
import { Certifier, hasGap } from './cases.js';
import type { Certificate } from './cases.js';
import { BRIEF, Refuter } from './counterexample.js';
import { executionFinder } from './execution.js';
import { interpreted } from './interpreted.js';
import { divergencePlan, executionPlan, statesOf } from './reflection.js';
import { proveRunByRules } from './rules.js';
import { tableFinder } from './summaries.js';
import { proveRunByTriple } from './total.js';

export { withResultTheorem } from './bare.js';

/** The most rules that a proof applies one by one: always, for lack of the small interpreter, at all. */
const TINY = 12;
const SHORT = 60;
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

function unreflected(language: Language): Verdict {
  const condition = isComputable(language)
    ? 'is proved only if it makes no choice and its start values are given'
    : 'is not proved, since that takes `expressions syntax` and `locations names`';
  return {
    kind: 'failed',
    message:
      `it holds, but in this language a run of more than ${LONGEST_DERIVATION} rules ${condition}. ` +
      'State a triple, or add "by hand" to get a skeleton to fill.',
  };
}

function advice({ outcome, command }: Run, parametric: boolean): Verdict {
  if (outcome === 'diverges' && proceduresOf(command)[0]) {
    return failed(
      'Give the procedure a contract that `requires` what holds at each call and `ensures false`',
    );
  }
  if (outcome === 'diverges') {
    return failed('No configuration repeats: give the loop an invariant that keeps its guard true');
  }
  if (parametric) {
    return failed(
      `A run with parameters must end within ${LONGEST_DERIVATION} rules, whatever they stand ` +
        'for: give them values, or state a total triple',
    );
  }
  return failed(
    `No execution was seen to end so within ${LONG.toLocaleString('en')} steps. If the number of ` +
      'rounds depends on the start state, state a total triple with an invariant and a variant',
  );
}

function usesParameters(claim: Run): boolean {
  const pieces = [...walk(claim.command), ...piecesOf(...piecesOfClaim(claim))];
  return pieces.some(({ kind }) => kind === 'meta' || kind === 'variable');
}

/** Looks for a proof by reflection and for a counterexample, within so many steps. */
type Search = (steps: number) => ClaimPlan | undefined;

function searchWith<W>(
  certifier: Certifier<W>,
  refuter: Refuter,
  planOf: (certificate: Certificate<W>) => ClaimPlan | undefined,
): Search {
  const { open, suspects } = certifier;
  return (steps) => {
    const prove = (followed: string[], share: number): ClaimPlan | undefined => {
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

function searchFor(
  claim: Run,
  task: Task,
  language: Language,
  refuter: Refuter,
  byGuess?: Guesser,
): Search {
  const reflects = hasReflection(language);
  if (claim.outcome === 'diverges') {
    const certifier = new Certifier(claim, language, tableFinder(claim.command));
    return searchWith(certifier, refuter, (found) => {
      const [byTable, byInvariant] = [divergencePlan(claim, found), byGuess?.(statesOf(found))];
      if (!reflects) return byInvariant;
      return byInvariant?.otherwise ? { ...byInvariant, otherwise: byTable } : byTable;
    });
  }
  const certifier = new Certifier(claim, language, executionFinder(claim, language));
  return searchWith(certifier, refuter, (found) => {
    // The rounds of a loop that counts down are told apart only as far as testing reaches.
    const isPartial = hasGap(found.cases);
    const byTriple = isPartial ? proveRunByTriple(claim, task, language) : undefined;
    if (byTriple) return byTriple;
    if (reflects) return interpreted(claim, found, language, executionPlan(claim, found));
    return (
      interpreted(claim, found, language) ??
      proveRunByRules(claim, language, LONGEST_DERIVATION) ??
      (isPartial ? undefined : unreflected(language))
    );
  });
}

/** For a run that has a proof by rules, which is too long to be read with pleasure. */
function interpretedIfPlain(claim: Run, language: Language, byRules: ProofPlan): ProofPlan {
  const certifier = new Certifier(claim, language, executionFinder(claim, language));
  const found = certifier.attempt([], { steps: BRIEF });
  return (found && interpreted(claim, found, language, byRules)) ?? byRules;
}

function skeleton({ outcome, command }: Run): ProofPlan {
  const view = { diverges: outcome === 'diverges', programs: programsOf(command) };
  return { kind: 'proof', template: 'runs/skeleton', view, imports: ['BigStep'], permits: [] };
}

/** `byGuess` is another way to a proof. It has its turn between the brief search and the long one. */
export function planRun(claim: Run, task: Task, language: Language, byGuess?: Guesser): ClaimPlan {
  const refuter = new Refuter(claim, language, task);
  if (task.byHand) return refuter.briefly() ?? skeleton(claim);
  const parametric = usesParameters(claim);
  const diverges = claim.outcome === 'diverges';
  const byInvariant = (): ClaimPlan | undefined =>
    diverges ? byGuess?.() : (refuter.byInvariant() ?? refuter.byExclusion());
  const byReflection = (): ClaimPlan | undefined => {
    const search = searchFor(claim, task, language, refuter, byGuess);
    const brief = search(BRIEF);
    if (brief && brief.kind !== 'failed') return brief;
    return byInvariant() ?? brief ?? search(diverges ? LONG_DIVERGENCE : LONG);
  };
  // The provers' arithmetic does not look into a function.
  const isPlain = [...claim.start, ...claim.gives].every(({ value }) =>
    callsIn(value).every(({ callee }) => callee.builtIn),
  );
  const byRules = (rules: number): ProofPlan | undefined =>
    isPlain ? proveRunByRules(claim, language, rules, guardsGiven(task)) : undefined;
  const short = byRules(SHORT);
  if (short)
    return byRules(TINY) ?? (parametric ? short : interpretedIfPlain(claim, language, short));
  return (
    (parametric
      ? (refuter.briefly() ?? byRules(LONGEST_DERIVATION) ?? byInvariant())
      : byReflection()) ??
    proveRunByTriple(claim, task, language) ??
    advice(claim, parametric)
  );
}
