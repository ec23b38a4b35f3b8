import { required } from '../syntax/diagnostic.js';
import { abs, combine, constantOf, divide, gcd } from './polynomial.js';
import type { Budget, Monomial, Polynomial } from './polynomial.js';

/** A rational value for each monomial, as if the monomials had nothing to do with each other. */
export interface Point {
  numerators: ReadonlyMap<Monomial, bigint>;
  denominator: bigint;
}

/** Either all the rows can be at least 0, or these multiples of them add up to a negative number. */
export type Feasibility = { point: Point } | { multiples: Map<number, bigint> };

/** The value of a polynomial at a point, times the point's denominator. */
export function valueAt(polynomial: Polynomial, { numerators, denominator }: Point): bigint {
  let sum = 0n;
  for (const [monomial, coefficient] of polynomial) {
    sum += coefficient * (monomial === '' ? denominator : (numerators.get(monomial) ?? 0n));
  }
  return sum;
}

/** `weight * basic = sum`, where `weight` is positive and all that `sum` mentions is 0 for now. */
interface Line {
  basic: string;
  weight: bigint;
  sum: Polynomial;
}

/** The unknown that stands for a row. These sort by index, and after every monomial. */
const SLACK = '\uFFFF';

function slack(index: number): string {
  return SLACK + String(index).padStart(5, '0');
}

function isSlack(name: string): boolean {
  return name.startsWith(SLACK);
}

function pivot(lines: Line[], line: Line, column: string, budget: Budget): void {
  const coefficient = required(line.sum.get(column), 'pivot');
  const sign = coefficient < 0n ? -1n : 1n;
  const solved = new Map([...line.sum].map(([name, value]) => [name, -sign * value]));
  solved.delete(column);
  solved.set(line.basic, sign * line.weight);
  Object.assign(line, { basic: column, weight: abs(coefficient), sum: solved });
  const vanishing = new Map(solved).set(column, -line.weight);
  for (const other of lines) {
    const factor = other.sum.get(column);
    if (factor === undefined) continue;
    budget.spend(other.sum.size + vanishing.size);
    const sum = combine(line.weight, other.sum, factor, vanishing);
    const weight = other.weight * line.weight;
    const common = weight === 1n ? 1n : gcd([weight, ...sum.values()]);
    other.weight = weight / common;
    other.sum = common === 1n ? sum : divide(sum, common);
  }
}

function pointOf(lines: Line[]): Point {
  const solved = lines.filter(({ basic }) => !isSlack(basic));
  const denominator = solved.reduce((all, { weight }) => (all * weight) / gcd([all, weight]), 1n);
  const numerators = new Map(
    solved.map(({ basic, weight, sum }) => [basic, (constantOf(sum) * denominator) / weight]),
  );
  return { numerators, denominator };
}

/** The simplex method in exact arithmetic, with Bland's rule against cycling. */
export function solve(rows: Polynomial[], budget: Budget): Feasibility {
  const lines = rows.map((sum, index): Line => ({ basic: slack(index), weight: 1n, sum }));
  for (;;) {
    budget.spend(lines.length);
    let line: Line | undefined;
    for (const next of lines) {
      const violated = isSlack(next.basic) && constantOf(next.sum) < 0n;
      if (violated && (!line || next.basic < line.basic)) line = next;
    }
    if (!line) return { point: pointOf(lines) };
    const entries = [...line.sum].filter(([name]) => name !== '');
    const [column] = entries
      .flatMap(([name, value]) => (value > 0n || !isSlack(name) ? [name] : []))
      .sort();
    if (column === undefined) {
      entries.push([line.basic, line.weight]);
      return { multiples: new Map(entries.map(([name, n]) => [Number(name.slice(1)), abs(n)])) };
    }
    pivot(lines, line, column, budget);
  }
}
