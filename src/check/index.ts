import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { Project } from '../project/types.js';
import { TARGETS } from '../view/backend.js';
import { Cache } from './cache.js';
import { locate } from './locate.js';
import { Unusable } from './prover.js';
import type { CheckOptions, CheckOutcome } from './result.js';
import type { Job, Ran } from './run/job.js';
import { checkUnit, type UnitOutcome } from './unit.js';

/** Keeps no run's output alive until the end. */
const ignore = (): void => undefined;

/**
 * Has the provers check a project, and audits every theorem. Generated theories are taken from
 * `project` and hand proofs from `options.out`. When `options.signal` aborts, this rejects with its
 * reason, once every prover has stopped.
 */
export async function checkProject(project: Project, options: CheckOptions): Promise<CheckOutcome> {
  const cache = new Cache(options.cache ?? join(options.out, '.impgen', 'cache'));
  const finished = new AbortController();
  const signal = AbortSignal.any([finished.signal, ...(options.signal ? [options.signal] : [])]);
  setMaxListeners(0, signal);
  const slot = pLimit(options.jobs);
  const started: Promise<unknown>[] = [];
  const outcome: CheckOutcome & UnitOutcome = {
    results: [],
    provers: [],
    unavailable: [],
    warnings: [],
    ...(options.only && { only: options.only }),
  };
  try {
    const checks: (() => Promise<UnitOutcome[]>)[] = [];
    for (const target of TARGETS) {
      const units = project.units.filter((unit) => unit.target === target);
      if (units.length === 0) continue;
      const located = await locate(target, { ...options, signal });
      if (typeof located === 'string') {
        outcome.unavailable.push({ target, reason: located });
        continue;
      }
      outcome.provers.push({ target, ...located.used });
      const run = (job: Job): Promise<Ran> => {
        const ran = slot(located.run, job);
        started.push(ran.then(ignore, ignore));
        return ran;
      };
      checks.push(async () => {
        try {
          return await Promise.all(
            units.map((unit) => checkUnit(unit, { ...located, run }, cache, options)),
          );
        } catch (error) {
          if (!(error instanceof Unusable)) throw error;
          outcome.provers = outcome.provers.filter((prover) => prover.target !== target);
          outcome.unavailable.push({ target, reason: error.message, unsupported: true });
          return [];
        }
      });
    }
    const outcomes = await Promise.all(checks.map((check) => check()));
    for (const { results, warnings } of outcomes.flat()) {
      outcome.results.push(...results);
      outcome.warnings.push(...warnings);
    }
  } finally {
    finished.abort();
    await Promise.all(started);
  }
  await cache.prune();
  return outcome;
}
