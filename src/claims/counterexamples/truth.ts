// Whether an assertion holds in a state that is known.
import { evaluate } from '../../interpret/index.js';
import { isDecidable, isElementary } from '../../model/functions.js';
import { locationNamesIn, piecesOf } from '../../model/occurrences.js';
import { closedValue } from '../../solve/evaluator.js';
import { solve } from '../../solve/index.js';
import { integer, operation } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Head } from '../claim.js';
import { Symbolic } from '../conditions/symbolic.js';
import type { Start } from './index.js';

export function locationsRead(...formulas: Formula[]): string[] {
  return locationNamesIn(piecesOf(...formulas));
}

/** An assertion with numerals for the locations that it reads. */
export function closedIn(
  values: ReadonlyMap<string, bigint>,
  formula: Formula,
  { at }: Language,
): Formula {
  const state = locationsRead(formula).reduce<State>(
    (base, name) => ({
      kind: 'update',
      base,
      location: { kind: 'location', name, at },
      value: integer(values.get(name) ?? 0n),
    }),
    { kind: 'zero' },
  );
  return new Symbolic().in(state, formula);
}

/** Whether an assertion is certain to have the `wanted` value. Of a quantifier, only a proof makes that so. */
export function truthIn(
  state: Start,
  formula: Formula,
  wanted: boolean,
  head: Head | undefined,
  language: Language,
): boolean {
  if (isElementary(formula)) return evaluate(language, formula, state) === wanted;
  const closed = closedIn(state, formula, language);
  if (closedValue(closed, language) !== wanted) return false;
  if (isDecidable(closed)) return true;
  const goal = wanted ? closed : operation('not', closed);
  return 'proof' in solve([], goal, { language, lemmas: head?.lemmas ?? [] }, 'quick');
}
