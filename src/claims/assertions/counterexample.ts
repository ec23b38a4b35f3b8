import { inClaim } from '../../model/claims.js';
import { present } from '../../model/occurrences.js';
import { about } from '../../model/substitute.js';
import type { Substitution } from '../../model/substitute.js';
import { findModel } from '../../solve/models.js';
import { negation } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Validity } from '../../syntax/source.js';
import type { Head, Verdict } from '../claim.js';
import { refute } from '../counterexamples/index.js';
import type { Instance } from '../counterexamples/index.js';
import { locationsRead, truthIn } from '../counterexamples/truth.js';
import { INITIAL } from '../meaning.js';

const TRIES = 150;

export function refuteAssertion(
  claim: Validity,
  head: Head,
  language: Language,
): Verdict | undefined {
  const instance = (by: Substitution): Instance => {
    const { formula } = inClaim(claim, by);
    return {
      locations: locationsRead(formula),
      fault: (start) =>
        truthIn(start, formula, false, head, language)
          ? { message: 'the assertion is false' }
          : undefined,
    };
  };
  const closed = head.givens.flatMap((one) => (one.kind === 'assertion' ? one.formula : []));
  const failure = [...closed, negation(claim.formula)].map((formula) => about(INITIAL, formula));
  const suspects = present(findModel(failure, language, 1000));
  return refute({ pieces: [claim.formula], instance, stateless: true }, language, {
    tries: TRIES,
    suspects,
    head,
  });
}
