import { keyOf } from '../model/occurrences.js';
import { programsOf } from '../model/programs.js';
import type { Language } from '../syntax/language.js';
import type { Claim } from '../syntax/source.js';
import { fingerprint } from '../view/names.js';

const STAMP = /\bimpgen statement [\da-f]{6}\b/g;

/**
 * A line for a skeleton. It changes with the statement, its programs and the language's name.
 * Hand proofs hold it, so the canonical spelling of a statement must never change.
 */
export function stampOf(stated: string, claim: Claim, language: Language): string {
  const terms = claim.kind === 'equivalence' ? [claim.left, claim.right] : [claim.command];
  const bodies = programsOf(...terms).map(({ body }) => keyOf(body));
  const parts = [language.name, stated.replace(/\s+/g, ' '), ...bodies];
  return `impgen statement ${fingerprint(parts.join('\n'))}`;
}

/** Whether a hand proof was begun for another statement. One with no stamp does not tell. */
export function isOutdated(text: string, stamp: string): boolean {
  return text.match(STAMP)?.includes(stamp) === false;
}
