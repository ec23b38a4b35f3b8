import * as fs from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { createLoader, type Loader, type SourceOptions } from '../parse/index.js';
import { decode } from '../parse/text/decode.js';
import { storedLanguage } from '../project/prebuilt-language.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Source } from '../syntax/source.js';
import { TARGETS } from '../view/backend.js';
import { explained } from './errors.js';
import { realPath } from './files.js';
import { outputFolder } from './manifest.js';

const SKIPPED = new Set(['node_modules', ...TARGETS.map(outputFolder)]);

/** Reads sources and languages from the file system. `onRead` hears of each file beforehand. */
export function fileLoader(onRead?: (path: string) => void): Loader {
  return createLoader((path) => {
    onRead?.(path);
    return fs.readFileSync(path);
  }, storedLanguage);
}

/** A source may have any extension, but a `.lang` file that does not read as one is a slip. */
export function loadSource(loader: Loader, file: string, options: SourceOptions): Source {
  try {
    return loader.source(file, options);
  } catch (error) {
    if (!(error instanceof InputError) || !file.endsWith('.lang') || !follow(file)) throw error;
    const advice = `If this file defines a language, name a program and add --language ${file}`;
    throw new InputError(error.at, `${error.message}\n${advice}`);
  }
}

/** What a path leads to, or nothing if that cannot be found out. */
export function follow(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    return undefined;
  }
}

/** A file's text as the parser saw it, if it can be read again. */
export function textOf(path: string): string | undefined {
  try {
    return follow(path)?.isFile() ? decode(path, fs.readFileSync(path)) : undefined;
  } catch {
    return undefined;
  }
}

/** One name for a file, however it was spelt: its path from the output folder. */
export function sourceKey(out: string, file: string): string {
  return relative(realPath(out), join(realPath(dirname(file)), basename(file)))
    .split(sep)
    .join('/');
}

export function sourceExists(out: string, key: string): boolean {
  return follow(join(realPath(out), key)) !== undefined;
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw explained(error, `read the folder ${folder}`);
  }
}

function sourcesUnder(folder: string, seen: Set<string>): string[] {
  const real = realPath(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  return entriesOf(folder).flatMap((entry) => {
    if (entry.name.startsWith('.') || SKIPPED.has(entry.name)) return [];
    const path = join(folder, entry.name);
    const kind = entry.isSymbolicLink() ? follow(path) : entry;
    if (kind?.isDirectory()) return sourcesUnder(path, seen);
    // A broken link is kept, so that it is reported and its claims are not quietly lost.
    return /\.imp$/i.test(entry.name) && (kind?.isFile() ?? true) ? [path] : [];
  });
}

/** The files named and the `.imp` files under the folders named, by key and in order of key. */
export function findSources(paths: string[], out: string): Map<string, string> {
  const seen = new Set<string>();
  const found = paths
    .toSorted()
    .flatMap((path) => (follow(path)?.isDirectory() ? sourcesUnder(path, seen) : [path]))
    .map((file) => [sourceKey(out, file), file] as const);
  return new Map(found.sort(([a], [b]) => (a < b ? -1 : Number(a > b))));
}
