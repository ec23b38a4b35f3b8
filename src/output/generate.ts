import { join } from 'node:path';
import type { SourceOptions } from '../parse/index.js';
import { buildProject } from '../project/index.js';
import type { Project } from '../project/types.js';
import { TARGETS, type Target } from '../view/backend.js';
import { applyUpdate, requireSafe } from './apply.js';
import { planUpdate, type Change } from './changes.js';
import { UsageError } from './errors.js';
import { withLock } from './lock.js';
import { printManifest, readManifest, STATE_FOLDER, type Manifest } from './manifest.js';
import { fileLoader, findSources, follow, loadSource, sourceExists } from './sources.js';
import { nameModules, type Run } from './units.js';

export interface GenerateOptions extends SourceOptions {
  /** Both provers, unless one is named. */
  target?: Target;
  /** Where `coq-out/`, `isabelle-out/` and `proofs/` go. The current folder by default. */
  out?: string;
  /** Treat every claim as `by hand`. */
  skeletons?: boolean;
  /** Discard hand edits to generated files. */
  force?: boolean;
  /** Find the changes, but make none. */
  diff?: boolean;
  /** A folder to use in place of the built-in templates. */
  templates?: string;
  /** Hears of each source and language file just before it is read. */
  onRead?: (path: string) => void;
}

export interface Generated {
  project: Project;
  changes: Change[];
  /** The manifest could not be read, and was taken to be empty. */
  manifestDamaged: boolean;
}

function load(paths: string[], options: GenerateOptions): Run {
  const { out = '.', target } = options;
  if (follow(out)?.isDirectory() === false) {
    throw new UsageError(`${out} is a file, and --out needs a folder.`);
  }
  const loader = fileLoader(options.onRead);
  const sources = [...findSources(paths, out)].map(
    ([key, file]) => [key, loadSource(loader, file, options)] as const,
  );
  return { out, targets: target ? [target] : [...TARGETS], sources: new Map(sources) };
}

export function noSources(paths: string[]): UsageError {
  return new UsageError(
    `there is no .imp file in ${paths.join(' or ')}\n` +
      'Name a file or a folder, or start a project with `impgen init`.',
  );
}

function modulesOf(run: Run, manifest: Manifest): Map<string, string> {
  const names = nameModules(run, manifest);
  return new Map([...run.sources].map(([key, { file }]) => [file, names.get(key) ?? '']));
}

async function generateRun(run: Run, options: GenerateOptions): Promise<Generated> {
  const stored = readManifest(run.out);
  const modules = modulesOf(run, stored.manifest);
  const { skeletons, templates } = options;
  const sources = [...run.sources.values()];
  const project = buildProject(sources, { targets: run.targets, modules, skeletons, templates });
  const generated = (changes: Change[]): Generated => ({
    project,
    changes,
    manifestDamaged: stored.damaged,
  });

  const { changes, manifest } = planUpdate(project, run, stored.manifest);
  const upToDate = changes.length === 0 && printManifest(manifest) === stored.text;
  if (options.diff || upToDate) return generated(changes);

  // Another run may have written since, so the comparison is made again under the lock.
  const made = await withLock(join(run.out, STATE_FOLDER), () => {
    const current = readManifest(run.out).manifest;
    const renamed = [...modulesOf(run, current)].some(([file, name]) => modules.get(file) !== name);
    if (renamed) return undefined;
    const update = planUpdate(project, run, current);
    requireSafe(run.out, update.changes, options.force ?? false);
    applyUpdate(run.out, update);
    return update.changes;
  });
  return made ? generated(made) : generateRun(run, options);
}

/**
 * Brings the output folder up to date with some `.imp` files and folders of them. The output of
 * other sources stays for as long as they exist. If it throws an `InputError` or a `UsageError`
 * about the input or a hand edit, it has written nothing.
 */
export async function generate(paths: string[], options: GenerateOptions = {}): Promise<Generated> {
  const run = load(paths, options);
  if (run.sources.size === 0) {
    // The last source may have gone, and left output to remove.
    const recorded = readManifest(run.out).manifest.units.flatMap((unit) => unit.sources);
    if (recorded.every((key) => sourceExists(run.out, key))) throw noSources(paths);
  }
  return generateRun(run, options);
}
