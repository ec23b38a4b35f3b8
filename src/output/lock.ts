import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { errorCode, explained } from './errors.js';
import { entryAt, removeIfEmpty } from './files.js';

/** A lock covers only the writing of files, so one of this age has lost its owner. */
const ABANDONED_MS = 60_000;

const LOCK = /^lock\.(\d+)\.(.*)$/;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

/** Whether a run holds or wants the lock. Clears away the locks of runs that have died. */
function hasRival(folder: string, own: string, host: string): boolean {
  return fs.readdirSync(folder).some((name) => {
    const owner = LOCK.exec(name);
    if (!owner || name === own) return false;
    const age = Math.abs(Date.now() - (entryAt(join(folder, name))?.mtimeMs ?? 0));
    if (age < ABANDONED_MS && (owner[2] !== host || isRunning(Number(owner[1])))) return true;
    fs.rmSync(join(folder, name), { force: true });
    return false;
  });
}

function announce(folder: string, own: string): boolean {
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, own), '', { flag: 'wx' });
    return true;
  } catch (error) {
    // A rival may have removed the empty folder between the two steps.
    if (errorCode(error) === 'ENOENT' && (error as NodeJS.ErrnoException).syscall === 'open') {
      return false;
    }
    throw explained(error, `write in ${folder}`);
  }
}

/**
 * Does synchronous work while no other run works in the folder. Each run announces itself with a
 * file of its own and goes ahead only if it then sees no other. As no two runs use one name, a
 * dead run's file can be removed at once and without a race.
 */
export async function withLock<T>(folder: string, work: () => T): Promise<T> {
  const host = encodeURIComponent(hostname());
  const own = `lock.${process.pid}.${host}`;
  for (;;) {
    try {
      if (entryAt(join(folder, own))) fs.rmSync(join(folder, own));
      if (announce(folder, own) && !hasRival(folder, own, host)) return work();
    } finally {
      if (entryAt(join(folder, own))) fs.rmSync(join(folder, own));
      removeIfEmpty(folder);
    }
    await new Promise((resume) => setTimeout(resume, 10 + Math.random() * 40));
  }
}
