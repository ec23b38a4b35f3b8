import type { Language } from '../../syntax/language.js';
import { successors } from './index.js';
import type { Configuration, Instruction } from './index.js';

export interface MachinePath {
  configurations: Configuration[];
  end: 'terminated' | 'blocked' | 'repeats' | 'cut';
}

interface Visit {
  configuration: Configuration;
  earlier: Visit | undefined;
  steps: number;
}

/** How many configurations are looked at, for each one that may be shown. */
const BREADTH = 20;

type Next = (from: Configuration) => Configuration[];

function keyOf({ position, store, stack }: Configuration): string {
  return `${position} ${[...store.values()].join()} ${stack.join()}`;
}

function isNew(seen: Set<string>, configuration: Configuration): boolean {
  return seen.size < seen.add(keyOf(configuration)).size;
}

function pathTo(last: Visit): Configuration[] {
  const configurations: Configuration[] = [];
  for (let visit: Visit | undefined = last; visit; visit = visit.earlier) {
    configurations.push(visit.configuration);
  }
  return configurations.reverse();
}

/** Takes the first way at every choice. */
function firstPath(start: Configuration, next: Next, limit: number, end: number): MachinePath {
  const configurations: Configuration[] = [];
  const seen = new Set<string>();
  for (let now: Configuration | undefined = start; now; [now] = next(now)) {
    configurations.push(now);
    if (now.position >= end) return { configurations, end: 'terminated' };
    if (!isNew(seen, now)) return { configurations, end: 'repeats' };
    if (configurations.length > limit) return { configurations, end: 'cut' };
  }
  return { configurations, end: 'blocked' };
}

/**
 * A shortest execution of at most `limit` instructions for each final state, or else, if none is
 * found, any execution. `store` must name every location of the code.
 */
export function* machinePaths(
  language: Language,
  code: readonly Instruction[],
  store: Configuration['store'],
  { limit, samples }: { limit: number; samples: bigint[] },
): Generator<MachinePath> {
  const next: Next = (from) => successors(language, code, from, samples);
  const configuration = { position: 0, store, stack: [] };
  const visits: Visit[] = [{ configuration, earlier: undefined, steps: 0 }];
  const seen = new Set([keyOf(configuration)]);
  let ended = false;
  for (const visit of visits) {
    if (visit.configuration.position >= code.length) {
      ended = true;
      yield { configurations: pathTo(visit), end: 'terminated' };
    }
    if (visit.steps >= limit || visits.length > BREADTH * limit) continue;
    for (const configuration of next(visit.configuration)) {
      if (isNew(seen, configuration)) {
        visits.push({ configuration, earlier: visit, steps: visit.steps + 1 });
      }
    }
  }
  if (!ended) yield firstPath(configuration, next, limit, code.length);
}
