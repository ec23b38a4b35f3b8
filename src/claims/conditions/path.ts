// A way through a command, and what must hold at some point of it.
import { isDecidable } from '../../model/functions.js';
import { negated, operandsOf, stateNamed } from '../../syntax/formula.js';
import type { Formula, Outcome, State } from '../../syntax/formula.js';
import type { Assertion, Term } from '../../syntax/term.js';
import type { Binder } from '../../view/forms.js';
import type { Called, Loop, Node } from './outline.js';
import type { Specified } from './specification.js';
import { Symbolic } from './symbolic.js';

export type Role =
  | 'entry'
  | 'preserved'
  | 'nonnegative'
  | 'decreases'
  | 'post'
  | 'asserted'
  /** What a contract asks of a call. */
  | 'requires'
  | 'recursion'
  /** The hypotheses about a command say what its outline does. It is no matter of arithmetic. */
  | 'specified'
  /** The postcondition `false` of a claim that diverges. */
  | 'endless'
  /** A command of which nothing is known ends. */
  | 'ends'
  /** A command does not end with a signal that is not allowed there. */
  | 'signal'
  | 'summary';

/** One way through a command, as far as some point. */
export interface Path {
  start: State;
  hypotheses: Formula[];
  /** The states and values met so far, named as Coq's tactic `conditions` names them. */
  binders: Binder[];
  symbolic: Symbolic;
  /** The loops whose invariants are among the hypotheses, each with the state that it is about and that in which it began. */
  loops: { node: Node; loop: Loop; state: State; start: State }[];
  /** The latest assertion, unless a loop was entered after it. */
  cut?: { assertion: Assertion; state: State };
  /** The latest call of which only the contract is known. */
  called?: Called;
  /** The commands after which the path went on from any state, since nothing is known of them. */
  gaps: Gap[];
  /** The signal with which it must not end, where it does. */
  outcome?: Outcome;
}

export interface Gap {
  term: Term;
  /** How many of the path's loops came before it. */
  after: number;
}

export interface Condition extends Path {
  role: Role;
  /** What the user wrote that the condition is about. */
  subject: Assertion;
  goal: Formula;
  /** The state in which the subject is evaluated. */
  state: State;
  /** For a round of a loop, the state in which it began. */
  before?: State;
  specified?: Specified;
}

/** What the provers make of a hypothesis: its conjuncts, with no double negation. */
function hypothesesOf(formula: Formula): Formula[] {
  const inner = negated(formula);
  const twice = inner && negated(inner);
  if (twice && isDecidable(twice)) return hypothesesOf(twice);
  if (formula.kind === 'truth' && formula.value) return [];
  return operandsOf(formula, 'and')?.flatMap(hypothesesOf) ?? [formula];
}

export function assuming(path: Path, ...formulas: Formula[]): Path {
  return { ...path, hypotheses: [...path.hypotheses, ...formulas.flatMap(hypothesesOf)] };
}

export function binding(path: Path, sort: Binder['sort']): [name: string, path: Path] {
  const stem = sort === 'state' ? 'st' : 'val';
  const name = `${stem}${path.binders.filter((other) => other.name.startsWith(stem)).length}`;
  return [name, { ...path, binders: [...path.binders, { name, sort }] }];
}

export function skipping(path: Path, term: Term): Path {
  return { ...path, gaps: [...path.gaps, { term, after: path.loops.length }] };
}

export function framed(path: Path, state: State, kept: Loop['kept'], before: State): Path {
  if (state.kind === 'update') return framed(path, state.base, kept, before);
  if (state.kind !== 'state') return path;
  return { ...path, symbolic: path.symbolic.framing(state.name, { kept, before }) };
}

/** Goes on in a new state, of which it is known only that it agrees with `before` where it is `kept`. */
export function leaping(path: Path, before: State, kept: Term[] = []): [State, Path] {
  const [name, bound] = binding(path, 'state');
  return [stateNamed(name), framed(bound, stateNamed(name), kept, before)];
}
