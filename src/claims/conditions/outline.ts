import { distinct, piecesOf, same } from '../../model/occurrences.js';
import { hasCalls, operandsWithin } from '../../model/procedures.js';
import { argumentsOf, inState, inTerm } from '../../model/substitute.js';
import { CURRENT } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Command, Language } from '../../syntax/language.js';
import type { Theorem } from '../../syntax/source.js';
import { assertedAt, measuresOf } from '../../syntax/term.js';
import type { Annotations, Apply, Assertion, Promises, Term } from '../../syntax/term.js';
import { bodiesIn, operandFor } from '../../theories/Hoare/calls.js';
import { hasLoop, partsOf } from '../../theories/Hoare/demand.js';
import type { Demand } from '../../theories/Hoare/demand.js';
import { derivationOf } from '../../theories/Hoare/derivation.js';
import { specificationOf } from './specification.js';
import type { Specified } from './specification.js';
import { Symbolic } from './symbolic.js';

/** A command with what its proof needs to know of it: a value of the provers' type `acom`. */
export type Outline = Node | Summarised | Unexamined | Asserted | Specified | Called;

export interface Node {
  kind: 'node';
  /** As it is written, which may be the name of a program. */
  written: Term;
  term: Apply;
  demand: Demand;
  /** Its sub-commands, by the names of its form's parameters, and then the bodies that it runs. */
  children: Map<string, Outline>;
  loop?: Loop;
  /** The locations that it may assign, unless that could be any. */
  assigned?: ReadonlySet<string>;
}

export interface Loop extends Annotations {
  /** The locations of the claim that it does not assign. */
  kept: Term[];
}

export interface Summarised {
  kind: 'summarised';
  inner: Node;
  kept: Term[];
  /** Relates `INITIAL` to `RESULT`. */
  relation: Formula;
}

/** Past an assertion nothing is known but that, and what the locations that are `kept` hold. */
export interface Asserted extends Pick<Node, 'written' | 'assigned'> {
  kind: 'asserted';
  assertion: Assertion;
  kept: Term[];
  inner: Outline;
}

/** The body of a procedure, of which only its contract is known. */
export interface Called extends Pick<Node, 'assigned'> {
  kind: 'called';
  term: Term;
  promises: Promises;
}

/** A parameter of the claim. */
export interface Unexamined {
  kind: 'unexamined';
  term: Term;
}

/** The most commands in one triple, with its programs written out. */
export const MOST_COMMANDS = 1000;

export function isTooLong(command: Term): boolean {
  const pending = [command];
  let count = 0;
  for (let term = pending.pop(); term && count <= MOST_COMMANDS; term = pending.pop()) {
    if (term.kind === 'program') pending.push(term.program.body);
    if (term.kind !== 'apply') pending.push(...operandsWithin(term));
    if (term.kind !== 'apply' || term.form.sort !== 'com') continue;
    pending.push(...term.args);
    count++;
  }
  return count > MOST_COMMANDS;
}

/** The locations that every way through a command gives back the values that they had. */
function restoredBy(term: Apply, demand: Demand): string[] {
  const ends = partsOf(demand).flatMap((part) => (part.kind === 'assertion' ? part.state : []));
  const updates = ends.flatMap((end) => [...piecesOf(inState(end, argumentsOf(term)))]);
  return updates.flatMap((piece) => {
    if (piece.kind !== 'update' || piece.location.kind !== 'location') return [];
    const old: Formula = { kind: 'lookup', location: piece.location, state: CURRENT };
    const isOld = (end: State): boolean =>
      same(new Symbolic().read(piece.location, inState(end, argumentsOf(term))), old);
    return ends.every(isOld) ? piece.location.name : [];
  });
}

function assignedBy(term: Apply, demand: Demand, children: Outline[]): Set<string> | undefined {
  const assigned = new Set<string>();
  for (const part of partsOf(demand)) {
    if (part.kind === 'ending' || (part.kind === 'any' && part.chosen && isOpen(part))) return;
    const state = part.kind === 'run' ? part.from : 'state' in part && part.state;
    for (const piece of state ? piecesOf(state) : []) {
      if (piece.kind !== 'update') continue;
      const location = inTerm(piece.location, argumentsOf(term));
      if (location.kind !== 'location') return;
      assigned.add(location.name);
    }
  }
  for (const child of children) {
    if (!('assigned' in child) || !child.assigned) return;
    for (const name of child.assigned) assigned.add(name);
  }
  return assigned;
}

/** Whether a rule leaves a whole state open. */
function isOpen({ binders }: Extract<Demand, { kind: 'any' }>): boolean {
  return binders.some(({ sort }) => sort === 'state');
}

export function keptBy({ assigned }: Pick<Node, 'assigned'>, locations: Term[]): Term[] {
  return locations.filter((term) => term.kind === 'location' && assigned?.has(term.name) === false);
}

/** `locations` are all those of the claim. */
export function outlineOf(
  written: Term,
  locations: Term[],
  language: Language,
  head: Pick<Theorem, 'givens'> = { givens: [] },
): Outline {
  let term = written;
  while (term.kind === 'program' && !term.asserted?.[0]) term = term.program.body;
  const [assertion, ...others] = assertedAt(term);
  if (assertion) {
    const inner = outlineOf({ ...term, asserted: others } as Term, locations, language, head);
    const assigned = 'assigned' in inner ? inner.assigned : undefined;
    return { kind: 'asserted', written, assertion, kept: [], inner, assigned };
  }
  const specified = specificationOf(written, head, language);
  if (specified) return specified;
  const use = term.kind === 'body' && term.of.kind === 'procedure' && term.of.use;
  if (use && use.kind === 'contract')
    return { kind: 'called', term, promises: use, assigned: use.assigned };
  if (use) return outlineOf(use, locations, language, head);
  if (term.kind !== 'apply') return { kind: 'unexamined', term };
  const { demand } = derivationOf(language, term.form as Command);
  const children = new Map<string, Outline>();
  for (const [index, { name, sort }] of term.form.parameters.entries()) {
    const arg = term.args[index];
    if (arg && sort === 'com') children.set(name, outlineOf(arg, locations, language, head));
  }
  for (const body of bodiesIn(demand))
    children.set(
      operandFor(body),
      outlineOf({ ...inTerm(body, argumentsOf(term)), at: term.at }, locations, language, head),
    );
  const assigned = assignedBy(term, demand, [...children.values()]);
  // A recursive call leaves its caller's local variables alone.
  if (hasCalls(language)) for (const name of restoredBy(term, demand)) assigned?.delete(name);
  const loop = hasLoop(demand)
    ? { invariants: [], ...term.annotations, kept: keptBy({ assigned }, locations) }
    : undefined;
  return { kind: 'node', written, term, demand, children, loop, assigned };
}

/** An outline and all those inside it, in source order. */
function outlinesIn(root: Outline): Outline[] {
  const found: Outline[] = [];
  const pending = [root];
  for (let outline = pending.pop(); outline; outline = pending.pop()) {
    found.push(outline);
    if ('inner' in outline) pending.push(outline.inner);
    if (outline.kind === 'node') pending.push(...[...outline.children.values()].reverse());
  }
  return found;
}

export function loopsIn(root: Outline): (Node & { loop: Loop })[] {
  return outlinesIn(root).filter((outline): outline is Node & { loop: Loop } =>
    Boolean(outline.kind === 'node' && outline.loop),
  );
}

/** Says what carries across each assertion: what the loop around it leaves alone, and what its variant reads. */
export function keepAcross(outline: Outline, kept: Term[], measured: Term[] = []): void {
  if (outline.kind === 'asserted') {
    outline.kept = distinct([...kept, ...measured]);
    keepAcross(outline.inner, kept, measured);
  }
  if (outline.kind !== 'node') return;
  const { variant, kept: own = kept } = outline.loop ?? {};
  const read = [...piecesOf(...measuresOf(variant))];
  const all = [
    ...measured,
    ...read.flatMap((piece) => (piece.kind === 'lookup' ? piece.location : [])),
  ];
  for (const child of outline.children.values()) keepAcross(child, own, all);
}

export function callsIn(root: Outline): Called[] {
  return outlinesIn(root).filter((outline) => outline.kind === 'called');
}

function isCalling(outline: Outline): boolean {
  return outline.kind === 'node' && bodiesIn(outline.demand).length > 0;
}

/** Whether an outline needs the theory `RichAnnotations`, or else `HoareRecursion`. */
export function isRich(root: Outline, total: boolean): boolean {
  return outlinesIn(root).some((outline) =>
    outline.kind === 'node'
      ? isCalling(outline) || (total && outline.loop?.variant?.minor[0])
      : outline.kind === 'asserted' || outline.kind === 'specified',
  );
}

/** Whether `as_is` gives this outline. */
export function isPlain(root: Outline): boolean {
  return outlinesIn(root).every(
    (outline) => outline.kind === 'node' && !outline.loop && !isCalling(outline),
  );
}

/** Whether some command in it calls itself, with the same arguments or with new ones. */
export function goesRound(root: Outline): boolean {
  return outlinesIn(root).some(
    (outline) =>
      outline.kind === 'node' &&
      partsOf(outline.demand).some(({ kind }) => kind === 'invariant' || kind === 'ending'),
  );
}
