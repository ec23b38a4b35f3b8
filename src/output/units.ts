// Fits one run's sources into an output folder that also holds the output of others.
import { dirname, join, resolve } from 'node:path';
import { assetPath } from '../assets.js';
import { moduleName } from '../project/index.js';
import type { Project, Unit } from '../project/types.js';
import { InputError, required } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import type { Source } from '../syntax/source.js';
import { THEORIES } from '../theories/index.js';
import type { Target } from '../view/backend.js';
import { entryAt } from './files.js';
import type { Manifest, TheoryRecord, UnitRecord } from './manifest.js';
import { provedModules } from './proofs.js';
import { sourceExists, sourceKey } from './sources.js';

export interface Run {
  out: string;
  targets: Target[];
  /** By key, in order of key. */
  sources: ReadonlyMap<string, Source>;
}

/**
 * The module name of each source in the folder. A source keeps the name it has, and a newcomer
 * gives way. Names differ in more than case, as file names must on some systems, and across
 * languages, which share `proofs/`.
 */
export function nameModules({ out, sources }: Run, old: Manifest): Map<string, string> {
  const names = new Map<string, string>();
  const taken = new Set<string>();
  const claim = (key: string, name: string): boolean => {
    if (taken.has(name.toLowerCase())) return false;
    taken.add(name.toLowerCase());
    names.set(key, name);
    return true;
  };
  const recorded = [...sources.keys()].every((key) => Object.hasOwn(old.modules, key));
  const known = [...Object.entries(old.modules), ...(recorded ? [] : provedModules(out))];
  for (const [key, name] of known) {
    if (!names.has(key) && sourceExists(out, key)) claim(key, name);
  }
  for (const [key, { file }] of sources) {
    if (!names.has(key)) claim(key, moduleName(file));
  }
  for (const [key, { file }] of sources) {
    for (let n = 2; !names.has(key); n++) claim(key, moduleName(file, String(n)));
  }
  return names;
}

function definitionOf(out: string, language: Language): string | undefined {
  const file = required(language.files[0], 'language file');
  return dirname(resolve(file)) === assetPath('languages') ? undefined : sourceKey(out, file);
}

/** What stays of a unit: the output of the sources that exist and are not in this run. */
function remainder(unit: UnitRecord, run: Run): UnitRecord {
  const sources = unit.sources.filter((key) => !run.sources.has(key) && sourceExists(run.out, key));
  const theories = unit.theories.filter(
    ({ source, path }) =>
      (source === undefined || sources.includes(source)) && entryAt(join(run.out, path)),
  );
  return { ...unit, sources, theories };
}

/**
 * The fresh theories, and those of the kept ones that a source still needs: some metatheory is
 * generated only on demand. Their order is fixed, so that the order of runs leaves no mark.
 */
function combined(fresh: TheoryRecord[], kept: TheoryRecord[]): TheoryRecord[] {
  const byModule = new Map([...kept, ...fresh].map((theory) => [theory.module, theory]));
  const roots = [...fresh, ...kept.filter((theory) => theory.source !== undefined)];
  const needed = new Set(roots.map((theory) => theory.module));
  for (const module of needed) byModule.get(module)?.imports.forEach((name) => needed.add(name));
  const metatheory = THEORIES.map((theory) => theory.module);
  const others = [...needed].filter((module) => !metatheory.includes(module)).sort();
  return [...metatheory.filter((module) => needed.has(module)), ...others].flatMap(
    (module) => byModule.get(module) ?? [],
  );
}

function record(unit: Unit, run: Run, kept: UnitRecord | undefined): UnitRecord {
  const own = [...run.sources].filter(([, source]) => source.language.name === unit.language);
  const keys = new Map(own.map(([key, source]) => [source.file, key]));
  const { language } = required(own[0], 'source of a unit')[1];
  const definition = definitionOf(run.out, language);
  if (kept && (kept.definition !== definition || kept.language !== unit.language)) {
    const moved = kept.definition !== undefined && !sourceExists(run.out, kept.definition);
    if (!moved) throw nameTaken(language, kept);
  }
  const theories = unit.theories.map(({ module, path, imports, source }) => ({
    module,
    path,
    imports,
    source: source === undefined ? undefined : keys.get(source),
  }));
  return {
    target: unit.target,
    language: unit.language,
    definition,
    folder: unit.folder,
    library: unit.library,
    sources: [...keys.values(), ...(kept?.sources ?? [])].sort(),
    theories: combined(theories, kept?.theories ?? []),
  };
}

/** A unit that this run does not generate, less what only its departed sources demanded. */
function pruned(unit: UnitRecord): UnitRecord {
  const onDemand = new Set(THEORIES.flatMap((plan) => (plan.onDemand ? [plan.module] : [])));
  const standing = unit.theories.filter((theory) => !onDemand.has(theory.module));
  return { ...unit, theories: combined(standing, unit.theories) };
}

function nameTaken(language: Language, kept: UnitRecord): InputError {
  return new InputError(
    language.at,
    `the output folder already holds another language called ${kept.language} ` +
      `(${kept.definition ?? 'built in'}), for ${kept.sources.join(', ')}. ` +
      'Rename one of the two languages, or choose another --out.',
  );
}

/** The units that the folder holds once this run's project is written into it. */
export function mergeUnits(project: Project, run: Run, old: Manifest): UnitRecord[] {
  const kept = old.units
    .filter((unit) => run.targets.includes(unit.target))
    .map((unit) => remainder(unit, run))
    .filter((unit) => unit.sources.length > 0 && unit.theories.length > 0);
  const samePlace = (a: Unit, b: UnitRecord): boolean =>
    a.target === b.target && a.folder.toLowerCase() === b.folder.toLowerCase();
  return [
    ...old.units.filter((unit) => !run.targets.includes(unit.target)),
    ...kept.filter((other) => !project.units.some((unit) => samePlace(unit, other))).map(pruned),
    ...project.units.map((unit) =>
      record(
        unit,
        run,
        kept.find((other) => samePlace(unit, other)),
      ),
    ),
  ];
}
