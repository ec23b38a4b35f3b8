import { expect } from 'vitest';
import { inLanguage } from './fixtures.js';
import { randomLanguage } from './languages.js';
import { prove, unproved } from './provers.js';

const THEOREMS =
  `aeval_aval beval_bval cequiv_equivalence seq_cong com_det no_stuck stuck semiD semiI
  evalc_imp_evalc1 evalc_equiv_evalc1 interp_sound interp_complete acomp_correct bcomp_correct
  ccomp_correct ccomp_exec ccomp_bigstep ccomp_correct_execl fold_constants_sound
  denotational_is_big_step`.split(/\s+/);

/** All that is generated for a language is proved with no axiom, and only `lacks` is left out. Gives the names. */
export async function expectMetatheory(
  language: string,
  target,
  lacks: string[] = [],
  files = {},
  options = {},
) {
  const results = await prove([inLanguage(language, files)], target, options);
  const names = results.map(({ name }) => name);
  expect(unproved(results)).toEqual([]);
  expect(results.flatMap(({ axioms }) => axioms)).toEqual([]);
  expect(THEOREMS.filter((name) => !names.includes(name))).toEqual(lacks);
  expect(results.filter(({ file }) => !file.endsWith('.lang'))).toEqual([]);
  return names;
}

/** A random language lacks only what its own marks give up. */
export function expectRandomLanguage(seed: number, target, features = {}) {
  const text = randomLanguage(seed, features);
  const marks = { nondeterministic: 'com_det', blocking: 'no_stuck' };
  const lacks = Object.entries(marks).flatMap(([mark, name]) => (text.includes(mark) ? name : []));
  return expectMetatheory('random.lang', target, lacks, { 'random.lang': text });
}

/** Small variants of `imp`, and what each lacks. */
export const VARIANTS: [string, string[]][] = [
  ['choice', ['com_det']],
  ['naturals', []],
  ['examples/havoc.lang', ['com_det', 'no_stuck']],
];
