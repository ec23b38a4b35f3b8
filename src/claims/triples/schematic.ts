// A triple about any assertion, or with a triple among its hypotheses, is a derived rule of Hoare logic.
import { distinct } from '../../model/occurrences.js';
import { inlined } from '../../model/programs.js';
import { conjunctsOf } from '../../syntax/formula.js';
import type { Theorem, Triple } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import { annotated, loopsOf } from '../inference/loops.js';

export function isSchematic({
  parameters,
  givens,
}: Pick<Theorem, 'parameters' | 'givens'>): boolean {
  return (
    parameters.some(({ sort }) => sort === 'assertion') ||
    (givens.length > 0 && parameters.some(({ sort }) => sort !== 'value'))
  );
}

/** Copies of a rule's command whose loops have, for an invariant, one of the assertions that the rule names. */
export function withNamedInvariants(claim: Triple, { givens }: Pick<Theorem, 'givens'>): Term[] {
  const whole = inlined(claim.command);
  const bare = whole ? loopsOf(whole).map((loop) => !loop.annotations?.invariants[0]) : [];
  if (!whole || !bare.includes(true)) return [];
  const triples = [claim, ...givens.filter((given) => given.kind === 'triple')];
  const named = triples.flatMap(({ pre, post }) => [pre.formula, post.formula]);
  return distinct([...named, ...named.flatMap(conjunctsOf)]).map((invariant) =>
    annotated(whole, (loop) => (bare[loop] ? { invariant } : {})),
  );
}
