import { steppingCommands } from '../view/steps.js';
import type { TheoryPlan } from './theory.js';

/** Ties total correctness to the small steps, in a language that has them. */
export const termination: TheoryPlan = {
  module: 'Termination',
  imports: ['SmallStep', 'Hoare'],
  view: (shared) => ({ commands: steppingCommands(shared) }),
};
