import { same } from '../model/occurrences.js';
import { roundsOf } from '../prove/rounds.js';
import type { ClauseView, CommandView } from '../view/language.js';
import type { TheoryPlan } from './theory.js';

/** The cases of an induction over a loop. A step is its `own` if it runs the loop again. */
export function inductionCases({ form, pattern }: CommandView, clauses: ClauseView[]): object[] {
  return clauses.map((clause) => ({
    ...clause,
    variables: clause.binders.slice(form.parameters.length),
    steps: clause.steps.map((step) => ({
      ...step,
      own: step.run && same(step.run.command, pattern),
    })),
  }));
}

export const rounds: TheoryPlan = {
  module: 'Rounds',
  imports: ['BigStep'],
  view: ({ language, commands }) => ({
    loops: commands.flatMap((command) => {
      const parts = roundsOf(command.form, language).map(({ term, ways }) => ({
        term,
        ways: inductionCases(command, ways),
      }));
      return parts[0] ? [{ ...command, parts, loop: { cases: parts[0].ways } }] : [];
    }),
  }),
};
