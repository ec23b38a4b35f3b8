import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { HandProof, Unit } from '../project/types.js';
import { required, type Diagnostic } from '../syntax/diagnostic.js';
import type { Cache } from './cache.js';
import { goalsOf, type Goal } from './goals.js';
import type { Located } from './locate.js';
import { recall, remember } from './memory.js';
import type { Finding } from './prover.js';
import type { CheckOptions, Result } from './result.js';
import { Judge, type Unread } from './verdict.js';

/** Part of every key. Change it when the audit or the form of an entry changes. */
const CACHE_FORMAT = '1';

/** The metatheory's time limits, in seconds. A longer limit for claims raises them too. */
const COMMAND_LIMIT = 180;
const THEORY_LIMIT = 900;

export interface UnitOutcome {
  results: Result[];
  warnings: Diagnostic[];
}

async function readHandProofs(
  unit: Unit,
  out: string,
): Promise<{ texts: Map<HandProof, string>; unread: Unread[] }> {
  const texts = new Map<HandProof, string>();
  const unread: Unread[] = [];
  for (const proof of unit.handProofs) {
    try {
      texts.set(proof, (await readFile(join(out, proof.path), 'utf8')).replace(/^\uFEFF/, ''));
    } catch (error) {
      unread.push({ proof, code: (error as NodeJS.ErrnoException).code });
    }
  }
  return { texts, unread };
}

/** Asks the prover what the cache does not know. */
export async function checkUnit(
  unit: Unit,
  { prover, installation, run }: Located,
  cache: Cache,
  options: CheckOptions,
): Promise<UnitOutcome> {
  const identity = `${CACHE_FORMAT} ${installation.identity}`;
  const { texts, unread } = await readHandProofs(unit, options.out);
  const goals = goalsOf(unit, identity, texts);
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
        jobs: options.jobs,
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
  const warnings = [...findings.values()]
    .flatMap((finding) => finding.warnings ?? [])
    .map(({ path, line = 1, message }) => {
      return { at: { file: join(options.out, path), line, column: 1 }, message };
    });
  return { results: new Judge(unit, options.out).results(findings, unread), warnings };
}
