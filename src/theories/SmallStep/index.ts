import { isComplementary } from '../../model/clause.js';
import { same } from '../../model/occurrences.js';
import { hasSteps } from '../../model/transitions.js';
import { OK } from '../../syntax/formula.js';
import type { Command, Language } from '../../syntax/language.js';
import { framedCommands } from '../../view/frames.js';
import { languageView } from '../../view/language.js';
import type { LanguageView } from '../../view/language.js';
import { lemmaName } from '../../view/names.js';
import { steppingCommands } from '../../view/steps.js';
import type { SteppingCommand } from '../../view/steps.js';
import { hasRulesAlone } from '../theory.js';
import type { TheoryPlan } from '../theory.js';
import { calculation } from './calculation.js';
import { blocks, progressCases } from './progress.js';
import { readinessOf } from './readiness.js';

function commandsOf(view: LanguageView): SteppingCommand[] {
  return view.framed ? framedCommands(view) : steppingCommands(view);
}

function isSkip({ shape, parameters, stepRules: [rule, ...others] }: SteppingCommand): boolean {
  const idle =
    rule?.guards.length === 0 && rule.to.state.kind === 'state' && same(rule.to.outcome ?? OK, OK);
  return shape === 'atomic' && parameters.length + others.length === 0 && idle && !rule.locals[0];
}

function progressView(command: SteppingCommand, language: Language): object {
  const { name, shape, stepRules } = command;
  const guarded = shape !== 'sequence' && stepRules.every(({ guards }) => guards.length > 0);
  return {
    blocks: blocks(command, language),
    cases:
      shape === 'sequence' || blocks(command, language) ? [] : progressCases(stepRules, language),
    guarded,
    evident:
      isComplementary(stepRules.map(({ guards }) => guards.map(({ guard }) => guard))) &&
      !stepRules.some(({ locals }) => locals[0]),
    explanation:
      `no rule of ${name} could be shown to apply in every state; ` +
      `add a rule for the missing case, or mark ${name} \`blocking\``,
  };
}

/** The commands that keep `no_stuck` from holding. */
export function blockingIn(language: Language): Command[] {
  if (hasSteps(language)) return language.commands.filter((one) => !readinessOf(one, language));
  return commandsOf(languageView(language))
    .filter((command) => blocks(command, language))
    .map(({ form }) => form);
}

export const smallStep: TheoryPlan = {
  module: 'SmallStep',
  imports: ['Unfolding'],
  yieldsIn: hasRulesAlone,
  notes: (language) =>
    blockingIn(language).map(({ name, at, blocking }) => ({
      at,
      message: `no_stuck is left out of ${language.name}: ${name} ${blocking || !hasSteps(language) ? 'is blocking' : 'may find no rule to apply'}`,
    })),
  view(view) {
    const { language } = view;
    const commands = commandsOf(view);
    const sequences = commands.filter(({ shape }) => shape === 'sequence');
    const semicolon =
      sequences.find(({ form }) =>
        form.syntax.some((item) => 'text' in item && item.text === ';'),
      ) ?? sequences[0];
    const named = (command: SteppingCommand, name: string): string =>
      command === semicolon ? name : lemmaName(command, name);
    const views = commands.map((command) => ({
      ...command,
      progress: progressView(command, language),
      semiD: named(command, 'semiD'),
      semiI: named(command, 'semiI'),
    }));
    return {
      commands: views,
      semicolon,
      sequences: views.filter(({ shape }) => shape === 'sequence'),
      frames: view.framed ? framedCommands(view).flatMap(({ frames }) => frames) : [],
      firstRule: commands.flatMap(({ stepRules }) => stepRules)[0],
      unconditional: commands.some(
        (command) => command.shape !== 'sequence' && !blocks(command, language),
      ),
      blocking: blockingIn(language).length > 0,
      ready:
        view.stepped[0] &&
        view.everyCommand.map((one) => ({
          ...one,
          tree: readinessOf(one.form as Command, language),
        })),
      skip: commands.find(isSkip),
      example: view.framed ? undefined : calculation(language, commands),
    };
  },
};
