import { locationsFor } from '../../interpret/flow.js';
import { evaluate, executionOf, explore } from '../../interpret/index.js';
import { piecesOf } from '../../model/occurrences.js';
import { inFormula, inTerm } from '../../model/substitute.js';
import type { Model } from '../../solve/models.js';
import { CURRENT } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Triple } from '../../syntax/source.js';
import type { Assertion, Term } from '../../syntax/term.js';
import { INITIAL } from '../claim.js';
import type { Verdict } from '../claim.js';
import { refute } from '../counterexamples/index.js';
import type { Instance, Start } from '../counterexamples/index.js';
import { describeState } from '../counterexamples/states.js';

const FUEL = 5000;
const TRIES = 150;

/** What goes wrong from a start state, if it meets the precondition. */
function violation(claim: Triple, start: Start, language: Language): string | undefined {
  const { pre, command, post, total } = claim;
  if (!evaluate(language, pre.formula, start)) return undefined;
  const run = executionOf(explore(language, command, start, { fuel: FUEL, reading: 'rules' }));
  const wrong = run.states.find((state) => !evaluate(language, post.formula, state));
  const end = wrong && new Map([...start, ...wrong]);
  if (end)
    return `an execution ends in ${describeState(end) || 'it'}, where the postcondition is false`;
  return total && run.diverges ? 'an execution never ends: a configuration repeats' : undefined;
}

/** Looks for an execution that shows a triple to be false, whatever its annotations say. */
export function refuteTriple(
  claim: Triple,
  language: Language,
  suspects: Model[],
): Verdict | undefined {
  const instance = (terms: ReadonlyMap<string, Term>): Instance => {
    const [pre, post] = [claim.pre, claim.post].map(({ formula, at }) => ({
      formula: inFormula(formula, { terms }),
      at,
    })) as [Assertion, Assertion];
    const command = terms.size > 0 ? inTerm(claim.command, { terms }) : claim.command;
    const read = [...piecesOf(pre.formula, post.formula)].flatMap((piece) =>
      piece.kind === 'location' ? piece.name : [],
    );
    return {
      locations: locationsFor(language, command, read).sort(),
      assumed: inFormula(pre.formula, { states: new Map([[CURRENT.name, INITIAL]]) }),
      fault: (start) => violation({ ...claim, pre, command, post }, start, language),
    };
  };
  const pieces = [claim.pre.formula, claim.command, claim.post.formula];
  return refute({ pieces, instance }, language, { tries: TRIES, suspects });
}
