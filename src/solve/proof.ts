import { piecesOf, same } from '../model/occurrences.js';
import { operandsOf, typeOf } from '../syntax/formula.js';
import type { Definition, Formula } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import { comparisonOf } from './atoms.js';
import type { Comparison } from './atoms.js';
import type { Deduction } from './logic/deduction.js';

/** A hypothesis or a step. Those that a finished proof keeps are named last of all. */
export interface Fact {
  name: string;
  formula: Formula;
  /** It is too plain to be stated: the law that needs it gets it by computing. */
  evident?: boolean;
}

/** A value that is not negative. */
export type Factor =
  /** A `bare` one is its fact as it stands: `0 <= high`. */
  | ({ kind: 'gap'; fact: Fact; bare: boolean } & Comparison)
  | { kind: 'square'; low: Formula; high: Formula }
  | { kind: 'natural'; formula: Formula };

export interface Product {
  coefficient: bigint;
  factors: Factor[];
  /** It is no news to linear arithmetic. */
  linear: boolean;
}

/** `coefficient * monomial * (high - low)`, which is 0 because `fact` equates the two sides. */
export interface Multiple {
  fact: Fact;
  coefficient: bigint;
  monomial?: Formula;
  low: Formula;
  high: Formula;
  reversed: boolean;
}

export interface Multiples {
  multiples: Multiple[];
  /** One of the multiples for each equation, and each direction in which it is used. */
  equations: Multiple[];
}

/** How a proof ends. `from` are the facts that this last step uses. */
export type Conclusion = { from: Fact[] } & (
  | { kind: 'logic' | 'linear' }
  /** The products, the multiples and `excess` add up to -1. `gaps` are the distinct factors. */
  | ({ kind: 'certificate'; products: Product[]; excess?: bigint; gaps: Factor[] } & Multiples)
  /** The multiples add up to `scale` times the gap of the equation that is to be proved. */
  | ({ kind: 'combination'; scale: bigint } & Multiples)
  /** With nothing in `from`, the cases are a test and its denial. */
  | { kind: 'cases'; cases: { fact: Fact; proof: Proof }[] }
  | { kind: 'deduction'; deduction: Deduction }
);

/** `conditional` gives the value of an `if` from its condition. A law with a `callee` is one of its cases. */
export type Ground =
  | { kind: 'logic' | 'conditional' | 'linear' | 'congruence' | 'computed' }
  | { kind: 'law'; law: string; callee?: Definition };

export type Step = { fact: Fact } & ((Ground & { from: Fact[] }) | { kind: 'proof'; proof: Proof });

/** With `suppose`, which denies the goal, the rest of the proof is of `False`. */
export interface Proof {
  /** It is `stripped` if the goal is its negation. */
  suppose?: Fact & { stripped: boolean };
  steps: Step[];
  conclusion: Conclusion;
  /** The facts from outside that it rests on. */
  uses: Set<Fact>;
}

export function factOf(formula: Formula): Fact {
  return { name: '', formula };
}

export function concluded(conclusion: Conclusion): Proof {
  const uses = new Set(conclusion.from);
  for (const { fact, proof } of conclusion.kind === 'cases' ? conclusion.cases : []) {
    for (const used of proof.uses) if (used !== fact) uses.add(used);
  }
  return { steps: [], conclusion, uses };
}

/** Puts in front of a proof those of the steps that it needs. */
export function after(steps: Step[], proof: Proof): Proof {
  const uses = new Set(proof.uses);
  const kept = steps.toReversed().filter((step) => {
    if (!uses.delete(step.fact)) return false;
    for (const used of step.kind === 'proof' ? step.proof.uses : step.from) uses.add(used);
    return true;
  });
  return { ...proof, steps: [...kept.toReversed(), ...proof.steps], uses };
}

/** A proof and all those inside it. */
function proofsIn(proof: Proof): Proof[] {
  const { steps, conclusion } = proof;
  const inner = [...steps, ...(conclusion.kind === 'cases' ? conclusion.cases : [])];
  return [proof, ...inner.flatMap((part) => ('proof' in part ? proofsIn(part.proof) : []))];
}

/** The facts that a proof brings in, in the order in which it is written. */
export function factsIn({ suppose, steps, conclusion }: Proof): Fact[] {
  const inner = [...steps, ...(conclusion.kind === 'cases' ? conclusion.cases : [])];
  return [
    ...(suppose ? [suppose] : []),
    ...inner.flatMap((part) => [part.fact, ...('proof' in part ? factsIn(part.proof) : [])]),
  ];
}

/** Whether both provers' linear arithmetic reads a formula as it is. */
export function isLinear(formula: Formula): boolean {
  return [...piecesOf(formula)].every((piece) => {
    if (['quantified', 'holds', 'apart'].includes(piece.kind)) return false;
    if (piece.kind === 'evaluate' || piece.kind === 'call') return typeOf(piece) === 'value';
    if (piece.kind !== 'operation') return piece.kind !== 'variable' || piece.type === 'value';
    if (piece.operator === '*') return piece.args.some(({ kind }) => kind === 'integer');
    const compared = operandsOf(piece, '=');
    if (compared) return typeOf(compared[0]) === 'value';
    return !['div', 'mod', '^', 'if'].includes(piece.operator);
  });
}

function isEvident(formula: Formula): boolean {
  const { low, high, relation } = comparisonOf(formula) ?? {};
  if (!low || !high) return false;
  return (
    (relation === 'eq' && same(low, high)) || (low.kind === 'integer' && high.kind === 'integer')
  );
}

/** Drops the steps such as `2 = 2` that only meet the premise of a law. */
export function dropEvident(root: Proof): void {
  const proofs = proofsIn(root);
  const steps = proofs.flatMap((proof) => proof.steps);
  const cited = new Set([
    ...proofs.flatMap(({ conclusion }) => conclusion.from),
    ...steps.flatMap((step) => (step.kind === 'law' || step.kind === 'proof' ? [] : step.from)),
  ]);
  for (const { fact } of steps) fact.evident = !cited.has(fact) && isEvident(fact.formula);
  for (const proof of proofs) proof.steps = proof.steps.filter(({ fact }) => !fact.evident);
}

const MOST_LINEAR_CASES = 12;

/** A proof that the provers' linear arithmetic would find for itself is left to them. */
export function shortened(proof: Proof, goal: Formula): Proof {
  const easy = addsUp(proof) && formulasOf(proof, goal).every(isLinear);
  return easy ? concluded({ kind: 'linear', from: [...proof.uses] }) : proof;
}

/** Whether linear arithmetic finds a proof once the products in it are multiplied out. */
export function isByRing(proof: Proof, goal: Formula, { values }: Language): boolean {
  const others = ['div', 'mod', '^', 'if', ...(values === 'nat' ? ['-'] : [])];
  const pieces = [...piecesOf(...formulasOf(proof, goal))];
  const steps = proofsIn(proof).flatMap((part) => part.steps);
  return (
    addsUp(proof) &&
    steps.every(({ kind }) => kind === 'proof' || kind === 'logic') &&
    pieces.every((piece) => piece.kind !== 'operation' || !others.includes(piece.operator))
  );
}

function formulasOf(proof: Proof, goal: Formula): Formula[] {
  return [goal, ...[...proof.uses, ...factsIn(proof)].map(({ formula }) => formula)];
}

/** Whether a proof only adds up multiples of its facts, in a few cases. */
function addsUp(proof: Proof): boolean {
  const parts = proofsIn(proof).map(({ conclusion }) => conclusion);
  const isAboutCalls = (step: Step): boolean =>
    step.kind === 'law' ? !!step.callee : step.kind === 'congruence' || step.kind === 'computed';
  return (
    !proofsIn(proof).some(({ steps }) => steps.some(isAboutCalls)) &&
    parts.filter(({ kind }) => kind === 'cases').length <= MOST_LINEAR_CASES &&
    parts.every((part) => part.kind !== 'cases' || part.from.length > 0) &&
    parts.every((part) => part.kind !== 'certificate' || isSum(part)) &&
    parts.every((part) => part.kind !== 'combination' || isSum({ ...part, products: [] }))
  );
}

function isSum({ products, multiples }: { products: Product[]; multiples: Multiple[] }): boolean {
  return products.every(({ linear }) => linear) && multiples.every(({ monomial }) => !monomial);
}
