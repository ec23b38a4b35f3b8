import { expand } from '../model/meaning.js';
import { distinct, keyOf, piecesOf, variablesOf } from '../model/occurrences.js';
import { inFormula } from '../model/substitute.js';
import { spend, WORK } from '../model/work.js';
import { integer, operation, truth, typeOf } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';

/** A value or a truth value to be found. */
interface Unknown {
  name: string;
  sort: string;
}

/** `count` times a product of factors. */
interface Summand {
  count: bigint;
  factors: Formula[];
}

const MOST_WITNESSES = 400;
const LONGEST_PERIOD = 12n;

function mentions(formula: Formula, name: string): boolean {
  return variablesOf(formula).some((variable) => variable.name === name);
}

function negated(summands: Summand[]): Summand[] {
  return summands.map(({ count, factors }) => ({ count: -count, factors }));
}

function summandsOf(formula: Formula): Summand[] {
  if (formula.kind === 'integer') return [{ count: formula.value, factors: [] }];
  if (formula.kind !== 'operation' || !['+', '-', '*', 'div'].includes(formula.operator)) {
    return [{ count: 1n, factors: [formula] }];
  }
  const [left = [], right = []] = formula.args.map(summandsOf);
  if (formula.operator === 'div') {
    return [{ count: 1n, factors: [operation('div', sum(left), sum(right))] }];
  }
  if (formula.operator === '+') return [...left, ...right];
  if (formula.operator === '-') return [...left, ...negated(right)];
  spend(WORK.build * left.length * right.length);
  return left.flatMap((one) =>
    right.map((other) => ({
      count: one.count * other.count,
      factors: [...one.factors, ...other.factors],
    })),
  );
}

/** Collects like terms. It subtracts last, which matters for naturals. */
function sum(summands: Summand[]): Formula {
  const collected = new Map<string, Summand>();
  for (const { count, factors } of summands) {
    const key = factors.map(keyOf).sort().join();
    collected.set(key, { count: count + (collected.get(key)?.count ?? 0n), factors });
  }
  const products = (sign: bigint): Formula[] =>
    [...collected.values()]
      .filter(({ count }) => count * sign > 0n)
      .map(({ count, factors }) =>
        count === sign && factors.length > 0 ? factors : [integer(count * sign), ...factors],
      )
      .map((factors) => factors.reduce((left, right) => operation('*', left, right)));
  const [first = integer(0n), ...added] = products(1n);
  const total = added.reduce((left, right) => operation('+', left, right), first);
  return products(-1n).reduce((left, right) => operation('-', left, right), total);
}

/** About where a sum is 0, as a function of all its variables but `name`. */
function rootsOf(summands: Summand[], name: string): Formula[] {
  const varies = (factor: Formula): boolean => mentions(factor, name);
  const varying = summands.filter(({ factors }) => factors.some(varies));
  const constant = summands.filter((summand) => !varying.includes(summand));
  const [lead] = varying;
  const unknown = lead?.factors.find(varies);
  if (!lead || !unknown) return [];
  if (lead.count < 0n) return rootsOf(negated(summands), name);
  const slope = sum(
    varying.map(({ count, factors }) => ({ count, factors: factors.filter((f) => !varies(f)) })),
  );
  const target = sum(negated(constant));
  const unit = slope.kind === 'integer' && slope.value === 1n;
  const root = unit ? target : operation('div', target, slope);
  if (unknown.kind !== 'operation') return [root];
  const [, divisor] = unknown.args;
  const wanted = unknown.operator === 'div' && divisor ? operation('*', root, divisor) : root;
  return unknown.args
    .filter((arg) => typeOf(arg) === 'value')
    .flatMap((arg) => rootsOf(summandsOf(operation('-', arg, wanted)), name));
}

/** About the values of a variable at which two terms are equal. */
export function rootsFor(name: string, left: Formula, right: Formula): Formula[] {
  return rootsOf(summandsOf(operation('-', left, right)), name);
}

/** The values at and around which the truth of some comparison changes. */
function candidatesFor({ name, sort }: Unknown, conditions: Formula[]): Formula[] {
  if (sort === 'truth') return [truth(true), truth(false)];
  const roots: Formula[] = [];
  let period = 1n;
  for (const piece of piecesOf(...conditions)) {
    if (piece.kind !== 'operation' || !mentions(piece, name)) continue;
    const [left, right] = piece.args;
    if (!left || !right || typeOf(left) === 'truth') continue;
    if (typeOf(piece) === 'truth') roots.push(...rootsFor(name, left, right));
    else if (piece.operator === 'mod' && right.kind === 'integer' && right.value > 1n) {
      period = period * right.value > LONGEST_PERIOD ? LONGEST_PERIOD : period * right.value;
    }
  }
  const offsets = Array.from({ length: Number(period) }, (_, index) => BigInt(index + 1));
  const found = [0n, ...offsets.flatMap((offset) => [offset, -offset])].flatMap((count) =>
    [...roots, integer(0n)].map((root) => sum([...summandsOf(root), { count, factors: [] }])),
  );
  return distinct(found);
}

/** Guesses at values of the unknowns that meet the conditions, the likeliest first. */
export function witnessesFor(
  [unknown, ...others]: Unknown[],
  conditions: Formula[],
  language: Language,
): Map<string, Formula>[] {
  if (!unknown) return [new Map<string, Formula>()];
  const expanded = conditions.map((condition) => expand(condition, language.values));
  const witnesses: Map<string, Formula>[] = [];
  for (const candidate of candidatesFor(unknown, expanded)) {
    if (witnesses.length > MOST_WITNESSES) break;
    if (mentions(candidate, unknown.name)) continue;
    const chosen = { values: new Map([[unknown.name, candidate]]) };
    const left = expanded.map((condition) => inFormula(condition, chosen));
    for (const values of witnessesFor(others, left, language)) {
      const value = inFormula(candidate, { values });
      const tidy = typeOf(value) === 'value' ? sum(summandsOf(value)) : value;
      witnesses.push(new Map([[unknown.name, tidy], ...values]));
    }
  }
  return witnesses;
}
