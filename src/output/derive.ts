import { deriveProgram } from '../show/derive/index.js';
import type { Derived, Format } from '../show/derive/index.js';
import { InputError } from '../syntax/diagnostic.js';
import { realPath } from './files.js';
import { startOf, strangers, valuesOf } from './run.js';
import type { Assignments, StartOptions } from './run.js';
import { requireReplaceable, writeSealed } from './sealed.js';
import { fileLoader } from './sources.js';
import { formatOf, sealOf } from './typeset.js';

export interface DeriveOptions extends StartOptions {
  /** By default, what the extension of `output` says, or else `text`. */
  format?: Format;
  /** Under choice, picks an execution whose final state has these values. */
  gives?: Assignments;
  /** A file to write. */
  output?: string;
  /** Replace whatever is at `output`, unless it is a source. */
  force?: boolean;
}

const SEAL = sealOf('derivation');

/** The big-step derivation of a run of a program. */
export function derive(file: string, options: DeriveOptions = {}): Derived {
  const { output, force } = options;
  const read: string[] = [];
  const loader = fileLoader((path) => read.push(realPath(path)));
  const start = startOf(file, options, loader);
  const gives = valuesOf(start, options.gives);
  const [unknown] = strangers(start, gives.keys());
  if (unknown) throw new InputError(unknown.at, unknown.message);
  if (output !== undefined) requireReplaceable(SEAL, { output, force }, read);
  const format = options.format ?? formatOf(output ?? '') ?? 'text';
  const { text, notes } = deriveProgram(start, format, gives);
  if (output !== undefined && text !== undefined) writeSealed(SEAL, output, text);
  return { text, notes: [...strangers(start, start.state.keys()), ...notes] };
}
