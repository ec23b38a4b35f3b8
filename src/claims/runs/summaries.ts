import type { Store } from '../../interpret/expression.js';
import type { Flow } from '../../interpret/flow.js';
import { keyOfStore, Thread } from '../../interpret/thread.js';
import type { Stop } from '../../interpret/thread.js';
import { workDone } from '../../model/work.js';
import { required } from '../../syntax/diagnostic.js';
import type { Term } from '../../syntax/term.js';
import type { Budget, Finder, Setting } from './cases.js';
import { UNKNOWN } from './symbolic.js';

/** Every store in which a command can end, from one store. */
export interface Summary {
  command: Term;
  start: Store;
  ends: Map<string, Store>;
  /** The summaries that rely on this one. */
  users: Set<Summary>;
}

/** Summaries of loops that together leave no way for a command to end. */
export interface Table {
  summaries: Summary[];
  steps: number;
}

const MAX_SUMMARIES = 2000;
/** What it costs to write down a configuration, in steps. */
const KEY_COST = 6;

/** An execution, with what tells when it is worth a summary. */
interface Path {
  thread: Thread;
  /** It has made a choice since the last round of a loop, so others may come the same way. */
  forked: boolean;
  /** It has yet to enter the command that is being summarised. */
  fresh: boolean;
}

/** Computes the least summaries, by exploring each again whenever one that it uses has grown. */
class Tabulation {
  readonly table = new Map<string, Summary>();
  private readonly stale = new Set<Summary>();
  private readonly costs = new Map<Summary, number>();

  /** For each loop, what has been the same in all its rounds. */
  private readonly constant = new Map<Term, Store>();

  constructor(
    private readonly flow: Flow,
    private readonly budget: Budget,
    /** Forget each value that a loop changes, so that few summaries cover all its rounds. */
    private readonly coarse = false,
  ) {}

  /** Gives up once the root has more than `most` ends. */
  solve(root: Summary, most: number): Table | undefined {
    const { stale, table } = this;
    stale.add(root);
    for (const summary of stale) {
      stale.delete(summary);
      const known = summary.ends.size;
      if (!this.explore(summary) || root.ends.size > most || table.size > MAX_SUMMARIES)
        return undefined;
      if (summary.ends.size > MAX_SUMMARIES) return undefined;
      if (summary.ends.size > known) for (const user of summary.users) stale.add(user);
    }
    const steps = [...this.costs.values()].reduce((sum, cost) => sum + cost, 0);
    return { summaries: [...table.values()], steps };
  }

  /** Follows every execution of a summary's command. False if that cannot be done. */
  private explore(summary: Summary): boolean {
    const { flow, budget } = this;
    const before = budget.steps;
    const first = new Thread(flow, flow.enter(summary.command, flow.halt), summary.start.slice());
    const paths: Path[] = [{ thread: first, forked: false, fresh: first.point.head }];
    const seen = new Set<string>();
    const branch = (thread: Thread, change: (copy: Thread) => void): void => {
      const copy = thread.copy();
      change(copy);
      budget.steps -= 2 * KEY_COST;
      if (!seen.has(copy.key())) paths.push({ thread: copy, forked: true, fresh: false });
      seen.add(copy.key());
    };
    for (let path = paths.pop(); path; path = paths.pop()) {
      const { thread } = path;
      const stop = this.follow(path);
      if (typeof stop === 'object') {
        stop.users.add(summary);
        const { exit } = required(thread.point.frame, 'a frame');
        for (const end of stop.ends.values()) {
          branch(thread, (copy) => Object.assign(copy, { point: exit, store: end.slice() }));
        }
      } else if (stop === 'halt') summary.ends.set(keyOfStore(thread.store), thread.store);
      else if (stop === 'choice' || stop === 'undecided') {
        const twoWays = thread.point.kind === 'either' || stop === 'undecided';
        for (const way of twoWays ? [0n, 1n] : [UNKNOWN])
          branch(thread, (copy) => copy.choose(way));
      } else if (stop !== 'blocked') return false;
    }
    this.costs.set(summary, before - budget.steps);
    return true;
  }

  /** Runs until something must be decided, or to a round of a loop that has or needs a summary. */
  private follow(path: Path): Stop | Summary {
    const { thread } = path;
    let [mark, laps, renewal] = ['', 0, 1];
    for (;;) {
      const before = thread.steps;
      const stop = thread.advance(before + this.budget.steps, true);
      this.budget.steps -= thread.steps - before;
      if (stop !== 'head') return stop;
      const { term } = required(thread.point.frame, 'a frame');
      const widened = this.coarse && !path.fresh;
      if (widened) thread.store = this.widen(term, thread.store);
      const work = workDone();
      const key = `${this.flow.idOf(term)} ${keyOfStore(thread.store)}`;
      this.budget.steps -= KEY_COST + workDone() - work;
      const known = path.fresh ? undefined : this.table.get(key);
      if (known) return known;
      if (path.forked || widened || key === mark) {
        const summary = summaryOf(term, thread.store);
        this.table.set(key, summary);
        this.stale.add(summary);
        return summary;
      }
      path.fresh = false;
      if (++laps === renewal) [mark, renewal] = [key, 2 * renewal];
    }
  }

  private widen(loop: Term, store: Store): Store {
    const before = this.constant.get(loop) ?? store;
    const common = store.map((value, slot) => (value === before[slot] ? value : UNKNOWN));
    this.constant.set(loop, common);
    return common.slice();
  }
}

function summaryOf(command: Term, start: Store): Summary {
  return { command, start, ends: new Map(), users: new Set() };
}

export function tableFinder(command: Term): Finder<Table> {
  return ({ flow, start, budget }) =>
    new Tabulation(flow, budget).solve(summaryOf(command, start), 0);
}

/** Stores, with `UNKNOWN` where they may vary, among which is every one that a command ends in. */
export function possibleEnds(
  command: Term,
  { flow, start, budget }: Setting,
  coarse: boolean,
): Store[] | undefined {
  const root = summaryOf(command, start);
  return new Tabulation(flow, budget, coarse).solve(root, Infinity) && [...root.ends.values()];
}
