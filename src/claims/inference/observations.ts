// What was seen at a loop, and the simple facts that hold in some of its rows.
import { distinct, piecesOf, same } from '../../model/occurrences.js';
import { comparisonOf, opposite } from '../../solve/atoms.js';
import { abs, gcd } from '../../solve/polynomial.js';
import { isLinear } from '../../solve/proof.js';
import {
  conjunctsOf,
  integer,
  negated,
  operandsIn,
  operandsOf,
  operation,
} from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import { equationsOf } from './equations.js';
import { changedBy, deadAt } from './segments.js';
import { bound, plainly, scaled, shifted, sumOf, unshifted } from './spelling.js';
import type { Pair } from './spelling.js';
import { Traces } from './traces.js';
import type { Row } from './traces.js';

const ZERO = integer(0n);
const MOST = { rows: 320, modulus: 16n, steps: 6 };

/** So many of some items, from all over the list. */
export function spread<T>(items: T[], count: number): T[] {
  const stride = Math.max(1, items.length / count);
  return Array.from(
    { length: Math.min(count, items.length) },
    (_, index) => items[Math.floor(index * stride)] as T,
  );
}

/** The comparisons in some formulas, as they are written. */
function comparisonsIn(formulas: Formula[]): Formula[] {
  const pieces = [...piecesOf(...formulas)] as Formula[];
  return pieces.filter(
    (piece) => piece.kind === 'operation' && !negated(piece) && comparisonOf(piece),
  );
}

export class Observations {
  readonly rows: Row[];
  /** The slots that matter at the loop, and those of them that it changes. */
  readonly slots: Formula[];
  readonly changed: Formula[];
  /** What the claim says, and what keeps a run from a way that none has taken. */
  readonly goals: Formula[];
  /** The comparisons that the program and the claim make, the loop's own first, and their sides. */
  readonly tests: Formula[];
  readonly compared: Pair[];
  private readonly gaps: bigint[];

  constructor(
    readonly traces: Traces,
    readonly loop: number,
  ) {
    const { segments, slots, constants, taken } = traces;
    const all = [...(traces.rows[loop]?.values() ?? [])];
    const size = (row: Row): number => row.reduce((sum, value) => sum + Math.abs(Number(value)), 0);
    const small = all.toSorted((one, other) => size(one) - size(other)).slice(0, MOST.rows);
    this.rows = [...new Set([...spread(small, MOST.rows / 2), ...spread(all, MOST.rows)])];
    const [changed, dead] = [changedBy(loop, segments, slots), deadAt(loop, segments, slots)];
    this.changed = changed.filter((slot) => !dead.includes(slot));
    this.slots = slots.filter((slot) => !changed.includes(slot) || !dead.includes(slot));
    const barriers = segments.flatMap((segment) =>
      segment.from === undefined || taken.has(segment)
        ? []
        : segment.guards.slice(-1).map(opposite),
    );
    const claimed = segments.flatMap(({ goal }) => goal ?? []);
    this.goals = distinct([...claimed, ...barriers].flatMap(conjunctsOf)).filter((goal) =>
      this.isOpen(goal),
    );
    const own = segments.toSorted(
      (one, other) => Number(other.from === loop) - Number(one.from === loop),
    );
    this.tests = distinct(
      comparisonsIn([...own.flatMap(({ guards }) => guards), ...claimed]),
    ).filter((test) => this.isOpen(test));
    this.compared = this.tests.map((test) => operandsIn(test).map(unshifted) as Pair);
    const near = [0n, ...constants].flatMap((n) => [n - 1n, n, n + 1n]);
    this.gaps = [...new Set([...near, ...near.map((n) => -n)])].sort((p, q) => Number(p - q));
  }

  /** Whether a formula speaks of slots and of nothing else. */
  isOpen(formula: Formula): boolean {
    return (
      this.traces.isAboutSlots(formula) &&
      [...piecesOf(formula)].some(({ kind }) => kind === 'lookup' || kind === 'variable')
    );
  }

  holds(formula: Formula, rows = this.rows): boolean {
    return rows.every((row) => this.traces.valueIn(row, formula) !== false);
  }

  holding(formulas: Formula[], rows = this.rows): Formula[] {
    const held = formulas.filter((formula) => this.holds(formula, rows));
    return distinct(held.map(plainly)).filter((formula) => this.isOpen(formula));
  }

  /** The values that a term has in the rows, where it can be computed. */
  column(term: Formula, rows: Row[]): bigint[] {
    return rows
      .map((row) => this.traces.valueIn(row, term))
      .filter((value) => typeof value === 'bigint');
  }

  /** Among the slots and the `extra` terms. A monomial has at most one of the latter. */
  equations(degree: number, extra: Formula[] = [], rows = this.rows): Formula[] {
    const { traces, slots, changed } = this;
    const terms = [...slots.filter((slot) => !changed.includes(slot)), ...changed, ...extra];
    const table = rows.map((row) => terms.map((term) => traces.valueIn(row, term)));
    const whole = table.filter((row): row is Row => !row.includes(undefined));
    return equationsOf(whole, terms, degree, slots.length);
  }

  /** Each two slots of which the loop changes one. */
  couples(): Pair[] {
    const { slots, changed } = this;
    return slots.flatMap((one, index) =>
      slots
        .slice(index + 1)
        .filter((other) => changed.includes(one) || changed.includes(other))
        .map((other): Pair => [one, other]),
    );
  }

  sums(): Formula[] {
    return this.couples().map(sumOf);
  }

  /** What bounds are usually about. */
  pairs(): Pair[] {
    const terms = [...this.slots, ...this.sums()];
    const compared = this.compared.filter((pair) => !pair.some((side) => operandsOf(side, 'mod')));
    return [...compared, ...terms.map((term): Pair => [term, ZERO]), ...this.couples()];
  }

  /** Multiples of two slots that some way round the loop changes alike. */
  slopes(): Pair[] {
    const rounds = spread(this.traces.rounds[this.loop] ?? [], MOST.rows).flat();
    return this.couples().flatMap(([one, other]) => {
      const [xs, ys] = [this.column(one, rounds), this.column(other, rounds)];
      const steps = new Map<string, [bigint, bigint]>();
      for (let index = 0; index < xs.length; index += 2) {
        const [dx, dy] = [xs, ys].map((all) => (all[index + 1] ?? 0n) - (all[index] ?? 0n)) as [
          bigint,
          bigint,
        ];
        const common = gcd([dx, dy]);
        if (dx * dy !== 0n && abs(dx) !== abs(dy))
          steps.set(`${dx / common} ${dy / common}`, [dx / common, dy / common]);
      }
      return [...(steps.size > MOST.steps ? [] : steps.values())].map(([dx, dy]): Pair => {
        const pair: Pair = [scaled(abs(dy), one), scaled(abs(dx), other)];
        return dx * dy > 0n ? pair : [sumOf(pair), ZERO];
      });
    });
  }

  /** Both ways round, with the nearest gaps that the program's constants suggest, or else with the `tightest`. */
  bounds(pairs: Pair[], rows = this.rows, tightest = false): Formula[] {
    const { traces } = this;
    return pairs.flatMap(([one, other]) => {
      const seen = rows.flatMap((row) => {
        const [p, q] = [traces.valueIn(row, one), traces.valueIn(row, other)];
        return typeof p === 'bigint' && typeof q === 'bigint' ? p - q : [];
      });
      const [first = 0n] = seen;
      if (!isLinear(sumOf([one, other])) && seen.every((gap) => gap === first))
        return first < 0n
          ? operation('=', shifted(one, -first), other)
          : operation('=', one, shifted(other, first));
      const within = (pair: Pair, sign: bigint): Formula[] => {
        const widest = seen.reduce(
          (most, gap) => (gap * sign > most ? gap * sign : most),
          (seen[0] ?? -sign) * sign,
        );
        const above = this.gaps.filter((gap) => gap >= widest);
        const near = above.filter(
          (gap) => gap === 0n || gap <= (above[0] as bigint) + (widest === above[0] ? 1n : 2n),
        );
        return (tightest ? [widest] : near).map((gap) => bound(pair, gap));
      };
      const found = [...within([one, other], 1n), ...within([other, one], -1n)];
      const isSigned = (formula: Formula): boolean =>
        [...piecesOf(formula)].some((piece) => piece.kind === 'integer' && piece.value < 0n);
      return traces.language.values === 'nat'
        ? found.filter((formula) => !isSigned(formula))
        : found;
    });
  }

  /** Each modulus by which a term leaves one remainder in all the rows, with that remainder. */
  private residues(term: Formula, rows: Row[]): Pair[] {
    const values = this.column(term, rows);
    const [first = 0n] = values;
    const stride = gcd(values.map((value) => value - first));
    const small = [2n, ...this.traces.constants].filter((n) => n <= MOST.modulus);
    return [...new Set([...small, stride])]
      .filter((n) => n >= 2n && stride > 0n && stride % n === 0n)
      .map((n) => [integer(n), integer(((first % n) + n) % n)]);
  }

  remainders(rows = this.rows): Formula[] {
    const leaving = (term: Formula, [modulus, rest]: Pair): Formula =>
      operation('=', operation('mod', term, modulus), rest);
    const fixed = (term: Formula): Formula[] =>
      this.residues(term, rows).map((residue) => leaving(term, residue));
    const single = new Map(this.changed.map((slot) => [slot, fixed(slot)]));
    const joint = this.couples()
      .filter((couple) => couple.every((slot) => !single.get(slot)?.[0]))
      .flatMap(([one, other]) => {
        const alike = this.residues(operation('-', one, other), rows)
          .filter(([, rest]) => same(rest, ZERO))
          .map(([modulus]) => leaving(one, [modulus, operation('mod', other, modulus)]));
        return alike[0] ? alike : fixed(sumOf([one, other]));
      });
    const varying = this.slots.filter((slot) => new Set(this.column(slot, rows)).size > 2);
    const [moving, steps] = [true, false].map((moves) =>
      varying.filter((slot) => this.changed.includes(slot) === moves),
    ) as [Formula[], Formula[]];
    const multiples = steps.flatMap((step) => moving.map((slot) => leaving(slot, [step, ZERO])));
    return [...[...single.values()].flat(), ...joint, ...multiples];
  }
}
