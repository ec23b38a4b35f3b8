import * as fs from 'node:fs';
import { createLoader, type SourceOptions } from '../parse/index.js';
import { insertedInBytes, insertedInText } from '../parse/source/insertion.js';
import { decode } from '../parse/text/decode.js';
import { annotationsFor, type Chosen } from '../project/annotate.js';
import { required } from '../syntax/diagnostic.js';
import { explained, UsageError } from './errors.js';
import { realPath, writeAtomically } from './files.js';
import { loadSource } from './sources.js';

export interface InferOptions extends SourceOptions {
  /** Puts the annotations into the file. */
  write?: boolean;
  /** Called once the annotations are chosen, before the file is written. */
  onChosen?: (annotated: Annotated) => void;
}

export interface Annotated extends Omit<Chosen, 'insertions'> {
  /** The source with the annotations that were `added`, in its own encoding. */
  bytes: Uint8Array;
}

/** A link stays a link, and the file keeps its permissions. */
function replace(file: string, before: Buffer, after: Uint8Array): void {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile()) throw new UsageError(`${file} is not a plain file. Leave out --write.`);
    fs.accessSync(file, fs.constants.W_OK);
    if (!fs.readFileSync(file).equals(before))
      throw new UsageError(`${file} changed during the search, so it was not written. Run again.`);
    writeAtomically(realPath(file), after, stats.mode & 0o777);
  } catch (error) {
    throw explained(error, `write ${file}`);
  }
}

/** A source with the invariants and variants that were found for its loops. */
export function infer(file: string, options: InferOptions = {}): Annotated {
  const contents = new Map<string, Buffer>();
  const loader = createLoader((path) => {
    const content = contents.get(path) ?? fs.readFileSync(path);
    contents.set(path, content);
    return content;
  });
  const source = loadSource(loader, file, options);
  const before = required(contents.get(file), 'source');
  const text = decode(file, before);
  const { insertions, ...chosen } = annotationsFor(source, text, options.layout ?? false);
  const bytes = insertedInBytes(before, insertions);
  if (decode(file, bytes) !== insertedInText(text, insertions))
    throw new UsageError(`the encoding of ${file} cannot hold the annotations. Save it as UTF-8.`);
  options.onChosen?.({ ...chosen, bytes });
  if (options.write && insertions.length > 0) replace(file, before, bytes);
  return { ...chosen, bytes };
}
