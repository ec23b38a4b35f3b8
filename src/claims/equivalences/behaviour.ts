// Guesses from runs where a command ends, and with what values.
import { executeWithinLimits } from '../../interpret/index.js';
import { expand } from '../../model/meaning.js';
import { distinct, keyOf, numeralsIn, piecesOf } from '../../model/occurrences.js';
import { comparisonOf, opposite } from '../../solve/atoms.js';
import { Evaluator } from '../../solve/evaluator.js';
import { isLinear } from '../../solve/proof.js';
import { Random } from '../../solve/random.js';
import { chain, CURRENT, integer, mapOperands, operation, truth } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { sortOf, walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { equationsOf } from '../inference/equations.js';
import type { Row } from '../inference/traces.js';

const RUNS = 150;
const FUEL = 3000;

export interface Behaviour {
  /** The start states from which it ends. */
  domain: Formula;
  /** Fixes each location's final value, in terms of the ghosts. */
  result: Formula;
}

/** The comparisons that some commands make, each in all its senses, and the signs of the slots. */
function testsIn(commands: Term[], slots: Formula[], { values }: Language): Formula[] {
  const guards = commands
    .flatMap((command) => [...walk(command)])
    .filter((term) => sortOf(term) === 'bexp')
    .map((term) => expand({ kind: 'evaluate', term, state: CURRENT }, values));
  const tests = [...guards, ...slots.map((slot) => operation('<=', integer(0n), slot))].flatMap(
    (guard) => {
      const { low, high } = comparisonOf(guard) ?? {};
      return low && high
        ? [operation('<=', low, high), operation('<', low, high), operation('=', low, high)]
        : guard;
    },
  );
  return distinct(tests.filter(isLinear).flatMap((test) => [test, opposite(test)]));
}

/** Of the first of the `commands`. Each location has a ghost, which stands for its value at the start. */
export function behaviourOf(
  commands: [Term, Term],
  locations: Term[],
  ghosts: Formula[],
  language: Language,
): Behaviour | undefined {
  const slots = locations.map((location): Formula => ({
    kind: 'lookup',
    location,
    state: CURRENT,
  }));
  const placeOf = (leaf: Formula): number => slots.findIndex((slot) => keyOf(slot) === keyOf(leaf));
  const names = locations.map((location) => ('name' in location ? location.name : ''));
  const tests = testsIn(commands, slots, language);
  const constants = numeralsIn(piecesOf(...tests));
  const random = new Random();
  const runs = Array.from({ length: RUNS }, () => {
    const start = names.map(() => random.number(constants, language.values === 'int'));
    const state = new Map(names.map((name, index) => [name, start[index] as bigint]));
    const [end] = executeWithinLimits(language, commands[0], state, { fuel: FUEL })?.states ?? [];
    return { start, end: end && names.map((name) => end.get(name) ?? 0n) };
  });
  const holds = (test: Formula, row: Row): boolean =>
    !!new Evaluator(language.values, FUEL, (leaf) => row[placeOf(leaf)] ?? 0n).valueOf(test);
  const domain = [truth(true), truth(false), ...tests].find((test) =>
    runs.every(({ start, end }) => holds(test, start) === !!end),
  );
  if (!domain) return undefined;
  if (runs.every(({ end }) => !end)) return { domain, result: truth(false) };
  const before = (formula: Formula): Formula =>
    ghosts[placeOf(formula)] ?? mapOperands(formula, before);
  const results = slots.map((slot, index) => {
    const where = (phase: Formula): Formula | undefined => {
      const rows = runs.flatMap(({ start, end }) =>
        end && holds(phase, start) ? [[...start, end[index] as bigint]] : [],
      );
      return equationsOf(rows, [...ghosts, slot], 1).find((equation) =>
        [...piecesOf(equation)].includes(slot),
      );
    };
    const split = (phase: Formula): Formula[] => {
      const cases = [phase, opposite(phase)].flatMap((test) => {
        const equation = where(test);
        return equation ? operation('==>', before(test), equation) : [];
      });
      return cases[1] ? [chain('and', cases)] : [];
    };
    return where(truth(true)) ?? tests.flatMap(split)[0];
  });
  return results.every((one) => one !== undefined)
    ? { domain, result: chain('and', results) }
    : undefined;
}
