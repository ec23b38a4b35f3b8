import type { Theory, Unit } from '../../project/types.js';
import { theoryNamed, type Goal } from '../goals.js';
import type { Context, Failure } from '../prover.js';
import { describeFault, shortage, timedOut } from '../run/faults.js';
import type { Ran } from '../run/job.js';
import type { Ledger, Reading } from './ledger.js';
import { readEvent, type Event, type Trouble } from './output.js';

/** Isabelle stops a command at its limit. If it cannot, it is killed this many seconds later. */
const GRACE = 20;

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

/** Follows one run of Isabelle as it goes, and enters each outcome in the ledger. */
export class Follower {
  /** What is under way: a theory, a goal, a module of the user's, and a command. */
  private theory?: Theory;
  private goal?: Goal;
  private file?: string;
  private line?: number;
  private reading: Reading = { gaps: [] };

  constructor(
    private readonly unit: Unit,
    private readonly context: Context,
    private readonly ledger: Ledger,
    /** By the number that events give them. */
    private readonly goals: Goal[],
  ) {}

  /** Takes a line of output, and gives the time limit that starts with it, if one does. */
  watch(line: string): number | undefined {
    const event = readEvent(line);
    if (event) this.take(event);
    const { goal, context } = this;
    if (goal?.kind !== 'claim' && goal?.kind !== 'hand') return context.limits.command + GRACE;
    if (event?.kind !== 'goal') return undefined;
    context.progress(goal.kind === 'hand' ? goal.proof.name : goal.obligation.name);
    return context.limits.claim + GRACE;
  }

  /** If the run broke off, the goal or theory that was under way is to blame. */
  end(ran: Ran): void {
    const { limits } = this.context;
    const message =
      ran.ending.kind === 'timed-out'
        ? timedOut('Isabelle', this.goal ? limits.claim : limits.command)
        : describeFault('Isabelle', ran);
    const failure = { ...this.place(), message, transient: true };
    if (this.goal) this.ledger.crash(this.goal, failure);
    else if (this.theory) this.reading.failure = failure;
    this.ledger.sweep();
  }

  private take(event: Event): void {
    const { ledger, goal } = this;
    const { limits } = this.context;
    switch (event.kind) {
      case 'at':
        this.line = event.line;
        return;
      case 'file':
        [this.file, this.line] = [event.name, undefined];
        return;
      case 'read':
        this.file = this.line = undefined;
        return;
      case 'goal':
        [this.goal, this.file, this.line] = [this.goals[event.id], undefined, undefined];
        return;
      case 'theory':
        this.context.progress(event.name);
        this.theory = theoryNamed(this.unit, event.name.slice(this.unit.library.length + 1));
        [this.reading, this.line] = [ledger.begin(this.theory.module), undefined];
        return;
      case 'skipped':
        this.reading.gaps.push(this.failure(event, limits.command));
        return;
      case 'rejected':
        [this.reading.failure, this.theory] = [this.failure(event, limits.command), undefined];
        return;
      case 'accepted':
        [this.reading.accepted, this.theory] = [true, undefined];
        return;
      case 'failed':
        if (goal) ledger.reject(goal, this.failure(event, limits.claim));
        this.goal = undefined;
        return;
      case 'audited':
        if (goal) ledger.audit(goal, event.premises);
        this.goal = undefined;
    }
  }

  private failure(trouble: Trouble, limit: number): Failure {
    return { ...this.place(), ...describe(trouble, limit) };
  }

  private place(): Pick<Failure, 'path' | 'line'> {
    const { goal, line } = this;
    if (goal?.kind === 'hand') {
      const { path } = goal.files.find(({ module }) => module === this.file) ?? goal.proof;
      return { path, line };
    }
    const own = goal && goal.kind !== 'theory' ? goal.obligation.from : undefined;
    return { path: (goal?.theory ?? this.theory)?.path ?? '', line: line ?? own };
  }
}
