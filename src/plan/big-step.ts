import type { TheoryPlan } from './theory.js';

export const bigStep: TheoryPlan = {
  module: 'BigStep',
  imports: ['Expressions'],
  notes: (language) =>
    language.commands
      .filter((command) => command.nondeterministic)
      .map(({ name, at }) => ({
        at,
        message: `com_det is left out of ${language.name}: ${name} is nondeterministic`,
      })),
};
