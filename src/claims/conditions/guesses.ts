import { expand } from '../../model/meaning.js';
import { keyOf, piecesOf } from '../../model/occurrences.js';
import { inlined } from '../../model/programs.js';
import { CURRENT, integer, negation, operation, truth } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { sortOf, walk } from '../../syntax/term.js';
import type { Apply, Term } from '../../syntax/term.js';
import { loopsIn, outlineOf } from './outline.js';

const MOST = { loops: 3, invariants: 80 };
const [ZERO, ONE, TWO] = [integer(0n), integer(1n), integer(2n)];

/** Likely reasons why a loop's guard stays as it is, alone and then with the sign of a variable. */
function invariantsFor(loop: Apply, { values }: Language): Formula[] {
  const guards = loop.args
    .filter((term) => sortOf(term) === 'bexp')
    .map((term) => expand({ kind: 'evaluate', term, state: CURRENT }, values));
  const orders = [...piecesOf(...guards)].flatMap((piece) => {
    const compares = piece.kind === 'operation' && ['=', '<=', '<'].includes(piece.operator);
    const [left, right] = compares ? piece.args : [];
    if (!left || !right) return [];
    const odd = operation('=', operation('mod', operation('+', left, right), TWO), ONE);
    return [operation('<', left, right), operation('<', right, left), odd];
  });
  const signs = [...walk(loop)].flatMap((location) => {
    if (location.kind !== 'location') return [];
    const value: Formula = { kind: 'lookup', location, state: CURRENT };
    return [operation('<=', ZERO, value), operation('<=', value, ZERO)];
  });
  const single = [truth(true), ...guards, ...guards.map(negation), ...orders];
  const paired = signs.flatMap((sign) => single.slice(1).map((one) => operation('and', one, sign)));
  const distinct = new Map([...single, ...paired].map((formula) => [keyOf(formula), formula]));
  return [...distinct.values()].slice(0, MOST.invariants);
}

/** Copies of a command, each with a guess at an invariant that keeps one of its loops going. */
export function* withGuessedInvariants(
  command: Term,
  language: Language,
  hints: Formula[],
): Generator<Term> {
  const whole = inlined(command);
  if (!whole) return;
  for (const { term: loop } of loopsIn(outlineOf(whole, [], language)).slice(0, MOST.loops)) {
    for (const formula of [...invariantsFor(loop, language), ...hints]) {
      const annotations = { invariants: [{ formula, at: loop.at }] };
      const annotate = (term: Term): Term => {
        if (term === loop) return { ...loop, annotations };
        return term.kind === 'apply' ? { ...term, args: term.args.map(annotate) } : term;
      };
      yield annotate(whole);
    }
  }
}
