import type { Piece } from '../model/occurrences.js';
import type { Substitution } from '../model/substitute.js';
import type { Proof } from '../solve/index.js';
import { needsOf } from '../solve/logic/deduction.js';
import type { Lemma } from '../solve/logic/deduction.js';
import type { Position } from '../syntax/diagnostic.js';
import type { Formula, Outcome } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import type { Claim, Procedure, Theorem } from '../syntax/source.js';
import type { Apply, Promises, Term } from '../syntax/term.js';
import type { Assumption } from '../view/backend.js';

/** What was found for a loop. Several terms are a lexicographic variant. */
export interface Inferred {
  loop: Apply;
  invariant?: Formula;
  variant?: Formula[];
}

export type ClaimPlan = ProofPlan | Verdict;

/** A finished proof or, for a claim `by hand`, a skeleton. */
export interface ProofPlan {
  kind: 'proof';
  /**
   * The template that writes the theorem, after any lemmas of its own. It gets `view`, the
   * language's view and the fields of `ClaimView`, and wraps its proof in `parts/theorem`.
   */
  template: string;
  view: object;
  /** The theories that the statement and the proof need. */
  imports: string[];
  permits: Assumption[];
  /** The names of the earlier claims of the source that the proof uses. */
  uses?: string[];
  /** Claims that are proved first, as lemmas of this one. Each is named by a suffix. */
  parts?: PlannedTheorem[];
  /** What it has besides the claims, which may name further locations. */
  mentions?: Piece[];
  /** The annotations that it uses and the source does not have. */
  inferred?: Inferred[];
  /** Some step is left to the provers, with no proof of it found. */
  hopeful?: boolean;
  /** The proof for a source that has a use of its own for a name in one of those theories. */
  otherwise?: ProofPlan;
}

/** A claim that no prover is asked about. */
export interface Verdict {
  kind: 'refuted' | 'failed';
  message: string;
  /** Where the cause is, if not at the theorem. */
  at?: Position;
  counterexample?: Counterexample;
  /** The proof that a refuted claim is false, by which a prover confirms the counterexample. */
  certificate?: PlannedTheorem;
}

export const TRY_BY_HAND = 'Add "by hand" to get a skeleton to fill.';

/** What goes wrong. With an `end`, it is that some execution, of that `side` if there are two, ends so. */
export interface Fault {
  message: string;
  end?: { state: ReadonlyMap<string, bigint>; outcome?: Outcome };
  side?: 'left' | 'right';
}

export interface Counterexample extends Fault {
  by: Substitution;
  start: ReadonlyMap<string, bigint>;
}

export interface PlannedTheorem {
  theorem: Theorem;
  plan: ClaimPlan;
}

/** What stands before a claim, as far as a counterexample must respect it. */
export interface Head extends Pick<Theorem, 'parameters' | 'givens'> {
  /** The earlier theorems that it may use. */
  lemmas: Lemma[];
  /** Whether a claim with no parameters is proved. */
  isProved(claim: Claim): boolean;
}

export interface Task extends Theorem, Head {
  /** It is a part of another claim's proof, so no annotation was written for it. */
  auxiliary?: boolean;
  functions: { name: string; measures: Formula[] }[];
  contracts?: (procedure: Procedure) => Promises | undefined;
  /** Those of the contracts that are proved by now. A part of a proof may use no other. */
  established?: Task['contracts'];
  /** For a contract, the locations that its body must be seen to leave as they are. */
  keeps?: Term[];
  /** The proof of a claim that this one needs. It may be hopeful. */
  planPart(part: Part): PlannedTheorem | undefined;
}

export type Part = Pick<Theorem, 'name' | 'claim'> &
  Partial<Pick<Theorem, 'parameters' | 'givens'>>;

export function isSure(part: PlannedTheorem | undefined): part is PlannedTheorem {
  return part?.plan.kind === 'proof' && !part.plan.hopeful;
}

export type Planner<C> = (claim: C, task: Task, language: Language) => ClaimPlan;

export const NO_HEAD = {
  parameters: [],
  givens: [],
  disproves: false,
  byHand: false,
  without: [],
  contract: undefined,
  keeps: undefined,
};

/** Proves a divergence from an invariant that it guesses, or that is among the hints. */
export type Guesser = (hints?: Formula[]) => ProofPlan | undefined;

/** What a plan with these proofs in it rests on. */
export function needsFor(
  proofs: (Proof | undefined)[],
): Pick<ProofPlan, 'imports' | 'permits' | 'uses'> {
  const { lemmas, pointwise } = needsOf(proofs);
  const deduces = proofs.some((proof) => proof?.conclusion.kind === 'deduction');
  return {
    imports: deduces ? ['FirstOrder'] : [],
    permits: pointwise ? ['extensionality'] : [],
    uses: lemmas,
  };
}

/** A plan and those of its parts. */
export function plansIn(plan: ProofPlan): ProofPlan[] {
  return [plan, ...(plan.parts ?? []).flatMap((part) => plansIn(part.plan as ProofPlan))];
}
