// What the hypotheses of a theorem say of a command.
import { same } from '../../model/occurrences.js';
import { about } from '../../model/substitute.js';
import { chain, OK, operation, truth } from '../../syntax/formula.js';
import type { Formula, Outcome } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Theorem, Triple } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import { givenName } from '../givens.js';
import { postconditionOf, RESULT } from '../meaning.js';
import { aboutInitial, tidied } from './symbolic.js';

/** A triple among the hypotheses. `through` is one that says that its command is equivalent to ours. */
interface Source {
  name: string;
  triple: Triple;
  through?: { name: string; reversed: boolean };
}

export interface Specified {
  kind: 'specified';
  term: Term;
  sources: Source[];
  /** Where it always ends, said of `INITIAL`. */
  ends: Formula;
  /** For each outcome, what relates `INITIAL` to `RESULT`. */
  relations: { outcome: Outcome; relation: Formula }[];
}

function sourcesOf(term: Term, theorem: Pick<Theorem, 'givens'>): Source[] {
  const triplesAbout = (command: Term): Source[] =>
    theorem.givens.flatMap((triple, index) =>
      triple.kind === 'triple' && same(triple.command, command)
        ? [{ name: givenName(theorem, index), triple }]
        : [],
    );
  const borrowed = theorem.givens.flatMap((given, index) => {
    if (given.kind !== 'equivalence' || same(given.left, term) === same(given.right, term))
      return [];
    const through = { name: givenName(theorem, index), reversed: same(given.right, term) };
    return triplesAbout(through.reversed ? given.left : given.right).map((source) => ({
      ...source,
      through,
    }));
  });
  return [...triplesAbout(term), ...borrowed];
}

export function specificationOf(
  term: Term,
  theorem: Pick<Theorem, 'givens'>,
  { outcomes }: Language,
): Specified | undefined {
  const sources = sourcesOf(term, theorem);
  if (sources.length === 0) return undefined;
  const preOf = ({ triple }: Source): Formula => aboutInitial(triple.pre.formula);
  const relations = (outcomes[0] ? outcomes : [OK]).map((outcome) => {
    const parts = sources.map((source) => {
      const post = postconditionOf(source.triple, outcome)?.formula ?? truth(false);
      return operation('==>', preOf(source), about(RESULT, tidied(post)));
    });
    return { outcome, relation: chain('and', parts) };
  });
  const total = sources.filter(({ triple, through }) => triple.total && !through);
  return { kind: 'specified', term, sources, ends: chain('or', total.map(preOf)), relations };
}
