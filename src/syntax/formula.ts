import type { Position } from './diagnostic.js';
import type { Term } from './term.js';

/**
 * Mathematics about values and states: what an operator means, a rule's side condition, an
 * assertion. `>`, `>=`, `!=` and unary minus are written with these operations.
 */
export type Formula =
  /** With a `signal`, it is that way of ending, and its value is its place among the outcomes. */
  | { kind: 'integer'; value: bigint; signal?: string }
  /** It is a `premise` if it is the `false` that keeps a rule from ever applying. */
  | { kind: 'truth'; value: boolean; premise?: true }
  /**
   * One that is named after a `user`'s location or number is escaped as a location is. It is a
   * `namesake` if it has the very name of the location whose value it stands for.
   */
  | { kind: 'variable'; name: string; type: FormulaType; user?: boolean; namesake?: boolean }
  /** What a location holds in a state. */
  | { kind: 'lookup'; location: Term; state: State }
  /** `aval term state` or `bval term state`. */
  | { kind: 'evaluate'; term: Term; state: State }
  | { kind: 'operation'; operator: Operation; args: Formula[] }
  | Call
  | Quantified
  /** The number that the nearest quantifier of this name binds. */
  | { kind: 'bound'; name: string }
  /** A parameter of the sort `assertion`, said of a state. */
  | { kind: 'holds'; name: string; state: State }
  /** Two locations are not the same one. */
  | { kind: 'apart'; left: Term; right: Term };

export interface Call {
  kind: 'call';
  callee: Definition;
  args: Formula[];
}

export interface Quantified {
  kind: 'quantified';
  quantifier: 'forall' | 'exists';
  name: string;
  body: Formula;
  position: Position;
}

/** A `function` of a source. Its parameters are numbers. */
export interface Definition {
  name: string;
  parameters: string[];
  type: 'value' | 'truth';
  body: Formula;
  /** Neither it nor what it calls has a quantifier. */
  decidable: boolean;
  recursive: boolean;
  decreases?: { measures: Formula[]; at: Position };
  /** It is the provers' own `min`, `max` or `abs`. */
  builtIn?: true;
  doc?: string;
  at: Position;
}

export type FormulaType = 'value' | 'truth' | 'outcome';

/** A way in which a command can end. */
export type Outcome = Required<Extract<Formula, { kind: 'integer' }>>;

export const OK: Outcome = { kind: 'integer', value: 0n, signal: 'ok' };

/** The name of an outcome, unless it is the normal one. */
export function signalOf(outcome: Outcome | undefined): string | undefined {
  return outcome?.value ? outcome.signal : undefined;
}

/** Stands for any outcome. A rule that ends as one of its premises did has this name for that. */
export const ANY_OUTCOME = {
  kind: 'variable',
  name: 'o',
  type: 'outcome',
} as const satisfies Formula;

export type Arithmetic = '+' | '-' | '*' | 'div' | 'mod' | '^';
export type Comparison = '=' | '<=' | '<';
export type Connective = 'not' | 'and' | 'or' | '==>';
/** `if` takes a condition and two branches of one type; `=` also compares truth values. */
export type Operation = Arithmetic | Comparison | Connective | 'if';

export type State =
  | { kind: 'state'; name: string }
  /** Every location holds 0. */
  | { kind: 'zero' }
  /** With an `alias`, a proof has given the state that name, and it is printed so. */
  | { kind: 'update'; base: State; location: Term; value: Formula; alias?: string };

/** The state that meanings and assertions speak of, and in which every rule's conclusion starts. */
export const CURRENT = { kind: 'state', name: 's' } as const satisfies State;

export function stateNamed(name: string): State {
  return { kind: 'state', name };
}

export function integer(value: bigint): Formula {
  return { kind: 'integer', value };
}

export function truth(value: boolean): Formula {
  return { kind: 'truth', value };
}

export function operation(operator: Operation, ...args: Formula[]): Formula {
  return { kind: 'operation', operator, args };
}

/** What a formula denies, if it is a negation. */
export function negated(formula: Formula): Formula | undefined {
  return formula.kind === 'operation' && formula.operator === 'not' ? formula.args[0] : undefined;
}

export function negation(formula: Formula): Formula {
  return negated(formula) ?? operation('not', formula);
}

export function operandsOf(formula: Formula, operator: string): [Formula, Formula] | undefined {
  if (formula.kind !== 'operation' || formula.operator !== operator) return undefined;
  const [left, right] = formula.args;
  return left && right && [left, right];
}

export function conjunctsOf(formula: Formula): Formula[] {
  return operandsOf(formula, 'and')?.flatMap(conjunctsOf) ?? [formula];
}

/** The parts joined, and grouped to the right. */
export function chain(operator: 'and' | 'or', parts: Formula[]): Formula {
  if (parts.length === 0) return truth(operator === 'and');
  return parts.reduceRight((rest, part) => operation(operator, part, rest));
}

export function operandsIn(formula: Formula): Formula[] {
  return 'args' in formula ? formula.args : formula.kind === 'quantified' ? [formula.body] : [];
}

/** The same formula with each of its operands, its arguments or its body changed. */
export function mapOperands(formula: Formula, change: (operand: Formula) => Formula): Formula {
  if ('args' in formula) return { ...formula, args: formula.args.map((arg) => change(arg)) };
  return formula.kind === 'quantified' ? { ...formula, body: change(formula.body) } : formula;
}

const ARITHMETIC: readonly Operation[] = ['+', '-', '*', 'div', 'mod', '^'];

export function typeOf(formula: Formula): FormulaType {
  switch (formula.kind) {
    case 'integer':
      return formula.signal ? 'outcome' : 'value';
    case 'lookup':
    case 'bound':
      return 'value';
    case 'truth':
    case 'quantified':
    case 'holds':
    case 'apart':
      return 'truth';
    case 'call':
      return formula.callee.type;
    case 'variable':
      return formula.type;
    case 'evaluate': {
      const { term } = formula;
      const sort = term.kind === 'apply' ? term.form.sort : term.kind === 'meta' && term.sort;
      return sort === 'bexp' ? 'truth' : 'value';
    }
    case 'operation': {
      const branch = formula.operator === 'if' && formula.args[1];
      if (branch) return typeOf(branch);
      return ARITHMETIC.includes(formula.operator) ? 'value' : 'truth';
    }
  }
}
