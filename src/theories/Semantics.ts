import type { TheoryPlan } from './theory.js';

export const semantics: TheoryPlan = { module: 'Semantics', imports: ['Syntax'] };
