import type { TheoryPlan } from './theory.js';

export const syntax: TheoryPlan = { module: 'Syntax', imports: [] };
