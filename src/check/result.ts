import type { Annotation } from '../project/types.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Target } from '../view/backend.js';

export type Status = 'proved' | 'open' | 'failed' | 'refuted';

/** One theorem in one prover. This is the form of `results` in `check --json`. */
export interface Result {
  name: string;
  language: string;
  file: string;
  line: number;
  column: number;
  target: Target;
  status: Status;
  axioms: string[];
  /** Empty when there is nothing to say. */
  message: string;
  kind: 'claim' | 'metatheory';
  /** For a refuted claim: whether the prover has confirmed the counterexample. */
  certified?: boolean;
  /** The invariants and variants that were found for the claim's loops, if any were. */
  inferred?: Annotation[];
  /** Where in the generated output the prover complained. */
  generated?: { file: string; line: number };
}

export interface ProverUsed {
  target: Target;
  version: string;
  runner: 'local' | 'docker';
  image?: string;
}

export interface ProverUnavailable {
  target: Target;
  /** Why, and how to get it. */
  reason: string;
  /** It is there, but in a version that cannot audit the theorems. */
  unsupported?: true;
}

export interface CheckOutcome {
  results: Result[];
  provers: ProverUsed[];
  unavailable: ProverUnavailable[];
  /** Coq's warnings, located in generated files and hand proofs. */
  warnings?: Diagnostic[];
  /** Present if the metatheory was not checked, but for what the claims rest on. */
  only?: 'claims';
}

export interface CheckOptions {
  /** The output folder. Hand proofs are read from it, and the cache is kept in it. */
  out: string;
  /** A folder to keep the cache in, in place of `<out>/.impgen/cache`. */
  cache?: string;
  runner: 'auto' | 'local' | 'docker';
  image?: string;
  /** The time limit of each claim, in seconds. */
  timeout: number;
  jobs: number;
  /** Leaves the metatheory aside, but for what the claims import. Their audit covers what they use. */
  only?: 'claims';
  /** Has Coq compile each theory in a run of its own, as `make` would. */
  fileByFile?: boolean;
  /** Stops every prover and container. */
  signal?: AbortSignal;
  onProgress?: (message: string) => void;
  /** Gets each claim's result as soon as it is known, unless the cache knows its whole language. */
  onVerdict?: (result: Result) => void;
}
