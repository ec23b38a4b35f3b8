import { CommanderError } from 'commander';
import { EnvironmentError, explained, UsageError } from '../output/errors.js';
import { textOf } from '../output/sources.js';
import { formatDiagnostic, type Severity } from '../report/diagnostic.js';
import { annotation } from '../report/github.js';
import { paintFor, printable, underGitHub } from '../report/terminal.js';
import { InputError, type Diagnostic } from '../syntax/diagnostic.js';

/** A command that does not end with `ok` sets `process.exitCode` to one of these, or throws. */
export const EXIT = { ok: 0, notWell: 1, badInput: 2, noProver: 3, bug: 70 } as const;

export function printDiagnostic(severity: Severity, diagnostic: Diagnostic): void {
  const text = severity === 'note' ? undefined : textOf(diagnostic.at.file);
  process.stderr.write(formatDiagnostic(severity, diagnostic, text, paintFor(process.stderr)));
}

/** Says something on standard error that belongs to no line of a source. */
export function printMessage(message: string): void {
  process.stderr.write(`impgen: ${printable(message)}\n`);
}

/** Tells the user what went wrong, and gives the exit code for it. */
export function printError(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  const error = explained(thrown, `use ${(thrown as NodeJS.ErrnoException).path ?? 'a file'}`);
  if (error instanceof InputError) {
    printDiagnostic('error', error);
    if (underGitHub())
      process.stderr.write(annotation({ ...error, message: error.message, severity: 'error' }));
    return EXIT.badInput;
  }
  if (error instanceof UsageError || error instanceof EnvironmentError) {
    printMessage(error.message);
    return error instanceof UsageError ? EXIT.badInput : EXIT.notWell;
  }
  printMessage(
    `internal error: ${error instanceof Error ? error.message : String(error)}\n` +
      'This is a bug in impgen. Please report it with the input; IMPGEN_DEBUG=1 shows where it is.',
  );
  if (process.env.IMPGEN_DEBUG) console.error(error);
  return EXIT.bug;
}
