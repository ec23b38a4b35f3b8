// A run of up to some thousands of rounds is computed by the theory `SmallInterpreter`.
import { proceduresOf } from '../../model/procedures.js';
import { programsOf } from '../../model/programs.js';
import { wordsIn } from '../../model/work.js';
import { isLeaf } from '../../syntax/language.js';
import type { Language } from '../../syntax/language.js';
import type { Run } from '../../syntax/source.js';
import { locationsOf, walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { canExecute } from '../../theories/SmallInterpreter.js';
import { isComputable } from '../../theories/theory.js';
import type { ProofPlan } from '../claim.js';
import { loopsIn, outlineOf } from '../conditions/outline.js';
import type { Certificate } from './cases.js';
import type { Witness } from './execution.js';
import { isLong } from './reflection.js';
import { UNKNOWN } from './symbolic.js';

const MOST_PIECES = 600;
const MOST_WORDS = 64;
const FEW_STEPS = 150;
/**
 * A state is the list of all its updates. So a loop that reads a location which it does not assign
 * looks ever further back, and its time is quadratic.
 */
const MOST_STEPS = { linear: 100_000, quadratic: 25_000 };

function readIn(command: Term): string[] {
  const variables = [...walk(command)].filter((t) => t.kind === 'apply' && isLeaf(t.form, 'loc'));
  return variables.flatMap(locationsOf);
}

/** 1, 2 or 5 times a power of ten. */
function roundedUp(count: number): number {
  const unit = 10 ** Math.floor(Math.log10(count));
  return unit * ([1, 2, 5].find((digit) => digit * unit >= count) ?? 10);
}

/** The proof by the small interpreter, if the run makes no choice and is not too long for it. */
export function interpreted(
  claim: Run,
  certificate: Certificate<Witness>,
  language: Language,
  otherwise?: ProofPlan,
): ProofPlan | undefined {
  const { command } = claim;
  const { locations, start, cases } = certificate;
  const plain =
    isComputable(language) &&
    cases.kind === 'witness' &&
    start.every((datum) => typeof datum === 'bigint' || datum === UNKNOWN);
  if (!plain || [...walk(command)].length > MOST_PIECES || !canExecute(command)) return otherwise;
  const { steps, store } = cases.witness;
  const read = readIn(command);
  const calls = proceduresOf(command).length > 0;
  const isComputed = locations.every(({ name }, slot) => {
    const value = store[slot];
    if (typeof value === 'bigint') return wordsIn(value) <= MOST_WORDS;
    // A call gives its local variables back the values that they had, known or not.
    return !read.includes(name) || calls;
  });
  const looksBack = loopsIn(outlineOf(command, [], language)).some(({ term, assigned }) =>
    readIn(term).some((name) => !assigned?.has(name)),
  );
  // The states of a run with calls hold many updates that nothing overwrites.
  const long =
    isLong(claim, certificate) || (calls && language.values === 'int' && steps > FEW_STEPS);
  // Outside its simplifier, Isabelle's naturals are unary.
  const unary = long && language.values === 'nat';
  if (!isComputed || unary || steps > MOST_STEPS[looksBack ? 'quadratic' : 'linear'])
    return otherwise;
  const fuel = roundedUp(steps + 3);
  return {
    kind: 'proof',
    template: 'runs/interpreted',
    view: { fuel, large: fuel >= 5000, long, calls, programs: programsOf(command) },
    imports: ['SmallInterpreter'],
    permits: long ? ['evaluation'] : [],
    otherwise,
  };
}
