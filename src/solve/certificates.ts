import type { Atoms, Comparison } from './atoms.js';
import type { Ideal } from './ideal.js';
import {
  abs,
  combine,
  constant,
  constantOf,
  degree,
  gcd,
  multiply,
  scale,
  textOf,
  ZERO,
} from './polynomial.js';
import type { Budget, Monomial, Polynomial } from './polynomial.js';
import { concluded } from './proof.js';
import type { Fact, Factor, Multiple, Multiples, Product, Proof } from './proof.js';
import { solve } from './simplex.js';
import type { Point } from './simplex.js';

/** A comparison that is known, with its gap. */
export interface Known {
  fact: Fact;
  comparison: Comparison;
  gap: Polynomial;
}

/** A polynomial that is not negative, and why. */
interface Row {
  factors: Factor[];
  polynomial: Polynomial;
}

const MOST_PRODUCTS = 1500;

function monomialsOf(polynomials: Polynomial[]): Monomial[] {
  return [...new Set(polynomials.flatMap((p) => [...p.keys()]))].filter((name) => name !== '');
}

function product(left: Row, right: Row): Row {
  const factors = [...left.factors, ...right.factors];
  return { factors, polynomial: multiply(left.polynomial, right.polynomial) };
}

/** A monomial that has one sign wherever it occurs cannot cancel, so its rows are of no use. */
function cancellable<T extends { rest: Polynomial }>(rows: T[]): T[] {
  const signs = new Map<Monomial, number>();
  for (const { rest } of rows) {
    for (const [name, n] of rest) signs.set(name, (signs.get(name) ?? 0) | (n > 0n ? 1 : 2));
  }
  const kept = rows.filter(({ rest }) =>
    [...rest.keys()].every((name) => name === '' || signs.get(name) === 3),
  );
  return kept.length < rows.length ? cancellable(kept) : kept;
}

/** Looks for sums of known comparisons, or of their products, that are absurd. */
export class Certificates {
  constructor(
    private readonly atoms: Atoms,
    private readonly budget: Budget,
  ) {}

  /** Takes every monomial for an unknown of its own. */
  linear(bounds: Known[], equations: Known[]): { proof: Proof } | { point: Point } {
    const gaps = equations.map(({ gap }) => gap);
    const rows = this.rowsOf(bounds, monomialsOf([...gaps, ...bounds.map(({ gap }) => gap)]));
    const signed = gaps.flatMap((gap) => [gap, scale(-1n, gap)]);
    const found = solve([...signed, ...rows.map(({ polynomial }) => polynomial)], this.budget);
    if ('point' in found) return found;
    const times = (index: number): bigint => found.multiples.get(index) ?? 0n;
    const cofactors = gaps.map((_, index) => constant(times(2 * index) - times(2 * index + 1)));
    const used = rows.map((row, index): [Row, bigint] => [row, times(signed.length + index)]);
    return { proof: this.certificate(used, equations, cofactors) };
  }

  /** Multiplies up to `most` comparisons together, and uses the equations as an ideal. */
  nonlinear(bounds: Known[], equations: Known[], ideal: Ideal, most: number): Proof | undefined {
    const gaps = [...bounds, ...equations].map(({ gap }) => gap);
    const seen = new Set<string>();
    const reduced = (rows: Row[]): { row: Row; scale: bigint; rest: Polynomial }[] =>
      rows.flatMap((row) => {
        const { scale: factor, rest } = ideal.reduce(row.polynomial);
        const trivial = degree(rest) === 0 && constantOf(rest) >= 0n;
        if (trivial || seen.has(textOf(rest))) return [];
        seen.add(textOf(rest));
        return [{ row, scale: factor, rest }];
      });
    const unknowns = [...new Set(monomialsOf(gaps).join(''))];
    const candidates = reduced(this.rowsOf(bounds, unknowns));
    const singles = candidates.map(({ row }) => row);
    const highest = Math.max(2, ...gaps.map(degree));
    let layer = singles;
    for (let count = 1; count <= most; count++) {
      if (count > 1) {
        const limit = count === 2 ? highest + 2 : Math.max(highest, 3);
        const fitting = layer.flatMap((left) =>
          singles.flatMap((right) =>
            degree(left.polynomial) + degree(right.polynomial) <= limit
              ? [[left, right] as const]
              : [],
          ),
        );
        this.budget.spend(fitting.length * 20);
        const products = fitting.slice(0, MOST_PRODUCTS * 2).map((pair) => product(...pair));
        const fresh = reduced(count === 2 ? [...this.squaresOf(gaps), ...products] : products);
        candidates.push(...fresh.slice(0, MOST_PRODUCTS));
        layer = fresh.map(({ row }) => row);
      }
      const useful = cancellable(candidates);
      const found = solve(
        useful.map(({ rest }) => rest),
        this.budget,
      );
      if ('point' in found) continue;
      const used = useful.map(({ row, scale: factor }, index): [Row, bigint] => [
        row,
        factor * (found.multiples.get(index) ?? 0n),
      ]);
      return this.modulo(used, equations, ideal);
    }
    return undefined;
  }

  /** Proves an equation that lies in the ideal of others. */
  combination(gap: Polynomial, equations: Known[], ideal: Ideal): Proof | undefined {
    if (ideal.reduce(gap).rest.size > 0) return undefined;
    const { scale: factor, cofactors } = ideal.reduce(gap, true);
    const used = this.multiplesOf(equations, cofactors, 1n);
    const from = [...new Set(used.multiples.map(({ fact }) => fact))];
    return concluded({ kind: 'combination', ...used, scale: factor, from });
  }

  private modulo(used: [Row, bigint][], equations: Known[], ideal: Ideal): Proof {
    const sum = used.reduce((all, [row, n]) => combine(1n, all, n, row.polynomial), ZERO);
    // Where the equations contradict each other, 1 itself is in the ideal.
    const absurd = ideal.reduce(constant(1n)).rest.size === 0;
    const { scale: factor, cofactors } = ideal.reduce(absurd ? constant(1n) : sum, true);
    return this.certificate(
      absurd ? [] : used.map(([row, n]) => [row, n * factor]),
      equations,
      cofactors.map((p) => scale(-1n, p)),
    );
  }

  /** Refutes equations that contradict each other. */
  inconsistent(equations: Known[], ideal: Ideal): Proof | undefined {
    return ideal.reduce(constant(1n)).rest.size === 0
      ? this.modulo([], equations, ideal)
      : undefined;
  }

  private rowsOf(bounds: Known[], monomials: Monomial[]): Row[] {
    const naturals = (this.atoms.naturals ? monomials : []).map((monomial): Row => {
      const formula = this.atoms.productOf(monomial);
      return { factors: [{ kind: 'natural', formula }], polynomial: new Map([[monomial, 1n]]) };
    });
    const gaps = bounds.map(({ fact, comparison, gap }): Row => ({
      factors: [{ kind: 'gap', fact, ...comparison, bare: this.isBare(comparison) }],
      polynomial: gap,
    }));
    return [...gaps, ...naturals];
  }

  private isBare({ relation, low }: Comparison): boolean {
    return !this.atoms.naturals && relation === 'le' && low.kind === 'integer' && low.value === 0n;
  }

  /** The squares of what is multiplied anywhere, and of the sum and difference of any two such. */
  private squaresOf(gaps: Polynomial[]): Row[] {
    const names = [...new Set(monomialsOf(gaps).flatMap((name) => (name[1] ? [...name] : [])))];
    const roots = names.flatMap((name, index): [Monomial, bigint][][] => [
      [[name, 1n]],
      ...names.slice(0, index).flatMap((other) =>
        [-1n, 1n].map((sign): [Monomial, bigint][] => [
          [name, 1n],
          [other, sign],
        ]),
      ),
    ]);
    return roots.map((entries) => {
      const root = new Map(entries);
      const [high, low] = this.atoms.sidesOf(root);
      return { factors: [{ kind: 'square', low, high }], polynomial: multiply(root, root) };
    });
  }

  private multiplesOf(equations: Known[], cofactors: Polynomial[], common: bigint): Multiples {
    const multiples = equations.flatMap(({ fact, comparison: { low, high } }, index) =>
      [...(cofactors[index] ?? ZERO)].map(([monomial, n]) => ({
        fact,
        coefficient: abs(n) / common,
        monomial: monomial === '' ? undefined : this.atoms.productOf(monomial),
        ...(n < 0n ? { low: high, high: low, reversed: true } : { low, high, reversed: false }),
      })),
    );
    const isFirst = (one: Multiple): boolean =>
      multiples.find(({ fact, reversed }) => fact === one.fact && reversed === one.reversed) ===
      one;
    return { multiples, equations: multiples.filter(isFirst) };
  }

  private certificate(all: [Row, bigint][], equations: Known[], cofactors: Polynomial[]): Proof {
    const rows = all.filter(([, n]) => n !== 0n);
    const common = gcd([...rows.map(([, n]) => n), ...cofactors.flatMap((p) => [...p.values()])]);
    const total = [
      ...rows.map(([{ polynomial }, n]) => n * constantOf(polynomial)),
      ...equations.map(({ gap }, index) => constantOf(gap) * constantOf(cofactors[index] ?? ZERO)),
    ].reduce((sum, part) => sum + part / common, 0n);
    const products = rows.map(([{ factors }, n]): Product => ({
      factors,
      coefficient: n / common,
      linear: factors.length === 1 && factors[0]?.kind !== 'square',
    }));
    const used = this.multiplesOf(equations, cofactors, common);
    const factors = new Set(products.flatMap((one) => one.factors));
    const gaps = [...factors].filter((factor) => factor.kind === 'gap');
    const from = [...new Set([...gaps, ...used.multiples].map(({ fact }) => fact))];
    const excess = total < -1n ? -total - 1n : undefined;
    return concluded({ kind: 'certificate', products, ...used, excess, gaps, from });
  }
}
