import { getSystemErrorMap } from 'node:util';

/** A request that cannot be met, through no fault at any one line of a source. */
export class UsageError extends Error {
  override name = 'UsageError';
}

/** The machine let us down: a full disk, say. The same request may work another time. */
export class EnvironmentError extends Error {
  override name = 'EnvironmentError';
}

/** The code of an error that the operating system raised, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  if (!(error instanceof Error) || !('syscall' in error)) return undefined;
  return (error as NodeJS.ErrnoException).code;
}

/** An error of the operating system in plain words, naming what was being done. */
export function explained(error: unknown, action: string): unknown {
  const code = errorCode(error);
  if (code === undefined) return error;
  if (code === 'ENOSPC' || code === 'EDQUOT') {
    return new EnvironmentError(
      `cannot ${action}: the disk is full. Free some space and run again.`,
    );
  }
  const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? code;
  const Kind = ['EIO', 'EMFILE', 'ENFILE', 'ENOMEM'].includes(code) ? EnvironmentError : UsageError;
  return new Kind(`cannot ${action}: ${reason}`);
}
