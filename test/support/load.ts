import { readFileSync } from 'node:fs';
import { createLoader } from '../../src/parse/index.js';
import type { Loader, SourceOptions } from '../../src/parse/index.js';
import type { Start } from '../../src/show/run.js';
import type { Language } from '../../src/syntax/language.js';
import type { Source } from '../../src/syntax/source.js';

export type Files = Record<string, string | Uint8Array>;

/** A loader that finds the given files in memory, and any other on disk. */
export function loaderOf(files: Files = {}): Loader {
  return createLoader((path) => {
    const content = files[path] ?? readFileSync(path);
    return typeof content === 'string' ? Buffer.from(content) : content;
  });
}

/** Reads a text as the file `test.imp`, or as `options.file`. */
export function sourceOf(
  text: string | Uint8Array,
  extraFiles: Files = {},
  options: SourceOptions & { file?: string } = {},
): Source {
  const { file = 'test.imp' } = options;
  return loaderOf({ ...extraFiles, [file]: text }).source(file, options);
}

/** A built-in language, the language at a path, or a text read as the file `test.lang`. */
export function languageOf(nameOrText: string, extraFiles: Files = {}): Language {
  if (!/\s/.test(nameOrText)) return loaderOf(extraFiles).language(nameOrText);
  return loaderOf({ ...extraFiles, 'test.lang': nameOrText }).language('test.lang');
}

/** The last program of a text, ready to run from the zero state. */
export function startOf(text: string, options: { file?: string } = {}): Start {
  const { language, programs } = sourceOf(text, {}, options);
  return { language, program: programs.at(-1), state: new Map(), fuel: 100_000 };
}
