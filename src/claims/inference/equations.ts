// The polynomial equations that all rows satisfy, by the method of Buchberger and Möller: each
// monomial in turn is either independent of the earlier ones on the rows, or leads an equation.
import { spend } from '../../model/work.js';
import { gcd } from '../../solve/polynomial.js';
import { integer, operation } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Row } from './traces.js';

/** Elimination is modulo a prime whose square is still exact as a number. */
const PRIME = 67_108_859;
const LARGEST_COEFFICIENT = Math.floor(Math.sqrt(PRIME / 2));
const MOST = { monomials: 220, terms: 9 };
/** An equation counts only if there are so many more rows than it takes to fit one by chance. */
const SPARE_ROWS = 4;

/** The numbers of its factors, in ascending order. */
type Monomial = number[];
type Sum = [coefficient: bigint, Monomial][];

function inverse(n: number): number {
  let result = 1;
  for (let power = PRIME - 2, base = n; power > 0; power >>= 1, base = (base * base) % PRIME)
    if (power & 1) result = (result * base) % PRIME;
  return result;
}

/** The small fraction that a residue stands for. */
function fractionOf(residue: number): [bigint, bigint] {
  let [r0, r1, t0, t1] = [PRIME, residue, 0, 1];
  while (r1 > LARGEST_COEFFICIENT) {
    const quotient = Math.floor(r0 / r1);
    [r0, r1, t0, t1] = [r1, r0 - quotient * r1, t1, t0 - quotient * t1];
  }
  return [BigInt(Math.sign(t1) * r1), BigInt(Math.abs(t1))];
}

function valueOf(monomial: Monomial, row: Row): bigint {
  return monomial.reduce((product, factor) => product * (row[factor] as bigint), 1n);
}

/** The equation with whole coefficients that residues stand for, if it really holds. */
function exactly(residues: number[], monomials: Monomial[], rows: Row[]): Sum | undefined {
  const terms = monomials.flatMap((monomial, index) =>
    index > 0 && residues[index] ? [{ monomial, fraction: fractionOf(residues[index]) }] : [],
  );
  if (terms.length > MOST.terms) return undefined;

  const common = terms.reduce(
    (lcm, { fraction: [, below] }) => (lcm * below) / gcd([lcm, below]),
    1n,
  );
  const sum: Sum = terms.map(({ monomial, fraction: [above, below] }) => [
    (above * common) / below,
    monomial,
  ]);
  // The constant may be too large for a residue, so it is computed.
  const totals = new Set(
    rows.map((row) => sum.reduce((total, [n, monomial]) => total + n * valueOf(monomial, row), 0n)),
  );
  const [total = 0n] = totals;
  return totals.size === 1 ? [[-total, []], ...sum] : undefined;
}

function divides(part: Monomial, whole: Monomial): boolean {
  return whole.reduce((found, factor) => found + Number(part[found] === factor), 0) === part.length;
}

function sumsOf(rows: Row[], factors: number, fits: (monomial: Monomial) => boolean): Sum[] {
  const prime = BigInt(PRIME);
  /** Each has the values of a combination of monomials on the rows, and after them its coefficients. */
  const basis: { pivot: number; vector: number[] }[] = [];
  const [free, leading, sums]: [Monomial[], Monomial[], Sum[]] = [[], [], []];
  const pending: Monomial[] = [[]];
  for (const monomial of pending) {
    if (
      free.length >= MOST.monomials ||
      (monomial[1] !== undefined && free.length + SPARE_ROWS > rows.length)
    )
      break;
    if (leading.some((one) => divides(one, monomial))) continue;
    const values = rows.map((row) => Number(((valueOf(monomial, row) % prime) + prime) % prime));
    const vector = [...values, ...free.map(() => 0), 1];
    spend((basis.length * vector.length) / 4);
    for (const { pivot, vector: other } of basis) {
      const times = PRIME - (vector[pivot] as number);
      other.forEach(
        (entry, index) => (vector[index] = ((vector[index] as number) + times * entry) % PRIME),
      );
    }
    const pivot = vector.findIndex((entry) => entry !== 0);
    if (pivot >= rows.length) {
      leading.push(monomial);
      const sum = exactly(vector.slice(rows.length), [...free, monomial], rows);
      if (sum) sums.push(sum);
      continue;
    }
    const scale = inverse(vector[pivot] as number);
    basis.push({ pivot, vector: vector.map((entry) => (entry * scale) % PRIME) });
    free.push(monomial);
    for (let factor = monomial.at(-1) ?? 0; factor < factors; factor++)
      if (fits([...monomial, factor])) pending.push([...monomial, factor]);
  }
  return sums;
}

/** With no subtraction, so that it means the same of naturals. The side of the latest factor is on the left. */
function written(sum: Sum, factors: Formula[]): Formula {
  const side = (sign: bigint): Formula => {
    const terms = sum.toReversed().flatMap(([n, monomial]) => {
      const parts = [
        ...(n === sign && monomial.length > 0 ? [] : [integer(n * sign)]),
        ...monomial.map((factor) => factors[factor] as Formula),
      ];
      return n * sign > 0n ? parts.reduce((product, part) => operation('*', product, part)) : [];
    });
    return terms[0] ? terms.reduce((total, term) => operation('+', total, term)) : integer(0n);
  };
  const count = (sign: bigint): number => sum.filter(([n]) => n * sign > 0n).length;
  const sign = count(-1n) > 0 && count(-1n) < count(1n) ? -1n : 1n;
  return operation('=', side(sign), side(-sign));
}

/**
 * Each row has a value for each of the `factors`. A monomial has at most `degree` of them, and
 * at most one of those after the first `plain`.
 */
export function equationsOf(
  rows: Row[],
  factors: Formula[],
  degree: number,
  plain = factors.length,
): Formula[] {
  const fits = (monomial: Monomial): boolean =>
    monomial.length <= degree && (monomial.at(-2) ?? 0) < plain;
  return rows[0] ? sumsOf(rows, factors.length, fits).map((sum) => written(sum, factors)) : [];
}
