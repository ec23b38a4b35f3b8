// Proofs about quantifiers and parameters that are assertions. They are constructive, so Coq needs no axiom.
import type { Definition, Formula, State } from '../../syntax/formula.js';
import { factOf, factsIn } from '../proof.js';
import type { Fact, Proof } from '../proof.js';

/** An earlier theorem that is about numbers alone. */
export interface Lemma {
  name: string;
  parameters: string[];
  premises: Formula[];
  conclusion: Formula;
}

/** A new fact, from those in `from`. */
export type Move = { fact: Fact; from: Fact[] } &
  /** `path` leads through a conjunction: 1 to the left, 2 to the right. */
  (
    | { kind: 'part'; path: (1 | 2)[] }
    | { kind: 'instance'; values: Formula[] }
    | { kind: 'lemma'; lemma: Lemma; values: Formula[] }
    | { kind: 'obtain'; variable: Formula }
    | { kind: 'unfolded'; callee: Definition }
    /** A negation as an implication, and the conclusion of an implication. */
    | { kind: 'denial' | 'follows' }
    | { kind: 'proved'; proof: Deduction }
  );

/** A way to show the goal. The `facts` of a branch are those that it assumes. */
export type End = { from: Fact[]; branches: (Deduction & { fact?: Fact })[] } &
  /** `tested` is left to the provers' own search, since testing found no counterexample. */
  (
    | { kind: 'known' | 'congruence' | 'computed' | 'tested' | 'both' | 'absurd' | 'cases' }
    | { kind: 'arithmetic'; proof: Proof }
    | { kind: 'suppose'; stripped: boolean }
    | { kind: 'fix' | 'witness'; value: Formula }
    | { kind: 'side'; left: boolean }
    | { kind: 'unfold'; callee: Definition }
    /** The goal is said of an equal state. */
    | { kind: 'rewrite'; before: State; after: State }
  );

export interface Deduction {
  goal: Formula;
  moves: Move[];
  end: End;
  /** The facts from outside that it rests on. */
  uses: Set<Fact>;
}

type Loose<E> = E extends End ? Omit<E, 'from' | 'branches'> & Partial<End> : never;

export function ended(goal: Formula, given: Loose<End>): Deduction {
  const end = { from: [], branches: [], ...given } as End;
  const inner = end.branches.flatMap(({ uses, fact }) => [...uses].filter((used) => used !== fact));
  return { goal, moves: [], end, uses: new Set([...end.from, ...inner]) };
}

/** Puts in front of a deduction those of the moves that it needs. */
export function preceded(moves: Move[], deduction: Deduction): Deduction {
  const uses = new Set(deduction.uses);
  const kept = moves.toReversed().filter((move) => {
    if (!uses.delete(move.fact)) return false;
    for (const used of move.from) uses.add(used);
    return true;
  });
  return { ...deduction, moves: [...kept.toReversed(), ...deduction.moves], uses };
}

/** A deduction and all those inside it. */
function deductionsIn(root: Deduction): Deduction[] {
  const proved = root.moves.flatMap((move) => (move.kind === 'proved' ? move.proof : []));
  return [root, ...[...proved, ...root.end.branches].flatMap(deductionsIn)];
}

/** The facts that a deduction brings in, in the order in which it is written. */
export function factsOf({ moves, end }: Deduction): Fact[] {
  return [
    ...moves.flatMap((move) => [move.fact, ...(move.kind === 'proved' ? factsOf(move.proof) : [])]),
    ...(end.kind === 'arithmetic' ? factsIn(end.proof) : []),
    ...end.branches.flatMap((branch) => [
      ...(branch.fact ? [branch.fact] : []),
      ...factsOf(branch),
    ]),
  ];
}

/** What proofs rest on besides their hypotheses: lemmas by name, and whether states are compared pointwise. */
export function needsOf(proofs: (Proof | undefined)[]): { lemmas: string[]; pointwise: boolean } {
  const all = proofs.flatMap((proof) =>
    proof?.conclusion.kind === 'deduction' ? deductionsIn(proof.conclusion.deduction) : [],
  );
  const moves = all.flatMap((one) => one.moves);
  return {
    lemmas: [...new Set(moves.flatMap((move) => (move.kind === 'lemma' ? move.lemma.name : [])))],
    pointwise: all.some(({ end }) => end.kind === 'rewrite'),
  };
}

export function proved(proof: Deduction): Move {
  return { kind: 'proved', proof, fact: factOf(proof.goal), from: [...proof.uses] };
}
