import { guardsOf, isComplementary } from '../../model/clause.js';
import { shapeOf } from '../../model/shape.js';
import type { Language } from '../../syntax/language.js';
import { lemmaName } from '../../view/names.js';
import { steppingCommands } from '../../view/steps.js';
import type { SteppingCommand } from '../../view/steps.js';
import type { TheoryPlan } from '../theory.js';
import { calculation } from './calculation.js';
import { isDeclaredStuck, progressCases } from './progress.js';

function isSkip({ shape, parameters, stepRules: [rule, ...others] }: SteppingCommand): boolean {
  const idle = rule?.guards.length === 0 && rule.to.state.kind === 'state';
  return shape === 'atomic' && parameters.length + others.length === 0 && idle && !rule.locals[0];
}

function progressView(command: SteppingCommand, language: Language): object {
  const { form, name, shape, stepRules } = command;
  const guarded = shape !== 'sequence' && stepRules.every(({ guards }) => guards.length > 0);
  return {
    blocks: isDeclaredStuck(form),
    cases: shape === 'sequence' || isDeclaredStuck(form) ? [] : progressCases(stepRules, language),
    guarded,
    evident: isComplementary(command.clauses.map(({ clause }) => guardsOf(clause))),
    explanation:
      `no rule of ${name} could be shown to apply in every state; ` +
      `add a rule for the missing case, or mark ${name} \`blocking\``,
  };
}

export const smallStep: TheoryPlan = {
  module: 'SmallStep',
  imports: ['Unfolding'],
  obstacle(language) {
    const command = language.commands.find((known) => shapeOf(known) === 'opaque');
    if (!command) return undefined;
    const message = `the rules of ${command.name} do not say what its first step is`;
    return { at: command.at, message: `${message}; add \`unfolds to\` to ${command.name}` };
  },
  notes: (language) =>
    language.commands.filter(isDeclaredStuck).map(({ name, at }) => ({
      at,
      message: `no_stuck is left out of ${language.name}: ${name} is blocking`,
    })),
  view(view) {
    const { language } = view;
    const commands = steppingCommands(view);
    const sequences = commands.filter(({ shape }) => shape === 'sequence');
    const semicolon =
      sequences.find(({ form }) =>
        form.syntax.some((item) => 'text' in item && item.text === ';'),
      ) ?? sequences[0];
    const named = (command: SteppingCommand, name: string): string =>
      command === semicolon ? name : lemmaName(command, name);
    return {
      commands: commands.map((command) => ({
        ...command,
        progress: progressView(command, language),
        semiD: named(command, 'semiD'),
        semiI: named(command, 'semiI'),
      })),
      semicolon,
      firstRule: commands.flatMap(({ stepRules }) => stepRules)[0],
      unconditional: commands.some(
        ({ form, shape }) => shape !== 'sequence' && !isDeclaredStuck(form),
      ),
      blocking: language.commands.some(isDeclaredStuck),
      skip: commands.find(isSkip),
      example: calculation(language, commands),
    };
  },
};
