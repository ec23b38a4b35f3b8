import { NODES } from './Reflection.js';
import type { TheoryPlan } from './theory.js';

export const divergence: TheoryPlan = {
  module: 'Divergence',
  imports: ['Reflection'],
  onDemand: true,
  view: () => NODES,
};
