// Finds the invariant by which a run never ends.
import { allowing } from '../../model/work.js';
import type { Language } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { endlessProblemOf } from '../conditions/problem.js';
import { bindingsOf, divergenceOf } from '../meaning.js';
import { Inference } from './index.js';

const ALLOWANCE = 20_000_000;

/** Whether an invariant is soon found by which a command has no result from a state. */
export function neverEnds(command: Term, state: Map<string, bigint>, language: Language): boolean {
  const { at } = command;
  const run = divergenceOf(command, bindingsOf(state, at));
  return !!allowing(ALLOWANCE, () => Inference.of(endlessProblemOf(run, at), language)?.search());
}
