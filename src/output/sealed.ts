import { extname } from 'node:path';
import { UsageError } from './errors.js';
import { entryAt, readText, realPath, writeAtomically } from './files.js';
import { digest, normalised } from './manifest.js';

/** No manifest knows of a file that `-o` names, so it carries a checksum of itself. */
export interface Seal {
  /** What such a file is called. */
  noun: string;
  add(text: string, checksum: string): string;
  /** Matches what `add` adds. */
  line: RegExp;
}

function sealed(seal: Seal, text: string): string {
  return seal.add(text, digest(text).slice(0, 12));
}

function isUnedited(seal: Seal, text: string): boolean {
  return seal.line.test(text) && sealed(seal, text.replace(seal.line, '')) === text;
}

/** Refuses to replace what a user wrote. `read` has the real paths of the sources. */
export function requireReplaceable(
  seal: Seal,
  { output, force }: { output: string; force?: boolean },
  read: string[],
): void {
  const entry = entryAt(output);
  if (!entry) return;
  if (entry.isDirectory()) throw new UsageError(`${output} is a folder, and -o needs a file.`);
  if (read.includes(realPath(output)) || /^\.(imp|lang)$/i.test(extname(output))) {
    throw new UsageError(`${output} is a source. Choose another name for the ${seal.noun}.`);
  }
  const text = readText(output);
  if (text === undefined)
    throw new UsageError(`${output} is not a plain file. Choose another name.`);
  if (force || text === '' || isUnedited(seal, normalised(text))) return;
  throw new UsageError(
    `${output} exists, and is not a ${seal.noun} as impgen wrote it.\n` +
      'Choose another name, or replace it with --force.',
  );
}

/** Writes a text with its checksum, if that changes the file, and returns what it now holds. */
export function writeSealed(seal: Seal, output: string, plain: string): string {
  const text = sealed(seal, plain);
  if (readText(output) !== text) writeAtomically(output, text);
  return text;
}
