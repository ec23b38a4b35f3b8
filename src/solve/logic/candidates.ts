// Guesses at a witness for `exists`.
import { distinct, lacksBoundNames, piecesOf, same, variablesOf } from '../../model/occurrences.js';
import { bodyAt } from '../../model/substitute.js';
import { conjunctsOf, integer, operation } from '../../syntax/formula.js';
import type { Formula, Quantified } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { Atoms, comparisonOf } from '../atoms.js';
import {
  Budget,
  combine,
  quotient,
  scale,
  substitute,
  subtract,
  term,
  ZERO,
} from '../polynomial.js';
import type { Polynomial } from '../polynomial.js';
import { witnessesFor } from '../witnesses.js';
import { numeralsFor, plainTermsIn } from './matching.js';

const UNKNOWN = { kind: 'variable', name: '?', type: 'value' } as const;

function equationsIn(formulas: Formula[]): [Formula, Formula][] {
  return formulas.flatMap(conjunctsOf).flatMap((formula) => {
    const { relation, low, high } = comparisonOf(formula) ?? {};
    return relation === 'eq' && low && high ? [[low, high]] : [];
  });
}

/** `whole / part`, if that is a polynomial and `part` has one term. */
function divided(whole: Polynomial, part: Polynomial): Polynomial | undefined {
  const [[monomial, factor] = ['', 0n]] = part;
  let result = ZERO;
  for (const [own, n] of whole) {
    const rest = quotient(own, monomial);
    if (part.size !== 1 || rest === undefined || n % factor !== 0n) return undefined;
    result = combine(1n, result, n / factor, term(rest));
  }
  return result;
}

/** The solutions of the body's equations, once those that are known have been substituted. */
function solutions(body: Formula, known: Formula[]): Formula[] {
  const atoms = new Atoms(false, new Budget(Infinity));
  const unknown = atoms.unknownOf(UNKNOWN) ?? '';
  const gapOf = ([low, high]: Formula[]): Polynomial =>
    subtract(atoms.polynomialOf(high as Formula), atoms.polynomialOf(low as Formula));
  return equationsIn([body]).flatMap((equation) => {
    const forms = [gapOf(equation)];
    for (const sides of equationsIn(known).toReversed()) {
      const [own, other] = atoms.unknownOf(sides[0]) ? sides : [sides[1], sides[0]];
      const name = atoms.unknownOf(own);
      if (name) forms.push(substitute(forms.at(-1) as Polynomial, name, atoms.polynomialOf(other)));
    }
    return forms.flatMap((gap) => {
      const rest = substitute(gap, unknown, ZERO);
      const slope = substitute(subtract(gap, rest), unknown, term(''));
      const root = slope.size > 0 && divided(scale(-1n, rest), slope);
      if (!root) return [];
      const [plus, minus] = atoms.sidesOf(root);
      return same(minus, integer(0n)) ? plus : operation('-', plus, minus);
    });
  });
}

/** The likeliest first. `obtained` are the variables that the deduction has brought in. */
export function candidatesFor(
  goal: Quantified,
  known: Formula[],
  obtained: Formula[],
  language: Language,
): Formula[] {
  let body = bodyAt(goal, UNKNOWN);
  const whole = body;
  while (body.kind === 'quantified') body = body.body;
  const near = witnessesFor([{ name: UNKNOWN.name, sort: 'value' }], [body], language).flatMap(
    (values) => values.get(UNKNOWN.name) ?? [],
  );
  const overwritten = [...piecesOf(whole)].flatMap((piece): Formula[] =>
    piece.kind === 'update'
      ? [{ kind: 'lookup', location: piece.location, state: piece.base }]
      : [],
  );
  const plain = [...obtained.toReversed(), ...plainTermsIn(whole, ...overwritten, ...known)];
  const one = integer(1n);
  const next = plain.flatMap((value) => [operation('+', value, one), operation('-', value, one)]);
  const computed = numeralsFor([UNKNOWN.name], whole, true, language).flat();
  return distinct([...computed, ...solutions(body, known), ...plain, ...near, ...next]).filter(
    (value) =>
      !variablesOf(value).some(({ name }) => name === UNKNOWN.name) && lacksBoundNames(value),
  );
}
