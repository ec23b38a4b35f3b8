import { locationsFor } from '../../interpret/flow.js';
import { execute } from '../../interpret/index.js';
import { inClaim, piecesOfClaim } from '../../model/claims.js';
import { isDecidable } from '../../model/functions.js';
import { inlined } from '../../model/programs.js';
import { commandsUsedBy, statements } from '../../model/shape.js';
import { about } from '../../model/substitute.js';
import type { Substitution } from '../../model/substitute.js';
import type { Model } from '../../solve/models.js';
import type { Language } from '../../syntax/language.js';
import type { Triple } from '../../syntax/source.js';
import { walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import type { Fault, Head, Verdict } from '../claim.js';
import { refute } from '../counterexamples/index.js';
import type { Instance, Start } from '../counterexamples/index.js';
import { describeSignal, describeState } from '../counterexamples/states.js';
import { locationsRead, truthIn } from '../counterexamples/truth.js';
import { neverEnds } from '../inference/endless.js';
import { loopsOf } from '../inference/loops.js';
import { INITIAL, postconditionOf, postconditionsOf } from '../meaning.js';

/** How hard a counterexample is looked for: the fuel of a run, the starts at random, and the suspects. */
const PURSUITS = {
  usual: { fuel: 5000, tries: 150, suspects: Infinity },
  /** The first suspect is known to lead to one. */
  certain: { fuel: 5_000_000, tries: 0, suspects: 1 },
  /** The suspects may never end, although no configuration repeats. */
  endless: { fuel: 5000, tries: 0, suspects: 3 },
};

export type Pursuit = keyof typeof PURSUITS;

/** Whether a run that has come to a loop cannot block any more. */
function flowsOn(command: Term): boolean {
  const parts = statements(inlined(command) ?? command);
  const forms = parts
    .slice(
      Math.max(
        0,
        parts.findIndex((part) => loopsOf(part)[0]),
      ),
    )
    .flatMap((part) => [...walk(part)])
    .flatMap((term) => (term.kind === 'apply' && term.form.sort === 'com' ? term.form : []));
  return forms
    .flatMap((form) => [form, ...commandsUsedBy(form)])
    .every(({ blocking }) => !blocking);
}

/** What goes wrong from a start state, if it meets the precondition. */
function violation(
  claim: Triple,
  start: Start,
  language: Language,
  pursuit: Pursuit,
  head?: Head,
): Fault | undefined {
  const { pre, command, total } = claim;
  // That a quantifier holds takes a proof, so it is asked last.
  const isAllowed = (): boolean => truthIn(start, pre.formula, true, head, language);
  if (isDecidable(pre.formula) && !isAllowed()) return undefined;
  const { fuel } = PURSUITS[pursuit];
  const run = execute(language, command, start, { fuel, reading: 'rules' });
  for (const [index, state] of run.states.entries()) {
    const outcome = run.ends[index];
    const post = postconditionOf(claim, outcome);
    if (post && !truthIn(state, post.formula, false, head, language)) continue;
    const end = `ends ${describeSignal(outcome)}in ${describeState(new Map([...start, ...state])) || 'it'}`;
    const message = `an execution ${end}, ${post ? 'where the postcondition is false' : `and the triple has no \`on ${outcome?.signal}\``}`;
    return isAllowed() ? { message, end: { state, outcome } } : undefined;
  }
  if (total && run.diverges && isAllowed())
    return { message: 'an execution never ends: a configuration repeats' };
  const runsOn = pursuit === 'endless' && !run.exhaustive && flowsOn(command);
  return runsOn && neverEnds(command, start, language) && isAllowed()
    ? { message: 'no execution ends: an invariant keeps its loop going' }
    : undefined;
}

/** Looks for an execution that shows a triple to be false, whatever its annotations say. */
export function refuteTriple(
  claim: Triple,
  language: Language,
  suspects: Model[],
  head?: Head,
  pursuit: Pursuit = 'usual',
): Verdict | undefined {
  const instance = (by: Substitution): Instance => {
    const filled = inClaim(claim, by);
    const read = locationsRead(filled.pre.formula, ...postconditionsOf(filled));
    return {
      locations: locationsFor(language, filled.command, read).sort(),
      assumed: about(INITIAL, filled.pre.formula),
      fault: (start) => violation(filled, start, language, pursuit, head),
    };
  };
  return refute({ pieces: piecesOfClaim(claim), instance }, language, {
    tries: PURSUITS[pursuit].tries,
    suspects: suspects.slice(0, PURSUITS[pursuit].suspects),
    head,
  });
}
