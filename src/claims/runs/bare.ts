import { executeWithinLimits } from '../../interpret/index.js';
import { allowing } from '../../model/work.js';
import type { Outcome } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Program, Source, Theorem } from '../../syntax/source.js';
import { NO_HEAD } from '../claim.js';
import { bindingsOf, runOf } from '../meaning.js';

const STEPS = 1_000_000;
const ALLOWANCE = 200_000_000;

function finalState(
  program: Program,
  language: Language,
): [Map<string, bigint>, Outcome?] | undefined {
  const options = { fuel: STEPS, first: true };
  const run = allowing(ALLOWANCE, () =>
    executeWithinLimits(language, program.body, new Map(), options),
  );
  return run?.states[0] && [run.states[0], run.ends[0]];
}

/** A file that is only a command gets the theorem that says in which state it ends, if it does. */
export function withResultTheorem(source: Source): Source {
  const [program] = source.programs;
  const [state, outcome] = (source.bare && program && finalState(program, source.language)) || [];
  if (!program || !state) return source;
  const { at } = program;
  const theorem: Theorem = {
    name: `${program.name}_result`,
    ...NO_HEAD,
    claim: runOf({ kind: 'program', program, at }, [], bindingsOf(state, at), outcome),
    at,
  };
  return { ...source, theorems: [theorem] };
}
