import type { Formula, State } from '../syntax/formula.js';
import type { Premise } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import { decimal, spend, WORK } from './work.js';

export type Piece = Term | Formula | State;

function childrenOf(piece: Piece): Piece[] {
  switch (piece.kind) {
    case 'apply':
    case 'operation':
      return piece.args;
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
  return [term, state, typeof result === 'string' ? { kind: 'state', name: result } : result];
}

function labelOf(piece: Piece): string {
  switch (piece.kind) {
    case 'apply':
      return `${piece.form.sort}.${piece.form.name}`;
    case 'operation':
      return piece.operator;
    case 'program':
      return JSON.stringify(piece.program.name);
    case 'integer':
      return decimal(piece.value);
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
