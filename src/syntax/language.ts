import type { Position } from './diagnostic.js';
import type { Formula, Outcome, State } from './formula.js';
import type { Sort, Term } from './term.js';

/** A language with `extends`, replacement and `remove` already applied. */
export interface Language {
  name: string;
  values: 'int' | 'nat';
  /** What the provers take an expression for: a tree, or a function on states. */
  expressions: 'syntax' | 'functions';
  /** A location is a string there, or of a type that is left unspecified. */
  locations: 'names' | 'abstract';
  /** `OK`, then the signals. It is empty for a language that declares none. */
  outcomes: Outcome[];
  /** In order of declaration, inherited ones first. A replacement keeps the place of the original. */
  operators: Operator[];
  commands: Command[];
  /** The paths of its file and of those it extends. */
  files: string[];
  doc?: string;
  at: Position;
}

/** One way to build a phrase. Forms are compared by identity; two sorts may share a name. */
export type Form = Operator | Command;

export interface Parameter {
  kind: 'parameter';
  name: string;
  sort: Sort;
}

export interface Token {
  kind: 'token';
  text: string;
}

interface FormBase {
  /** ASCII letters, digits and underscores, starting with a letter. */
  name: string;
  syntax: (Token | Parameter)[];
  /** The parameters of `syntax`, in order. Their names are ASCII. */
  parameters: Parameter[];
  /**
   * How tightly the form binds; higher is tighter. Set, as declared or by default, for every form
   * that starts or ends with a parameter of sort aexp, bexp or com and has at least one token.
   */
  fixity?: { level: number; associativity: 'left' | 'right' | 'none' };
  doc?: string;
  at: Position;
}

export interface Operator extends FormBase {
  sort: 'aexp' | 'bexp';
  /** In state `CURRENT`: an operand `a` is `evaluate`, `X` is `lookup` and `n` is `variable`. */
  meaning: Formula;
}

export interface Command extends FormBase {
  sort: 'com';
  /** What its file says. A language that inherits the command completes that anew. */
  declared: { rules: Rule[]; steps: Rule[]; unfolding?: Term };
  /** With those that pass a signal on. Empty for a command that has only an unfolding. */
  rules: Rule[];
  /** The declared one, or else what the rules say if the language can write that. */
  unfolding?: Term;
  /** An unfolding that uses values, as a rule whose last premise runs it. */
  unfoldingWhere?: Rule;
  /** Its small-step rules. A command that has some has no other rules, and no unfolding. */
  steps: Rule[];
  /** Those of its language. */
  outcomes: Outcome[];
  nondeterministic: boolean;
  blocking: boolean;
}

/**
 * A big-step rule. It concludes that its command, applied to the command's own parameters, takes
 * the state `CURRENT` to `result`. Every metavariable of sort aexp, bexp, com or loc in it is one
 * of those parameters. All its names are ASCII: σ is read as s.
 */
export interface Rule {
  name: string;
  premises: Premise[];
  result: State;
  /** In a small-step rule, what is still to run. It may use the `rest` of a premise. */
  next?: Term;
  /** Set just when the language has signals, here and in each premise that runs a command. */
  outcome?: Formula;
  at: Position;
}

export type Premise =
  | { kind: 'evaluates'; term: Term; state: State; result: Formula }
  /** `result` names a state that is not `CURRENT` and that no other premise ends in. */
  | {
      kind: 'runs';
      term: Term;
      state: State;
      result: string;
      outcome?: Formula;
      /** The command takes only one step: its last, or else one to the command named `rest`. */
      step?: { rest?: string };
    }
  | { kind: 'condition'; formula: Formula };

/** The form whose syntax is a lone parameter: `n` for numerals, `X` for variables. */
export function isLeaf(form: Form, sort: 'num' | 'loc'): boolean {
  return form.sort === 'aexp' && form.syntax.length === 1 && form.parameters[0]?.sort === sort;
}
