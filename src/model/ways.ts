// The clauses of a command as a tree, in which rules that begin alike share that beginning. Each
// branch leads from the start, or from the end of one sub-command, to the next or to the end.
import { CURRENT, OK, stateNamed, typeOf } from '../syntax/formula.js';
import type { Formula, Outcome, State } from '../syntax/formula.js';
import type { Command } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import { cached } from './cached.js';
import { isTailCall, kernelOf, runsOf } from './clause.js';
import type { Clause, Step } from './clause.js';
import { expand } from './meaning.js';
import { keyOf, present, same, variablesOf } from './occurrences.js';
import type { Piece, Variable } from './occurrences.js';
import { inFormula, inOutcome, inState, inTerm } from './substitute.js';
import type { Substitution } from './substitute.js';

export interface Way {
  /** Those that go this way. */
  clauses: Clause[];
  /** After a sub-command, in a language with signals: how that must have ended. */
  after?: Arrival;
  chosen: Variable[];
  guards: Formula[];
  /** Where the command ends, or where the sub-command starts. */
  state: State;
  outcome?: Formula;
  command?: Term;
  /** What follows the sub-command, unless the whole ends as that does. */
  sequel?: Sequel;
}

export interface Arrival {
  /** As the rule writes it, with its conditions on that. */
  outcome: Formula;
  provided: Formula[];
  /** The outcomes that fit. */
  takes: Outcome[];
}

export interface Sequel {
  /** The names of the state in which the sub-command ends, and of its outcome. */
  state: string;
  outcome?: Extract<Formula, { kind: 'variable' }>;
  ways: Way[];
}

/** What is left of a clause. */
interface Rest extends Pick<Clause, 'steps' | 'result' | 'outcome'> {
  clause: Clause;
}

const CHOSEN = { value: 'm', truth: 't', state: 'u', outcome: 'o' };

function inStep(step: Step, by: Substitution): Step {
  if (step.kind === 'guard') return { ...step, formula: inFormula(step.formula, by) };
  const to = inState(stateNamed(step.to), by);
  return {
    ...step,
    command: inTerm(step.command, by),
    from: inState(step.from, by),
    to: to.kind === 'state' ? to.name : step.to,
    outcome: inOutcome(step.outcome, by),
  };
}

/** A name with as many primes as keep it apart from a command's parameters. */
export function spareName(command: Command, name: string): string {
  return command.parameters.some((own) => own.name === name)
    ? spareName(command, `${name}'`)
    : name;
}

/** Names a clause's variables by their places, so that clauses which begin alike are the same there. */
function uniform(command: Command, clause: Clause): Rest {
  const by = { values: new Map<string, Formula>(), states: new Map<string, State>() };
  const rename = (variable: Variable, name: string): void => {
    if (variable.kind === 'state') by.states.set(variable.name, stateNamed(name));
    else by.values.set(variable.name, { ...variable, name: spareName(command, name) });
  };
  clause.chosen.forEach((variable, index) =>
    rename(
      variable,
      CHOSEN[variable.kind === 'state' ? 'state' : variable.type] + String(index + 1),
    ),
  );
  runsOf(clause).forEach(({ to, outcome }, index) => {
    rename({ kind: 'state', name: to }, `s${index + 1}`);
    if (outcome?.kind === 'variable') rename(outcome, `o${index + 1}`);
  });
  const steps = clause.steps.map((step) => inStep(step, by));
  return {
    clause,
    steps,
    result: inState(clause.result, by),
    outcome: inOutcome(clause.outcome, by),
  };
}

export function isAboutOutcome(formula: Formula): boolean {
  return variablesOf(formula).some((one) => one.kind === 'variable' && typeOf(one) === 'outcome');
}

export function arrivalOf(outcome: Formula, guards: Formula[], outcomes: Outcome[]): Arrival {
  const provided = guards.filter(isAboutOutcome);
  const fits = (known: Outcome): boolean => {
    if (outcome.kind !== 'variable') return same(outcome, known);
    const by = { values: new Map([[outcome.name, known]]) };
    const truths = provided.map((guard) => expand(inFormula(guard, by), 'int'));
    return truths.every((value) => value.kind !== 'truth' || value.value);
  };
  return { outcome, provided, takes: outcomes.filter(fits) };
}

export function piecesOfWay({ guards, command, state, outcome }: Way): Piece[] {
  return [...guards, ...present(command), state, ...present(outcome)];
}

function branches(
  command: Command,
  rests: (Rest & { ended?: Formula })[],
  bound: string[],
  depth: number,
): Way[] {
  const groups = new Map<
    unknown,
    { way: Way; rests: Parameters<typeof branches>[1]; tails: boolean }
  >();
  for (const rest of rests) {
    const { clause, steps, ended } = rest;
    const index = steps.findIndex(({ kind }) => kind === 'run');
    const tests = steps
      .slice(0, index < 0 ? undefined : index)
      .flatMap((step) => (step.kind === 'guard' ? step.formula : []));
    const after = ended && arrivalOf(ended, tests, command.outcomes);
    const start = {
      clauses: [],
      after,
      chosen: [],
      guards: tests.filter((test) => !isAboutOutcome(test)),
    };
    const run = steps[index];
    const way: Way =
      run?.kind === 'run'
        ? { ...start, state: run.from, command: run.command }
        : { ...start, state: rest.result, outcome: rest.outcome };
    const key = [
      ...way.guards.map(keyOf).sort(),
      ...[...present(way.command), way.state, ...present(ended), ...(after?.provided ?? [])].map(
        keyOf,
      ),
    ].join();
    const group = (way.command && groups.get(key)) ?? { way, rests: [], tails: true };
    groups.set(way.command ? key : rest, group);
    group.way.clauses.push(clause);
    if (run?.kind !== 'run') continue;
    group.tails &&= isTailCall(rest, run);
    group.rests.push({ ...rest, steps: steps.slice(index + 1), ended: run.outcome });
  }
  return [...groups.values()].flatMap(({ way, rests: later, tails }): Way[] => {
    const chosen = variablesOf(...piecesOfWay(way)).filter(({ name }) => !bound.includes(name));
    if (tails) return way.clauses.map((clause) => ({ ...way, chosen, clauses: [clause] }));
    const [state, name] = [`s${depth}`, `o${depth}`];
    const known = [...bound, ...chosen.map((variable) => variable.name), state, name];
    const outcome = command.outcomes[0] && ({ kind: 'variable', name, type: 'outcome' } as const);
    return [
      {
        ...way,
        chosen,
        sequel: { state, outcome, ways: branches(command, later, known, depth + 1) },
      },
    ];
  });
}

export function waysThrough(command: Command, clauses: Clause[]): Way[] {
  const rests = clauses.map((clause) => uniform(command, clause));
  return branches(command, rests, [CURRENT.name, ...command.parameters.map(({ name }) => name)], 1);
}

export const waysOf = cached((command: Command): Way[] => waysThrough(command, kernelOf(command)));

/** Some ways, and all those that follow them. */
export function everyWay(ways: Way[]): Way[] {
  return ways.flatMap((way) => [way, ...everyWay(way.sequel?.ways ?? [])]);
}

/** Whether all that a way does is to end as its sub-command did. */
export function passesOn({ after, guards, command, state, outcome }: Way, sequel: Sequel): boolean {
  const relayed = !after || !outcome || same(after.outcome, outcome);
  return guards.length === 0 && !command && same(state, stateNamed(sequel.state)) && relayed;
}

/** The ways that follow a normal end, if every signal is just passed on. */
export function normalWays(sequel: Sequel, outcomes: Outcome[]): Way[] | undefined {
  const normal = sequel.ways.filter(
    ({ after }) => !after || after.takes.some((one) => same(one, OK)),
  );
  const others = sequel.ways.filter((way) => !normal.includes(way));
  const passed = others.flatMap(({ after }) => after?.takes ?? []);
  const plain =
    normal.every(({ after }) => !after || after.outcome.kind === 'integer') &&
    others.every((way) => passesOn(way, sequel)) &&
    outcomes.slice(1).every((signal) => passed.includes(signal));
  return plain ? normal : undefined;
}

export function inWay(way: Way, by: Substitution): Way {
  const { guards, state, outcome, command, sequel } = way;
  return {
    ...way,
    guards: guards.map((guard) => inFormula(guard, by)),
    state: inState(state, by),
    outcome: inOutcome(outcome, by),
    command: command && inTerm(command, by),
    sequel: sequel && { ...sequel, ways: sequel.ways.map((next) => inWay(next, by)) },
  };
}

/** The outcomes to test for after a sub-command, and one of the others, which all go on alike. */
export function distinctions(
  { ways }: Sequel,
  outcomes: Outcome[],
): { tested: Outcome[]; others: Outcome } {
  const keyFor = (one: Outcome): string =>
    ways.map(({ after }) => after?.takes.includes(one)).join();
  const alike = (one: Outcome): Outcome[] =>
    outcomes.filter((other) => keyFor(other) === keyFor(one));
  const others = outcomes.reduce((best, one) =>
    alike(one).length >= alike(best).length ? one : best,
  );
  return { tested: outcomes.filter((one) => !alike(others).includes(one)), others };
}
