// Writes guesses as a person would.
import { keyOf, same } from '../../model/occurrences.js';
import { comparisonOf, opposite } from '../../solve/atoms.js';
import {
  integer,
  mapOperands,
  negated,
  operandsIn,
  operandsOf,
  operation,
  typeOf,
} from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';

export type Pair = [low: Formula, high: Formula];

export function shifted(term: Formula, by: bigint): Formula {
  return by === 0n ? term : operation(by > 0n ? '+' : '-', term, integer(by > 0n ? by : -by));
}

/** Without a `+ 1` or `- 1` at its end. */
export function unshifted(term: Formula): Formula {
  const [base, step] = operandsOf(term, '+') ?? operandsOf(term, '-') ?? [];
  return base && step && same(step, integer(1n)) ? base : term;
}

/** `low <= high + gap`, as a person would write it. */
export function bound([low, high]: Pair, gap: bigint): Formula {
  if (high.kind === 'integer') return operation('<=', low, integer(high.value + gap));
  if (low.kind === 'integer') return operation('<=', integer(low.value - gap), high);
  if (gap === 0n || gap === -1n) return operation(gap === 0n ? '<=' : '<', low, high);
  return gap > 0n
    ? operation('<=', low, operation('+', high, integer(gap)))
    : operation('<=', operation('+', low, integer(-gap)), high);
}

/** `high - low + extra`. */
export function gapOf([low, high]: Pair, extra = 0n): Formula {
  if (high.kind === 'integer') return plainly(operation('-', integer(high.value + extra), low));
  if (low.kind === 'integer') return plainly(shifted(high, extra - low.value));
  return plainly(operation('-', shifted(high, extra), low));
}

export function scaled(factor: bigint, term: Formula): Formula {
  return factor === 1n ? term : operation('*', integer(factor), term);
}

type Summand = [count: bigint, term: Formula];

const ONE = integer(1n);

function summandsOf(sum: Formula, count = 1n): Summand[] {
  if (sum.kind === 'integer') return sum.value === 0n ? [] : [[count * sum.value, ONE]];
  const [factor, multiplied] = operandsOf(sum, '*') ?? [];
  if (factor?.kind === 'integer' && multiplied && !operandsIn(multiplied)[0])
    return [[count * factor.value, multiplied]];
  const [plus, minus] = [operandsOf(sum, '+'), operandsOf(sum, '-')];
  const [left, right] = plus ?? minus ?? [];
  if (!left || !right) return [[count, sum]];
  return [...summandsOf(left, count), ...summandsOf(right, plus ? count : -count)];
}

/** With like terms gathered, and a constant last. Nothing, if no two are alike. */
function gathered(summands: Summand[]): Summand[] | undefined {
  const counts = new Map<string, Summand>();
  for (const [count, term] of summands)
    counts.set(keyOf(term), [count + (counts.get(keyOf(term))?.[0] ?? 0n), term]);
  if (counts.size === summands.length) return undefined;
  return [...counts.values()]
    .filter(([count]) => count !== 0n)
    .sort(([, one], [, other]) => Number(one === ONE) - Number(other === ONE));
}

/** The summands of one sign, without it. */
function sideOf(summands: Summand[], sign: bigint): Formula[] {
  return summands.flatMap(([count, term]) =>
    count * sign < 0n ? [] : term === ONE ? integer(count * sign) : scaled(count * sign, term),
  );
}

export function sumOf([first = integer(0n), ...rest]: Formula[]): Formula {
  return rest.reduce((sum, term) => operation('+', sum, term), first);
}

/** Without what cancels in a sum or across a comparison. It is a guess still, so `-` is taken to undo `+`. */
export function plainly(formula: Formula): Formula {
  const denied = negated(formula);
  const inner = mapOperands(denied ? opposite(denied) : formula, plainly);
  const [left, right] = inner.kind === 'operation' ? inner.args : [];
  if (inner.kind !== 'operation' || !left || !right || typeOf(left) !== 'value') return inner;
  if (comparisonOf(inner)) {
    const gap = gathered([...summandsOf(left), ...summandsOf(right, -1n)]);
    return gap ? { ...inner, args: [sumOf(sideOf(gap, 1n)), sumOf(sideOf(gap, -1n))] } : inner;
  }
  const sum = gathered(summandsOf(inner));
  if (!sum) return inner;
  return sideOf(sum, -1n).reduce(
    (rest, term) => operation('-', rest, term),
    sumOf(sideOf(sum, 1n)),
  );
}
