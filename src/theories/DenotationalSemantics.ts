// Each command has an operator on denotations, read off its unfolding or else its rules. Commands
// that are defined in terms of each other are one least fixed point.
import { kernelOf, runsOf } from '../model/clause.js';
import { same } from '../model/occurrences.js';
import { hasCalls, isCall } from '../model/procedures.js';
import { commandsUsedBy, groupsOf, isRecursive } from '../model/shape.js';
import { patternOf } from '../model/substitute.js';
import { viewOf } from '../prove/rules.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Command, Language } from '../syntax/language.js';
import { sortOf, walk } from '../syntax/term.js';
import type { Apply, Term } from '../syntax/term.js';
import { needsBigSteps } from './theory.js';
import type { TheoryPlan } from './theory.js';

/** The denotation of a phrase in a rule. An expression or a location stands for itself. */
type Denotation =
  | { phrase: Term }
  | { parameter: string }
  | { procedure: Term }
  /** With `again`, the command is one of those that are being defined. */
  | { name: string; calls: boolean; again: boolean; args: Denotation[] };

function runsBodies(command: Command): boolean {
  return [command, ...commandsUsedBy(command)].some(isCall);
}

function denotationOf(term: Term, group: Command[]): Denotation {
  if (term.kind === 'body') return { procedure: term.of };
  if (sortOf(term) !== 'com') return { phrase: term };
  if (term.kind !== 'apply') return { parameter: term.kind === 'meta' ? term.name : '' };
  const command = term.form as Command;
  const args = term.args.map((arg) => denotationOf(arg, group));
  return { name: command.name, calls: runsBodies(command), again: group.includes(command), args };
}

/** The commands that are written out in some phrases. */
function usesIn(terms: Term[]): Apply[] {
  return terms
    .flatMap((term) => [...walk(term)])
    .filter((term): term is Apply => term.kind === 'apply' && term.form.sort === 'com');
}

function usesOf(command: Command): Apply[] {
  return usesIn(kernelOf(command).flatMap((clause) => runsOf(clause).map((run) => run.command)));
}

/** Whether one of a group stands in an argument of a command. */
function encloses({ args }: Apply, group: Command[]): boolean {
  return usesIn(args).some(({ form }) => group.includes(form as Command));
}

/** With a command in its own argument, the function whose fixed point it is need not be monotone. */
function nesting(language: Language): Diagnostic | undefined {
  for (const group of groupsOf(language)) {
    const isNested = (use: Apply): boolean =>
      group.includes(use.form as Command) && encloses(use, group);
    const command = group.find((member) => usesOf(member).some(isNested));
    if (command) return { at: command.at, message: `${command.name} recurs in its own argument` };
  }
  return undefined;
}

/** The commands whose operators must be monotone, because a fixed point is taken through them. */
function monotoneIn(language: Language): Set<Command> {
  const around = groupsOf(language).flatMap((group) =>
    group.flatMap(usesOf).flatMap((use) => (encloses(use, group) ? (use.form as Command) : [])),
  );
  const needed = hasCalls(language) ? language.commands : around;
  return new Set(
    needed
      .flatMap((command) => [command, ...commandsUsedBy(command)])
      .filter((one) => runsBodies(one) || one.parameters.some(({ sort }) => sort === 'com')),
  );
}

function memberView(
  language: Language,
  command: Command,
  group: Command[],
  monotone: Set<Command>,
): object {
  const inner = new Set(usesOf(command).map(({ form }) => form as Command));
  const view = viewOf(command, language);
  const cases = view.kernel.map((clause) => ({
    ...clause,
    steps: clause.steps.map((step) => ({
      ...step,
      denotation: step.run && denotationOf(step.run.command, group),
      calls: !!step.run && [...walk(step.run.command)].some(({ kind }) => kind === 'body'),
    })),
  }));
  const parameters = view.parameters.map((one) => ({ ...one, part: one.sort === 'com' }));
  return {
    ...view,
    parameters,
    parts: parameters.filter(({ part }) => part),
    calls: runsBodies(command),
    recursive: isRecursive(command),
    cases,
    /** It has a lemma that its operator is monotone. */
    bounded: monotone.has(command),
    inner: [...inner]
      .filter((one) => !group.includes(one))
      .map((one) => ({ name: one.name, bounded: monotone.has(one) })),
    unfolded: command.unfolding && denotationOf(command.unfolding, group),
  };
}

export const denotationalSemantics: TheoryPlan = {
  module: 'DenotationalSemantics',
  imports: ['Unfolding'],
  yields: true,
  proves: 'denotational_is_big_step',
  obstacle: (language) => needsBigSteps(language) ?? nesting(language),
  view({ language }) {
    const monotone = monotoneIn(language);
    const members = new Map<Command, object>();
    const groups = groupsOf(language).map((group) => {
      const [first] = group as [Command];
      const again = group.flatMap(usesOf).filter(({ form }) => group.includes(form as Command));
      const family = again.some((use) => !same(use, patternOf(first)));
      for (const command of group)
        members.set(command, memberView(language, command, group, monotone));
      return {
        name: first.name,
        members: group.map((command) => members.get(command)),
        calls: runsBodies(first),
        /** It recurs only as it stands, or else with other arguments or through other commands. */
        loop: again.length > 0 && !family,
        family,
        monotone: group.some((command) => monotone.has(command)),
      };
    });
    return {
      groups,
      commands: language.commands.map((command) => members.get(command)),
      loops: groups.some(({ loop }) => loop),
      compares: groups.some((one) => one.family || (one.loop && one.monotone)),
      families: hasCalls(language) || groups.some(({ family }) => family),
    };
  },
};
