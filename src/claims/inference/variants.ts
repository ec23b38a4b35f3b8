// Guesses at the variant of a loop: terms that went down, one or another, in all the rounds that are known.
import { BUILT_IN } from '../../model/functions.js';
import { distinct, keyOf } from '../../model/occurrences.js';
import { spend } from '../../model/work.js';
import { opposite } from '../../solve/atoms.js';
import { add, Budget, constant, gcd, term, textOf } from '../../solve/polynomial.js';
import { solve } from '../../solve/simplex.js';
import { required } from '../../syntax/diagnostic.js';
import { integer, operandsOf, operation, truth } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import { Observations, spread } from './observations.js';
import { gapOf, plainly, scaled, shifted, sumOf } from './spelling.js';
import type { Pair } from './spelling.js';
import type { Row } from './traces.js';

export type Round = [before: Row, after: Row];

const MOST = { rounds: 200, terms: 4, tests: 6, factor: 1000n };
const ZERO = integer(0n);

/** A term with its value before and after each round. */
interface Measure {
  term: Formula;
  values: [bigint, bigint][];
}

function falls({ values }: Measure, round: number): boolean {
  const [before = 0n, after = 0n] = values[round] ?? [];
  return after < before && before >= 0n;
}

function dropIn({ values }: Measure, round: number): bigint {
  const [before = 0n, after = 0n] = values[round] ?? [];
  return before - after;
}

function builtIn(name: string, ...args: Formula[]): Formula {
  return { kind: 'call', callee: required(BUILT_IN.get(name), name), args };
}

export class Variants {
  private readonly rounds: Round[];
  private readonly measures = new Map<Formula, Measure>();
  private readonly barred = new Set<string>();
  private readonly phases: Formula[];
  /** The slots and the gaps of the tests. */
  private readonly basic: Formula[];
  /** The terms to choose from, the simplest first. */
  private readonly pools: Formula[][];

  constructor(private readonly seen: Observations) {
    const { changed, compared, tests, traces, loop } = seen;
    this.rounds = spread(traces.rounds[loop] ?? [], MOST.rounds);
    const gaps = (pairs: Pair[], extra = 0n): Formula[] =>
      pairs.flatMap(([one, other]) => [gapOf([one, other], extra), gapOf([other, one], extra)]);
    const signs = changed.map((slot): Pair => [ZERO, slot]);
    this.basic = distinct([...changed, ...gaps(compared)]);
    const wider = gaps([...compared, ...signs], 1n);
    const sums = this.basic.flatMap((one, index) =>
      this.basic.slice(index + 1).map((other) => plainly(sumOf([one, other]))),
    );
    const sided = tests.flatMap((test) => {
      const sides = operandsOf(test, '=');
      return sides ? [test, operation('<', ...sides)] : test;
    });
    this.phases = sided.slice(0, MOST.tests).flatMap((test) => [test, opposite(test)].map(plainly));
    const extremes = [
      ...[...changed, ...compared.map((pair) => gapOf(pair))].map((term) => builtIn('abs', term)),
      ...seen.couples().flatMap((couple) => ['min', 'max'].map((name) => builtIn(name, ...couple))),
    ];
    const pieces = [integer(1n), ...wider].flatMap((term) =>
      this.phases.map((phase) => operation('if', phase, term, ZERO)),
    );
    this.pools = [
      [...this.basic, ...wider, ...gaps([...signs, ...seen.couples()])],
      sums,
      [...extremes, ...extremes.map((term) => shifted(term, 1n)), ...pieces],
    ].map(distinct);
  }

  /** A round in which the last guess may not go down. */
  learn(round: Round): void {
    this.rounds.push(round);
  }

  /** For a guess that could be neither proved nor faulted. */
  bar(term: Formula): void {
    this.barred.add(keyOf(term));
  }

  next(): Formula[] | undefined {
    const { pools } = this;
    const among = (count: number): Measure[] =>
      pools.slice(0, count).flatMap((pool) => pool.map((term) => this.measure(term)));
    const simple = [among(1), among(2)].map((measures) => this.ranking(() => measures));
    const [shortest] = simple.filter((one) => !!one).sort((p, q) => p.length - q.length);
    return (
      shortest ??
      this.ranking((open) => [...among(2), ...this.weighed(open, [truth(true)])]) ??
      this.ranking(() => among(3)) ??
      this.ranking((open) => [...among(3), ...this.weighed(open, this.phases)])
    );
  }

  private measure(term: Formula): Measure {
    const measure = this.measures.get(term) ?? { term, values: [] };
    this.measures.set(term, measure);
    const valueIn = (row: Row): bigint => (this.seen.traces.valueIn(row, term) ?? 0n) as bigint;
    for (const [before, after] of this.rounds.slice(measure.values.length))
      measure.values.push([valueIn(before), valueIn(after)]);
    return measure;
  }

  /** Each term is the one that falls in most of the rounds that are left, and grows in none of them. */
  private ranking(choice: (open: number[]) => Measure[]): Formula[] | undefined {
    const terms: Formula[] = [];
    let open = [...this.rounds.keys()];
    do {
      let best: { term: Formula; left: number[] } | undefined;
      for (const measure of choice(open)) {
        spend(open.length);
        if (open.some((round) => dropIn(measure, round) < 0n)) continue;
        const left = open.filter((round) => !falls(measure, round));
        const isBetter = left.length < (best?.left.length ?? Math.max(1, open.length));
        if (isBetter && !this.barred.has(keyOf(measure.term))) best = { term: measure.term, left };
      }
      if (!best || terms.push(best.term) > MOST.terms) return undefined;
      open = best.left;
    } while (open.length > 0);
    return terms;
  }

  /** For each phase, a sum of multiples of what is not negative there, which falls there and grows nowhere. */
  private weighed(open: number[], phases: Formula[]): Measure[] {
    const { traces } = this.seen;
    return phases.flatMap((phase) => {
      const inside = open.filter((round) => traces.valueIn(this.rounds[round]?.[0] ?? [], phase));
      const parts = this.basic
        .map((term) => this.measure(term))
        .filter(({ values }) => inside.every((round) => (values[round]?.[0] ?? 0n) >= 0n));
      const names = parts.map((_, index) => String.fromCharCode(0x100 + index));
      const falling = open.map((round) =>
        parts.reduce(
          (sum, part, index) => add(sum, term(names[index] as string, dropIn(part, round))),
          constant(inside.includes(round) ? -1n : 0n),
        ),
      );
      const rows = [...new Map(falling.map((row) => [textOf(row), row])).values()];
      const found = solve([...names.map((name) => term(name)), ...rows], new Budget(Infinity));
      if (!inside.length || !('point' in found)) return [];
      const weights = names.map((name) => found.point.numerators.get(name) ?? 0n);
      const common = gcd(weights);
      if (weights.some((weight) => weight > MOST.factor * common)) return [];
      const summands = parts.flatMap((part, index) =>
        weights[index] ? scaled(weights[index] / common, part.term) : [],
      );
      return this.measure(plainly(sumOf(summands)));
    });
  }
}
