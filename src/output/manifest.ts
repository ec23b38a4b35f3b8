import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { TARGETS, type Target } from '../view/backend.js';
import { UsageError } from './errors.js';
import { readText } from './files.js';

/** Holds the manifest, the locks and the cache. */
export const STATE_FOLDER = '.impgen';

export const MANIFEST = `${STATE_FOLDER}/manifest.json`;

const VERSION = 1;

/** What impgen wrote in an output folder. Paths start from that folder, with forward slashes. */
export interface Manifest {
  version: number;
  /** The module name of each source. */
  modules: Record<string, string>;
  units: UnitRecord[];
  /** The digest of each generated file. While it is being replaced, of its old and new text. */
  files: Record<string, string[]>;
}

/** One language in one prover. */
export interface UnitRecord {
  target: Target;
  language: string;
  /** The language's file. Absent for a built-in language. */
  definition?: string;
  folder: string;
  library: string;
  sources: string[];
  theories: TheoryRecord[];
}

export interface TheoryRecord {
  module: string;
  path: string;
  imports: string[];
  /** Absent for metatheory. */
  source?: string;
}

export function outputFolder(target: Target): string {
  return `${target}-out`;
}

export function targetOf(path: string): Target | undefined {
  return TARGETS.find((target) => path.startsWith(`${outputFolder(target)}/`));
}

/** Text as it is compared: a checkout may have changed its line endings. */
export function normalised(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

export function digest(text: string): string {
  return createHash('sha256').update(normalised(text)).digest('hex').slice(0, 32);
}

export function makeManifest(content: Omit<Manifest, 'version'>): Manifest {
  const sorted = <T>(record: Record<string, T>): Record<string, T> =>
    Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));
  const key = (unit: UnitRecord): string => `${unit.target} ${unit.folder}`;
  return {
    version: VERSION,
    modules: sorted(content.modules),
    units: content.units.toSorted((a, b) => (key(a) < key(b) ? -1 : 1)),
    files: sorted(content.files),
  };
}

export function printManifest(manifest: Manifest): string {
  return `${JSON.stringify(manifest, undefined, 2)}\n`;
}

// A manifest comes with a checkout, so it is not trusted. Its paths decide what is deleted, and
// its names are written into project files.

type Test = (value: unknown) => boolean;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const matching =
  (pattern: RegExp): Test =>
  (value) =>
    typeof value === 'string' && pattern.test(value);
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const recordOf =
  (key: Test, test: Test): Test =>
  (value) =>
    isObject(value) && Object.entries(value).every(([k, v]) => key(k) && test(v));
const shaped =
  (fields: Record<string, Test>): Test =>
  (value) =>
    isObject(value) && Object.entries(fields).every(([name, test]) => test(value[name]));

const isText = matching(/^[^\0]+$/);
const isOptionalText: Test = (value) => value === undefined || isText(value);
const isName = matching(/^[\p{L}\p{N}_][\p{L}\p{N}_'.-]*$/u);
const isOutputPath = matching(
  new RegExp(
    `^(${TARGETS.map(outputFolder).join('|')})(/(?!\\.)[^/\\\\\\0]+)?/\\.?[^./\\\\\\0][^/\\\\\\0]*$`,
  ),
);

const isManifest = shaped({
  version: (value) => value === VERSION,
  modules: recordOf(isText, isName),
  files: recordOf(isOutputPath, listOf(isText)),
  units: listOf(
    shaped({
      target: (value) => TARGETS.some((target) => target === value),
      language: isText,
      definition: isOptionalText,
      folder: isName,
      library: isName,
      sources: listOf(isText),
      theories: listOf(
        shaped({
          module: isName,
          path: isOutputPath,
          imports: listOf(isName),
          source: isOptionalText,
        }),
      ),
    }),
  ),
});

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export interface StoredManifest {
  /** Empty if there is none, or if it is damaged. */
  manifest: Manifest;
  text?: string;
  damaged: boolean;
}

export function readManifest(out: string): StoredManifest {
  const path = join(out, MANIFEST);
  const empty = makeManifest({ modules: {}, units: [], files: {} });
  const text = readText(path);
  if (text === undefined) return { manifest: empty, damaged: false };
  const value = parseJson(text);
  if (isObject(value) && typeof value.version === 'number' && value.version > VERSION) {
    throw new UsageError(
      `${path} was written by a newer impgen. Upgrade, or choose another --out.`,
    );
  }
  const damaged = !isManifest(value);
  return { manifest: damaged ? empty : (value as Manifest), text: normalised(text), damaged };
}
