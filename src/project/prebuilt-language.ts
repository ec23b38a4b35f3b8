// Every built-in language rests on `imp`, and reading that would be a sixth of a short run. So the
// build keeps it as it was read, for as long as its file stays the same.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { assetPath } from '../assets.js';
import type { Position } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import { PREBUILT } from './prebuilt.js';

interface Stored {
  text: string;
  language: Language;
  /** Those within the language. Their file is filled in on reading, wherever the package is. */
  positions: Position[];
}

export const STORED_IMP = join(PREBUILT, 'imp.language');

export function storeLanguage(original: Language, text: string): Buffer {
  const language = { ...structuredClone(original), files: [] };
  const objects = new Set<object>([language]);
  for (const object of objects)
    for (const part of Object.values(object) as unknown[])
      if (part instanceof Object) objects.add(part);
  const positions = [...objects].filter((object): object is Position => 'file' in object);
  for (const at of positions) at.file = '';
  return serialize({ text, language, positions } satisfies Stored);
}

export function storedLanguage(
  file: string,
  text: string,
  store = STORED_IMP,
): Language | undefined {
  if (file !== assetPath('languages', 'imp.lang')) return undefined;
  let stored;
  try {
    stored = deserialize(readFileSync(store)) as Stored;
  } catch {
    // There is no build, or one by a later Node.
    return undefined;
  }
  if (stored.text !== text) return undefined;
  for (const at of stored.positions) at.file = file;
  return Object.assign(stored.language, { files: [file] });
}
