export type Target = 'coq' | 'isabelle';

export const TARGETS: readonly Target[] = ['coq', 'isabelle'];

/** The only things a proof may rest on: Coq's functional extensionality, and Isabelle's `eval`. */
export type Assumption = 'extensionality' | 'evaluation';
