// What the hypotheses of a theorem say, in the forms that proofs use.
import { readsState } from '../model/claims.js';
import { isElementary } from '../model/functions.js';
import { distinct, lacksBoundNames, piecesOf, same } from '../model/occurrences.js';
import { printFormula } from '../model/print.js';
import { about } from '../model/substitute.js';
import { solve } from '../solve/index.js';
import { findModel } from '../solve/models.js';
import { factOf } from '../solve/proof.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { conjunctsOf, CURRENT, negation, operation, truth } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import type { Theorem } from '../syntax/source.js';
import { Symbolic, tidied } from './conditions/symbolic.js';
import { locationsRead } from './counterexamples/truth.js';
import { INITIAL } from './meaning.js';

/** A hypothesis that is a formula. One that reads `CURRENT` holds `always`: in every state. */
export interface GivenFact {
  name: string;
  formula: Formula;
  always: boolean;
  /** The hypothesis that it is drawn from, if that is an equivalence of expressions. */
  from?: { name: string; sort: 'aexp' | 'bexp' };
}

/** `Hgiven`, or `Hgiven1` and so on where there are several. */
export function givenName({ givens }: Pick<Theorem, 'givens'>, index: number): string {
  return givens.length > 1 ? `Hgiven${index + 1}` : 'Hgiven';
}

export function factsGiven(theorem: Pick<Theorem, 'givens'>): GivenFact[] {
  return theorem.givens.flatMap((given, index): GivenFact[] => {
    const name = givenName(theorem, index);
    if (given.kind === 'assertion')
      return [{ name, formula: tidied(given.formula), always: readsState(given.formula) }];
    if (given.kind !== 'equivalence' || given.sort === 'com') return [];
    const [left, right] = [given.left, given.right].map((term) =>
      new Symbolic().value({ kind: 'evaluate', term, state: CURRENT }, {}),
    ) as [Formula, Formula];
    const formula =
      right.kind === 'truth' ? (right.value ? left : negation(left)) : operation('=', left, right);
    return [{ name: `${name}'`, formula, always: true, from: { name, sort: given.sort } }];
  });
}

/** The facts of a theorem's head, as far as they bear on some formulas: at each state that these read. */
export function factsAbout(facts: GivenFact[], formulas: Formula[]): Formula[] {
  const read = [...piecesOf(...formulas)].flatMap((piece) => ('state' in piece ? piece.state : []));
  const closed = read.filter((state) => lacksBoundNames(state));
  const states = distinct(closed);
  const isAliased = [...piecesOf(...formulas)].some(({ kind }) => kind === 'update');
  return facts.flatMap(({ formula, always }) => {
    if (always) return states.map((state) => about(state, formula));
    return formula.kind !== 'apart' || isAliased ? formula : [];
  });
}

/** A warning where it can be seen that nothing meets the hypotheses. */
export function contradictionIn(theorem: Theorem, language: Language): Diagnostic | undefined {
  const { name, givens, at } = theorem;
  const facts = factsGiven(theorem).map(({ formula }) => about(INITIAL, formula));
  const opening = `the hypotheses of ${name} contradict each other, so they prove anything`;
  for (const formula of factsGiven(theorem).flatMap((fact) => conjunctsOf(fact.formula))) {
    const isFixed = [...piecesOf(formula)].every(
      ({ kind }) => !['meta', 'holds', 'variable'].includes(kind),
    );
    const [location] = locationsRead(formula);
    if (!location || !isFixed || !findModel([negation(about(INITIAL, formula))], language))
      continue;
    const cure = `declare \`(${location}: int)\` if a number is meant, or move it into the precondition`;
    return {
      at,
      message: `${opening}: \`${printFormula(formula)}\` is said of every state, and fails in some; ${cure}`,
    };
  }
  if (givens.length === 0 || findModel(facts, language, 1000)) return undefined;
  const isApart = facts.some((fact) => fact.kind === 'apart' && same(fact.left, fact.right));
  const absurd =
    isApart || 'proof' in solve(facts.map(factOf), truth(false), { language, lemmas: [] }, 'quick');
  return absurd ? { at, message: opening } : undefined;
}

/** The hypotheses about parameters alone, as the search for derivations takes them. */
export function guardsGiven(theorem: Pick<Theorem, 'givens'>): { name: string; guard: Formula }[] {
  return factsGiven(theorem).flatMap(({ name, formula, always }) =>
    !always && (isElementary(formula) || formula.kind === 'apart')
      ? [{ name, guard: formula }]
      : [],
  );
}
