import type { Ran } from './job.js';

const DISK_FULL = /No space left on device|ENOSPC|Disk quota exceeded|EDQUOT|disk is full/i;
const NO_MEMORY =
  /out of memory|not enough memory|Cannot allocate memory|OutOfMemoryError|Run out of store/i;

/** The exit statuses by which a shell or a container tells of a signal. */
const SIGNALS: Record<number, string> = {
  134: 'SIGABRT',
  137: 'SIGKILL',
  139: 'SIGSEGV',
  143: 'SIGTERM',
};

export function timedOut(prover: string, seconds: number): string {
  return `${prover} timed out after ${seconds} s. Raise --timeout if the proof is only slow.`;
}

/** The message for a lack of disk or memory, if a prover's words tell of one. */
export function shortage(prover: string, said: string): string | undefined {
  if (DISK_FULL.test(said))
    return `The disk is full, so ${prover} could not finish. Free some space.`;
  if (NO_MEMORY.test(said)) return `${prover} ran out of memory.`;
  return undefined;
}

export function lastLines(text: string, count = 6): string {
  return text.trim().split('\n').slice(-count).join('\n').slice(-1000);
}

/** Why a run ended with neither an answer nor an error in the theory. */
export function describeFault(
  prover: string,
  { ending, stderr }: Pick<Ran, 'ending' | 'stderr'>,
): string {
  if (ending.kind === 'timed-out') return timedOut(prover, ending.seconds);
  if (ending.kind === 'flooded') return `${prover} printed without end and was stopped.`;
  if (ending.kind === 'broken') {
    return shortage(prover, ending.reason) ?? `${prover} could not be run: ${ending.reason}`;
  }
  const lack = shortage(prover, stderr);
  if (lack) return lack;
  if (ending.kind === 'killed') return killed(prover, ending.signal);
  const signal = SIGNALS[ending.code];
  if (signal) return killed(prover, signal);
  if (ending.code === 0) return `${prover} exited with status 0 but printed no answer.`;
  return `${prover} crashed with exit status ${ending.code}.\n${lastLines(stderr)}`.trimEnd();
}

function killed(prover: string, signal: string): string {
  const cause = signal === 'SIGKILL' ? ', perhaps for using too much memory' : '';
  return `${prover} was killed by ${signal}${cause}.`;
}
