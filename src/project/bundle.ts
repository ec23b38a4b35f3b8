import { basename, extname } from 'node:path';
import { planSource } from '../claims/index.js';
import type { Rendered } from '../render/regions.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Source } from '../syntax/source.js';
import type { Backend, Target } from '../view/backend.js';
import { BACKENDS } from './backends.js';
import { renderClaims } from './claims.js';
import { clashes, takeHandProofs } from './hand-proofs.js';
import { planMetatheory, withImports } from './metatheory.js';
import { moduleName } from './modules.js';
import type { Unproved } from './types.js';
import { Writer } from './writer.js';

export interface Bundle {
  text: string;
  unproved: Unproved[];
  notes: Diagnostic[];
}

interface Passage {
  text: string;
  optional: boolean;
}

function passagesOf({ text, regions }: Rendered): Passage[] {
  const lines = text.split('\n');
  const passages: Passage[] = [];
  let next = 0;
  for (const { optional, from, to } of regions) {
    if (!optional || from <= next) continue;
    passages.push({ text: lines.slice(next, from - 1).join('\n'), optional: false });
    passages.push({ text: lines.slice(from - 1, to).join('\n'), optional: true });
    next = to;
  }
  passages.push({ text: lines.slice(next).join('\n'), optional: false });
  return passages.filter((passage) => passage.text.trim() !== '');
}

/** Sets passages apart by blank lines, except in a row of short lemmas with one proof. */
function spaced(passages: string[]): string {
  const proofOf = (passage = ''): string | undefined =>
    /\n(Proof\. .*| {2}by .*)$/.exec(passage)?.[1];
  return passages
    .map((text, index) => {
      if (index === 0) return text;
      const proof = proofOf(text);
      return (proof && proof === proofOf(passages[index - 1]) ? '\n' : '\n\n') + text;
    })
    .join('');
}

/** A passage only uses what comes before it, so one pass from the end finds all that is needed. */
function needed(passages: Passage[], after: string, backend: Backend): string {
  const wordsOf = (text: string): string[] =>
    text.replace(backend.comment, '').match(/[A-Za-z][\w']*/g) ?? [];
  const used = new Set(wordsOf(after));
  const kept: string[] = [];
  for (const { text, optional } of passages.toReversed()) {
    const defined = backend.definitionsIn(text);
    const wanted = defined.some((name) => used.has(name) || used.has(`${name}_def`));
    if (optional && !wanted && !backend.actsUnnamed.test(text)) continue;
    for (const word of wordsOf(text)) used.add(word);
    kept.push(text.replace(/^\n+|\n+$/g, ''));
  }
  return spaced(kept.toReversed()).replace(backend.emptySection, '');
}

function moduleOf(outputFile: string, backend: Backend): string {
  const module = basename(outputFile, extname(outputFile));
  const legal = /^[A-Za-z](\w*[A-Za-z\d])?$/.test(module) && !backend.isLibraryModule(module);
  if (legal && extname(outputFile) === backend.extension) return module;
  throw new InputError(
    { file: outputFile, line: 1, column: 1 },
    `${backend.title} cannot read a file of this name: use letters, digits and underscores, ` +
      `and no name of its library, as in Homework${backend.extension}`,
  );
}

export interface BundleSettings {
  /** Treat every claim as `by hand`. */
  skeletons?: boolean;
  /** The source's module in the output folder, which its hand proofs are named after. */
  module?: string;
  /** Reads a hand proof, given its path in the output folder. */
  read?: (path: string) => string | undefined;
}

/** Stands for the hand proofs while the text is laid out, since theirs must stay as it is. */
const BY_HAND = '\uE002';

/** One file with a source's claims and no more of the metatheory than they need. */
export function bundle(
  source: Source,
  target: Target,
  outputFile: string,
  settings: BundleSettings = {},
): Bundle {
  const { skeletons = false, module = moduleName(source.file), read = () => undefined } = settings;
  const backend = BACKENDS[target];
  const view = { module: moduleOf(outputFile, backend), file: basename(source.file) };
  const metatheory = planMetatheory(source.language);
  const writer = new Writer(backend, source.language, metatheory, { bundled: true });
  const claims = renderClaims(writer, planSource(source, skeletons), module);
  const { taken, unproved } = takeHandProofs(writer, claims.handProofs, read);
  const imports = [claims, ...taken].flatMap((each) => each.imports);
  const theories = withImports(metatheory, imports).map((theory) => writer.theory(theory));
  const statements = { ...claims, regions: claims.regions.filter(({ theorem }) => !theorem) };
  const byHand = taken.map(({ body }) => body).join('\n\n');
  const generated = needed([...theories, statements].flatMap(passagesOf), byHand, backend);
  const { text } = writer.render('Bundle', { ...view, body: `${generated}\n\n${BY_HAND}` });
  return {
    text: text.replace(`\n\n${BY_HAND}`, () => byHand && `\n\n${byHand}`),
    unproved: [...claims.unproved, ...unproved],
    notes: clashes(writer, generated, taken),
  };
}
