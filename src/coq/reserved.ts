import { isConventional } from '../view/names.js';

const GRAMMAR = `Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type
  Variable as at by cofix discriminated else end exists exists2 fix for forall fun if in lazymatch
  let match mod multimatch return then using where with IF Eval Inline Admitted admit is of`;

/** Names of the library and of the rules that the statements and proofs of claims use. */
const LIBRARY = `Z N S O I True False true false bool nat string list option prod unit tt nil cons Some
  None pair fst snd negb andb orb implb not and or iff eq ex conj proj1 proj2 eq_refl eq_sym eq_trans
  f_equal id positive xH xO xI Z0 Zpos Zneg N0 Npos String Bool List Nat Pos length app
  functional_extensionality or_introl or_intror ex_intro Inv`;

const KEYWORDS = new Set(GRAMMAR.split(/\s+/));
const WORDS = new Set(LIBRARY.split(/\s+/));

export function isKeyword(name: string): boolean {
  return KEYWORDS.has(name);
}

export function isReserved(name: string): boolean {
  return isKeyword(name) || WORDS.has(name) || isConventional(name);
}

const DEFINITION =
  /^\s*(?:#\[\w+\] )?(?:Inductive|Definition|Fixpoint|Lemma|Theorem|Corollary|Example|Ltac|Record|Instance|Scheme|Combined Scheme|with|\|)\s+([A-Za-z][\w']*)/gm;

export function definitionsIn(text: string): string[] {
  return [...text.matchAll(DEFINITION)].flatMap(([line, name = '']) => {
    if (line.trimStart().startsWith('|')) return /^[A-Z]\w/.test(name) ? [name] : [];
    if (!/Inductive|with/.test(line)) return [name];
    return ['', '_ind', '_rec', '_rect', '_sind'].map((suffix) => name + suffix);
  });
}
