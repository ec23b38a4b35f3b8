import type { Theory, Unit } from '../../project/types.js';
import { theoryNamed, withImports, within, type Goal } from '../goals.js';
import type { Context, Failure, Finding, Premise } from '../prover.js';
import { describeFault, shortage, timedOut } from '../run/faults.js';
import type { Ran } from '../run/job.js';
import { SKIPPED, type Event, type Trouble } from './output.js';

/** Commands that change what `eval` computes, so that its answer says nothing of the logic. */
const CODE_ADAPTATION = /\bcode_(printing|reflect|reserved|identifier)\b/;

interface Reading {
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

  hasFailed(goal: Goal): boolean {
    const finding = this.context.findings.get(goal);
    return finding !== undefined && finding.kind !== 'audited';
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

  /** Takes in one run. If it broke off, the goal or theory that was under way is to blame. */
  record(events: Event[], goals: Goal[], ran: Ran): void {
    let theory: Theory | undefined;
    let reading: Reading = { gaps: [] };
    let goal: Goal | undefined;
    let line: number | undefined;
    /** The module of the user's that is being read. */
    let file: string | undefined;
    const place = (): { path: string; line: number | undefined } => {
      if (goal?.kind === 'hand') {
        return {
          path: (goal.files.find(({ module }) => module === file) ?? goal.proof).path,
          line,
        };
      }
      const own = goal && goal.kind !== 'theory' ? goal.obligation.from : undefined;
      return { path: (goal?.theory ?? theory)?.path ?? '', line: line ?? own };
    };
    const { limits } = this.context;

    for (const event of events) {
      if (event.kind === 'at') line = event.line;
      else if (event.kind === 'file') [file, line] = [event.name, undefined];
      else if (event.kind === 'read') [file, line] = [undefined, undefined];
      else if (event.kind === 'goal') [goal, file, line] = [goals[event.id], undefined, undefined];
      else if (event.kind === 'theory') {
        theory = theoryNamed(this.unit, event.name.slice(this.unit.library.length + 1));
        [reading, line] = [{ gaps: [] }, undefined];
        this.readings.set(theory.module, reading);
      } else if (event.kind === 'skipped') {
        reading.gaps.push({ ...place(), ...describe(event, limits.command) });
      } else if (event.kind === 'rejected' || event.kind === 'accepted') {
        if ('cause' in event) reading.failure = { ...place(), ...describe(event, limits.command) };
        else reading.accepted = true;
        theory = undefined;
      } else if (goal) {
        const failure = 'cause' in event && { ...place(), ...describe(event, limits.claim) };
        if (failure) this.settle(goal, this.obstacle(goal) ?? { kind: 'rejected', failure });
        else if (event.kind === 'audited') this.settle(goal, this.conclude(goal, event.premises));
        goal = undefined;
      }
    }

    const hung = ran.ending.kind === 'timed-out';
    const message = hung
      ? timedOut('Isabelle', goal ? limits.claim : limits.command)
      : describeFault('Isabelle', ran);
    const failure = { ...place(), message, transient: true };
    if (goal) this.crash(goal, failure);
    else if (theory) reading.failure = failure;
    for (const waiting of this.pending()) {
      const finding =
        this.obstacle(waiting) ?? (waiting.kind === 'theory' && this.judgeTheory(waiting.theory));
      if (finding) this.settle(waiting, finding);
    }
  }

  /** A lemma that was known to hold may crash when read again. It is then left out. */
  private crash(goal: Goal, failure: Failure): void {
    this.open.add(goal);
    this.settle(goal, { kind: 'rejected', failure });
  }

  private settle(goal: Goal, finding: Finding): void {
    if (this.open.delete(goal)) this.context.report(goal, finding);
  }

  private readingsFor(goal: Goal): Reading[] {
    const roots = goal.kind === 'hand' ? goal.imports : [goal.theory];
    const theories = withImports(
      this.unit,
      roots.map(({ module }) => module),
    );
    return theories.flatMap(({ module }) => this.readings.get(module) ?? []);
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
    return (
      gaps && (gaps[0] ? { kind: 'rejected', failure: gaps[0] } : { kind: 'audited', premises: [] })
    );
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

function describe(
  { cause, message }: Trouble,
  limit: number,
): Pick<Failure, 'message' | 'transient'> {
  if (cause === 'timeout') return { message: timedOut('Isabelle', limit), transient: true };
  if (cause === 'interrupt')
    return { message: 'Isabelle ran out of memory or stack.', transient: true };
  const lack = shortage('Isabelle', message);
  return lack ? { message: lack, transient: true } : { message: `Isabelle: ${message}` };
}
