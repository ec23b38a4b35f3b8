import type { Span } from '../text/text.js';

/** What imp.peggy reads, before names and sorts are checked. Every `at` is an offset. */
export type Expression =
  Numeral | Name | Application | Lookup | CallPhrase | QuantifiedPhrase | SubstitutedPhrase;

interface Located {
  at: number;
  bracketed?: boolean;
}

export interface Numeral extends Located {
  kind: 'numeral';
  value: bigint;
}

export interface Name extends Located {
  kind: 'name';
  name: string;
}

export interface Application extends Located {
  kind: 'application';
  /** The operator as spelt, such as `_ && _` or `max ( _ , _ )`. */
  shape: string;
  args: Expression[];
  /** Where its first token stands. */
  tokenAt: number;
  depth: number;
}

export interface CallPhrase extends Located {
  kind: 'call';
  name: string;
  args: Expression[];
}

export interface QuantifiedPhrase extends Located {
  kind: 'quantified';
  quantifier: 'forall' | 'exists';
  names: Name[];
  body: Expression;
}

/** `Q[a/X]`. */
export interface SubstitutedPhrase extends Located {
  kind: 'substituted';
  subject: Expression;
  updates: StatePhrase['updates'];
}

/** `s(X)` in a rule. */
export interface Lookup extends Located {
  kind: 'lookup';
  state: StatePhrase;
  location: Name;
}

export interface StatePhrase {
  base: Name;
  updates: { location: Name; value: Expression }[];
}

/** A side condition of a rule, or one that names a state: `s' = s[n/X]`. */
export type Condition =
  Expression | { kind: 'definition'; name: Name; state: StatePhrase } | OutcomeTest;

/** `o != break`, or `o = break or o = continue`. */
export interface OutcomeTest {
  kind: 'outcome';
  differs: boolean;
  tests: { name: Name; outcome: Name }[];
}

export interface Note {
  keyword: 'invariant' | 'variant';
  value: Expression;
  /** The further terms of a lexicographic variant. */
  minor: Expression[];
  at: number;
}

/** Tokens and the expressions between them, such as `while _ do`, `X := _`, `else` or `(`. */
export interface Segment {
  shape: string;
  args: Expression[];
  notes: Note[];
  at: number;
  /** The commands inside a declaration, or inside the head of C's `for`. */
  inner?: Segment[][];
}

/** A command is read as a flat run of segments; `nest` finds how they nest. */
export interface CommandPhrase extends Span {
  segments: Segment[];
}

export interface BindingPhrase {
  location: Name;
  value: Expression;
}

export type ClaimPhrase =
  | { kind: 'assertion'; value: Expression }
  | { kind: 'expressions'; left: Expression; right: Expression }
  | { kind: 'commands'; left: CommandPhrase; right: CommandPhrase }
  | {
      kind: 'run';
      command: CommandPhrase;
      fromZero: boolean;
      start: BindingPhrase[];
      outcome: 'terminates' | 'gives' | 'diverges';
      signal?: Name;
      gives: BindingPhrase[];
    }
  | {
      kind: 'triple';
      pre: Expression;
      command: CommandPhrase;
      post: Expression;
      signalled: { signal: Name; post: Expression }[];
      total: boolean;
    };

export interface ProgramPhrase {
  kind: 'program';
  name: Name;
  body: CommandPhrase;
  at: number;
}

export interface FunctionPhrase {
  kind: 'function';
  name: Name;
  parameters: Name[];
  body: Expression;
  decreases: Expression[];
  at: number;
}

export interface ProcedurePhrase {
  kind: 'procedure';
  name: Name;
  requires: Expression[];
  ensures: { signal: Name | null; post: Expression }[];
  variant: Expression[];
  body: CommandPhrase;
  at: number;
}

export type DeclarationPhrase = FunctionPhrase | ProcedurePhrase | ProgramPhrase | TheoremPhrase;

export interface TheoremPhrase {
  kind: 'theorem';
  name: Name;
  parameters: { name: Name; sort: 'aexp' | 'bexp' | 'com' | 'loc' | 'int' | 'assertion' }[];
  givens: ClaimPhrase[];
  claim: ClaimPhrase;
  disproves: boolean;
  byHand: boolean;
  without: Name[];
  at: number;
}

/** What each start rule of imp.peggy returns. */
export interface Phrases {
  Header: { name: string; quoted: boolean; at: number } | null;
  File: CommandPhrase | DeclarationPhrase[];
  CommandPattern: CommandPhrase;
  ExpressionPattern: Expression;
  StatePattern: StatePhrase;
  Formulas: Condition[];
  FinalState: { outcome?: Name | null; state: StatePhrase; conditions: Condition[] };
}
