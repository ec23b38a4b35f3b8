import type { Value } from '../../model/arithmetic.js';
import { same } from '../../model/occurrences.js';
import { printFormula, printTerm } from '../../model/print.js';
import { patternOf } from '../../model/substitute.js';
import type { Model } from '../../solve/models.js';
import type { Position } from '../../syntax/diagnostic.js';
import { conjunctsOf } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Assertion, Term, Variant } from '../../syntax/term.js';
import type { Condition, Gap, Role } from '../conditions/path.js';
import { describeState } from '../counterexamples/states.js';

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
  asserted: ['The assertion', 'holds where it stands'],
  requires: ['The precondition', 'holds at the call'],
  recursion: ['The variant', 'decreases at the call'],
  specified: ['The hypotheses', 'describe the command'],
  endless: ['No execution', 'gets to the end'],
  ends: ['No execution', 'gets to the command that may not end'],
  signal: ['No execution', 'ends with a signal that is not allowed'],
  summary: ['The summary of a statement', 'is right'],
};

function termsOf(subject: Assertion | Variant): Formula[] {
  return [subject.formula, ...('minor' in subject ? subject.minor : [])];
}

function tupleOf(parts: string[]): string {
  return parts.length > 1 ? `(${parts.join(', ')})` : parts.join();
}

function quoted(subject: Assertion): string {
  return tupleOf(termsOf(subject).map(printFormula));
}

export function captionOf({ role, subject }: Condition): Caption {
  const [opening, closing] = CAPTIONS[role];
  const written = !['endless', 'ends', 'signal', 'summary'].includes(role);
  return { opening, quoted: written ? quoted(subject) : undefined, closing };
}

/** The annotation to blame. What fails after a loop is laid at that loop's invariant. */
export function culpritOf({ role, subject, loops, cut }: Condition): Position {
  const last = !cut && (role === 'post' || role === 'endless') ? loops.at(-1) : undefined;
  return last ? (last.loop.invariants[0] ?? last.node.term).at : subject.at;
}

function complaintOf({ role, subject, loops, cut, called, outcome }: Condition): string {
  switch (role) {
    case 'entry':
      return 'the invariant does not hold on entry';
    case 'preserved':
      return 'the invariant is not preserved';
    case 'nonnegative':
      return 'the variant may be negative';
    case 'decreases':
      return 'the variant does not decrease';
    case 'requires':
      return 'the precondition of the procedure may not hold at this call';
    case 'recursion':
      return 'the variant may be negative, or not decrease at this call';
    case 'asserted':
    case 'specified':
      return 'the assertion does not follow from what is known before it';
    case 'post':
      if (cut)
        return `the postcondition does not follow from the assertion of line ${cut.assertion.at.line}`;
      if (called && loops.length === 0)
        return `the contract of ${called.promises.procedure.name} does not give the postcondition`;
      return loops.length > 0
        ? `the invariant does not give the postcondition of line ${subject.at.line}`
        : 'the postcondition does not follow from the precondition';
    case 'endless':
      return loops.length > 0 ? 'the invariant does not keep the loop going' : 'the run may end';
    case 'ends':
      return 'nothing shows that this command ends';
    case 'signal':
      return `nothing rules out an end with \`${outcome?.signal}\`, for which there is no \`on ${outcome?.signal}\``;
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

/** What a path knows of a command that it passed over, and what would tell it more. */
function ignoranceOf({ term }: Gap): string {
  if (term.kind !== 'apply') return `the parameter ${printTerm(term)} may be any command`;
  return (
    `nothing is known of the state after \`${printTerm(patternOf(term.form))}\` of line ` +
    `${term.at.line}. A command that calls itself with new arguments and sets no counter takes no \`invariant\`: ` +
    'fix its count in the precondition, write it with `while`, or add "by hand" to get a skeleton to fill'
  );
}

/**
 * Why a condition fails, with the states that show it. `locations` are those of the claim. A path
 * is told as a run only if it is one: past a loop or a gap, it has merely a state that is allowed.
 */
export function failureOf(condition: Condition, model: Model, locations: Term[]): string {
  const { role, subject, state, before, loops, cut, gaps, symbolic } = condition;
  const valueIn = (of: State, formula: Formula): Value => model.valueOf(symbolic.in(of, formula));
  const broken = (): string => {
    const parts = conjunctsOf(subject.formula);
    const part = parts.find((formula) => !valueIn(state, formula)) ?? subject.formula;
    return `\`${printFormula(part)}\``;
  };
  const round = loops.findLastIndex((loop) => before && same(loop.state, before));
  const gap =
    role !== 'ends' && gaps.find(({ after }) => after > (before ? round : loops.length - 1));
  if (gap) {
    const { opening, closing } = captionOf(condition);
    const named = ['entry', 'preserved', 'post', 'asserted'].includes(role) ? ` ${broken()}` : '';
    return `it cannot be shown that ${opening.toLowerCase()}${named} ${closing}: ${ignoranceOf(gap)}`;
  }

  const valuesIn = (of: State): [string, bigint][] =>
    locations.map((term) => [printTerm(term), model.valueOf(symbolic.read(term, of)) as bigint]);
  const describe = (values: [string, bigint][]): string =>
    describeState(new Map(values)) || 'any state';
  const latest = loops.at(-1);
  const origin = cut?.state ?? latest?.state ?? condition.start;
  const first = valuesIn(origin);
  const changed = valuesIn(state).filter(([, value], index) => value !== first[index]?.[1]);
  const from = describe(first);
  const moved = changed.length > 0 ? ` with ${describe(changed)}` : '';
  const aliases = locations.flatMap((term) => {
    const other = locations.find((one) => model.locationOf(one) === model.locationOf(term));
    return other && other !== term ? [` if ${printTerm(term)} is ${printTerm(other)},`] : [];
  });
  const variant = (of = state): string =>
    tupleOf(termsOf(subject).map((term) => String(valueIn(of, term))));
  const evidence = (): string => {
    if (role === 'nonnegative')
      return `it is ${variant()} in a round from ${describe(valuesIn(state))}`;
    if (role === 'recursion')
      return `from ${from} it may be reached${moved}, where the variant is ${variant()}`;
    if (role === 'ends' || role === 'signal') return `it may be reached from ${from}`;
    const change = `it from ${role === 'decreases' ? variant(before) : ''} to ${variant()}`;
    const outcome = role === 'decreases' ? `that takes ${change}` : `${broken()} is false`;
    const source = cut?.assertion ?? latest?.loop.invariants[0] ?? latest?.node.term;
    if (source && (cut || !(before && round === loops.length - 1))) {
      const leads = changed.length > 0 ? `, which would lead to ${describe(changed)}` : '';
      const allows = `the ${cut ? 'assertion' : 'invariant'} of line ${source.at.line} allows ${from}${leads}`;
      return role === 'endless' ? `${allows}, and the loop may stop` : `${allows}, and ${outcome}`;
    }
    if (condition.called)
      return `from ${from} the contract allows ${moved.slice(6) || 'no change'}, and ${outcome}`;
    if (role === 'decreases') return `a round from ${from} takes ${change}`;
    if (role === 'preserved') return `a round from ${from} ends${moved}, and then ${outcome}`;
    if (role === 'asserted' || role === 'requires')
      return `from ${from} it is reached${moved}, and ${outcome}`;
    if (role === 'entry') return `from ${from} the loop is reached${moved}, and ${outcome}`;
    return `from ${from} the command ends${moved}${role === 'post' ? `, and ${outcome}` : ''}`;
  };
  return `${complaintOf(condition)}:${aliases.join('')} ${evidence()}`;
}
