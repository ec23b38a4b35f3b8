import { printFormula, printTerm } from '../../model/print.js';
import { conjunctsOf } from '../../solve/index.js';
import type { Model } from '../../solve/models.js';
import type { Position } from '../../syntax/diagnostic.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Term } from '../../syntax/term.js';
import type { Condition, Role } from '../conditions/walker.js';

/** A sentence about a piece of the source, which each prover quotes in its own way. */
export interface Caption {
  opening: string;
  quoted?: string;
  closing: string;
}

const CAPTIONS: Record<Role, [opening: string, closing: string]> = {
  entry: ['The invariant', 'holds on entry'],
  preserved: ['The invariant', 'is preserved'],
  nonnegative: ['The variant', 'is not negative when the loop goes round'],
  decreases: ['The variant', 'decreases'],
  post: ['The postcondition', 'holds at the end'],
  endless: ['No execution', 'gets to the end'],
  ends: ['No execution', 'gets to the command that may not end'],
  summary: ['The summary of a statement', 'is right'],
};

const MOST_SHOWN = 20;

export function captionOf({ role, subject }: Condition): Caption {
  const [opening, closing] = CAPTIONS[role];
  const written = !['endless', 'ends', 'summary'].includes(role);
  return { opening, quoted: written ? printFormula(subject.formula) : undefined, closing };
}

/** The annotation to blame. What fails after a loop is laid at that loop's invariant. */
export function culpritOf({ role, subject, loops }: Condition): Position {
  const last = role === 'post' || role === 'endless' ? loops.at(-1) : undefined;
  return last ? (last.loop.invariants[0] ?? last.node.term).at : subject.at;
}

function complaintOf({ role, subject, loops }: Condition): string {
  switch (role) {
    case 'entry':
      return 'the invariant does not hold on entry';
    case 'preserved':
      return 'the invariant is not preserved';
    case 'nonnegative':
      return 'the variant may be negative';
    case 'decreases':
      return 'the variant does not decrease';
    case 'post':
      return loops.length > 0
        ? `the invariant does not give the postcondition of line ${subject.at.line}`
        : 'the postcondition does not follow from the precondition';
    case 'endless':
      return loops.length > 0 ? 'the invariant does not keep the loop going' : 'the run may end';
    case 'ends':
      return 'nothing shows that this command ends';
    case 'summary':
      return 'the summary of this statement is wrong';
  }
}

/** For a condition that is left to the provers, in case they reject it. */
export function doubtOf(condition: Condition): string {
  const { opening, closing } = captionOf(condition);
  return (
    `it could not be shown that ${opening.toLowerCase()} ${closing}, and no state was found ` +
    'that says otherwise. Strengthen the invariant, or add "by hand" to get a skeleton to fill.'
  );
}

export function describeValues(values: Iterable<readonly [string, unknown]>): string {
  const all = [...values].map(([name, value]) => `${name} = ${String(value)}`);
  const shown = all.length > MOST_SHOWN ? [...all.slice(0, MOST_SHOWN), '…'] : all;
  return shown.join(', ') || 'any state';
}

/** Why a condition fails, with the states that show it. `locations` are those of the claim. */
export function failureOf(condition: Condition, model: Model, locations: Term[]): string {
  const { role, subject, state, before, loops, symbolic } = condition;
  const valuesIn = (of: State): [string, unknown][] =>
    locations.map((term) => [printTerm(term), model.valueOf(symbolic.read(term, of))]);
  const valueIn = (of: State, formula: Formula): unknown => model.valueOf(symbolic.in(of, formula));
  const origin = before ?? loops.at(-1)?.state ?? condition.start;
  const [first, last] = [valuesIn(origin), valuesIn(state)];
  const changed = last.filter(([, value], index) => value !== first[index]?.[1]);
  const from = describeValues(first);
  const moved = changed.length > 0 ? ` with ${describeValues(changed)}` : '';
  const aliases = locations.flatMap((term) => {
    const other = locations.find((one) => model.locationOf(one) === model.locationOf(term));
    return other && other !== term ? [` if ${printTerm(term)} is ${printTerm(other)},`] : [];
  });
  const broken = (): string => {
    const parts = conjunctsOf(subject.formula);
    const part = parts.find((formula) => !valueIn(state, formula)) ?? subject.formula;
    return `\`${printFormula(part)}\` is false`;
  };
  const variant = (of: State): string => String(valueIn(of, subject.formula));
  const evidence = (): string => {
    if (role === 'nonnegative') return `it is ${variant(state)} in a round from ${from}`;
    if (role === 'decreases') {
      return `a round from ${from} takes it from ${variant(origin)} to ${variant(state)}`;
    }
    if (role === 'preserved') return `a round from ${from} ends${moved}, and then ${broken()}`;
    if (role === 'entry') return `from ${from} the loop is reached${moved}, and ${broken()}`;
    if (role === 'ends') return `it is reached from ${from}`;
    const ending = loops.length > 0 ? `it allows ${from}, from which` : `from ${from}`;
    return `${ending} the command ends${moved}${role === 'post' ? `, and ${broken()}` : ''}`;
  };
  return `${complaintOf(condition)}:${aliases.join('')} ${evidence()}`;
}
