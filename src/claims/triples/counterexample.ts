import { evaluate, executionOf, explore, NumberTooLarge } from '../../interpret/index.js';
import { piecesOf } from '../../model/occurrences.js';
import { printTerm } from '../../model/print.js';
import { inFormula, inTerm } from '../../model/substitute.js';
import { modelsOf } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import { Random } from '../../solve/random.js';
import { CURRENT } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Theorem, Triple } from '../../syntax/source.js';
import { locationsOf } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { INITIAL } from '../claim.js';
import { Sampler } from '../counterexamples/samples.js';
import { describeValues } from './words.js';

type Store = Map<string, bigint>;

const FUEL = 5000;
const STARTS = 150;
const FILLINGS = 100;

function namesIn(command: Term, ...formulas: Formula[]): string[] {
  const read = [...piecesOf(...formulas)].flatMap((piece) =>
    piece.kind === 'location' ? [piece.name] : [],
  );
  return [...new Set([...locationsOf(command), ...read])].sort();
}

/** What goes wrong from a start state, if it meets the precondition. */
function violation(claim: Triple, start: Store, language: Language): string | undefined {
  const { pre, command, post, total } = claim;
  try {
    if (!evaluate(language, pre.formula, start)) return undefined;
    const run = executionOf(explore(language, command, start, { fuel: FUEL, reading: 'rules' }));
    const wrong = run.states.find((state) => !evaluate(language, post.formula, state));
    const sorted = wrong && [...wrong].sort(([one], [other]) => (one < other ? -1 : 1));
    if (sorted) return `ends in ${describeValues(sorted)}, where the postcondition is false`;
    return total && run.diverges ? 'never ends: a configuration repeats' : undefined;
  } catch (error) {
    if (error instanceof NumberTooLarge) return undefined;
    throw error;
  }
}

function refuteClosed(
  claim: Triple,
  suspects: Model[],
  tries: number,
  language: Language,
): string | undefined {
  const { pre, command, post } = claim;
  const names = namesIn(command, pre.formula, post.formula);
  const initially = inFormula(pre.formula, { states: new Map([[CURRENT.name, INITIAL]]) });
  for (const model of [...suspects, ...modelsOf([initially], language, tries)]) {
    const start: Store = new Map();
    for (const name of names) {
      const location: Term = { kind: 'location', name, at: pre.at };
      start.set(name, model.valueOf({ kind: 'lookup', location, state: INITIAL }) as bigint);
    }
    const found = violation(claim, start, language);
    if (found) return `from ${describeValues(start)} an execution ${found}`;
  }
  return undefined;
}

/** Looks for an execution that shows a triple to be false, whatever its annotations say. */
export function refuteTriple(
  claim: Triple,
  { parameters }: Theorem,
  language: Language,
  suspects: Model[],
): string | undefined {
  if (parameters.length === 0) {
    const found = refuteClosed(claim, suspects, STARTS, language);
    return found && `counterexample: ${found}`;
  }
  const { pre, command, post } = claim;
  const random = new Random();
  const names = new Set([...namesIn(command, pre.formula, post.formula), 'x', 'y']);
  const sampler = new Sampler(language, random, [...names], []);
  for (let count = 0; count < FILLINGS; count++) {
    const terms = new Map(
      parameters.map(({ name, sort }) => [name, sampler.phrase(sort, random.below(2))]),
    );
    const filled = {
      ...claim,
      pre: { ...pre, formula: inFormula(pre.formula, { terms }) },
      command: inTerm(command, { terms }),
      post: { ...post, formula: inFormula(post.formula, { terms }) },
    };
    const found = refuteClosed(filled, [], STARTS / 10, language);
    const phrases = [...terms].map(([name, term]) => `${name} = \`${printTerm(term)}\``);
    if (found) return `counterexample: with ${phrases.join(', ')}, ${found}`;
  }
  return undefined;
}
