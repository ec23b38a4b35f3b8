import type { Theory } from '../../project/types.js';
import { digest, type Cache } from '../cache.js';
import type { Failure } from '../prover.js';

/** Beyond this many heaps, loading them costs more than it saves. */
const DEEPEST = 4;

export interface SavedTheory {
  module: string;
  key: string;
  /** The proofs in it that failed, and were skipped. */
  gaps: Failure[];
}

/** A session with a saved heap. Its parent is the layer before it, or HOL. */
export interface Layer {
  session: string;
  files: string[];
  theories: SavedTheory[];
}

export interface Heaps {
  layers: Layer[];
  /** What the layers hold of the theories asked for, by module. */
  theories: Map<string, SavedTheory>;
  files: Map<string, Buffer>;
}

export function noHeaps(): Heaps {
  return { layers: [], theories: new Map(), files: new Map() };
}

/** A theory is of use if its latest copy is current, and so were its imports when it was read. */
function usable(layers: Layer[], needed: Theory[], keys: Map<string, string>): Heaps['theories'] {
  const depths = new Map<string, number>();
  const theories = new Map<string, SavedTheory>();
  for (const { module, imports } of needed) {
    const named = (theory: SavedTheory): boolean => theory.module === module;
    const depth = layers.findLastIndex((layer) => layer.theories.some(named));
    const saved = layers[depth]?.theories.find(named);
    if (!saved || saved.key !== keys.get(module)) continue;
    if (!imports.every((name) => (depths.get(name) ?? Infinity) <= depth)) continue;
    depths.set(module, depth);
    theories.set(module, saved);
  }
  return theories;
}

/** The cached heaps that hold the most of these theories. */
export async function findHeaps(
  cache: Cache,
  needed: Theory[],
  keys: Map<string, string>,
): Promise<Heaps> {
  let best = noHeaps();
  for (const { module } of needed) {
    const layers = (await cache.readJson<Layer[]>(digest('layers', keys.get(module) ?? ''))) ?? [];
    const theories = usable(layers, needed, keys);
    const full = layers.length >= DEEPEST && theories.size < needed.length;
    if (!full && theories.size > best.theories.size) best = { ...best, layers, theories };
  }
  for (const path of best.layers.flatMap(({ files }) => files)) {
    const content = await cache.read(digest('heap', path));
    if (!content) return noHeaps();
    best.files.set(path, content);
  }
  return best;
}

/** Session names are random, so the files of two runs never mix. */
export async function saveHeaps(
  cache: Cache,
  below: Layer[],
  layer: Layer,
  files: Map<string, Buffer>,
): Promise<void> {
  for (const [path, content] of files) await cache.write(digest('heap', path), content);
  for (const { key } of layer.theories)
    await cache.writeJson(digest('layers', key), [...below, layer]);
}
