// A program as the straight ways between its loops. They come from its conditions, so they are
// right for every language, whatever its loops do before and after a round.
import { keyOf, piecesOf, present, same } from '../../model/occurrences.js';
import { inFormula } from '../../model/substitute.js';
import { CURRENT, mapOperands, operandsOf, operation } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { loopsIn, outlineOf } from '../conditions/outline.js';
import type { Condition } from '../conditions/path.js';
import { conditionsOf } from '../conditions/problem.js';
import type { Problem } from '../conditions/problem.js';
import { INITIAL } from '../meaning.js';
import { mentionOf } from './loops.js';

/** Its formulas read the state in which it begins as `CURRENT`. Whatever else they leave open is a choice. */
export interface Segment {
  /** The loop at which it begins, unless that is the start of the program. */
  from?: number;
  guards: Formula[];
  /** What tells it from the same way through a loop that was reached otherwise. */
  setting: Formula[];
  /** The loop that it comes to, with the value of each slot there. */
  to?: { loop: number; values: Formula[]; again: boolean };
  /** What must hold at its end, if it comes to no loop. */
  goal?: Formula;
}

/** A formula in the conditions of a round, and what it is in terms of slots. */
type Alias = [value: Formula, inSlots: Formula];

/** The slots that a loop leaves alone, each with the value that it had when the loop began. */
function rememberedIn({ loops, symbolic }: Condition, slots: Formula[]): Alias[] {
  const { node, start } = loops.at(-1) ?? {};
  const isKept = (slot: Formula): boolean =>
    slot.kind === 'lookup' &&
    slot.location.kind === 'location' &&
    node?.assigned?.has(slot.location.name) === false;
  return start ? slots.filter(isKept).map((slot) => [symbolic.in(start, slot), slot]) : [];
}

/** The slot of a counter has its value for the coming round. */
function countedIn(head: State, { symbolic }: Condition): Alias[] {
  if (head.kind !== 'update') return [];
  const { location, value, base } = head;
  const counter: Formula = { kind: 'lookup', location, state: CURRENT };
  const [up, down] = [operandsOf(value, '+')?.[1], operandsOf(value, '-')?.[1]];
  const step = up ?? down;
  const earlier = step ? operation(up ? '-' : '+', counter, step) : counter;
  return [
    [value, counter],
    [symbolic.read(location, base), step?.kind === 'integer' ? earlier : counter],
  ];
}

function segmentOf(condition: Condition, slots: Formula[]): Segment {
  const { hypotheses, goal, symbolic, role, before } = condition;
  const last = hypotheses.findLastIndex(mentionOf);
  const from = hypotheses[last] && mentionOf(hypotheses[last]);
  const { state: head = INITIAL } = from ?? {};
  const state = head.kind === 'update' ? head.base : head;
  const states = new Map(state.kind === 'state' ? [[state.name, CURRENT]] : []);
  const remembered = rememberedIn(condition, slots);
  const aliases = new Map(
    [...remembered, ...countedIn(head, condition)]
      .filter(([value]) => value.kind !== 'integer')
      .map(([value, slot]) => [keyOf(value), slot]),
  );
  const here = (formula: Formula): Formula =>
    aliases.get(keyOf(formula)) ??
    (formula.kind === 'operation' ? mapOperands(formula, here) : inFormula(formula, { states }));
  const way = {
    from: from?.loop,
    guards: hypotheses.slice(last + 1).map(here),
    setting: remembered.flatMap(([value, slot]) =>
      here(value) === slot ? [] : operation('=', slot, here(value)),
    ),
  };
  const to = mentionOf(goal);
  if (!to) return { ...way, goal: here(goal) };
  const values = slots.map((slot) => here(symbolic.in(to.state, slot)));
  const again = role === 'preserved' && before !== undefined;
  return { ...way, to: { loop: to.loop, values, again } };
}

/** The problem's loops have unknown invariants. `slots` are what an invariant may speak of. */
export function segmentsOf(
  problem: Problem,
  slots: Formula[],
  language: Language,
): Segment[] | undefined {
  const outline = outlineOf(problem.command, [], language);
  if (
    loopsIn(outline).some(({ loop }) => !loop.invariants.some(({ formula }) => mentionOf(formula)))
  )
    return undefined;
  const partial = {
    ...problem,
    kind: problem.kind === 'total' ? 'partial' : problem.kind,
  } as const;
  return conditionsOf(partial, outline, language)?.map((condition) => segmentOf(condition, slots));
}

/** The slots that some round of a loop changes. */
export function changedBy(loop: number, segments: Segment[], slots: Formula[]): Formula[] {
  const inside = new Set([loop]);
  const returning = new Set([loop]);
  for (const one of returning) {
    for (const { from, to } of segments)
      if (to?.loop === one && from !== undefined && (one !== loop || to.again)) returning.add(from);
  }
  for (const one of inside) {
    for (const { from, to } of segments)
      if (from === one && to && returning.has(to.loop)) inside.add(to.loop);
  }
  const rounds = segments.flatMap(({ from = -1, to }) =>
    to && inside.has(from) && inside.has(to.loop) ? [to] : [],
  );
  return slots.filter((slot, index) =>
    rounds.some(({ values }) => !same(values[index] as Formula, slot)),
  );
}

/** The slots whose values at a loop nothing reads, since each way sets them first. */
export function deadAt(loop: number, segments: Segment[], slots: Formula[]): Formula[] {
  const reads = ({ guards, goal, to }: Segment, slot: Formula, place: number): boolean => {
    const values = to?.values.filter((value, other) => other !== place || !same(value, slot));
    return [...piecesOf(...guards, ...present(goal), ...(values ?? []))].some((piece) =>
      same(piece, slot),
    );
  };
  return slots.filter((slot, place) => {
    const reached = new Set([loop]);
    for (const one of reached) {
      for (const segment of segments.filter(({ from }) => from === one)) {
        const { to } = segment;
        if (reads(segment, slot, place)) return false;
        if (to && same(to.values[place] as Formula, slot)) reached.add(to.loop);
      }
    }
    return true;
  });
}
