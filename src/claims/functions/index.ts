import { callsIn, casesOf, equationOf, headOf, isDecidable } from '../../model/functions.js';
import { distinct } from '../../model/occurrences.js';
import { printFormula } from '../../model/print.js';
import { negated } from '../../syntax/formula.js';
import type { Definition, Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { aboutNumbers } from '../conditions/statement.js';
import { countdownOf } from './countdown.js';
import type { Countdown } from './countdown.js';
import { terminationOf } from './measure.js';

/** A function as its template lays it out. */
export interface FunctionPlan extends Definition {
  head: Formula;
  /** Its parameters, as formulas. */
  over: Formula[];
  /** Empty unless it is recursive. */
  measures: Formula[];
  /** That each recursive call lowers them. */
  lemmas: object[];
  /** The tests that decide which calls it makes. */
  tests: Formula[];
  cases: object[];
  countdown?: Countdown;
}

export function planFunction(callee: Definition, language: Language): FunctionPlan {
  const { measures = [], descents = [] } = callee.recursive ? terminationOf(callee, language) : {};
  const head = headOf(callee);
  const all = casesOf(callee);
  const tests = all.flatMap((one) => one.tests).map((test) => negated(test) ?? test);
  return {
    ...callee,
    head,
    over: head.args,
    measures,
    countdown: countdownOf(callee, language),
    lemmas: descents.map(({ call, statement, proof }, index) => ({
      ...aboutNumbers(statement),
      proof,
      at: callee.at,
      suffix: `descent${index + 1}`,
      caption: { opening: 'The call', quoted: printFormula(call), closing: 'lowers the measure' },
    })),
    tests: distinct(tests).filter((test) => callsIn(test).every((call) => call.callee !== callee)),
    cases: isDecidable(head)
      ? all.map(({ tests: own, result }) => ({ tests: own, equation: equationOf(head, result) }))
      : [],
  };
}
