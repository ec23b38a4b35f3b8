import { keyOf, piecesOf, same } from '../model/occurrences.js';
import { inFormula } from '../model/substitute.js';
import { integer, operandsOf, operation, typeOf } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Atoms } from './atoms.js';
import { LAWS } from './laws.js';
import type { Law } from './laws.js';
import { constantOf, degree, subtract } from './polynomial.js';
import type { Ground } from './proof.js';

/** A law about particular values. */
export interface Instance {
  ground: Ground;
  key: string;
  premises: Formula[];
  conclusion: Formula;
}

/** What is known about the unknowns of some formulas that are not mere variables. */
export interface Theory {
  instances: Instance[];
  /** Tests that decide which instances apply: those that always matter, and those that may. */
  tests: Formula[];
  lateTests: Formula[];
  /** Each division, as its operands. */
  divisions: [Formula, Formula][];
}

const LONGEST_STRIDE = 4n;
const zero = integer(0n);

export function instance(premises: Formula[], conclusion: Formula, ground: Ground): Instance {
  return { ground, premises, conclusion, key: [...premises, conclusion].map(keyOf).join() };
}

export function instanceOf(law: Law, operands: Record<string, Formula>): Instance {
  const by = { values: new Map(Object.entries(operands)) };
  const premises = law.premises.map((premise) => inFormula(premise, by));
  return instance(premises, inFormula(law.conclusion, by), { kind: 'law', law: law.name });
}

function distinctPairs(pairs: [Formula, Formula][]): [Formula, Formula][] {
  return [...new Map(pairs.map((pair) => [pair.map(keyOf).join(), pair])).values()];
}

/** Where two exponents differ by a few, the powers between them link one to the other. */
function withSteppingStones(powers: [Formula, Formula][], atoms: Atoms): [Formula, Formula][] {
  const stones = powers.flatMap(([base, low]) =>
    powers.flatMap(([, high]) => {
      const gap = subtract(atoms.polynomialOf(high), atoms.polynomialOf(low));
      const stride = degree(gap) === 0 && constantOf(gap) <= LONGEST_STRIDE ? constantOf(gap) : 0n;
      return Array.from({ length: Number(stride) - 1 }, (_, index): [Formula, Formula] => [
        base,
        operation('+', low, integer(BigInt(index + 1))),
      ]);
    }),
  );
  return distinctPairs([...powers, ...stones]);
}

type Use = (law: Law, operands: Record<string, Formula>) => void;

function usePowers(powers: [Formula, Formula][], use: Use): void {
  for (const [index, [a, i]] of powers.entries()) {
    for (const law of [
      LAWS.powerZero,
      LAWS.powerOne,
      LAWS.powerNegative,
      LAWS.powerOfZero,
      LAWS.powerOfOne,
      LAWS.powerPositive,
      LAWS.powerNonnegative,
      LAWS.powerExceeds,
    ]) {
      use(law, { a, i });
    }
    for (const [other, [b, j]] of powers.entries()) {
      if (other > index) use(LAWS.samePower, { a, i, b, j });
      if (other !== index) {
        use(LAWS.powerStep, { a, i, b, j });
        for (const law of [LAWS.powerEven, LAWS.powerOdd]) use(law, { a: b, i, b: a, j });
      }
      if (!same(a, b)) continue;
      if (other !== index) use(LAWS.powerMonotone, { a, i, j });
      for (const [third, [c, k]] of powers.entries()) {
        const apart = index <= other && third !== index && third !== other;
        if (apart && same(a, c)) use(LAWS.powerSum, { a, i, j, k });
      }
    }
  }
}

export function theoryOf(formulas: Formula[], atoms: Atoms): Theory {
  const found = [...piecesOf(...formulas)].flatMap((piece) =>
    piece.kind === 'operation' && typeOf(piece) === 'value' && atoms.unknownOf(piece)
      ? [piece]
      : [],
  );
  const all = (...operators: string[]): [Formula, Formula][] =>
    distinctPairs(
      found.flatMap((atom) =>
        operators.flatMap((operator) => [operandsOf(atom, operator) ?? []].filter(isPair)),
      ),
    );
  const theory: Theory = { instances: [], tests: [], lateTests: [], divisions: all('div', 'mod') };
  const { instances, tests, lateTests, divisions } = theory;
  const use: Use = (law, operands) => {
    if (law.only !== (atoms.naturals ? 'int' : 'nat')) instances.push(instanceOf(law, operands));
  };
  for (const atom of found) {
    const [test, yes, no] = atom.operator === 'if' ? atom.args : [];
    if (!test || !yes || !no) continue;
    tests.push(test);
    instances.push(instance([test], operation('=', atom, yes), { kind: 'conditional' }));
    instances.push(
      instance([operation('not', test)], operation('=', atom, no), { kind: 'conditional' }),
    );
  }
  for (const [a, b] of all('-')) {
    tests.push(operation('<=', b, a));
    for (const law of [LAWS.subtraction, LAWS.truncation]) use(law, { a, b });
  }
  for (const [index, [a, b]] of divisions.entries()) {
    tests.push(operation('<', zero, b), operation('<', b, zero));
    for (const law of [LAWS.division, LAWS.remainder, LAWS.remainderNegative, LAWS.divisionZero]) {
      use(law, { a, b });
    }
    for (const [c, d] of divisions.slice(0, index)) use(LAWS.sameQuotient, { a, b, c, d });
  }
  // A literal exponent is a natural number in Isabelle, and the laws are about `pow`.
  const powers = all('^').filter(([, i]) => i.kind !== 'integer' || i.value < 0n);
  usePowers(withSteppingStones(powers, atoms), use);
  for (const [, i] of powers) lateTests.push(operation('<', i, zero), operation('<', zero, i));
  for (const [index, [, i]] of powers.entries()) {
    for (const [, j] of powers.slice(0, index))
      lateTests.push(operation('<', i, j), operation('<', j, i));
  }
  return theory;
}

function isPair(operands: Formula[]): operands is [Formula, Formula] {
  return operands.length === 2;
}
