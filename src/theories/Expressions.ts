import type { TheoryPlan } from './theory.js';

export const expressions: TheoryPlan = { module: 'Expressions', imports: ['Semantics'] };
