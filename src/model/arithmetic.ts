import type { Operation } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import { spendOn } from './work.js';

export type Value = bigint | boolean;

type Binary = (left: bigint, right: bigint) => bigint;

/** As in both provers: `div` rounds down, `x div 0 = 0` and `x mod 0 = x`. */
const modulo: Binary = (x, y) => (y === 0n ? x : ((x % y) + y) % y);
const divide: Binary = (x, y) => (y === 0n ? 0n : (x - modulo(x, y)) / y);

/** What each operation of a formula computes. Its arguments must have the right types. */
export function compute(operator: Operation, args: Value[], values: Language['values']): Value {
  const [x, y] = args as [bigint, bigint];
  if (typeof x === 'bigint') spendOn(operator, x, y);
  switch (operator) {
    case '+':
      return x + y;
    case '-':
      return values === 'nat' && x < y ? 0n : x - y;
    case '*':
      return x * y;
    case 'div':
      return divide(x, y);
    case 'mod':
      return modulo(x, y);
    case '^':
      return y < 0n ? 0n : x ** y;
    case '=':
      return x === y;
    case '<=':
      return x <= y;
    case '<':
      return x < y;
    case 'not':
      return !x;
    case 'and':
      return x && y;
    case 'or':
      return x || y;
    case '==>':
      return !x || y;
    case 'if':
      return (x ? args[1] : args[2]) as Value;
  }
}
