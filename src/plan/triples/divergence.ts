import type { Position } from '../../syntax/diagnostic.js';
import { truth } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Binding, Run, Theorem } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import { startOf } from '../claim.js';
import type { ClaimPlan } from '../claim.js';
import type { Condition } from './conditions.js';
import { withGuessedInvariants } from './guesses.js';
import { Examiner } from './lemmas.js';
import type { Finding } from './lemmas.js';
import { isTooLong } from './outline.js';
import { analyse, annotationsIn, examine, failed, planOf, skeletonOf } from './problem.js';
import type { Analysis, Problem } from './problem.js';

function problemOf(claim: Run, at: Position): Problem {
  const post = { formula: truth(false), at };
  return {
    kind: 'diverges',
    start: startOf(claim),
    pre: truth(true),
    command: claim.command,
    post,
  };
}

/** The proved conditions of the first guess at an invariant that serves. */
function guess(problem: Problem, language: Language): [Analysis, Finding[]] | undefined {
  if (isTooLong(problem.command)) return undefined;
  const examiner = new Examiner(language);
  for (const command of withGuessedInvariants(problem.command, language)) {
    const analysis = analyse({ ...problem, command }, language);
    if (!('outline' in analysis)) return undefined;
    const findings: Finding[] = [];
    const isProved = (condition: Condition): boolean => {
      findings.push(examiner.glance(condition));
      return findings.at(-1)?.proof !== undefined;
    };
    if (analysis.conditions.every(isProved)) return [analysis, findings];
  }
  return undefined;
}

/** Whether an invariant can be found by which a command has no result from a state. */
export function neverEnds(command: Term, state: Map<string, bigint>, language: Language): boolean {
  const { at } = command;
  const start = [...state].map(([name, value]): Binding => ({
    location: { kind: 'location', name, at },
    value,
  }));
  const run: Run = { kind: 'run', command, fromZero: true, start, outcome: 'diverges', gives: [] };
  return guess(problemOf(run, at), language) !== undefined;
}

/**
 * Proves that a run diverges from the invariants of its loops, if it has any. They may have been
 * written for another claim, so where they do not serve, `otherwise` has its turn. If it has none,
 * `otherwise` is handed a way to guess one.
 */
export function planDivergence(
  claim: Run,
  theorem: Theorem,
  language: Language,
  otherwise: (byGuess?: () => ClaimPlan | undefined) => ClaimPlan,
): ClaimPlan {
  const problem = problemOf(claim, theorem.at);
  if (annotationsIn(claim.command).length === 0) {
    return otherwise(() => {
      const guessed = guess(problem, language);
      return guessed && planOf(problem, ...guessed, theorem);
    });
  }
  const analysis = analyse(problem, language);
  if (!('outline' in analysis)) return otherwise();
  const findings = examine(analysis.conditions, language);
  const failure = failed(findings, analysis);
  if (theorem.byHand) {
    return failure ? otherwise() : skeletonOf(problem, analysis, theorem, language);
  }
  if (findings.every(({ proof }) => proof)) return planOf(problem, analysis, findings, theorem);
  const other = otherwise();
  if (other.kind === 'proof') return other;
  if (other.kind === 'failed') return failure ?? planOf(problem, analysis, findings, theorem);
  return failure
    ? { ...failure, ...other, message: `${failure.message}\n${other.message}` }
    : other;
}
