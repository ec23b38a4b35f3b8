import { extname } from 'node:path';
import type { SourceOptions } from '../parse/index.js';
import type { Target } from '../plan/backend.js';
import { bundle as bundleText } from '../project/index.js';
import type { Unproved } from '../project/types.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { UsageError } from './errors.js';
import { entryAt, readText, realPath, writeAtomically } from './files.js';
import { digest, normalised } from './manifest.js';
import { fileLoader, loadSource } from './sources.js';

export interface BundleOptions extends SourceOptions {
  target: Target;
  /** The file to write. The module or theory is named after it. */
  output: string;
  /** Replace whatever is at `output`, unless it is a source. */
  force?: boolean;
}

export interface Bundled {
  text: string;
  /** The claims that the file does not prove. */
  unproved: Unproved[];
  notes: Diagnostic[];
}

const SEAL = /^\(\* Checksum: \w+ \*\)\n/m;

/** No manifest knows of a bundle, so it carries its own checksum, under its opening comment. */
function sealed(text: string): string {
  return text.replace('*)\n', `*)\n(* Checksum: ${digest(text).slice(0, 12)} *)\n`);
}

function isUnedited(text: string): boolean {
  return SEAL.test(text) && sealed(text.replace(SEAL, '')) === text;
}

function requireReplaceable({ output, force }: BundleOptions, read: string[]): void {
  const entry = entryAt(output);
  if (!entry) return;
  if (entry.isDirectory()) throw new UsageError(`${output} is a folder, and -o needs a file.`);
  if (read.includes(realPath(output)) || /^\.(imp|lang)$/i.test(extname(output))) {
    throw new UsageError(`${output} is a source. Choose another name for the bundle.`);
  }
  const text = readText(output);
  if (text === undefined)
    throw new UsageError(`${output} is not a plain file. Choose another name.`);
  if (force || text === '' || isUnedited(normalised(text))) return;
  throw new UsageError(
    `${output} exists, and is not a bundle as impgen wrote it.\n` +
      'Choose another name, or replace it with --force.',
  );
}

/** Writes one self-contained theory with what the claims of a source need. */
export function bundle(file: string, options: BundleOptions): Bundled {
  const { target, output } = options;
  const read: string[] = [];
  const loader = fileLoader((path) => read.push(realPath(path)));
  const source = loadSource(loader, file, options);
  requireReplaceable(options, read);
  const bundled = bundleText(source, target, output);
  const text = sealed(bundled.text);
  if (readText(output) !== text) writeAtomically(output, text);
  return { ...bundled, text };
}
