import { same } from '../model/occurrences.js';
import { inTerm } from '../model/substitute.js';
import { roleOf } from '../model/writable.js';
import { truth } from '../syntax/formula.js';
import type { Sort, Term } from '../syntax/term.js';
import type { FormView } from '../view/forms.js';
import { congruenceOf } from '../view/names.js';
import { needsSyntax } from './theory.js';
import type { TheoryPlan } from './theory.js';

/** The function that folds a phrase of each sort. */
const FOLD: Partial<Record<Sort, string>> = { aexp: 'afold', bexp: 'bfold', com: 'fold_constants' };

interface Folded {
  args: string[];
  /** The same as a phrase of Coq's notation, in which braces hold any other term. */
  spliced: Term;
  /** Only a form that has parts has one. */
  congruence?: string;
  /** The theorems that folding its expressions is sound. */
  sound: string[];
}

/** A form with each of its parts folded. */
function folded<V extends FormView>(view: V): V & Folded {
  const { form, pattern, at } = view;
  const folds = form.parameters.map(({ name, sort }) => ({ name, sort, fold: FOLD[sort] }));
  const parts = folds.filter(({ fold }) => fold);
  const terms = new Map<string, Term>(
    parts.map(({ name, sort, fold }) => [
      name,
      { kind: 'meta', name: `{${fold} ${name}}`, sort, at } as Term,
    ]),
  );
  return {
    ...view,
    args: folds.map(({ name, fold }) => (fold ? `(${fold} ${name})` : name)),
    spliced: inTerm(pattern, { terms }),
    congruence: parts[0] && congruenceOf(form),
    sound: [...new Set(parts.flatMap(({ sort, fold }) => (sort === 'com' ? [] : `${fold}_sound`)))],
  };
}

function congruencesOf(forms: FormView[]): string[] {
  return forms.flatMap((form) => folded(form).congruence ?? []);
}

export const constantFolding: TheoryPlan = {
  module: 'ConstantFolding',
  imports: ['Equivalence', 'FreeVariables'],
  yields: true,
  obstacle: needsSyntax,
  view({ aexps, bexps, commands }) {
    const numeral = aexps.find(
      ({ parameters, meaning }) => parameters.length === 1 && meaning.kind === 'variable',
    );
    const [yes, no] = [true, false].map((value) =>
      bexps.find(({ parameters, meaning }) => !parameters[0] && same(meaning, truth(value))),
    );
    const compares = bexps.some(({ parameters }) => parameters.some(({ sort }) => sort === 'aexp'));
    return {
      numeral,
      truths: yes && no && { yes, no },
      hints: {
        aexps: congruencesOf(aexps),
        bexps: [...(compares ? ['afold_sound'] : []), ...congruencesOf(bexps)],
        both: congruencesOf([...aexps, ...bexps]),
      },
      aexps: aexps.map(folded),
      bexps: bexps.map(folded),
      commands: commands.map((command) => {
        const [test, first, second] = command.parameters.map(({ name }) => name);
        const branch = roleOf(command.form) === 'conditional' && { test, first, second };
        return { ...folded(command), branch };
      }),
    };
  },
};
