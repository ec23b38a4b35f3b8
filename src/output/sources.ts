import { readFileSync } from 'node:fs';
// @ts-ignore: the parser is in a commit of its own
import { createLoader } from '../parse/index.js';

export type Loader = ReturnType<typeof createLoader>;

/** Reads sources and languages from the file system. */
export function fileLoader(): Loader {
  return createLoader((path: string) => readFileSync(path));
}
