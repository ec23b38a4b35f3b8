import type { Equivalence } from '../../syntax/source.js';
import type { Planner } from '../claim.js';

export const planEquivalence: Planner<Equivalence> = () => ({
  kind: 'failed',
  message: 'no proof was found',
});
