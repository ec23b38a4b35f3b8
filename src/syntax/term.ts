import type { Position } from './diagnostic.js';
import type { Formula, Outcome } from './formula.js';
import type { Form } from './language.js';
import type { Procedure, Program } from './source.js';

export type Sort = 'aexp' | 'bexp' | 'com' | 'loc' | 'num' | 'proc';

/**
 * A phrase of a language. `x + 1` is Plus(Var(location x), Num(number 1)). A sequence nests to the
 * right and may be 100,000 long, so code must not recurse along it: see `walk` and `statements`.
 */
export type Term = Apply | Meta | Location | NumberTerm | ProgramUse | ProcedureName | Body;

interface Located {
  at: Position;
  /** The assertions that stand before a command. */
  asserted?: Assertion[];
}

export interface Apply extends Located {
  kind: 'apply';
  form: Form;
  /** One per parameter of the form. */
  args: Term[];
  annotations?: Annotations;
}

/** A metavariable of a rule, or a parameter of a theorem. */
export interface Meta extends Located {
  kind: 'meta';
  name: string;
  sort: Exclude<Sort, 'num'>;
}

export interface Location {
  kind: 'location';
  name: string;
  at: Position;
}

/** An argument of sort `num`: an integer in a program, a variable such as `n` in a rule. */
export interface NumberTerm {
  kind: 'number';
  value: Formula;
  at: Position;
}

export interface ProgramUse extends Located {
  kind: 'program';
  program: Program;
}

export interface ProcedureName {
  kind: 'procedure';
  procedure: Procedure;
  /** In a triple, how the call is proved: by a copy of the body, which may be annotated, or by a contract. */
  use?: Term | Promises;
  at: Position;
}

/** A contract as its callers see it. */
export interface Promises {
  kind: 'contract';
  procedure: Procedure;
  requires: Assertion[];
  /** The locations that may differ afterwards, unless that could be any, and the others of the source. */
  assigned?: ReadonlySet<string>;
  kept: Term[];
  /** Each relates the states `st` and `st'`. */
  ensures: { outcome: Outcome; relation: Formula }[];
  variant?: Variant;
  /** The contract with which it is proved together. */
  leader: string;
  tag?: string;
  /** A recursive call: what its variant must be below, if it has one. */
  recursion?: { below?: Formula[] };
}

/** `body P`: the command that the source gives a procedure. No program has one. */
export interface Body extends Located {
  kind: 'body';
  of: Term;
}

/** A formula about the state `CURRENT`, as the user wrote it. */
export interface Assertion {
  formula: Formula;
  at: Position;
}

export interface Annotations {
  invariants: Assertion[];
  variant?: Variant;
}

export interface Variant extends Assertion {
  /** The further terms of a lexicographic variant. */
  minor: Formula[];
}

export function assertedAt(term: Term): Assertion[] {
  return ('asserted' in term && term.asserted) || [];
}

/** The formulas of the assertions before a command, and of a loop's invariants and variant. */
export function annotationsOf(term: Term): Formula[] {
  const { invariants = [], variant } = (term.kind === 'apply' && term.annotations) || {};
  const written = [...assertedAt(term), ...invariants].map(({ formula }) => formula);
  return [...written, ...measuresOf(variant)];
}

/** Whether the phrases of a sort are names or numerals, and have no forms. */
export function isAtomic(sort: Sort): boolean {
  return sort === 'loc' || sort === 'num' || sort === 'proc';
}

export function sortOf(term: Term): Sort {
  switch (term.kind) {
    case 'apply':
      return term.form.sort;
    case 'meta':
      return term.sort;
    case 'location':
      return 'loc';
    case 'number':
      return 'num';
    case 'procedure':
      return 'proc';
    case 'program':
    case 'body':
      return 'com';
  }
}

/** The procedure whose body a term is. */
export function calleeOf(term: Term): Procedure | undefined {
  return term.kind === 'body' && term.of.kind === 'procedure' ? term.of.procedure : undefined;
}

/** The command that a program's name or a procedure's body stands for, or else the term itself. */
export function spelledOut(term: Term): Term {
  const named = term.kind === 'program' ? term.program : calleeOf(term);
  return named ? spelledOut(named.body) : term;
}

/** Every subterm in source order. Each program that is used and each procedure that is named is entered once. */
export function* walk(root: Term): Generator<Term> {
  const entered = new Set<Program | Procedure>();
  const pending = [root];
  for (let term = pending.pop(); term; term = pending.pop()) {
    yield term;
    if (term.kind === 'apply') pending.push(...term.args.toReversed());
    else if (term.kind === 'body') pending.push(term.of);
    else if (term.kind === 'procedure' && term.use && term.use.kind !== 'contract')
      pending.push(term.use);
    else if (term.kind === 'program' || term.kind === 'procedure') {
      const named = term.kind === 'program' ? term.program : term.procedure;
      if (!entered.has(named)) pending.push(named.body);
      entered.add(named);
    }
  }
}

/** The names of the locations that a term mentions, in order of first appearance. */
export function locationsOf(root: Term): string[] {
  const names = new Set<string>();
  for (const term of walk(root)) if (term.kind === 'location') names.add(term.name);
  return [...names];
}

/** The terms of a variant, the one that counts most first. */
export function measuresOf(variant: Variant | undefined): Formula[] {
  return variant ? [variant.formula, ...variant.minor] : [];
}
