// Finds the files of `proofs/` that a hand proof consists of.
import { posix } from 'node:path';
import type { HandPart, HandText } from '../view/backend.js';
import { BACKENDS } from './backends.js';
import type { HandProof, Unit } from './types.js';

/** A file of `proofs/`: the proof of a claim, or lemmas that such proofs share. */
export interface HandFile extends HandText {
  module: string;
  /** Relative to the output folder. */
  path: string;
  text: string;
}

/** Gives the text at a path in the output folder, if there is a file. */
export type Read = (path: string) => string | undefined;

/** The files import each other. */
export class CyclicImport extends Error {}

/** A proof's own file, after those beside it that it imports. Empty if it does not exist. */
export function handFiles(
  proof: HandProof,
  { target, library }: Pick<Unit, 'target' | 'library'>,
  read: Read,
): HandFile[] {
  const { extension, readHandProof } = BACKENDS[target];
  const files = new Map<string, HandFile>();
  const visit = (module: string, importers: string[]): void => {
    if (importers.includes(module)) {
      throw new CyclicImport(`${[...importers, module].join(' imports ')}, which is a cycle.`);
    }
    const path = posix.join(posix.dirname(proof.path), module + extension);
    const text = files.has(module) ? undefined : read(path)?.replace(/^\uFEFF|\r(?=\n)/g, '');
    if (text === undefined) return;
    const file = { module, path, text, ...readHandProof(text, library) };
    for (const name of file.imports) if (/^\w+$/.test(name)) visit(name, [...importers, module]);
    files.set(module, file);
  };
  visit(proof.module, []);
  return [...files.values()];
}

export function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\p{N}_']+/gu) ?? [];
}

/** The parts that are unfinished, or that name one which is. Only a prover can tell for certain. */
export function unfinishedParts(files: HandFile[]): Set<HandPart> {
  const parts = new Set<HandPart>();
  const names = new Set<string>();
  for (const part of files.flatMap((file) => file.parts)) {
    // A later lemma of the same name hides the earlier.
    for (const name of part.defines) names.delete(name);
    if (!part.unfinished && !wordsOf(part.code).some((word) => names.has(word))) continue;
    parts.add(part);
    for (const name of part.defines) names.add(name);
  }
  return parts;
}
