// A function whose one test says how many calls are still to come is a recursion on that number.
import {
  atCall,
  callsIn,
  casesOf,
  headOf,
  isDecidable,
  isElementary,
} from '../../model/functions.js';
import { distinct, same } from '../../model/occurrences.js';
import { comparisonOf } from '../../solve/atoms.js';
import { attempt, EFFORT } from '../../solve/attempt.js';
import { factOf, isLinear } from '../../solve/proof.js';
import { integer, operation } from '../../syntax/formula.js';
import type { Call, Definition, Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';

export interface Countdown {
  /** How many calls are to come, before a call and in it. */
  before: Formula;
  after: Formula;
  /** Its value when none is to come, and otherwise. */
  base: Formula;
  step: Formula;
  /** Whether the first of its two cases is the base. */
  stopsFirst: boolean;
}

/** The numbers that a comparison may count down to its failure. */
function gapsOf(test: Formula): Formula[] {
  const { low, high } = comparisonOf(test) ?? {};
  if (!low || !high) return [];
  const minus = (one: Formula, other: Formula): Formula =>
    same(other, integer(0n)) ? one : operation('-', one, other);
  return [minus(high, low), minus(low, high), minus(operation('+', high, integer(1n)), low)];
}

export function countdownOf(callee: Definition, language: Language): Countdown | undefined {
  const own = (formula: Formula): Call[] =>
    callsIn(formula).filter((call) => call.callee === callee);
  const cases = casesOf(callee);
  const [base, step] = cases.toSorted(
    (one, other) => own(one.result).length - own(other.result).length,
  );
  if (cases.length !== 2 || !base || !step || !isDecidable(headOf(callee))) return undefined;
  const [test, ...more] = step.tests;
  if (!test || more[0] || own(base.result)[0]) return undefined;
  const follows = (given: Formula[], goal: Formula): boolean =>
    [...given, goal].every((one) => isLinear(one) && isElementary(one)) &&
    'proof' in attempt(given.map(factOf), goal, language, EFFORT.quick);
  for (const before of gapsOf(test)) {
    const [after, other] = distinct(own(step.result).map((call) => atCall(call, before)));
    const counts =
      after &&
      !other &&
      follows(base.tests, operation('<=', before, integer(0n))) &&
      follows([test], operation('<', integer(0n), before)) &&
      follows([test], operation('=', before, operation('+', after, integer(1n))));
    if (counts)
      return { before, after, base: base.result, step: step.result, stopsFirst: base === cases[0] };
  }
  return undefined;
}
