import { compute } from '../model/arithmetic.js';
import { decimal, isSmall, spendOn } from '../model/work.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Position } from '../syntax/diagnostic.js';
import type { Arithmetic, Comparison } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';

/** The most digits that a computed number may have. */
export const MAX_DIGITS = 100_000;

export class NumberTooLarge extends InputError {
  constructor(at: Position) {
    super(
      at,
      `this computes a number of more than ${MAX_DIGITS.toLocaleString('en')} digits, ` +
        'which is the most that impgen handles. Check that the loop around it ends.',
    );
  }
}

/** Stands for a value that depends on the start state. Equal keys mean the same symbol. */
export interface Symbolic {
  key: string;
}

/** Truth values are 1 and 0. */
export type Datum = bigint | Symbolic;

export type Binary = Arithmetic | Comparison;

/** How to compute when an operand is symbolic. */
export interface Domain {
  apply(operator: Binary, left: Datum, right: Datum): Datum;
  conditional(test: Symbolic, yes: Datum, no: Datum): Datum;
  /** What is known of a value that is one of the two. */
  join(left: Datum, right: Datum): Datum;
  decide(test: Symbolic): boolean | undefined;
}

export function keyOfDatum(datum: Datum | undefined): string {
  return typeof datum === 'bigint' ? decimal(datum) : String(datum?.key);
}

export function sameDatum(left: Datum | undefined, right: Datum | undefined): boolean {
  if (left === right) return true;
  return typeof left === 'object' && typeof right === 'object' && left.key === right.key;
}

let limits: [bigint, bigint] | undefined;

function limited(value: bigint, at: Position): bigint {
  if (isSmall(value)) return value;
  limits ??= [-(10n ** BigInt(MAX_DIGITS)), 10n ** BigInt(MAX_DIGITS)];
  if (value > limits[0] && value < limits[1]) return value;
  throw new NumberTooLarge(at);
}

/** An operation on numbers, which refuses a result that is too large. */
export function operationOn(
  operator: Binary,
  values: Language['values'],
  at: Position,
): (x: bigint, y: bigint) => bigint {
  const general = (x: bigint, y: bigint): bigint =>
    limited(BigInt(compute(operator, [x, y], values)), at);
  const checked = (result: bigint, x: bigint, y: bigint): bigint => {
    if (isSmall(result) && isSmall(x)) return result;
    spendOn(operator, x, y);
    return limited(result, at);
  };
  // The commonest operations are spelt out because a long run spends its time in them.
  switch (operator) {
    case '+':
      return (x, y) => checked(x + y, x, y);
    case '-':
      return values === 'int'
        ? (x, y) => checked(x - y, x, y)
        : (x, y) => (x > y ? checked(x - y, x, y) : 0n);
    case '*':
      return (x, y) => checked(x * y, x, y);
    case '=':
      return (x, y) => checked(x === y ? 1n : 0n, x, y);
    case '<=':
      return (x, y) => checked(x <= y ? 1n : 0n, x, y);
    case '^':
      return (x, y) => {
        const bits = BigInt((x < 0n ? -x : x).toString(2).length - 1);
        if (bits * y > 4 * MAX_DIGITS) throw new NumberTooLarge(at);
        return general(x, bits === 0n && y > 2n ? 2n - (y % 2n) : y);
      };
    default:
      return general;
  }
}
