import type { Theory, Unit } from '../../project/types.js';
import { neededBy, within, type Goal } from '../goals.js';
import { ACCEPTED, type Context, type Failure, type Finding, type Premise } from '../prover.js';
import { SKIPPED } from './output.js';

/** Commands that change what `eval` computes, so that its answer says nothing of the logic. */
const CODE_ADAPTATION = /\bcode_(printing|reflect|reserved|identifier)\b/;

export interface Reading {
  gaps: Failure[];
  /** Why the theory was given up. */
  failure?: Failure;
  accepted?: boolean;
}

/** What is known so far of a unit's theories and goals, over one or more runs of Isabelle. */
export class Ledger {
  private readonly readings = new Map<string, Reading>();
  private readonly open: Set<Goal>;

  constructor(
    private readonly unit: Unit,
    goals: Goal[],
    private readonly context: Context,
  ) {
    this.open = new Set(goals);
  }

  pending(): Goal[] {
    return [...this.open];
  }

  /** The skipped proofs of a theory, if it was read to its end. */
  gapsOf(module: string): Failure[] | undefined {
    const reading = this.readings.get(module);
    return reading?.accepted ? reading.gaps : undefined;
  }

  accept(module: string, gaps: Failure[]): void {
    this.readings.set(module, { gaps, accepted: true });
  }

  failAll(message: string): void {
    for (const goal of this.pending()) {
      const path = goal.kind === 'hand' ? goal.proof.path : goal.theory.path;
      this.settle(goal, { kind: 'rejected', failure: { path, message, transient: true } });
    }
  }

  /** Begins to read a theory afresh. */
  begin(module: string): Reading {
    const reading = { gaps: [] };
    this.readings.set(module, reading);
    return reading;
  }

  reject(goal: Goal, failure: Failure): void {
    this.settle(goal, this.obstacle(goal) ?? { kind: 'rejected', failure });
  }

  audit(goal: Goal, premises: Premise[]): void {
    this.settle(goal, this.conclude(goal, premises));
  }

  /** Settles the theories that were read, and all that needs one which was given up. */
  sweep(): void {
    for (const waiting of this.pending()) {
      const finding =
        this.obstacle(waiting) ?? (waiting.kind === 'theory' && this.judgeTheory(waiting.theory));
      if (finding) this.settle(waiting, finding);
    }
  }

  /** A lemma that was known to hold may crash when read again. It is then left out. */
  crash(goal: Goal, failure: Failure): void {
    this.open.add(goal);
    this.settle(goal, { kind: 'rejected', failure });
  }

  private settle(goal: Goal, finding: Finding): void {
    if (this.open.delete(goal)) this.context.report(goal, finding);
  }

  private readingsFor(goal: Goal): Reading[] {
    return neededBy(this.unit, [goal]).flatMap(({ module }) => this.readings.get(module) ?? []);
  }

  private blame(goal: Goal, failure: Failure): Finding {
    const own =
      goal.kind === 'theory' || (goal.kind !== 'hand' && within(goal.obligation, failure.line));
    return { kind: own && failure.path === goal.theory.path ? 'rejected' : 'blocked', failure };
  }

  /** The fate of a goal that needs a theory which was given up. */
  private obstacle(goal: Goal): Finding | undefined {
    const failure = this.readingsFor(goal).find((reading) => reading.failure)?.failure;
    return failure && this.blame(goal, failure);
  }

  private judgeTheory({ module }: Theory): Finding | undefined {
    const gaps = this.gapsOf(module);
    return gaps && (gaps[0] ? { kind: 'rejected', failure: gaps[0] } : ACCEPTED);
  }

  private conclude(goal: Goal, premises: Premise[]): Finding {
    const files = goal.kind === 'hand' ? goal.files : [];
    const unfinished = files.some(({ parts }) => parts.some((part) => part.unfinished));
    if (!unfinished && premises.some(({ name }) => name === SKIPPED)) {
      const gaps = this.readingsFor(goal).flatMap((reading) => reading.gaps);
      const blamed = gaps.map((gap) => this.blame(goal, gap));
      const finding = blamed.find(({ kind }) => kind === 'rejected') ?? blamed[0];
      if (finding) return finding;
    }
    const adapted = files.some(({ text }) => CODE_ADAPTATION.test(text));
    const kindOf = ({ name, kind }: Premise): Premise['kind'] => {
      if (name === SKIPPED && unfinished) return 'unfinished';
      return kind === 'evaluation' && adapted ? 'other' : kind;
    };
    return {
      kind: 'audited',
      premises: premises.map((premise) => ({ ...premise, kind: kindOf(premise) })),
    };
  }
}
