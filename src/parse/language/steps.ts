// What a language with `step` rules must meet, once all its commands are read.
import { unfoldingRule } from '../../model/clause.js';
import { piecesOfRule, present } from '../../model/occurrences.js';
import { isCall } from '../../model/procedures.js';
import { shapeOf } from '../../model/shape.js';
import { hasSteps, isStepped, steppedIn, transitionsOf } from '../../model/transitions.js';
import { InputError } from '../../syntax/diagnostic.js';
import { CURRENT } from '../../syntax/formula.js';
import type { Command, Language, Rule } from '../../syntax/language.js';
import { walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { blame, cite, refuseClashes } from './validate.js';

function termsOf(rules: Rule[]): Term[] {
  return rules.flatMap(piecesOfRule).filter((piece) => 'at' in piece);
}

/** The one step of a command that has only an unfolding. */
function stepTo(command: Command): Rule | undefined {
  const { rules, unfolding } = command.declared;
  const rule = unfolding ? unfoldingRule(command, unfolding) : command.unfoldingWhere;
  const last = rule?.premises.at(-1);
  if (rules[0] || !rule || last?.kind !== 'runs') return undefined;
  return { ...rule, premises: rule.premises.slice(0, -1), next: last.term, result: CURRENT };
}

/** Gives steps to each command that declares them, or that only they can describe. */
export function assignSteps(language: Language): void {
  const { commands } = language;
  for (const command of commands) command.steps = command.declared.steps;
  for (let changed = hasSteps(language); changed;) {
    changed = false;
    for (const command of commands.filter((one) => !isStepped(one))) {
      const step = stepTo(command);
      if (!step || !(command.unfoldingWhere ?? steppedIn(...termsOf([step])))) continue;
      command.steps = [step];
      changed = true;
    }
  }
}

function checkBigSteps(language: Language, command: Command, stepped: Command): void {
  const { name, rules, unfolding } = command;
  const used = steppedIn(...termsOf(rules), ...present(unfolding));
  if (used) {
    const cause = `${name} has big-step rules, but uses ${used.name}, which is given by steps`;
    const cure = `give ${name} \`step\` rules, or only an unfolding`;
    throw new InputError(blame(language, used, command)[0].at, `${cause}; ${cure}`);
  }
  if (shapeOf(command) !== 'framed') return;
  const cause =
    `the steps of ${cite(stepped)} cannot pass through ${cite(command)}, ` +
    'for no command of the language says what remains of that while it runs';
  const cure = `declare ${name} with \`step\` rules or \`unfolds to\`, or remove it`;
  throw new InputError(blame(language, command, stepped)[0].at, `${cause}; ${cure}`);
}

function checkExecutable(command: Command): void {
  for (const { name, at, chosen, premises } of transitionsOf(command)) {
    const open = chosen.find(({ kind }) => kind === 'state');
    if (open) {
      const cause = `no premise of ${name} gives the state \`${open.name}\`, so its step cannot be taken`;
      throw new InputError(at, `${cause}; write the state out, as \`s\` or \`s[n/X]\``);
    }
    const known = command.parameters.map((parameter) => parameter.name);
    for (const premise of premises.filter((one) => one.kind === 'run')) {
      const early = [...walk(premise.command)].find(
        (term) => term.kind === 'meta' && !known.includes(term.name),
      );
      if (early?.kind === 'meta')
        throw new InputError(early.at, `\`${early.name}\` is used before a premise gives it`);
      known.push(...present(premise.rest));
    }
  }
}

/** To find a step of a command, it must not be necessary to find one of the same command first. */
function checkFounded(command: Command): void {
  const needed = new Set([command]);
  for (const user of needed) {
    for (const { premises } of transitionsOf(user)) {
      const subjects = premises.flatMap((one) => (one.kind === 'run' ? one.command : []));
      for (const term of subjects.flatMap((subject) => [...walk(subject)])) {
        if (term.kind !== 'apply' || term.form.sort !== 'com') continue;
        needed.add(term.form);
        if (term.form !== command) continue;
        const cause = `a step of ${command.name} would need a step of ${command.name} first`;
        const cure = 'let the conclusion go on to this command, as in `… => <c; …, s>`';
        throw new InputError(term.at, `${cause}, so it cannot be executed; ${cure}`);
      }
    }
  }
}

export function validateSteps(language: Language): void {
  const { commands, outcomes, at } = language;
  const all = commands.filter(isStepped);
  const stepped = all.find((one) => one.at.file === at.file) ?? all[0];
  if (!stepped) return;
  const call = commands.find(isCall);
  if (call) {
    const cause = `${cite(stepped)} is given by steps, and ${cite(call)} calls a procedure`;
    throw new InputError(
      blame(language, call, stepped)[0].at,
      `${cause}; a language has calls or \`step\` rules, not both`,
    );
  }
  if (outcomes.length > 0) {
    const cause = `${cite(stepped)} is given by steps, which cannot end with a signal`;
    throw new InputError(
      stepped.at.file === at.file ? stepped.at : at,
      `${cause}; a language has \`signals\` or \`step\` rules, not both`,
    );
  }
  for (const command of commands) checkBigSteps(language, command, stepped);
  refuseClashes(language, 'step', commands.flatMap(transitionsOf), (name) => name);
  commands.forEach(checkExecutable);
  all.forEach(checkFounded);
}
