import { setTimeout as sleep } from 'node:timers/promises';
import { findSources, follow } from './sources.js';

const INTERVAL_MS = 150;

function stamp(path: string): string {
  const entry = follow(path);
  return entry ? `${entry.ino} ${entry.size} ${entry.mtimeMs} ${entry.ctimeMs}` : 'absent';
}

function listing(paths: string[]): string {
  try {
    return [...findSources(paths, '.').values()].join('\0');
  } catch (error) {
    return String(error);
  }
}

/**
 * Does some work now, and again whenever a file that it read changes or a source comes or goes.
 * It polls, which also sees files that do not exist yet, editors that save by renaming, and
 * folders mounted from elsewhere. A file is stamped before it is read, so no edit is missed.
 */
export async function watch(
  paths: string[],
  work: (onRead: (path: string) => void) => Promise<void>,
): Promise<never> {
  for (;;) {
    const sources = listing(paths);
    const stamps = new Map<string, string>();
    await work((path) => stamps.set(path, stamps.get(path) ?? stamp(path)));
    for (let changed = false; !changed;) {
      const start = Date.now();
      changed = listing(paths) !== sources || [...stamps].some(([p, old]) => stamp(p) !== old);
      // The pause lets a save finish, and keeps a large tree from taking up a processor.
      await sleep(changed ? INTERVAL_MS / 3 : Math.max(INTERVAL_MS, 10 * (Date.now() - start)));
    }
  }
}
