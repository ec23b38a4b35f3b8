import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { foldersOf, type Change, type Update } from './changes.js';
import { explained, UsageError } from './errors.js';
import { removeIfEmpty, removeTemporaries, writeAtomically } from './files.js';
import {
  digest,
  makeManifest,
  MANIFEST,
  printManifest,
  targetOf,
  type Manifest,
} from './manifest.js';

const CONFLICTS = {
  edited: 'was edited by hand',
  unrecorded: 'may have been edited by hand: the manifest has no record of it',
  foreign: 'is in the way, and impgen did not write it',
};

/** Refuses changes that would lose something of the user's. */
export function requireSafe(out: string, changes: Change[], force: boolean): void {
  const refused = changes.flatMap(({ path, conflict }) =>
    conflict === 'foreign' || (conflict && !force) ? [{ path, conflict }] : [],
  );
  if (refused.length === 0) return;
  const advice = refused.some(({ conflict }) => conflict === 'foreign')
    ? 'Move what is yours away, or choose another --out.'
    : 'See the differences with `impgen generate --diff`, or discard them with --force.';
  const lines = refused.map(({ path, conflict }) => `${join(out, path)} ${CONFLICTS[conflict]}`);
  throw new UsageError(`${lines.join('\n        ')}\nNothing was written. ${advice}`);
}

/** A manifest under which each file counts as generated, whether or not it has been changed yet. */
function inTransit({ changes, manifest }: Update): Manifest {
  const files = { ...manifest.files };
  for (const { path, before } of changes) {
    if (before !== undefined) files[path] = [...(files[path] ?? []), digest(before)];
  }
  return makeManifest({ ...manifest, files });
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    throw explained(error, `remove ${path}`);
  }
}

/**
 * Makes the changes; the caller holds the lock. The manifest is written first, so the next run
 * can finish the work wherever this one stops.
 */
export function applyUpdate(out: string, update: Update): void {
  const { changes, manifest } = update;
  const paths = changes.map((change) => change.path);
  for (const folder of foldersOf([MANIFEST, ...paths])) removeTemporaries(join(out, folder));

  const first = printManifest(inTransit(update));
  writeAtomically(join(out, MANIFEST), first);
  for (const { path, after } of changes) {
    if (after === undefined) remove(join(out, path));
    else writeAtomically(join(out, path), after);
  }
  for (const folder of foldersOf(paths.filter(targetOf)).reverse()) {
    removeIfEmpty(join(out, folder));
  }
  const last = printManifest(manifest);
  if (last !== first) writeAtomically(join(out, MANIFEST), last);
}
