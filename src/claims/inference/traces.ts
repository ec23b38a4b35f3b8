// Runs a program from many starts, and records the values at its loops.
import { compute } from '../../model/arithmetic.js';
import type { Value } from '../../model/arithmetic.js';
import { keyOf, numeralsIn, piecesOf, same } from '../../model/occurrences.js';
import { spend, WORK } from '../../model/work.js';
import { comparisonOf } from '../../solve/atoms.js';
import { Evaluator, isHuge, Undetermined } from '../../solve/evaluator.js';
import { findModel, modelsOf } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import { Random } from '../../solve/random.js';
import { required } from '../../syntax/diagnostic.js';
import { integer, operation, typeOf } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Segment } from './segments.js';

/** The value of each slot. */
export type Row = bigint[];

type Choices = Map<string, Value>;

type Reader = (row: Row, choices?: Choices) => Value;

/** A way that a run takes, with what it chooses there and the row that it comes to. */
interface Step {
  segment: Segment;
  choices: Choices;
  loop: number;
  row: Row;
  again: boolean;
  /** No other way was open, and it chose nothing. */
  isForced: boolean;
}

const MOST = {
  tries: 600,
  runs: 90,
  steps: 40,
  longRuns: 3,
  longSteps: 400,
  deepSteps: 450_000,
  choices: 12,
  work: 20_000,
};
/** Of the rounds after those of a long run, one in so many is recorded. */
const STRIDE = 293;
/** How many rounds that are all alike are worth a leap, and how many it takes at most. */
const LEAP = { shortest: 32n, longest: 1n << 40n };
const SWEEP = { from: 1n, to: 130n, inputs: 2, steps: 300 };
const LARGEST = 1n << 128n;

function isLarge(row: Row): boolean {
  return row.some((value) => value > LARGEST || value < -LARGEST);
}

export class Traces {
  /** For each loop, the distinct rows that were seen there. */
  readonly rows: Map<string, Row>[];
  /** For each loop, the rows before and after a round. */
  readonly rounds: [Row, Row][][];
  /** The starts of runs that broke the claim. */
  readonly suspects: Model[] = [];
  /** The starts of long runs that were cut off. */
  readonly unfinished: Model[] = [];
  /** The ways whose guards some run has met. */
  readonly taken = new Set<Segment>();
  readonly constants: bigint[];
  private readonly random = new Random();
  /** Makes the first run that was cut off again, for much longer. */
  private longer?: () => void;
  private readonly places: Map<string, number>;
  private readonly readers = new WeakMap<Formula, Reader>();

  constructor(
    readonly segments: Segment[],
    readonly slots: Formula[],
    loops: number,
    readonly language: Language,
  ) {
    this.rows = Array.from({ length: loops }, () => new Map());
    this.rounds = Array.from({ length: loops }, () => []);
    this.places = new Map(slots.map((slot, index) => [keyOf(slot), index]));
    const formulas = segments.flatMap(({ guards, to, goal }) => [
      ...guards,
      ...(to?.values ?? (goal ? [goal] : [])),
    ]);
    this.constants = [...new Set(numeralsIn(piecesOf(...formulas)))];
    const entries = segments.filter(({ from, to }) => from === undefined && to);
    for (const entry of entries) this.runFrom(entry, Math.ceil(MOST.runs / entries.length));
  }

  /** Tries larger inputs, and follows a long run further. False if there is no such run to learn from. */
  deepen(): boolean {
    this.sweep();
    if (!this.suspects[0]) this.longer?.();
    return !!this.longer;
  }

  /** Looks for a run that breaks the claim, with each value in turn for an input that a loop tests. */
  private sweep(): void {
    const tested = [
      ...piecesOf(...this.segments.flatMap(({ to, guards }) => (to?.again ? guards : []))),
    ];
    const entry = this.segments.find(({ from, to }) => from === undefined && to);
    const { guards = [], to } = entry ?? {};
    const inputs = this.slots.filter(
      (slot, place) =>
        to && same(to.values[place] as Formula, slot) && tested.some((piece) => same(piece, slot)),
    );
    for (let value = SWEEP.from; to && value <= SWEEP.to && !this.suspects[0]; value++) {
      for (const input of inputs.slice(0, SWEEP.inputs)) {
        const start = findModel(
          [operation('=', input, integer(value)), ...guards],
          this.language,
          3,
        );
        const row = to.values.map((one) => start?.valueOf(one) as bigint);
        let next: Pick<Step, 'loop' | 'row'> | undefined = { loop: to.loop, row };
        for (let step = 0; start && next && !isLarge(next.row) && step < SWEEP.steps; step++)
          next = this.step(start, next.loop, next.row);
      }
    }
  }

  /** Whether a formula speaks of nothing but slots. */
  isAboutSlots(formula: Formula): boolean {
    return [...piecesOf(formula)].every(
      (piece) =>
        !['lookup', 'variable', 'evaluate', 'holds', 'apart'].includes(piece.kind) ||
        this.places.has(keyOf(piece)),
    );
  }

  /** Nothing, if it takes too long. What is no slot is chosen at random, once for each map of `choices`. */
  valueIn(row: Row, formula: Formula, choices?: Choices): Value | undefined {
    const reader = this.readers.get(formula) ?? this.readerOf(formula);
    this.readers.set(formula, reader);
    try {
      return reader(row, choices);
    } catch (error) {
      if (error instanceof Undetermined) return undefined;
      throw error;
    }
  }

  /** A formula is read in thousands of rows, so its slots are looked up beforehand. */
  private readerOf(formula: Formula): Reader {
    const { values } = this.language;
    if (formula.kind === 'integer' || formula.kind === 'truth') return () => formula.value;
    if (formula.kind === 'call' || formula.kind === 'quantified') {
      const open = (leaf: Formula, row: Row, choices?: Choices): Value =>
        this.valueIn(row, leaf, choices) as Value;
      return (row, choices) =>
        new Evaluator(values, MOST.work, (leaf) => open(leaf, row, choices)).valueOf(formula);
    }
    if (formula.kind !== 'operation') {
      const key = keyOf(formula);
      const place = this.places.get(key);
      if (place !== undefined) return (row) => row[place] as bigint;
      return (_, choices) => {
        const value = choices?.get(key) ?? this.choice(formula);
        choices?.set(key, value);
        return value;
      };
    }
    const { operator } = formula;
    const [first, second, third] = formula.args.map((arg) => this.readerOf(arg)) as [
      Reader,
      Reader,
      Reader,
    ];
    if (operator === 'not') return (row, choices) => !first(row, choices);
    if (operator === 'if')
      return (row, choices) => (first(row, choices) ? second : third)(row, choices);
    return (row, choices) => {
      spend(WORK.visit);
      const operands = [first(row, choices), second(row, choices)];
      if ((operator === '^' || operator === '*') && isHuge(operator, operands))
        throw new Undetermined();
      return compute(operator, operands, values);
    };
  }

  private choice(leaf: Formula): Value {
    const { random, constants, language } = this;
    if (typeOf(leaf) === 'truth') return random.below(2) === 0;
    return random.below(5) === 0 ? 0n : random.number(constants, language.values === 'int');
  }

  private runFrom({ guards, to }: Segment, runs: number): void {
    let [count, long] = [0, 0];
    for (const start of to ? modelsOf(guards, this.language, MOST.tries) : []) {
      const row = to?.values.map((value) => start.valueOf(value) as bigint) ?? [];
      const steps = long < MOST.longRuns ? MOST.longSteps : MOST.steps;
      const taken = this.run(start, to?.loop ?? 0, row, steps);
      if (taken > MOST.steps) long++;
      if (taken === MOST.longSteps) {
        this.unfinished.push(start);
        this.longer ??= () => this.run(start, to?.loop ?? 0, row, MOST.deepSteps);
      }
      // A run that ends at once says little.
      count += taken > 1 ? 1 : 0.2;
      if (count >= runs) return;
    }
  }

  /** Gives the number of steps that were taken. */
  private run(start: Model, first: number, initial: Row, steps: number): number {
    const latest = new Map<number, Row>();
    let [loop, row, again] = [first, initial, false];
    for (let step = 1; step < steps; step++) {
      const before = again && latest.get(loop);
      latest.set(loop, row);
      const next = this.step(start, loop, row);
      if (step < MOST.longSteps || step % STRIDE === 0 || !again || next?.loop !== loop) {
        if (before) this.rounds[loop]?.push([before, row]);
        this.rows[loop]?.set(row.join(), row);
      }
      if (!next) return step;
      const isStill = next.loop === loop && next.row.every((value, slot) => value === row[slot]);
      if (isLarge(next.row) || (isStill && again && next.again && next.isForced)) {
        this.unfinished.push(start);
        return step;
      }
      const landing = again && next.loop === loop && step < MOST.longSteps && this.leap(row, next);
      ({ loop, row, again } = landing ? { loop, row: landing, again: false } : next);
    }
    return steps;
  }

  /** If many rounds will take the same way and add the same to each slot, the row before the last of them. */
  private leap(from: Row, { segment, choices, loop, row: next }: Step): Row | undefined {
    const { guards, to } = segment;
    const after = (rounds: bigint): Row =>
      from.map((value, slot) => value + rounds * ((next[slot] as bigint) - value));
    const at = (row: Row, term: Formula): bigint =>
      (this.valueIn(row, term, choices) ?? 0n) as bigint;
    const addsAlike = (rounds: bigint): boolean => {
      const [row, expected] = [after(rounds), after(rounds + 1n)];
      return !!to?.values.every((value, slot) => at(row, value) === expected[slot]);
    };
    if (!addsAlike(1n)) return undefined;
    const sides = [...piecesOf(...guards, ...(to?.values ?? []))].flatMap(
      (piece) => (piece.kind === 'operation' && comparisonOf(piece)) || [],
    );
    const isAlike = (rounds: bigint): boolean =>
      sides.every(({ low, high }) => {
        const [now, then, last] = [from, next, after(rounds)].map(
          (row) => at(row, high) - at(row, low),
        ) as [bigint, bigint, bigint];
        return last === now + rounds * (then - now) && (now * last > 0n || now === last);
      }) && addsAlike(rounds);
    if (!isAlike(LEAP.shortest) || isAlike(LEAP.longest)) return undefined;
    let [low, high] = [LEAP.shortest, LEAP.longest];
    while (high - low > 1n) {
      const middle = high > 4n * low ? 2n * low : (low + high) / 2n;
      [low, high] = isAlike(middle) ? [middle, high] : [low, middle];
    }
    for (const row of [1n, 2n, low / 3n, low / 2n + 1n, low - 1n].map(after))
      this.rows[loop]?.set(row.join(), row);
    return after(low);
  }

  private step(start: Model, loop: number, row: Row): Step | undefined {
    for (let tries = 0; tries < MOST.choices; tries++) {
      const choices = new Map<string, Value>();
      const valueOf = (formula: Formula): Value | undefined => this.valueIn(row, formula, choices);
      const open = this.segments.filter(
        ({ from, guards, setting }) =>
          from === loop && setting.every(valueOf) && guards.every(valueOf),
      );
      if (
        open.some(({ goal }) => goal && valueOf(goal) === false) &&
        this.suspects.length < MOST.choices
      )
        this.suspects.push(start);
      for (const segment of open) this.taken.add(segment);
      const onwards = open.filter(({ to }) => to);
      if (!onwards[0] && open[0]) return undefined;
      if (!onwards[0]) continue;
      const segment = this.random.pick(onwards);
      const to = required(segment.to, 'a loop');
      const values = to.values.map(valueOf);
      return values.includes(undefined)
        ? undefined
        : { ...to, segment, choices, row: values as Row, isForced: !onwards[1] && !choices.size };
    }
    return undefined;
  }
}
