import type { Unit } from '../project/types.js';
import type { Assumption } from '../view/backend.js';
import type { Cache } from './cache.js';
import type { Goal } from './goals.js';
import type { Runner } from './run/job.js';

/** What a prover said, and about which line of which generated file or hand proof. */
export interface Remark {
  path: string;
  line?: number | undefined;
  message: string;
}

export interface Failure extends Remark {
  /** A time-out or a crash: another run may end differently. */
  transient?: boolean;
}

/** Something that a theorem rests on. */
export interface Premise {
  name: string;
  /** A `barred` one is a theorem that the claim names after `without`. */
  kind: Assumption | 'unfinished' | 'barred' | 'other';
}

export type Finding = (
  | { kind: 'audited'; premises: Premise[] }
  | { kind: 'rejected'; failure: Failure }
  /** The failure is in something that the goal depends on. */
  | { kind: 'blocked'; failure: Failure }
) & { warnings?: Remark[] };

/** The finding of a theory that is in order. */
export const ACCEPTED: Finding = { kind: 'audited', premises: [] };

/** A prover that has answered, on this machine or in an image. */
export interface Installation {
  version: string;
  /** Changes whenever the prover's answers could. */
  identity: string;
  /** How the prover is started. */
  command: string[];
}

export interface Context extends Installation {
  run: Runner;
  cache: Cache;
  /** Time limits in seconds: for a claim, for one command outside claims, and for a whole theory. */
  limits: { claim: number; command: number; theory: number };
  jobs: number;
  fileByFile: boolean;
  progress: (message: string) => void;
  /** All the goals of the unit, with what is known of each so far. */
  findings: ReadonlyMap<Goal, Finding | undefined>;
  report: (goal: Goal, finding: Finding) => void;
}

export function hasFailed(goal: Goal, { findings }: Context): boolean {
  return (findings.get(goal)?.kind ?? 'audited') !== 'audited';
}

/** The prover answers, but impgen cannot work with its version. */
export class Unusable extends Error {}

export interface Prover {
  name: string;
  /** For a processor, as Node names it. */
  defaultImage(architecture: string): string;
  howToInstall: string;
  /** The prover that `run` reaches, or why there is none. */
  probe(run: Runner, onThisMachine: boolean): Promise<Installation | string>;
  /** Reports a finding for each of the goals. */
  check(unit: Unit, goals: Goal[], context: Context): Promise<void>;
}
