import { CURRENT, stateNamed } from '../syntax/formula.js';
import type { State } from '../syntax/formula.js';
import type { Command, Language } from '../syntax/language.js';
import { walk } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import { clausesOf, runsOf } from './clause.js';
import { same } from './occurrences.js';
import { isCall } from './procedures.js';
import { normalWays, waysThrough } from './ways.js';
import type { Way } from './ways.js';

/**
 * How a command executes. It is read off the rules, never off the name.
 *
 * - `unfolding`: as its unfolding does, whether or not it has rules too.
 * - `atomic`: no rule has a command among its premises (`skip`, `:=`, `havoc`, `assume`).
 * - `sequence`: its first sub-command, then its second.
 * - `branch`: each rule tests the start state, then hands over to one sub-command (`if`, `or`).
 * - `framed`: anything else. While a sub-command runs, a frame holds what remains to be done.
 */
export type Shape = 'unfolding' | 'atomic' | 'sequence' | 'branch' | 'framed';

/** The sub-command that a way starts at once, in the given state, if that is a parameter. */
function startedBy({ chosen, command, state }: Way, from: State): string | undefined {
  return command?.kind === 'meta' && chosen.length === 0 && same(state, from)
    ? command.name
    : undefined;
}

function isSequence({ parameters, outcomes }: Command, [first, other]: Way[]): boolean {
  if (!first?.sequel || other || parameters.length !== 2) return false;
  const [second, another] = normalWays(first.sequel, outcomes) ?? [];
  if (!second || another || second.sequel || first.guards[0] || second.guards[0]) return false;
  const started = [startedBy(first, CURRENT), startedBy(second, stateNamed(first.sequel.state))];
  return parameters.every(({ name }, index) => name === started[index]);
}

function classify(command: Command): Shape {
  const ways = waysThrough(command, clausesOf(command));
  if (ways.every((way) => !way.command)) return 'atomic';
  if (isSequence(command, ways)) return 'sequence';
  return ways.every((way) => !way.sequel && startedBy(way, CURRENT)) ? 'branch' : 'framed';
}

const shapes = new WeakMap<Command, Shape>();

export function shapeOf(command: Command): Shape {
  if (command.unfolding) return 'unfolding';
  const shape = shapes.get(command) ?? classify(command);
  shapes.set(command, shape);
  return shape;
}

/** Whether the small steps and the machine of a language need frames. */
export function hasFrames({ outcomes, commands }: Language): boolean {
  return (
    outcomes.length > 0 ||
    commands.some((command) => isCall(command) || shapeOf(command) === 'framed')
  );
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

/** The commands in groups that are defined in terms of each other. Each comes after those it uses. */
export function groupsOf({ commands }: Language): Command[][] {
  const uses = new Map(commands.map((command) => [command, commandsUsedBy(command)]));
  const reaches = (user: Command, used: Command): boolean =>
    user === used || !!uses.get(user)?.has(used);
  const groups: Command[][] = [];
  const placed = new Set<Command>();
  const place = (command: Command): void => {
    if (placed.has(command)) return;
    const used = commands.filter((other) => reaches(command, other));
    const group = used.filter((other) => reaches(other, command));
    for (const member of group) placed.add(member);
    used.forEach(place);
    groups.push(group);
  };
  commands.forEach(place);
  return groups;
}
