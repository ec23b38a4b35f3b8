import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { CyclicImport, handFiles, type HandFile } from '../project/hand-files.js';
import type { HandProof, Unit } from '../project/types.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Cache } from './cache.js';
import { Docket, type Unread } from './docket.js';
import { goalsOf, goalsOfClaims, type Goal } from './goals.js';
import type { Located } from './locate.js';
import { recall, remember } from './memory.js';
import type { Finding } from './prover.js';
import type { CheckOptions, Result } from './result.js';

/** Part of every key. Change it when the audit or the form of an entry changes. */
const CACHE_FORMAT = '2';

/** The metatheory's time limits, in seconds. A longer limit for claims raises them too. */
const COMMAND_LIMIT = 180;
const THEORY_LIMIT = 900;

/** How many entries of the cache are read at a time. */
const READS = 8;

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

/** Gives a function that takes goals as they get their findings, and tells each claim's result. */
function herald(docket: Docket, tell: (result: Result) => void): (goals: Goal[]) => void {
  let waiting: Goal[] = [];
  return (goals) => {
    waiting = [...waiting, ...goals].filter((goal) => {
      if (goal.kind !== 'claim' && goal.kind !== 'hand') return false;
      const result = docket.resultOf(goal);
      if (result) tell(result);
      return !result;
    });
  };
}

/** Asks the prover what the cache does not know. */
export async function checkUnit(
  unit: Unit,
  { prover, installation, run }: Located,
  cache: Cache,
  options: CheckOptions,
): Promise<UnitOutcome> {
  const fileByFile = unit.target === 'coq' && options.fileByFile === true;
  const identity = `${CACHE_FORMAT} ${installation.identity}${fileByFile ? ' file by file' : ''}`;
  const { hands, unread } = readHandProofs(unit, options.out);
  const all = goalsOf(unit, identity, hands);
  const goals = options.only === 'claims' ? goalsOfClaims(unit, all) : all;
  const reading = pLimit(READS);
  const recalled = await Promise.all(goals.map((goal) => reading(recall, cache, goal)));
  const known = new Map(goals.map((goal, index) => [goal, recalled[index]]));

  const pending = goals.filter((goal) => !known.get(goal));
  const docket = new Docket(unit, options.out, known, unread);
  const tell = (result: Result): void => options.onVerdict?.(result);
  const announce = herald(docket, tell);
  const writes: Promise<void>[] = [];
  try {
    if (pending.length > 0) {
      docket.unasked.forEach(tell);
      announce(goals.filter((goal) => known.get(goal)));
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
        fileByFile,
        progress: (message) => options.onProgress?.(`${prover.name}, ${unit.language}: ${message}`),
        findings: known,
        report(goal, finding) {
          known.set(goal, finding);
          if (isRepeatable(goal, known)) writes.push(remember(cache, unit, goal, finding));
          announce([goal]);
        },
      });
    }
  } finally {
    await Promise.all(writes);
  }

  const warnings = [...known.values()]
    .flatMap((finding) => finding?.warnings ?? [])
    .map(({ path, line = 1, message }) => {
      return { at: { file: join(options.out, path), line, column: 1 }, message };
    });
  const distinct = new Map(warnings.map((warning) => [JSON.stringify(warning), warning]));
  return { results: docket.results(), warnings: [...distinct.values()] };
}
