import { bigStep } from './big-step.js';
import type { TheoryPlan } from './theory.js';

/** The metatheory. Each theory comes after those it imports. */
export const THEORIES: readonly TheoryPlan[] = [
  { module: 'Syntax', imports: [] },
  { module: 'Semantics', imports: ['Syntax'] },
  { module: 'Expressions', imports: ['Semantics'] },
  bigStep,
  { module: 'Equivalence', imports: ['BigStep'] },
  { module: 'Unfolding', imports: ['BigStep'] },
];
