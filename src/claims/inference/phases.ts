// Guesses at what holds only in some phase of a loop.
import { distinct, same } from '../../model/occurrences.js';
import { opposite } from '../../solve/atoms.js';
import { operandsOf, operation } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import { Observations, spread } from './observations.js';
import { plainly } from './spelling.js';
import type { Pair } from './spelling.js';
import type { Row } from './traces.js';

const MOST = { phases: 40, crossed: 6, rows: 40 };

/** The tests that may tell the loop's phases apart: as they are written, and then in their other senses. */
function testsOf(seen: Observations): Formula[] {
  const { traces, loop, changed, compared } = seen;
  const initial = traces.segments
    .flatMap(({ to }) => (to?.loop === loop && !to.again ? [to.values] : []))
    .flatMap((values) => traces.slots.map((slot, index): Pair => [slot, values[index] as Formula]))
    .filter(([slot, value]) => changed.includes(slot) && !same(slot, value));
  const senses = [...compared, ...initial].flatMap(([low, high]) => [
    operation('<', low, high),
    operation('<', high, low),
    operation('=', low, high),
  ]);
  const equalities = seen.tests.filter((test) => operandsOf(test, '='));
  return distinct([...equalities, ...senses].map(plainly))
    .filter((test) => seen.isOpen(test))
    .slice(0, MOST.phases);
}

/** For each phase, those of the guesses about its rows that hold there and not everywhere. */
function implications(
  seen: Observations,
  phases: Formula[],
  guessesFor: (rows: Row[]) => Formula[],
): Formula[] {
  const { rows, traces } = seen;
  const parts = phases.map((phase) => ({
    phase,
    inside: rows.filter((row) => traces.valueIn(row, phase)),
  }));
  // What holds in few rows is more likely to hold by chance.
  const isRare = ({ inside }: (typeof parts)[number]): number =>
    Number(8 * inside.length < rows.length);
  const isExact = (one: Formula): number =>
    Number(!!operandsOf(operandsOf(one, '==>')?.[1] ?? one, '='));
  return parts
    .filter(({ inside }) => inside[0] && inside.length < rows.length)
    .sort((one, other) => isRare(one) - isRare(other))
    .flatMap(({ phase, inside }) => {
      const special = guessesFor(spread(inside, MOST.rows)).filter((one) => !seen.holds(one));
      return seen
        .holding(special, inside)
        .filter((one) => !same(one, phase))
        .map((one) => operation('==>', phase, one));
    })
    .sort((one, other) => isExact(other) - isExact(one));
}

/** In phases that one test marks off. */
export function inPhases(seen: Observations): Formula[] {
  const phases = testsOf(seen).flatMap((test) => [test, opposite(test)]);
  const pairs = seen.pairs();
  return implications(seen, phases, (rows) => [
    ...phases,
    ...seen.goals,
    ...seen.equations(1, [], rows),
    ...seen.remainders(rows),
    ...seen.bounds(pairs, rows),
  ]);
}

/** In phases that it takes two of the program's tests to mark off. */
export function inFinePhases(seen: Observations): Formula[] {
  const senses = seen.tests
    .slice(0, MOST.crossed)
    .map((test) => [test, opposite(test)].map(plainly));
  const phases = senses.flatMap((some, index) =>
    senses
      .slice(index + 1)
      .flat()
      .flatMap((other) => some.map((one) => operation('and', one, other))),
  );
  return implications(seen, phases, (rows) => [
    ...senses.flat(),
    ...seen.equations(1, [], rows),
    ...seen.remainders(rows),
  ]);
}
