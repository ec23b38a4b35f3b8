import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, scratch } from './cli.js';
import { loaderOf, sourceOf } from './load.js';

/** A source file, by its path from the root of the project. */
export const sourceAt = (path: string) => loaderOf().source(join(ROOT, path), {});

/** A source with no claims, in a built-in language or in one at a path from the root. */
export function inLanguage(language: string, files = {}) {
  const named = language.includes('/') ? join(ROOT, language) : language;
  return sourceOf('program p { x := 1 }', files, { language: named });
}

/** A copy of the templates in which one of them is changed. */
export function templatesWith(file: string, change: (text: string) => string) {
  const folder = scratch();
  cpSync(join(ROOT, 'templates'), folder.dir, { recursive: true });
  const text = readFileSync(folder.path(file), 'utf8');
  expect(change(text)).not.toBe(text);
  folder.write({ [file]: change(text) });
  return folder.dir;
}
