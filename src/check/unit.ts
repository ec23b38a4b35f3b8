import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CyclicImport, handFiles, type HandFile } from '../project/hand-files.js';
import type { HandProof, Unit } from '../project/types.js';
import { required, type Diagnostic } from '../syntax/diagnostic.js';
import type { Cache } from './cache.js';
import { goalsOf, goalsOfClaims, type Goal } from './goals.js';
import type { Located } from './locate.js';
import { recall, remember } from './memory.js';
import type { Finding } from './prover.js';
import type { CheckOptions, Result } from './result.js';
import { Judge, type Unread } from './verdict.js';

/** Part of every key. Change it when the audit or the form of an entry changes. */
const CACHE_FORMAT = '2';

/** The metatheory's time limits, in seconds. A longer limit for claims raises them too. */
const COMMAND_LIMIT = 180;
const THEORY_LIMIT = 900;

export interface UnitOutcome {
  results: Result[];
  warnings: Diagnostic[];
}

function readHandProofs(
  unit: Unit,
  out: string,
): { hands: Map<HandProof, HandFile[]>; unread: Unread[] } {
  const hands = new Map<HandProof, HandFile[]>();
  const unread: Unread[] = [];
  const read = (path: string): string | undefined =>
    existsSync(join(out, path)) ? readFileSync(join(out, path), 'utf8') : undefined;
  for (const proof of unit.handProofs) {
    try {
      const files = handFiles(proof, unit, read);
      if (files.length > 0) hands.set(proof, files);
      else unread.push({ proof });
    } catch (error) {
      const { path = join(out, proof.path), code } = error as NodeJS.ErrnoException;
      if (error instanceof CyclicImport) unread.push({ proof, fault: error.message });
      else if (code) unread.push({ proof, fault: `${path} cannot be read: ${code}.` });
      else throw error;
    }
  }
  return { hands, unread };
}

/** Whether a goal's key covers all that its finding may depend on. */
function isRepeatable(goal: Goal, known: Map<Goal, Finding | undefined>): boolean {
  if (goal.kind !== 'hand') return true;
  // A hand proof may have failed only for want of a lemma that timed out.
  const supplied = goal.lemmas.every((lemma) => known.get(lemma)?.kind === 'audited');
  return supplied && !goal.files.some(({ strays }) => strays);
}

/** Asks the prover what the cache does not know. */
export async function checkUnit(
  unit: Unit,
  { prover, installation, run }: Located,
  cache: Cache,
  options: CheckOptions,
): Promise<UnitOutcome> {
  const identity = `${CACHE_FORMAT} ${installation.identity}`;
  const { hands, unread } = readHandProofs(unit, options.out);
  const all = goalsOf(unit, identity, hands);
  const goals = options.claimsOnly ? goalsOfClaims(unit, all) : all;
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
          if (isRepeatable(goal, known)) writes.push(remember(cache, unit, goal, finding));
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
  const distinct = new Map(warnings.map((warning) => [JSON.stringify(warning), warning]));
  return {
    results: new Judge(unit, options.out).results(findings, unread),
    warnings: [...distinct.values()],
  };
}
