import type { Language } from '../syntax/language.js';
import type { Program } from '../syntax/source.js';
import { locationsOf, walk } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import { keyOf } from './occurrences.js';

const LARGEST = 2000;

/** A term with the bodies of programs in place of their names, unless that is too large. */
export function inlined(root: Term): Term | undefined {
  let size = 0;
  const inline = (term: Term): Term => {
    if (++size > LARGEST) return term;
    if (term.kind === 'program') return inline(term.program.body);
    return term.kind === 'apply' ? { ...term, args: term.args.map(inline) } : term;
  };
  const result = inline(root);
  return size > LARGEST ? undefined : result;
}

/** The programs that the terms use, directly or not. */
export function programsOf(...roots: Term[]): Program[] {
  const used = roots.flatMap((root) => [...walk(root)]);
  return [...new Set(used.flatMap((term) => (term.kind === 'program' ? [term.program] : [])))];
}

/** Puts the names of programs back wherever their bodies occur. */
export function folding(programs: Program[]): (term: Term) => Term {
  const byBody = new Map(
    programs.map((program) => [keyOf(inlined(program.body) ?? program.body), program]),
  );
  const fold = (term: Term): Term => {
    if (term.kind !== 'apply' || term.form.sort !== 'com' || byBody.size === 0) return term;
    const program = byBody.get(keyOf(term));
    return program
      ? { kind: 'program', program, at: term.at }
      : { ...term, args: term.args.map(fold) };
  };
  return fold;
}

const named = new WeakMap<Program, string[]>();

/** Where locations are abstract, a program is a function of those that it names. */
export function parametersOf(program: Program, { locations }: Language): Term[] {
  if (locations !== 'abstract') return [];
  const names = named.get(program) ?? locationsOf(program.body);
  named.set(program, names);
  return names.map((name) => ({ kind: 'location', name, at: program.at }));
}
