// Guesses at the conjuncts of an invariant. Each holds in all the rows that were seen at its loop.
import { callsIn, isElementary } from '../../model/functions.js';
import { distinct, piecesOf, same } from '../../model/occurrences.js';
import { replaced } from '../../model/substitute.js';
import { comparisonOf, opposite } from '../../solve/atoms.js';
import { chain, operandsIn, typeOf } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import { Observations, spread } from './observations.js';
import { inFinePhases, inPhases } from './phases.js';
import { shifted } from './spelling.js';
import type { Pair } from './spelling.js';

const MOST = { degree: 6, opaque: 14, trials: 40, forSums: 7, exits: 60 };

/** A formula with a slot that the loop changes in place of a term that it may be heading for. */
function variations(seen: Observations, formula: Formula, offsets: bigint[]): Formula[] {
  const pieces = [...piecesOf(formula)] as Formula[];
  const ends = distinct([
    ...seen.traces.slots,
    ...seen.compared.flat().filter(({ kind }) => kind === 'integer'),
    ...seen.changed.map((slot) => shifted(slot, 1n)),
    ...callsIn(formula).flatMap(({ args }) => args.filter(({ kind }) => kind === 'integer')),
  ]).filter((end) => pieces.some((piece) => same(piece, end)));
  const counters = offsets.flatMap((n) => seen.changed.map((slot) => shifted(slot, n)));
  return [
    formula,
    ...ends.flatMap((end) => counters.map((counter) => replaced(formula, end, counter))),
  ];
}

function operationsIn(formulas: Formula[], ...operators: string[]): Formula[] {
  return ([...piecesOf(...formulas)] as Formula[]).filter(
    (piece) => piece.kind === 'operation' && operators.includes(piece.operator),
  );
}

function generalised(seen: Observations): Formula[] {
  const isPlain = (goal: Formula): boolean =>
    !!comparisonOf(goal) && isElementary(goal) && !operationsIn([goal], '*', '^', 'div')[0];
  return seen.goals.flatMap((goal) =>
    isPlain(goal) ? goal : variations(seen, goal, [0n, -1n, 1n]),
  );
}

/** The powers and calls of the claim, said of the loop's own variables too. */
function opaque(seen: Observations): Formula[] {
  const { goals, traces, rows } = seen;
  const terms = [...callsIn(...goals), ...operationsIn(goals, '^')].filter(
    (term) => typeOf(term) === 'value' && seen.isOpen(term),
  );
  const once = distinct(terms.flatMap((term) => variations(seen, term, [0n])));
  const twice = once.flatMap((term) => variations(seen, term, [0n]));
  const ahead = terms.flatMap((term) => (term.kind === 'call' ? variations(seen, term, [1n]) : []));
  const some = spread(rows, MOST.trials);
  const isComputable = (term: Formula): boolean =>
    4 * some.filter((row) => traces.valueIn(row, term) === undefined).length <= some.length;
  return distinct([...terms, ...once, ...twice, ...ahead])
    .filter(isComputable)
    .slice(0, MOST.opaque);
}

/** A way that no run took is closed, and a way out meets its goal, with the loop's own test or without. */
function exits(seen: Observations): Formula[] {
  const { segments, taken } = seen.traces;
  const clauses = segments.flatMap((segment) => {
    const { from, guards, goal } = segment;
    if (from === undefined || (!goal && taken.has(segment))) return [];
    const ends = goal && taken.has(segment) && seen.isOpen(goal) ? [goal] : [];
    const tests = guards.filter((guard) => seen.isOpen(guard)).map(opposite);
    return [tests.slice(1), tests].map((some) => chain('or', [...some, ...ends]));
  });
  return seen.holding(clauses).slice(0, MOST.exits);
}

/** Linear equations, bounds and remainders, and what the claim itself says. */
function plain(seen: Observations): Formula[] {
  const remainders = distinct(operationsIn(seen.tests, 'mod')).filter(
    (term) =>
      seen.changed.some((slot) => same(slot, operandsIn(term)[0] as Formula)) && seen.isOpen(term),
  );
  return seen.holding([
    ...seen.equations(1, remainders),
    ...seen.bounds(seen.pairs()),
    ...seen.remainders(),
    ...generalised(seen),
    ...seen.traces.segments.flatMap(({ from, guards }) => (from === undefined ? guards : [])),
  ]);
}

/** What holds only in some phase of the loop, and bounds on sums and multiples. */
function conditional(seen: Observations): Formula[] {
  const { slots } = seen;
  const sums = (slots.length > MOST.forSums ? [] : seen.sums()).flatMap((sum) =>
    slots.map((slot): Pair => [sum, slot]),
  );
  const bounds = seen.bounds([...seen.slopes(), ...sums]);
  return [...exits(seen), ...seen.holding(bounds), ...inPhases(seen)];
}

/** Bounds that no constant of the program suggests, and phases within phases. */
function fine(seen: Observations): Formula[] {
  const bounds = seen.bounds([...seen.pairs(), ...seen.slopes()], seen.rows, true);
  return [...inFinePhases(seen), ...seen.holding(bounds)];
}

/** Equations of degree 2, in which the powers and calls of the claim count as variables. */
function quadratic(seen: Observations): Formula[] {
  const terms = opaque(seen);
  return [...seen.equations(2), ...(terms[0] ? seen.equations(2, terms) : [])];
}

function polynomial(seen: Observations): Formula[] {
  return seen.equations(MOST.degree);
}

export interface Stage {
  guess(seen: Observations): Formula[];
  /** There are many of its guesses, so each is assumed only once a counterexample calls for it. */
  reserve?: boolean;
}

const PHASED: Stage[] = [conditional, fine].map((guess) => ({ guess, reserve: true }));
const CURVED: Stage[] = [quadratic, polynomial].map((guess) => ({ guess }));

/** The kinds of guesses, in the order in which they are added. */
export function stagesFor(isCurved: boolean, hints: Formula[]): Stage[] {
  return [
    { guess: plain },
    { guess: (seen) => seen.holding(hints) },
    ...(isCurved ? [...CURVED, ...PHASED] : [...PHASED, ...CURVED]),
  ];
}
