// The small steps of a language in which some commands are given by `step` rules. The other
// commands step as their shapes say, so that all can be executed alike.
import { required } from '../syntax/diagnostic.js';
import type { Position } from '../syntax/diagnostic.js';
import { CURRENT, stateNamed } from '../syntax/formula.js';
import type { State } from '../syntax/formula.js';
import type { Command, Language, Rule } from '../syntax/language.js';
import { walk } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import { cached } from './cached.js';
import { clauseOf, FINAL, guardsOf, kernelOf, runsOf } from './clause.js';
import type { Guard, RunStep } from './clause.js';
import { present, variablesOf } from './occurrences.js';
import type { Piece, Variable } from './occurrences.js';
import { shapeOf } from './shape.js';
import { inTerm, patternOf } from './substitute.js';
import { spareName } from './ways.js';

/** A command runs to its end, or takes one step `only`. With a `rest`, that step is not its last. */
export interface Motion extends RunStep {
  only: boolean;
  rest?: string;
}

/** A small-step rule in the form that can be executed. With no `next`, the step ends the command. */
export interface Transition {
  name: string;
  at: Position;
  chosen: Variable[];
  premises: (Guard | Motion)[];
  next?: Term;
  result: State;
}

export function isStepped(command: Command): boolean {
  return command.steps.length > 0;
}

export function hasSteps({ commands }: Language): boolean {
  return commands.some(isStepped);
}

/** The first command given by steps that some terms use. */
export function steppedIn(...terms: Term[]): Command | undefined {
  for (const root of terms) {
    for (const term of walk(root))
      if (term.kind === 'apply' && term.form.sort === 'com' && isStepped(term.form))
        return term.form;
  }
  return undefined;
}

export function restOf({ rest, command }: Motion): Term | undefined {
  return rest === undefined ? undefined : { kind: 'meta', name: rest, sort: 'com', at: command.at };
}

export function piecesOfTransition({ premises, next, result }: Transition): Piece[] {
  const pieces = premises.flatMap((premise): Piece[] =>
    premise.kind === 'guard'
      ? [premise.formula]
      : [premise.command, premise.from, stateNamed(premise.to)],
  );
  return [...pieces, ...present(next), result];
}

function declared(command: Command, rule: Rule): Transition {
  const clause = clauseOf(command, rule);
  const written = clause.order.filter((premise) => premise.kind === 'runs');
  const runs = runsOf(clause);
  const premises = clause.steps.map((step): Guard | Motion => {
    if (step.kind === 'guard') return step;
    const { step: one } = required(written[runs.indexOf(step)], 'a premise');
    return { ...step, only: one !== undefined, rest: one?.rest };
  });
  const next = rule.next && inTerm(rule.next, clause.bindings);
  const known = [...command.parameters, ...clause.chosen].map(({ name }) => name);
  const free = variablesOf(...present(next)).filter(
    ({ kind, name }) => kind === 'variable' && !known.includes(name),
  );
  const chosen = [...clause.chosen, ...free];
  return { name: rule.name, at: rule.at, chosen, premises, next, result: clause.result };
}

function inSequence(command: Command, { name, at }: Rule): Transition[] {
  const pattern = patternOf(command);
  const [first, second] = pattern.args as [Term, Term];
  const ends: Motion = { kind: 'run', command: first, from: CURRENT, to: FINAL, only: true };
  const goesOn = { ...ends, rest: spareName(command, required(command.parameters[0], 'c0').name) };
  const around = { ...pattern, args: [...present(restOf(goesOn)), second] };
  const common = { at, chosen: [], result: stateNamed(FINAL) };
  return [
    { ...common, name: `${name}1`, premises: [ends], next: second },
    { ...common, name: `${name}2`, premises: [goesOn], next: around },
  ];
}

function derived(command: Command): Transition[] {
  return kernelOf(command).flatMap((clause): Transition[] => {
    const { rule, chosen } = clause;
    if (shapeOf(command) === 'sequence') return inSequence(command, rule);
    const premises = guardsOf(clause).map((formula): Guard => ({ kind: 'guard', formula }));
    const next = runsOf(clause)[0]?.command;
    const result = next ? CURRENT : clause.result;
    return [{ name: rule.name, at: rule.at, chosen, premises, next, result }];
  });
}

/** For a command that needs no frame. */
export const transitionsOf = cached((command: Command): Transition[] =>
  isStepped(command) ? command.steps.map((rule) => declared(command, rule)) : derived(command),
);
