import { variablesOf } from '../model/occurrences.js';
import { integer, operation } from '../syntax/formula.js';
import type { Formula, Operation } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';

/** A lemma that the theory `Hoare` states in these very words, and that proofs instantiate. */
export interface Law {
  name: string;
  variables: string[];
  premises: Formula[];
  conclusion: Formula;
  /** It says only that equal operands give equal results. */
  congruence: boolean;
  /** It is about `^`. */
  power: boolean;
  only?: Language['values'];
}

const variable = (name: string): Formula => ({ kind: 'variable', name, type: 'value' });
const binary =
  (operator: Operation) =>
  (left: Formula, right: Formula): Formula =>
    operation(operator, left, right);

const [a, b, c, d] = [variable('a'), variable('b'), variable('c'), variable('d')];
const [i, j, k] = [variable('i'), variable('j'), variable('k')];
const [zero, one, two] = [integer(0n), integer(1n), integer(2n)];
const [plus, minus, times] = [binary('+'), binary('-'), binary('*')];
const [div, mod, power] = [binary('div'), binary('mod'), binary('^')];
const [eq, le, lt] = [binary('='), binary('<='), binary('<')];
const [and, or] = [binary('and'), binary('or')];

function law(name: string, premises: Formula[], conclusion: Formula, only?: Law['only']): Law {
  const variables = variablesOf(...premises, conclusion).map((found) => found.name);
  const about = { congruence: name.startsWith('same'), power: name.includes('power') };
  return { name: `law_${name}`, variables: variables.sort(), premises, conclusion, ...about, only };
}

export const LAWS = {
  order: law('order', [operation('not', eq(a, b))], or(lt(a, b), lt(b, a))),
  subtraction: law('subtraction', [le(b, a)], eq(plus(minus(a, b), b), a), 'nat'),
  truncation: law('truncation', [le(a, b)], eq(minus(a, b), zero), 'nat'),
  division: law('division', [], eq(a, plus(times(b, div(a, b)), mod(a, b)))),
  remainder: law('remainder', [lt(zero, b)], and(le(zero, mod(a, b)), lt(mod(a, b), b))),
  remainderNegative: law(
    'remainder_negative',
    [lt(b, zero)],
    and(lt(b, mod(a, b)), le(mod(a, b), zero)),
    'int',
  ),
  divisionZero: law('division_zero', [eq(b, zero)], eq(div(a, b), zero)),
  sameQuotient: law('same_quotient', [eq(a, c), eq(b, d)], eq(div(a, b), div(c, d))),
  samePower: law('same_power', [eq(a, b), eq(i, j)], eq(power(a, i), power(b, j))),
  powerZero: law('power_zero', [eq(i, zero)], eq(power(a, i), one)),
  powerOne: law('power_one', [eq(i, one)], eq(power(a, i), a)),
  powerNegative: law('power_negative', [lt(i, zero)], eq(power(a, i), zero), 'int'),
  powerOfZero: law('power_of_zero', [eq(a, zero), lt(zero, i)], eq(power(a, i), zero)),
  powerOfOne: law('power_of_one', [eq(a, one), le(zero, i)], eq(power(a, i), one)),
  powerPositive: law('power_positive', [lt(zero, a), le(zero, i)], lt(zero, power(a, i))),
  powerNonnegative: law('power_nonnegative', [le(zero, a)], le(zero, power(a, i)), 'int'),
  powerExceeds: law('power_exceeds', [lt(one, a), le(zero, i)], lt(i, power(a, i))),
  powerStep: law(
    'power_step',
    [eq(b, a), le(zero, i), eq(j, plus(i, one))],
    eq(power(b, j), times(a, power(a, i))),
  ),
  powerEven: law(
    'power_even',
    [eq(b, times(a, a)), le(zero, i), eq(j, times(two, i))],
    eq(power(a, j), power(b, i)),
  ),
  powerOdd: law(
    'power_odd',
    [eq(b, times(a, a)), le(zero, i), eq(j, plus(times(two, i), one))],
    eq(power(a, j), times(a, power(b, i))),
  ),
  powerSum: law(
    'power_sum',
    [le(zero, i), le(zero, j), eq(k, plus(i, j))],
    eq(power(a, k), times(power(a, i), power(a, j))),
  ),
  powerMonotone: law('power_monotone', [lt(zero, a), le(i, j)], le(power(a, i), power(a, j))),
};

export function lawsOf({ values }: Language): Law[] {
  return Object.values(LAWS).filter(({ only }) => (only ?? values) === values);
}
