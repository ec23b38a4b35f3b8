// A run that recurses for ever is proved from contracts that are made up for it, and promise no end.
import { locationsFor } from '../../interpret/flow.js';
import { distinct, piecesOf } from '../../model/occurrences.js';
import { bodyOf, proceduresOf } from '../../model/procedures.js';
import { InputError, required } from '../../syntax/diagnostic.js';
import { CURRENT, integer, operation, truth } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Procedure, Run, Triple } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import { NO_HEAD } from '../claim.js';
import type { ClaimPlan, PlannedTheorem, ProofPlan, Task } from '../claim.js';
import { withCalls } from '../conditions/calls.js';
import { Examiner } from '../conditions/examiner.js';
import { analyse, backgroundOf, endlessProblemOf, problemOf } from '../conditions/problem.js';
import type { Problem } from '../conditions/problem.js';
import { planOf } from '../triples/plan.js';
import { Procedures } from './contracts.js';
import type { Member } from './contracts.js';
import { planGroup } from './index.js';
import type { PlanWith } from './index.js';

const MOST_GUESSES = 30;

/** What may be true at every call: nothing, or a bound or a parity that the claim's numbers suggest. */
function guessesFor(claim: Run, locations: Term[]): Formula[] {
  const numbers = [...piecesOf(claim.command, ...claim.start.map(({ value }) => value))].filter(
    (piece) => piece.kind === 'integer',
  );
  const guesses = [...numbers, integer(0n)].flatMap((number) =>
    locations.flatMap((location) => {
      const value: Formula = { kind: 'lookup', location, state: CURRENT };
      const parities = [value, number].map((one) => operation('mod', one, integer(2n)));
      return [
        operation('<=', number, value),
        operation('<=', value, number),
        operation('=', value, number),
        operation('=', ...parities),
      ];
    }),
  );
  return distinct([truth(true), ...guesses]).slice(0, MOST_GUESSES);
}

function endlessFrom(formula: Formula, procedure: Procedure, tag: string): Member {
  const { name, at } = procedure;
  const [pre, post] = [
    { formula, at },
    { formula: truth(false), at },
  ];
  return {
    ...NO_HEAD,
    name,
    claim: { kind: 'triple', pre, command: bodyOf(procedure), post, signalled: [], total: false },
    contract: { procedure, requires: [pre], old: new Map(), ensures: [], tag },
    at,
  };
}

/** From the annotations that there are, and with little effort. */
function asWritten(stated: Problem, language: Language): ClaimPlan {
  const task = required(stated.task, 'a task');
  const problem = { ...stated, command: withCalls(stated.command, false, task.contracts) };
  const analysis = analyse(problem, language);
  const examiner = new Examiner(backgroundOf(problem, language));
  const findings =
    'outline' in analysis ? analysis.conditions.map((one) => examiner.glance(one)) : [];
  return 'outline' in analysis && findings.every(({ proof }) => proof)
    ? planOf(problem, analysis, findings, task, language)
    : { kind: 'failed', message: 'a condition is not proved.' };
}

function byContracts(
  members: Member[],
  claim: Run,
  task: Task,
  language: Language,
): ProofPlan | undefined {
  const procedures = new Procedures(
    [...members, { ...task, contract: undefined }],
    language,
    task.established,
  );
  const plan = asWritten(
    endlessProblemOf(claim, task.at, { ...task, contracts: procedures.contracts }),
    language,
  );
  if (plan.kind !== 'proof') return undefined;
  const parts: PlannedTheorem[] = [];
  const planWith: PlanWith = (member, context) =>
    asWritten(problemOf(member.claim as Triple, { ...task, ...member, ...context }), language);
  for (const [index, member] of procedures.inOrder(members).entries()) {
    if (index < parts.length) continue;
    parts.push(...planGroup(procedures.groupOf(member as Member), procedures, planWith, language));
    if (!parts.every((part) => part.plan.kind === 'proof')) return undefined;
  }
  return { ...plan, parts };
}

/** By the contracts of the source, or else by made-up ones for its recursive procedures. */
export function planEndless(claim: Run, task: Task, language: Language): ProofPlan | undefined {
  const { command } = claim;
  if (task.byHand || !proceduresOf(command)[0]) return undefined;
  const recursive = proceduresOf(command).filter((one) => proceduresOf(one.body).includes(one));
  const bare = recursive.filter((one) => !task.established?.(one));
  const places = locationsFor(language, command, []).map((name): Term => ({
    kind: 'location',
    name,
    at: task.at,
  }));
  const tag = `line${task.at.line}_${task.at.column}${task.auxiliary ? `_${task.name}` : ''}`;
  const guesses = recursive[0] ? guessesFor(claim, places.toReversed()) : [];
  const attempts = [
    ...(bare[0] ? [] : [[]]),
    ...guesses.map((guess) =>
      (bare[0] ? bare : recursive).map((one) => endlessFrom(guess, one, tag)),
    ),
  ];
  for (const members of attempts) {
    try {
      const plan = byContracts(members, claim, task, language);
      if (plan) return plan;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}
