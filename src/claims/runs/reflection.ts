import type { Store } from '../../interpret/expression.js';
import { programsOf } from '../../model/programs.js';
import { chain, CURRENT, integer, operation } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Run } from '../../syntax/source.js';
import { walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import type { ProofPlan } from '../claim.js';
import { witnessesOf } from './cases.js';
import type { Cases, Certificate } from './cases.js';
import type { Witness } from './execution.js';
import type { Table } from './summaries.js';
import { datumTokens, expressionTokens } from './symbolic.js';

/**
 * The most work that Isabelle's simplifier is given: about ten seconds of it. Each step rewrites the
 * whole program, and each mention of a location costs twice the square of their number.
 */
const KERNEL_WORK = 45_000;

function casesView<W>(cases: Cases<W>, view: (witness: W) => object): object {
  if (cases.kind === 'impossible') return { impossible: true };
  if (cases.kind === 'witness') return view(cases.witness);
  const [yes, no] = [casesView(cases.yes, view), casesView(cases.no, view)];
  return { split: { tokens: expressionTokens(cases.test), yes, no } };
}

function storeView(store: Store): object {
  return { values: store.map((datum) => ({ tokens: datumTokens(datum) })) };
}

/** Whether a certificate is too much for Isabelle's simplifier. */
export function isLong(claim: Run, { locations, cases }: Certificate<{ steps: number }>): boolean {
  const pieces = [...walk(claim.command)];
  const mentions = pieces.filter(({ kind }) => kind === 'location').length + claim.gives.length;
  const reading = 2 * mentions * locations.length ** 2;
  const works = witnessesOf(cases).map(({ steps }) => steps * pieces.length + reading);
  return works.reduce((sum, work) => sum + work, 0) > KERNEL_WORK;
}

function planOf<W extends { steps: number }>(
  claim: Run,
  certificate: Certificate<W>,
  theory: string,
  view: (witness: W) => object,
): ProofPlan {
  const { locations, start, cases } = certificate;
  const long = isLong(claim, certificate);
  return {
    kind: 'proof',
    template: 'runs/reflection',
    view: {
      diverges: claim.outcome === 'diverges',
      kind: claim.outcome === 'diverges' ? 'divergence' : 'run',
      witnessType: claim.outcome === 'diverges' ? 'summary_table' : 'choice_list',
      start: locations.map((location, slot) => ({
        location,
        tokens: datumTokens(start[slot] ?? 0n),
      })),
      goals: claim.gives.map(({ location, value }) => ({ location, number: value })),
      cases: casesView(cases, view),
      programs: programsOf(claim.command),
      long,
    },
    imports: [theory],
    permits: long ? ['evaluation'] : [],
  };
}

export function executionPlan(claim: Run, certificate: Certificate<Witness>): ProofPlan {
  return planOf(claim, certificate, 'Reflection', ({ streaks }) => ({
    streaks: streaks.map(({ choice, times }) => ({ tokens: datumTokens(choice), times })),
  }));
}

export function divergencePlan(claim: Run, certificate: Certificate<Table>): ProofPlan {
  return planOf(claim, certificate, 'Divergence', ({ summaries }) => {
    const loops = new Map<Term, object[]>();
    for (const { command, start, ends } of summaries) {
      const rows = loops.get(command) ?? [];
      rows.push({ from: storeView(start), ends: [...ends.values()].map(storeView) });
      loops.set(command, rows);
    }
    return { loops: [...loops].map(([command, rows]) => ({ command, rows })) };
  });
}

/** The most states that an invariant lists. */
const FEW_STATES = 6;

/** The invariant that a loop is in the start state or in one of its table's, if these are few. */
export function statesOf({ locations, start, cases }: Certificate<Table>): Formula[] {
  const rows = witnessesOf(cases).flatMap(({ summaries }) => summaries);
  const states = [start, ...rows.map((row) => row.start)].map((store) =>
    locations.flatMap((location, slot) => {
      const value = store[slot];
      const held: Formula = { kind: 'lookup', location, state: CURRENT };
      return typeof value === 'bigint' ? operation('=', held, integer(value)) : [];
    }),
  );
  return rows.length > FEW_STATES
    ? []
    : [
        chain(
          'or',
          states.map((state) => chain('and', state)),
        ),
      ];
}
