import { join } from 'node:path';
import { isOutdated } from '../project/stamp.js';
import type { Span, Theory, Unit, Unproved } from '../project/types.js';
import type { Position } from '../syntax/diagnostic.js';
import { within, type HandGoal, type TheoremGoal } from './goals.js';
import type { Failure, Finding, Premise } from './prover.js';
import type { Result } from './result.js';

export type Verdict = Pick<Result, 'status' | 'message' | 'generated' | 'certified'> & {
  at: Position;
  axioms?: string[];
};

function innermostSpan(theory: Theory, line: number | undefined): Span | undefined {
  const around = theory.spans.filter((span) => within(span, line));
  return around.toReversed().sort((a, b) => a.to - a.from - (b.to - b.from))[0];
}

function lines(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}

function names(premises: Premise[]): string {
  return premises.map(({ name }) => name).join(', ');
}

/** A counterexample that the prover rejects is no counterexample. One that it had no time for may be. */
function refutation(claim: Unproved, verdict: Verdict, finding: Finding): Verdict {
  if (verdict.status === 'proved') return { ...claim, axioms: verdict.axioms, certified: true };
  if (finding.kind === 'blocked' || (finding.kind === 'rejected' && finding.failure.transient))
    return { ...claim, certified: false };
  const fault = 'impgen has a bug: the prover rejects its proof that this claim is false.';
  return {
    ...verdict,
    at: claim.at,
    message: lines(fault, `Its ${claim.message}`, verdict.message),
  };
}

/** Turns what a prover found of one goal into a verdict, located in the user's files. */
export class Judge {
  constructor(
    private readonly unit: Unit,
    private readonly out: string,
  ) {}

  /** A theorem that certifies a counterexample gives its verdict to the `refuted` claim. */
  verdict(goal: TheoremGoal | HandGoal, finding: Finding, refuted?: Unproved): Verdict {
    if (goal.kind === 'hand') return this.hand(goal, finding);
    const verdict = this.theorem(goal, finding);
    return refuted ? refutation(refuted, verdict, finding) : verdict;
  }

  private theorem(goal: TheoremGoal, finding: Finding): Verdict {
    const { at, permits } = goal.obligation;
    if (finding.kind === 'rejected') return this.rejected(finding.failure, at);
    if (finding.kind === 'blocked')
      return this.blocked(finding.failure, at, goal.kind === 'metatheory');
    return this.audited(finding.premises, permits, at);
  }

  private hand({ proof, files }: HandGoal, finding: Finding): Verdict {
    const text = files.at(-1)?.text ?? '';
    if (finding.kind === 'blocked') return this.blocked(finding.failure, proof.at, false);
    const file = join(this.out, proof.path);
    const stated = text.split('\n').findIndex((line) => {
      const [, keyword, name] = /^\s*(\w+)\s+([^\s:]+)/.exec(line) ?? [];
      return name === proof.proverName && /^(theorem|lemma)$/i.test(keyword ?? '');
    });
    const at = { file, line: Math.max(stated + 1, 1), column: 1 };
    const outdated = isOutdated(text, proof.stamp)
      ? `This proof is for an old statement: the claim at ${proof.at.file}:${proof.at.line} has ` +
        `changed. Update the proof and its stamp, which is now "${proof.stamp}", or move the ` +
        'file away to get a new skeleton.'
      : undefined;
    if (finding.kind === 'rejected') {
      const { path, line = path === proof.path ? at.line : 1, message } = finding.failure;
      const place = { file: join(this.out, path), line, column: 1 };
      return { status: 'failed', at: place, message: lines(outdated, message) };
    }
    const barred = finding.premises.filter(({ kind }) => kind === 'barred');
    if (barred.length > 0) {
      const message = `The proof rests on ${names(barred)}, which the claim says to do without.`;
      return { status: 'failed', at, message: lines(outdated, message) };
    }
    const finished = finding.premises.filter(({ kind }) => kind !== 'unfinished');
    const verdict = this.audited(finished, proof.permits, proof.at);
    if (verdict.status === 'failed')
      return { ...verdict, at, message: lines(outdated, verdict.message) };
    if (finished.length === finding.premises.length) return verdict;
    const message = lines(outdated, `The proof in ${file} is not finished.`);
    return { status: 'open', at: proof.at, message };
  }

  private audited(premises: Premise[], permits: readonly string[], at: Position): Verdict {
    const axioms = [...new Set(premises.map(({ name }) => name))];
    const forbidden = premises.filter(({ kind }) => !permits.includes(kind));
    if (forbidden.length === 0) return { status: 'proved', at, axioms, message: '' };
    const message = `The proof rests on what is assumed, not proved: ${names(forbidden)}.`;
    return { status: 'failed', at, axioms, message };
  }

  rejected(failure: Failure, fallback: Position): Verdict {
    const span = this.spanOf(failure);
    const message = lines(failure.transient ? undefined : span?.explanation, failure.message);
    return {
      status: 'failed',
      at: span?.at ?? fallback,
      message,
      generated: this.generated(failure),
    };
  }

  /** A theorem of the language is reported at the cause, and a claim stays where it was made. */
  private blocked(failure: Failure, own: Position, atCause: boolean): Verdict {
    const cause = this.rejected(failure, own);
    const theory = this.theoryOf(failure);
    const culprit = theory?.obligations.find((obligation) => within(obligation, failure.line));
    const what = culprit?.name ?? `the theory ${theory?.module ?? failure.path}`;
    const where = cause.at === own ? '' : ` at ${cause.at.file}:${cause.at.line}`;
    const why = `It depends on ${what}, which failed${where}.`;
    const [first] = cause.message.split('\n');
    if (!atCause)
      return { ...cause, at: own, message: lines(why, culprit ? first : cause.message) };
    const explanation = failure.transient ? undefined : this.spanOf(failure)?.explanation;
    return { ...cause, message: lines(explanation, why, culprit ? undefined : failure.message) };
  }

  private theoryOf(failure: Failure): Theory | undefined {
    return this.unit.theories.find(({ path }) => path === failure.path);
  }

  private spanOf(failure: Failure): Span | undefined {
    const theory = this.theoryOf(failure);
    return theory && innermostSpan(theory, failure.line);
  }

  private generated({ path, line = 1 }: Failure): Result['generated'] {
    return { file: join(this.out, path), line };
  }
}
