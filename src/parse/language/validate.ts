import { kernelOf } from '../../model/clause.js';
import { piecesOf, piecesOfForm } from '../../model/occurrences.js';
import { fallbackOf, isCall } from '../../model/procedures.js';
import { shapeOf } from '../../model/shape.js';
import { waysThrough } from '../../model/ways.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Position } from '../../syntax/diagnostic.js';
import type { Command, Form, Language } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { SORT_NAMES } from '../terms/scope.js';

export interface Named {
  name: string;
  at: Position;
}

/** Two things that clash: first the one to blame, which is the language's own or the later one. */
export function blame<T extends Named>(language: Language, one: T, other: T): [T, T] {
  const rank = ({ at }: T): number => (at.file === language.at.file ? at.line : 0);
  return rank(one) > rank(other) ? [one, other] : [other, one];
}

export function cite({ name, at }: Named): string {
  return `${name} (${at.file}:${at.line})`;
}

export function refuseClashes(
  language: Language,
  what: string,
  all: Named[],
  key: (name: string) => string,
): void {
  const seen = new Map<string, Named>();
  for (const named of all) {
    const earlier = seen.get(key(named.name));
    seen.set(key(named.name), named);
    if (!earlier) continue;
    const [guilty, other] = blame(language, earlier, named);
    const cause =
      guilty.name === other.name
        ? `there is already a ${what} ${cite(other)}`
        : `${guilty.name} and the ${what} ${cite(other)} would give their lemmas the same names`;
    throw new InputError(guilty.at, `${cause}; choose another name`);
  }
}

function checkNames(language: Language): void {
  const { commands } = language;
  refuseClashes(language, 'command', commands, (name) => name.replaceAll('_', '').toLowerCase());
  // A command with no rules gets one, under its own name.
  const rules = commands.flatMap<Named>((command) => (command.rules[0] ? command.rules : command));
  refuseClashes(language, 'rule', rules, (name) => name);
}

/** An unfolding must reach a test, an assignment or some other step before it reaches itself. */
function checkProgress(language: Language): void {
  const path: Command[] = [];
  const known = new Map<Command, string | undefined>();
  /** The metavariable that a command hands over to before any step of its own. */
  const firstOf = (term: Term | undefined): string | undefined => {
    if (term?.kind === 'meta') return term.name;
    if (term?.kind !== 'apply' || term.form.sort !== 'com') return undefined;
    const { form, args } = term;
    if (!form.unfolding) return shapeOf(form) === 'sequence' ? firstOf(args[0]) : undefined;
    const first = unfold(form);
    return firstOf(args[form.parameters.findIndex(({ name }) => name === first)]);
  };
  const unfold = (command: Command): string | undefined => {
    if (known.has(command)) return known.get(command);
    if (path.includes(command)) {
      const cycle = path.slice(path.indexOf(command));
      const guilty = cycle.find(({ at }) => at.file === language.at.file) ?? command;
      const others = cycle.filter((other) => other !== guilty).map(({ name }) => name);
      const through = others.length > 0 ? ` through ${others.join(' and ')}` : '';
      throw new InputError(
        guilty.unfolding?.at ?? guilty.at,
        `the unfolding of ${guilty.name} never makes progress: it comes back to ${guilty.name}` +
          `${through} before any step; put a test or a command first`,
      );
    }
    path.push(command);
    known.set(command, firstOf(command.unfolding));
    path.pop();
    return known.get(command);
  };
  language.commands.forEach(unfold);
}

function checkNaturals(forms: Form[], valuesAt: Position): void {
  for (const form of forms) {
    for (const piece of piecesOf(...piecesOfForm(form))) {
      if (piece.kind !== 'integer' || piece.value >= 0n) continue;
      const cause = `${cite(form)} uses ${piece.value}, which is not a natural number`;
      throw new InputError(valuesAt, `${cause}; replace or remove ${form.name}`);
    }
  }
}

/** Neither prover accepts a datatype of which no value can be built. */
function checkInhabited(language: Language, forms: Form[]): void {
  const inhabited = new Set<string>(['loc', 'num']);
  const sorts = ['aexp', 'bexp', 'com'] as const;
  for (let round = 0; round < sorts.length; round++) {
    for (const { sort, parameters } of forms) {
      if (parameters.every((parameter) => inhabited.has(parameter.sort))) inhabited.add(sort);
    }
  }
  const empty = sorts.find((sort) => !inhabited.has(sort));
  if (!empty) return;
  const cure = 'declare one that contains no other, or start with `extends imp`';
  const message = `the language ${language.name} has no way to write ${SORT_NAMES[empty]}; ${cure}`;
  throw new InputError(language.at, message);
}

/** A signal cuts short what would follow a command, so something has to be able to follow one. */
function checkSignals({ name, at, outcomes, commands }: Language): void {
  const goesOn = (command: Command): boolean =>
    waysThrough(command, kernelOf(command)).some(({ sequel }) => sequel);
  if (outcomes.length === 0 || commands.some(goesOn)) return;
  const cause = `the language ${name} has signals, but no command that goes on after another`;
  throw new InputError(at, `${cause}; give it a sequence, as \`extends imp\` does`);
}

function checkCalls(language: Language): void {
  const call = language.commands.find(isCall);
  if (!call || fallbackOf(language)) return;
  const cause =
    'a language with calls needs a command that names nothing, to stand for an undeclared procedure';
  throw new InputError(call.at, `${cause}; keep \`skip\``);
}

/** What can be checked only once all rules and unfoldings are read. */
export function validate(language: Language, valuesAt: Position): void {
  const forms = [...language.operators, ...language.commands];
  checkNames(language);
  checkInhabited(language, forms);
  checkProgress(language);
  checkSignals(language);
  checkCalls(language);
  if (language.values === 'nat') checkNaturals(forms, valuesAt);
}
