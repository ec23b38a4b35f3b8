import { bigStep } from './big-step.js';
import { compiler } from './compiler/index.js';
import { equivalence } from './congruence.js';
import { interpreter } from './interpreter.js';
import { rounds } from './loops.js';
import { smallStep } from './small-step.js';
import { decisions, divergence, reflection } from './runs/theories.js';
import type { TheoryPlan } from './theory.js';
import { hoare, termination } from './triples/theory.js';
import { unfolding } from './unfolding.js';

/** The metatheory. Each theory comes after those it imports. */
export const THEORIES: readonly TheoryPlan[] = [
  { module: 'Syntax', imports: [] },
  { module: 'Semantics', imports: ['Syntax'] },
  { module: 'Expressions', imports: ['Semantics'] },
  bigStep,
  rounds,
  equivalence,
  unfolding,
  smallStep,
  interpreter,
  compiler,
  decisions,
  reflection,
  divergence,
  hoare,
  termination,
];
