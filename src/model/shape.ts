import { CURRENT, stateNamed } from '../syntax/formula.js';
import type { Command } from '../syntax/language.js';
import { walk } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import { clausesOf, guardsOf, runsOf } from './clause.js';
import type { Clause } from './clause.js';
import { same, variablesOf } from './occurrences.js';

/**
 * How a command executes. It is read off the rules, never off the name.
 *
 * - `unfolding`: as its unfolding does, whether or not it has rules too.
 * - `atomic`: no rule has a command among its premises (`skip`, `:=`, `havoc`, `assume`).
 * - `sequence`: its first sub-command, then its second.
 * - `branch`: each rule tests the start state, then hands over to one sub-command (`if`, `or`).
 * - `opaque`: anything else. It has big steps, but neither small steps nor machine code.
 */
export type Shape = 'unfolding' | 'atomic' | 'sequence' | 'branch' | 'opaque';

function isSequence(command: Command, [clause, ...others]: Clause[]): boolean {
  if (!clause || others.length > 0 || command.parameters.length !== 2) return false;
  let state = stateNamed(CURRENT.name);
  const chained = clause.steps.every((step, index) => {
    if (step.kind !== 'run' || step.command.kind !== 'meta' || !same(step.from, state))
      return false;
    state = stateNamed(step.to);
    return step.command.name === command.parameters[index]?.name;
  });
  return chained && clause.steps.length === 2 && same(clause.result, state);
}

function handsOver(clause: Clause): boolean {
  const [run, ...others] = runsOf(clause);
  return (
    run?.command.kind === 'meta' &&
    others.length === 0 &&
    clause.chosen.length === 0 &&
    same(run.from, CURRENT) &&
    same(clause.result, stateNamed(run.to)) &&
    variablesOf(...guardsOf(clause)).every(({ name }) => name !== run.to)
  );
}

function classify(command: Command): Shape {
  if (command.unfolding) return 'unfolding';
  const clauses = clausesOf(command);
  if (clauses.every((clause) => runsOf(clause).length === 0)) return 'atomic';
  if (isSequence(command, clauses)) return 'sequence';
  return clauses.every(handsOver) ? 'branch' : 'opaque';
}

const shapes = new WeakMap<Command, Shape>();

export function shapeOf(command: Command): Shape {
  const shape = shapes.get(command) ?? classify(command);
  shapes.set(command, shape);
  return shape;
}

/** The commands of a sequence, in order. Any other command is a sequence of one. */
export function statements(command: Term): Term[] {
  const found: Term[] = [];
  let rest = command;
  while (rest.kind === 'apply' && rest.form.sort === 'com' && rest.form.fixity) {
    const [first, second] = rest.args;
    const { form } = rest;
    if (!first || !second || form.syntax[1]?.kind !== 'token' || form.syntax[1].text !== ';') break;
    if (shapeOf(form) !== 'sequence') break;
    found.push(first);
    rest = second;
  }
  return [...found, rest];
}

/** The commands that a command's unfolding, or else its rules, mention, directly or not. */
export function commandsUsedBy(command: Command): Set<Command> {
  const used = new Set<Command>();
  const visit = (user: Command): void => {
    const bodies = user.unfolding
      ? [user.unfolding]
      : clausesOf(user).flatMap((clause) => runsOf(clause).map((step) => step.command));
    for (const term of bodies.flatMap((body) => [...walk(body)])) {
      if (term.kind !== 'apply' || term.form.sort !== 'com' || used.has(term.form)) continue;
      used.add(term.form);
      visit(term.form);
    }
  };
  visit(command);
  return used;
}

/** Whether a command is defined in terms of itself, as `while` is. */
export function isRecursive(command: Command): boolean {
  return commandsUsedBy(command).has(command);
}

/** Whether a command is recursive or rests on one that is. Such a command takes annotations. */
export function isLoop(command: Command): boolean {
  return [...commandsUsedBy(command)].some(isRecursive);
}
