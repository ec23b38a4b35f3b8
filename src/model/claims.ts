// What claims are made of, and claims with something in place of their parameters.
import type { Formula } from '../syntax/formula.js';
import type { Binding, Claim, Theorem } from '../syntax/source.js';
import { annotationsOf, walk } from '../syntax/term.js';
import type { Assertion, Term } from '../syntax/term.js';
import { piecesOf } from './occurrences.js';
import type { Piece } from './occurrences.js';
import { programsOf } from './programs.js';
import { inFormula, inTerm } from './substitute.js';
import type { Substitution } from './substitute.js';

export function phrasesOf(claim: Claim): Term[] {
  if (claim.kind === 'assertion') return [];
  return claim.kind === 'equivalence' ? [claim.left, claim.right] : [claim.command];
}

export function annotationsIn(command: Term): Formula[] {
  return [...walk(command)].flatMap(annotationsOf);
}

/** The terms and formulas that a claim states. */
export function piecesOfClaim(claim: Claim): Piece[] {
  switch (claim.kind) {
    case 'assertion':
      return [claim.formula];
    case 'equivalence':
      return [claim.left, claim.right];
    case 'run':
      return [
        claim.command,
        ...[...claim.start, ...claim.gives].flatMap(({ location, value }) => [location, value]),
      ];
    case 'triple': {
      const posts = [claim.post, ...claim.signalled.map(({ post }) => post)];
      return [claim.pre.formula, claim.command, ...posts.map(({ formula }) => formula)];
    }
  }
}

/** Every piece of a theorem's claim, its hypotheses and their annotations. Programs are not entered. */
export function* piecesOfTheorem({
  givens,
  claim,
}: Pick<Theorem, 'givens' | 'claim'>): Generator<Piece> {
  yield* withAnnotations([...givens, claim].flatMap(piecesOfClaim));
}

/** The names of the locations that a theorem speaks of, those of its programs included. */
export function locationsOfTheorem(theorem: Pick<Theorem, 'givens' | 'claim'>): Set<string> {
  const programs = programsOf(...[...theorem.givens, theorem.claim].flatMap(phrasesOf));
  const pieces = [
    ...piecesOfTheorem(theorem),
    ...withAnnotations(programs.map(({ body }) => body)),
  ];
  return new Set(pieces.flatMap((piece) => (piece.kind === 'location' ? piece.name : [])));
}

export function* withAnnotations(roots: Piece[]): Generator<Piece> {
  for (const root of roots) {
    for (const piece of piecesOf(root)) {
      yield piece;
      if (piece.kind === 'apply' || piece.kind === 'meta' || piece.kind === 'program')
        for (const formula of annotationsOf(piece)) yield* piecesOf(formula);
    }
  }
}

/** Whether an assertion speaks of a state, and so is claimed or assumed of every one. */
export function readsState(formula: Formula): boolean {
  return [...piecesOf(formula)].some(({ kind }) => kind === 'state');
}

export function inClaim<C extends Claim>(claim: C, by: Substitution): C;
export function inClaim(claim: Claim, by: Substitution): Claim {
  if (!by.terms?.size && !by.values?.size && !by.assertions?.size) return claim;
  const assertion = <A extends Assertion>(one: A): A => ({
    ...one,
    formula: inFormula(one.formula, by),
  });
  const bindings = (some: Binding[]): Binding[] =>
    some.map(({ location, value }) => ({
      location: inTerm(location, by),
      value: inFormula(value, by),
    }));
  switch (claim.kind) {
    case 'assertion':
      return assertion(claim);
    case 'equivalence':
      return { ...claim, left: inTerm(claim.left, by), right: inTerm(claim.right, by) };
    case 'run': {
      const [start, gives] = [bindings(claim.start), bindings(claim.gives)];
      return { ...claim, command: inTerm(claim.command, by), start, gives };
    }
    case 'triple':
      return {
        ...claim,
        pre: assertion(claim.pre),
        command: inTerm(claim.command, by),
        post: assertion(claim.post),
        signalled: claim.signalled.map((one) => ({ ...one, post: assertion(one.post) })),
      };
  }
}
