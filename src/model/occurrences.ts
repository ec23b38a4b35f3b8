import type { Formula, State } from '../syntax/formula.js';
import type { Form, Language, Premise, Rule } from '../syntax/language.js';
import { walk } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import { cached } from './cached.js';
import { decimal, spend, WORK } from './work.js';

export type Piece = Term | Formula | State;

function childrenOf(piece: Piece): Piece[] {
  switch (piece.kind) {
    case 'apply':
    case 'operation':
    case 'call':
      return piece.args;
    case 'quantified':
      return [piece.body];
    case 'body':
      return [piece.of];
    case 'holds':
      return [piece.state];
    case 'apart':
      return [piece.left, piece.right];
    case 'number':
      return [piece.value];
    case 'lookup':
      return [piece.location, piece.state];
    case 'evaluate':
      return [piece.term, piece.state];
    case 'update':
      return [piece.base, piece.location, piece.value];
    default:
      return [];
  }
}

/** Every term, formula and state inside the given ones, left to right. Programs are not entered. */
export function* piecesOf(...roots: Piece[]): Generator<Piece> {
  const pending = roots.toReversed();
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    spend(WORK.visit);
    yield piece;
    pending.push(...childrenOf(piece).toReversed());
  }
}

/** The pieces of one, unless there are more than so many. */
export function piecesUpTo(most: number, root: Piece): Piece[] | undefined {
  const pieces: Piece[] = [];
  for (const piece of piecesOf(root)) if (pieces.push(piece) > most) return undefined;
  return pieces;
}

const LARGEST = 300_000;

/** A state that is stored again and again from its own values doubles in size each time. */
export function isOvergrown(piece: Piece): boolean {
  return !piecesUpTo(LARGEST, piece);
}

/** Whether no name in some pieces is that of a quantifier. */
export function lacksBoundNames(...roots: Piece[]): boolean {
  return [...piecesOf(...roots)].every(({ kind }) => kind !== 'bound');
}

/** The names of the locations among some pieces, each once. */
export function locationNamesIn(pieces: Iterable<Piece>): string[] {
  return [...new Set([...pieces].flatMap((one) => (one.kind === 'location' ? one.name : [])))];
}

/** The values of the numerals among some pieces. */
export function numeralsIn(pieces: Iterable<Piece>): bigint[] {
  return [...pieces].flatMap((piece) => (piece.kind === 'integer' ? piece.value : []));
}

export type Variable = Extract<Piece, { kind: 'variable' | 'state' }>;

/** The distinct value, truth and state variables, in order of first appearance. */
export function variablesOf(...roots: Piece[]): Variable[] {
  const found = new Map<string, Variable>();
  for (const piece of piecesOf(...roots)) {
    if (piece.kind === 'variable' || piece.kind === 'state') found.set(piece.name, piece);
  }
  return [...found.values()];
}

export function piecesOfPremise(premise: Premise): Piece[] {
  if (premise.kind === 'condition') return [premise.formula];
  const { term, state, result } = premise;
  if (typeof result !== 'string') return [term, state, result];
  return [
    term,
    state,
    ...present(premise.kind === 'runs' ? premise.outcome : undefined),
    { kind: 'state', name: result },
  ];
}

export function present<T>(value: T | undefined): T[] {
  return value === undefined ? [] : [value];
}

export function piecesOfRule({ premises, outcome, next, result }: Rule): Piece[] {
  return [...premises.flatMap(piecesOfPremise), ...present(outcome), ...present(next), result];
}

/** All that the meanings, rules and unfoldings of a form are made of. */
export function piecesOfForm(form: Form): Piece[] {
  if (form.sort !== 'com') return [form.meaning];
  const rules = [...form.rules, ...form.steps, ...present(form.unfoldingWhere)];
  return [...rules.flatMap(piecesOfRule), ...present(form.unfolding)];
}

/** The locations that belong to a language, since its own rules name them. */
export const locationsOwnedBy = cached(({ operators, commands }: Language) =>
  locationNamesIn(piecesOf(...[...operators, ...commands].flatMap(piecesOfForm))),
);

/** Those of a language's locations that the forms of a term can touch, directly or not. */
export function ownLocationsIn(language: Language, term: Term): string[] {
  if (locationsOwnedBy(language).length === 0) return [];
  const forms = new Set([...walk(term)].flatMap((one) => (one.kind === 'apply' ? one.form : [])));
  const names = new Set<string>();
  for (const form of forms) {
    for (const piece of piecesOf(...piecesOfForm(form))) {
      if (piece.kind === 'apply') forms.add(piece.form);
      if (piece.kind === 'location') names.add(piece.name);
    }
  }
  return [...names];
}

function labelOf(piece: Piece): string {
  switch (piece.kind) {
    case 'apply':
      return `${piece.form.sort}.${piece.form.name}`;
    case 'operation':
      return piece.operator;
    case 'call':
      return JSON.stringify(piece.callee.name);
    case 'quantified':
      return piece.quantifier + JSON.stringify(piece.name);
    case 'program':
      return JSON.stringify(piece.program.name);
    case 'procedure':
      return JSON.stringify(piece.procedure.name);
    case 'integer':
      return piece.signal ?? decimal(piece.value);
    case 'truth':
      return String(piece.value);
    default:
      return 'name' in piece ? JSON.stringify(piece.name) : '';
  }
}

/** A text that is equal for two pieces just when they are the same, positions and annotations aside. */
export function keyOf(root: Piece): string {
  let key = '';
  for (const piece of piecesOf(root)) key += `${piece.kind}:${labelOf(piece)} `;
  return key;
}

export function same(left: Piece, right: Piece): boolean {
  return left === right || (left.kind === right.kind && keyOf(left) === keyOf(right));
}

/** One of each, in order of first appearance. */
export function distinct<P extends Piece>(pieces: P[]): P[] {
  return [...new Map(pieces.map((piece) => [keyOf(piece), piece])).values()];
}
