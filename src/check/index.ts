import { setMaxListeners } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { TARGETS } from '../plan/backend.js';
import type { HandProof, Project, Unit } from '../project/types.js';
import { required, type Diagnostic } from '../syntax/diagnostic.js';
import { Cache } from './cache.js';
import { goalsOf, type Goal } from './goals.js';
import { locate, type Located } from './locate.js';
import { recall, remember } from './memory.js';
import type { Finding } from './prover.js';
import type { CheckOptions, CheckOutcome, Result } from './result.js';
import type { Job, Ran } from './run/job.js';
import { Judge } from './verdict.js';

/** Part of every key. Change it when the audit or the form of an entry changes. */
const CACHE_FORMAT = '1';

/** The metatheory's time limits, in seconds. A longer limit for claims raises them too. */
const COMMAND_LIMIT = 180;
const THEORY_LIMIT = 900;

async function readHandProofs(unit: Unit, out: string): Promise<Map<HandProof, string>> {
  const texts = new Map<HandProof, string>();
  for (const proof of unit.handProofs) {
    const text = await readFile(join(out, proof.path), 'utf8').catch(() => undefined);
    if (text !== undefined) texts.set(proof, text.replace(/^\uFEFF/, ''));
  }
  return texts;
}

async function checkUnit(
  unit: Unit,
  { prover, installation, run }: Located,
  cache: Cache,
  options: CheckOptions,
): Promise<{ results: Result[]; warnings: Diagnostic[] }> {
  const identity = `${CACHE_FORMAT} ${installation.identity}`;
  const handTexts = await readHandProofs(unit, options.out);
  const goals = goalsOf(unit, identity, handTexts);
  const known = new Map<Goal, Finding | undefined>();
  for (const goal of goals) known.set(goal, await recall(cache, goal));

  const pending = goals.filter((goal) => !known.get(goal));
  const writes: Promise<void>[] = [];
  try {
    if (pending.length > 0) {
      await prover.check(unit, pending, {
        ...installation,
        identity,
        run,
        cache,
        limits: {
          claim: options.timeout,
          command: Math.max(COMMAND_LIMIT, options.timeout),
          theory: Math.max(THEORY_LIMIT, 2 * options.timeout),
        },
        progress: (message) => options.onProgress?.(`${prover.name}, ${unit.language}: ${message}`),
        findings: known,
        report(goal, finding) {
          known.set(goal, finding);
          // A hand proof may have failed only for want of a lemma that timed out.
          const lemmas = goal.kind === 'hand' ? goal.lemmas : [];
          if (lemmas.some((lemma) => known.get(lemma)?.kind !== 'audited')) return;
          writes.push(remember(cache, unit, goal, finding));
        },
      });
    }
  } finally {
    await Promise.all(writes);
  }

  const findings = new Map(goals.map((goal) => [goal, required(known.get(goal), 'finding')]));
  const missing = unit.handProofs.filter((proof) => !handTexts.has(proof));
  const warnings = [...findings.values()]
    .flatMap((finding) => finding.warnings ?? [])
    .map(({ path, line = 1, message }) => {
      return { at: { file: join(options.out, path), line, column: 1 }, message };
    });
  return { results: new Judge(unit, options.out).results(findings, missing), warnings };
}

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
  const outcome: Required<CheckOutcome> = {
    results: [],
    provers: [],
    unavailable: [],
    warnings: [],
  };
  try {
    const checks: (() => ReturnType<typeof checkUnit>)[] = [];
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
        started.push(
          ran.then(
            () => undefined,
            () => undefined,
          ),
        );
        return ran;
      };
      checks.push(
        ...units.map((unit) => () => checkUnit(unit, { ...located, run }, cache, options)),
      );
    }
    for (const { results, warnings } of await Promise.all(checks.map((check) => check()))) {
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
