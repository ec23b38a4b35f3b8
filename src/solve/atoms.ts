import { keyOf } from '../model/occurrences.js';
import { required } from '../syntax/diagnostic.js';
import { integer, negated, negation, operandsOf, operation, typeOf } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import { abs, add, constant, degree, multiply, subtract, term } from './polynomial.js';
import type { Budget, Monomial, Polynomial } from './polynomial.js';

const FIRST_UNKNOWN = 0x100;
const HIGHEST_DEGREE = 16n;
const HIGHEST_CONSTANT_POWER = 4096n;

/** A comparison as `high - low`, less 1 if it is strict, is at least 0 or, in an equation, is 0. */
export interface Comparison {
  relation: 'le' | 'less' | 'not_le' | 'not_less' | 'eq' | 'not_eq';
  low: Formula;
  high: Formula;
  strict: boolean;
}

export function comparisonOf(formula: Formula): Comparison | undefined {
  const inner = negated(formula);
  const test = inner ?? formula;
  const [left, right] = ['<=', '<', '='].flatMap((operator) => operandsOf(test, operator) ?? []);
  if (!left || !right || test.kind !== 'operation' || typeOf(left) === 'truth') return undefined;
  if (test.operator === '=') {
    return { relation: inner ? 'not_eq' : 'eq', low: left, high: right, strict: false };
  }
  const less = test.operator === '<';
  return inner
    ? { relation: less ? 'not_less' : 'not_le', low: right, high: left, strict: !less }
    : { relation: less ? 'less' : 'le', low: left, high: right, strict: less };
}

/** The negation of a formula, with no `not` before an inequality. */
export function opposite(formula: Formula): Formula {
  const { low, high, strict, relation } = comparisonOf(formula) ?? {};
  if (low && high && relation !== 'eq' && relation !== 'not_eq')
    return operation(strict ? '<=' : '<', high, low);
  const [and, or] = [operandsOf(formula, 'and'), operandsOf(formula, 'or')];
  const parts = (and ?? or)?.map(opposite);
  return parts ? operation(and ? 'or' : 'and', ...parts) : negation(formula);
}

/** Reads values as polynomials. Whatever a ring cannot express, such as `x div 2`, is an unknown. */
export class Atoms {
  private readonly unknowns = new Map<string, string>();
  private readonly formulas = new Map<string, Formula>();
  private readonly read = new WeakMap<Formula, Polynomial>();

  constructor(
    readonly naturals: boolean,
    private readonly budget: Budget,
  ) {}

  polynomialOf(formula: Formula): Polynomial {
    const polynomial = this.read.get(formula) ?? this.inRing(formula) ?? term(this.name(formula));
    this.read.set(formula, polynomial);
    return polynomial;
  }

  gapOf({ low, high, strict }: Comparison): Polynomial {
    const gap = subtract(this.polynomialOf(high), this.polynomialOf(low));
    return strict ? subtract(gap, constant(1n)) : gap;
  }

  /** The unknown that a value is, if it is one. */
  unknownOf(formula: Formula): string | undefined {
    const [monomial] = this.polynomialOf(formula).keys();
    const atom = monomial === undefined ? undefined : this.formulas.get(monomial);
    return atom && keyOf(atom) === keyOf(formula) ? monomial : undefined;
  }

  productOf(monomial: Monomial, coefficient = 1n): Formula {
    const factors = [...monomial].map((name) => required(this.formulas.get(name), 'unknown'));
    if (coefficient !== 1n || monomial === '') factors.unshift(integer(coefficient));
    return factors.reduce((product, factor) => operation('*', product, factor));
  }

  /** Two sums with no subtraction, whose difference is the polynomial. */
  sidesOf(polynomial: Polynomial): [plus: Formula, minus: Formula] {
    const side = (positive: boolean): Formula => {
      const [first = integer(0n), ...rest] = [...polynomial]
        .filter(([, value]) => value > 0n === positive)
        .map(([monomial, value]) => this.productOf(monomial, abs(value)));
      return rest.reduce((sum, next) => operation('+', sum, next), first);
    };
    return [side(true), side(false)];
  }

  private name(formula: Formula): string {
    const key = keyOf(formula);
    const name = this.unknowns.get(key) ?? String.fromCharCode(FIRST_UNKNOWN + this.unknowns.size);
    this.unknowns.set(key, name);
    this.formulas.set(name, formula);
    return name;
  }

  private times(p: Polynomial, q: Polynomial): Polynomial {
    this.budget.spend(p.size * q.size);
    return multiply(p, q);
  }

  private inRing(formula: Formula): Polynomial | undefined {
    if (formula.kind === 'integer') return constant(formula.value);
    const [left, right] = formula.kind === 'operation' ? formula.args : [];
    if (formula.kind !== 'operation' || !left || !right) return undefined;
    const both = (): [Polynomial, Polynomial] => [
      this.polynomialOf(left),
      this.polynomialOf(right),
    ];
    if (formula.operator === '+') return add(...both());
    if (formula.operator === '*') return this.times(...both());
    if (formula.operator === '-' && !this.naturals) return subtract(...both());
    if (formula.operator !== '^' || right.kind !== 'integer' || right.value < 0n) return undefined;
    const base = this.polynomialOf(left);
    if (right.value > (degree(base) === 0 ? HIGHEST_CONSTANT_POWER : HIGHEST_DEGREE))
      return undefined;
    let power = constant(1n);
    for (let count = 0n; count < right.value; count++) power = this.times(power, base);
    return power;
  }
}
