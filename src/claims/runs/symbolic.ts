// The twin of the symbolic values of the theory `Reflection`. The prover compares formulas as they
// are written, so the two must build exactly the same ones.
import { keyOfDatum, sameDatum } from '../../interpret/values.js';
import type { Binary, Datum, Domain, Symbolic } from '../../interpret/values.js';
import { integer, negation, operation, truth } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Location } from '../../syntax/term.js';
import { applied, OPERATIONS } from '../../theories/Decisions/tokens.js';
import type { Token } from '../../theories/Decisions/tokens.js';
import { INITIAL } from '../meaning.js';

/** A formula about the start state. */
export type Open =
  | { key: string; location: Location }
  | { key: string; operator: Binary | 'if'; args: Expression[] };

export type Expression = bigint | Open;

export const UNKNOWN: Symbolic = { key: '?' };

/** The longest key of a formula that is worth following. */
const LONGEST = 1500;

/** A computation cannot go on without knowing how this test of the start state comes out. */
export class Undecided extends Error {
  constructor(readonly test: Open) {
    super();
  }
}

/** A formula grew too large, or led to too many cases. Its locations are best left unknown. */
export class Unwieldy extends Error {
  constructor(readonly formula: Open) {
    super();
  }
}

export function opened(location: Location, slot: number): Open {
  return { key: `@${slot}`, location };
}

export function locationsIn(expression: Expression): string[] {
  if (typeof expression === 'bigint') return [];
  return 'location' in expression
    ? [expression.location.name]
    : expression.args.flatMap(locationsIn);
}

function node(operator: Binary | 'if', ...args: Expression[]): Open {
  const made = { key: `(${operator} ${args.map(keyOfDatum).join(' ')})`, operator, args };
  if (made.key.length > LONGEST) throw new Unwieldy(made);
  return made;
}

interface Multiple {
  factor: bigint;
  atom: Expression;
}

type Terms = Map<string, Multiple>;

function addTerms(terms: Terms, factor: bigint, expression: Expression, signed: boolean): void {
  const add = (times: bigint, atom: Expression): void => {
    const key = keyOfDatum(atom);
    terms.set(key, { factor: (terms.get(key)?.factor ?? 0n) + times, atom });
  };
  if (typeof expression === 'bigint') return add(factor * expression, 1n);
  if ('location' in expression) return add(factor, expression);
  const { operator } = expression;
  const [left, right] = expression.args as [Expression, Expression];
  if (operator === '+' || (operator === '-' && signed)) {
    addTerms(terms, factor, left, signed);
    addTerms(terms, operator === '+' ? factor : -factor, right, signed);
  } else if (operator === '*' && typeof left === 'bigint') {
    addTerms(terms, factor * left, right, signed);
  } else add(factor, expression);
}

/** An expression as a sum. The constant part is a multiple of 1. */
export function termsOf(expression: Expression, signed: boolean): Multiple[] {
  const terms: Terms = new Map();
  addTerms(terms, 1n, expression, signed);
  return [...terms.values()];
}

function collected(expression: Expression, signed: boolean): Expression {
  return termsOf(expression, signed).reduceRight<Expression>((rest, { factor, atom }) => {
    if (factor === 0n) return rest;
    const scaled =
      typeof atom === 'bigint' ? factor * atom : factor === 1n ? atom : node('*', factor, atom);
    return rest === 0n ? scaled : node('+', scaled, rest);
  }, 0n);
}

/** On naturals, `a - b - c` as `a - (b + c)`. */
function regrouped(formula: Open): Open {
  const operands = (of: Expression | undefined): Expression[] =>
    typeof of === 'object' && 'operator' in of && of.operator === '-' ? of.args : [];
  const [difference, last = 0n] = operands(formula);
  const [first, second = 0n] = operands(difference);
  if (first === undefined) return formula;
  return node('-', first, collected(node('+', second, last), false));
}

/** How a test of the start state comes out. */
export interface Decided {
  test: Expression;
  holds: boolean;
}

/** Computes with numbers, formulas and `UNKNOWN`, given some facts about the start state. */
export function symbolicDomain({ values }: Language, facts: Decided[]): Domain {
  const join = (left: Datum, right: Datum): Datum => (sameDatum(left, right) ? left : UNKNOWN);
  return {
    join,
    apply(operator, left, right) {
      if (left === UNKNOWN || right === UNKNOWN) return UNKNOWN;
      const args = operator === '*' && typeof right === 'bigint' ? [right, left] : [left, right];
      const formula = node(operator, ...(args as Expression[]));
      return values === 'int' ? collected(formula, true) : collected(regrouped(formula), false);
    },
    conditional(...args) {
      const [, yes, no] = args;
      if (args.includes(UNKNOWN) || sameDatum(yes, no)) return join(yes, no);
      return node('if', ...(args as Expression[]));
    },
    decide(test) {
      if (test === UNKNOWN) return undefined;
      const fact = facts.find((known) => sameDatum(known.test, test));
      if (!fact) throw new Undecided(test as Open);
      return fact.holds;
    },
  };
}

/** An expression as a formula of the model, which tells truth values from numbers. */
function formulaOf(expression: Expression, isTest: boolean): Formula {
  if (typeof expression === 'bigint')
    return isTest ? truth(expression !== 0n) : integer(expression);
  if ('location' in expression) {
    return { kind: 'lookup', location: expression.location, state: INITIAL };
  }
  const { operator, args } = expression;
  const typed = args.map((arg, place) =>
    formulaOf(arg, operator === 'if' && (place === 0 || isTest)),
  );
  return operator === 'if' && isTest ? connective(typed) : operation(operator, ...typed);
}

/** A conditional on truth values in terms of connectives, through which a model can be steered. */
function connective(args: Formula[]): Formula {
  const [test, yes, no] = args as [Formula, Formula, Formula];
  if (no.kind === 'truth' && yes.kind === 'truth') return yes.value ? test : negation(test);
  if (no.kind === 'truth') return operation(no.value ? '==>' : 'and', test, yes);
  if (yes.kind === 'truth') return operation(yes.value ? '==>' : 'and', negation(test), no);
  return operation('or', operation('and', test, yes), operation('and', negation(test), no));
}

export function formulaOfFact({ test, holds }: Decided): Formula {
  return holds ? formulaOf(test, true) : negation(formulaOf(test, true));
}

export function expressionTokens(expression: Expression): Token[] {
  if (typeof expression === 'bigint') return applied('Lit', { number: integer(expression) });
  if ('location' in expression) return applied('at_start', { term: expression.location });
  const { operator } = expression;
  const args = expression.args.map(expressionTokens);
  if (operator === 'if') return applied('Ite', ...args);
  return applied('Op', { text: OPERATIONS[operator] }, ...args);
}

export function datumTokens(datum: Datum): Token[] {
  if (typeof datum === 'bigint') return applied('Known', { number: integer(datum) });
  return datum === UNKNOWN ? applied('Unknown') : applied('Open', expressionTokens(datum as Open));
}
