import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode, explained } from './errors.js';

/** How the name of a half-written file ends. */
export const TEMPORARY = '.impgen-tmp';

/** What is at a path, without following a link. */
export function entryAt(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    throw explained(error, `read ${path}`);
  }
}

function throughTemporary(path: string, text: string, place: (temporary: string) => void): void {
  const temporary = join(dirname(path), `.${process.pid}${TEMPORARY}`);
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    try {
      fs.rmSync(temporary, { force: true });
      fs.writeFileSync(temporary, text, { flag: 'wx' });
      place(temporary);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw explained(error, `write ${path}`);
  }
}

/** Writes a file, and any folders above it, so that no reader ever sees a part of it. */
export function writeAtomically(path: string, text: string): void {
  throughTemporary(path, text, (temporary) => fs.renameSync(temporary, path));
}
