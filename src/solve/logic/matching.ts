// Chooses the instances of lemmas and of universal facts: those that speak of the terms at hand.
import { atCall, callsIn, isDecidable } from '../../model/functions.js';
import {
  distinct,
  keyOf,
  lacksBoundNames,
  piecesOf,
  same,
  variablesOf,
} from '../../model/occurrences.js';
import { bodyAt, inFormula } from '../../model/substitute.js';
import { integer, operandsOf, operation, typeOf } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { closedValue } from '../evaluator.js';
import { factOf } from '../proof.js';
import type { Fact } from '../proof.js';
import { rootsFor } from '../witnesses.js';
import type { Lemma, Move } from './deduction.js';
import type { Knowledge } from './knowledge.js';

type Assignment = ReadonlyMap<string, Formula>;

/** A formula with unknowns, and the move that gives one of its instances. */
interface Scheme {
  unknowns: string[];
  body: Formula;
  /** What each unknown is called in the source. */
  names: string[];
  isFact?: true;
  move(fact: Fact, values: Formula[]): Move;
}

const MOST = { ofOne: 8, inAll: 24, assignments: 200, plain: 6, numerals: 200, steps: 2000 };

const unknown = (index: number): Formula => ({
  kind: 'variable',
  name: `?${index}`,
  type: 'value',
});

function headOf(formula: Formula): string | undefined {
  if (formula.kind === 'call') return formula.callee.name;
  if (formula.kind !== 'operation') return undefined;
  const isProduct =
    formula.operator === '*' && formula.args.every(({ kind }) => kind !== 'integer');
  return isProduct || ['div', 'mod', '^'].includes(formula.operator)
    ? ` ${formula.operator}`
    : undefined;
}

/** The terms that linear arithmetic cannot look into. */
function triggersIn(...formulas: Formula[]): Formula[] {
  const pieces = [...piecesOf(...formulas)] as Formula[];
  return distinct(pieces.filter((piece) => headOf(piece) && lacksBoundNames(piece)));
}

/** The variables, and what locations hold. */
export function plainTermsIn(...formulas: Formula[]): Formula[] {
  const pieces = [...piecesOf(...formulas)].filter(
    (piece) => piece.kind === 'variable' || piece.kind === 'lookup' || piece.kind === 'evaluate',
  );
  return distinct(pieces.filter((piece) => typeOf(piece) === 'value' && lacksBoundNames(piece)));
}

/** Small numerals with which a formula about nothing but the unknowns has the `wanted` value, if there are any. */
export function numeralsFor(
  unknowns: string[],
  formula: Formula,
  wanted: boolean,
  language: Language,
): Formula[][] {
  if (variablesOf(formula).some(({ name }) => !unknowns.includes(name))) return [];
  const reach = Math.floor(MOST.numerals ** (1 / unknowns.length));
  const numerals = Array.from({ length: reach }, (_, index) =>
    integer(BigInt(language.values === 'nat' ? index : index % 2 ? (index + 1) / 2 : -index / 2)),
  );
  const all = unknowns.reduce<Formula[][]>(
    (lists) => lists.flatMap((list) => numerals.map((one) => [...list, one])),
    [[]],
  );
  const found = all.find((list) => {
    const values = new Map(unknowns.map((name, index) => [name, list[index] as Formula]));
    return closedValue(inFormula(formula, { values }), language, MOST.steps) === wanted;
  });
  return found ? [found] : [];
}

/** Any instance is sound, so a match only has to be likely. */
function match(pattern: Formula, term: Formula, given: Assignment): Assignment | undefined {
  const known = inFormula(pattern, { values: given });
  const open = plainTermsIn(known).flatMap((one) =>
    one.kind === 'variable' && one.name[0] === '?' ? one.name : [],
  );
  const [name, ...others] = open;
  if (!name)
    return known.kind === 'integer' && term.kind === 'integer' && !same(known, term)
      ? undefined
      : given;
  if (known.kind === 'variable') return new Map(given).set(name, term);
  const alike =
    'args' in known &&
    'args' in term &&
    (known.kind === 'call'
      ? headOf(known) === headOf(term)
      : term.kind === 'operation' && known.operator === term.operator);
  if (alike && (headOf(known) || others.length > 0)) {
    return known.args.reduce<Assignment | undefined>(
      (found, arg, index) => found && match(arg, term.args[index] as Formula, found),
      given,
    );
  }
  const [root] = others.length > 0 || headOf(known) ? [] : rootsFor(name, known, term);
  return root ? new Map(given).set(name, root) : given;
}

function assignmentsOf(
  { unknowns, body, names }: Scheme,
  terms: Formula[],
  plain: Formula[],
): Formula[][] {
  const all = triggersIn(body);
  const patterns = [
    ...all.filter(({ kind }) => kind === 'call'),
    ...all.filter(({ kind }) => kind !== 'call'),
  ];
  const found: Assignment[] = [];
  let tries = 0;
  const extend = (given: Assignment, from: number): void => {
    let matched = false;
    for (const [index, pattern] of patterns.entries()) {
      for (const term of index >= from && given.size < unknowns.length ? terms : []) {
        const next = headOf(term) === headOf(pattern) && match(pattern, term, given);
        if (!next || next.size === given.size || ++tries > MOST.assignments) continue;
        matched = true;
        extend(next, index + 1);
      }
    }
    if (!matched) found.push(given);
  };
  extend(new Map(), 0);
  // A statement about a function that is nowhere in sight is of no use.
  const [called] = callsIn(body);
  if (called && !callsIn(body).some((call) => terms.some((term) => headOf(term) === headOf(call))))
    return [];
  const isNamesake = (value: Formula, index: number): boolean =>
    value.kind === 'variable' && value.name === names[index]?.replace(/'+$/, '');
  const assignments = found.flatMap((given) =>
    unknowns.reduce<Formula[][]>(
      (lists, name, index) => {
        const namesake = plain.filter((one) => isNamesake(one, index));
        const guesses = distinct([...namesake, ...plain, integer(0n)]).slice(0, MOST.plain);
        const options = given.has(name) ? [given.get(name) as Formula] : guesses;
        return lists
          .flatMap((list) => options.map((value) => [...list, value]))
          .slice(0, MOST.assignments);
      },
      [[]],
    ),
  );
  // An induction hypothesis is mostly needed with all but one of its arguments unchanged.
  const kept = (values: Formula[]): number => values.filter(isNamesake).length;
  return assignments.toSorted((one, other) => kept(other) - kept(one));
}

function schemeOfLemma(lemma: Lemma): Scheme {
  const values = new Map(lemma.parameters.map((name, index) => [name, unknown(index)]));
  const whole = lemma.premises.reduceRight(
    (rest, one) => operation('==>', one, rest),
    lemma.conclusion,
  );
  return {
    unknowns: lemma.parameters.map((_, index) => `?${index}`),
    names: lemma.parameters,
    body: inFormula(whole, { values }),
    move: (fact, given) => ({ kind: 'lemma', lemma, values: given, fact, from: [] }),
  };
}

function schemeOfFact(source: Fact): Scheme[] {
  const names: string[] = [];
  let body = source.formula;
  for (; body.kind === 'quantified' && body.quantifier === 'forall';)
    body = bodyAt(body, unknown(names.push(body.name) - 1));
  const move: Scheme['move'] = (fact, values) => ({
    kind: 'instance',
    values,
    fact,
    from: [source],
  });
  return names[0]
    ? [{ unknowns: names.map((_, index) => `?${index}`), names, body, move, isFact: true }]
    : [];
}

/** The terms of some formulas, and those that unfolding their calls so many times would bring. */
function termsAround(formulas: Formula[], depth: number): Formula[] {
  const unfolded = (terms: Formula[], left: number): Formula[] =>
    terms.flatMap((term) => {
      const [base, exponent] = (left > 0 && operandsOf(term, '^')) || [];
      if (base && exponent)
        return [term, operation('^', base, operation('-', exponent, integer(1n)))];
      const rest = term.kind === 'call' ? left - Number(term.callee.recursive) : -1;
      return term.kind === 'call' && rest >= 0
        ? [term, ...unfolded(triggersIn(atCall(term)), rest)]
        : term;
    });
  return distinct(unfolded(triggersIn(...formulas), depth));
}

/** The instances that may bear on a goal: those that are `decidable`, or else the others. */
export function instancesFor(
  goal: Formula,
  knowledge: Knowledge,
  { lemmas, language }: { lemmas: Lemma[]; language: Language },
  { depth, decidable }: { depth: number; decidable: boolean },
): Move[] {
  const { facts, variables, met } = knowledge;
  const formulas = [goal, ...met, ...facts.map(({ formula }) => formula).toReversed()];
  const terms = termsAround(formulas, depth);
  const plain = distinct([...[...variables.keys()].toReversed(), ...plainTermsIn(...formulas)]);
  const schemes = [...facts.flatMap(schemeOfFact), ...lemmas.map(schemeOfLemma).toReversed()];
  const moves = schemes
    .filter(({ body }) => isDecidable(body) === decidable)
    .flatMap((scheme) => {
      const instances = new Map<string, Move>();
      for (const values of [
        ...(scheme.isFact ? numeralsFor(scheme.unknowns, scheme.body, false, language) : []),
        ...assignmentsOf(scheme, terms, plain),
      ]) {
        const by = new Map(scheme.unknowns.map((name, index) => [name, values[index] as Formula]));
        const formula = inFormula(scheme.body, { values: by });
        const move = scheme.move(factOf(formula), values);
        move.from.push(...knowledge.originsOf(values));
        if (!knowledge.find(formula)) instances.set(keyOf(formula), move);
      }
      return [...instances.values()].slice(0, MOST.ofOne);
    });
  return moves.slice(0, MOST.inAll);
}
