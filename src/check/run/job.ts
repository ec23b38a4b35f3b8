/** One run of a prover, in a scratch folder of its own that holds only `files`. */
export interface Job {
  /** By relative path, with forward slashes. */
  files: ReadonlyMap<string, string | Uint8Array>;
  command: string[];
  /** A file or folder to bring back. */
  output?: string | undefined;
  /** Seconds until the job is stopped. */
  limit: number;
  /** Sees each whole line of standard output as it comes, and may restart the clock with a new limit. */
  watch?: (line: string) => number | undefined;
}

export type Ending =
  | { kind: 'exited'; code: number }
  | { kind: 'killed'; signal: string }
  | { kind: 'timed-out'; seconds: number }
  | { kind: 'flooded' }
  /** The fault is the machine's or the container engine's, not the prover's. */
  | { kind: 'broken'; reason: string };

export interface Ran {
  ending: Ending;
  stdout: string;
  stderr: string;
  outputs: Map<string, Buffer>;
}

/** The exit status of a program that does not exist, as in a shell. */
export const NOT_FOUND = 127;

export type Runner = (job: Job) => Promise<Ran>;

export function succeeded({ ending }: { ending: Ending }): boolean {
  return ending.kind === 'exited' && ending.code === 0;
}

export function isMissing({ ending }: { ending: Ending }): boolean {
  return ending.kind === 'exited' && ending.code === NOT_FOUND;
}

export function broken(reason: string): Ran {
  return { ending: { kind: 'broken', reason }, stdout: '', stderr: '', outputs: new Map() };
}
