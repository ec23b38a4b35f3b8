import { piecesOf, same, variablesOf } from '../model/occurrences.js';
import { inTerm } from '../model/substitute.js';
import { ANY_OUTCOME, stateNamed } from '../syntax/formula.js';
import { sortOf } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import type { FormView } from '../view/forms.js';
import type { CommandView, RuleView } from '../view/language.js';
import { congruenceOf, nameSupply } from '../view/names.js';
import type { TheoryPlan } from './theory.js';

/** A form beside a copy of it with other phrases for operands. Forms without any are left out. */
function withCopy<V extends FormView>(view: V): V[] {
  const fresh = nameSupply(view.parameters.map(({ name }) => name));
  const parts = view.parameters.flatMap(({ name, sort }) =>
    sort === 'aexp' || sort === 'bexp' || sort === 'com'
      ? [{ name, sort, other: fresh(`${name}'`) }]
      : [],
  );
  const terms = new Map(
    parts.map(({ name, sort, other }): [string, Term] => [
      name,
      { kind: 'meta', name: other, sort, at: view.at },
    ]),
  );
  const both = view.parameters.flatMap((parameter) => {
    const part = parts.find(({ name }) => name === parameter.name);
    return part ? [parameter, { name: part.other, sort: part.sort }] : [parameter];
  });
  const copy = { ...view, parts, both, otherPattern: inTerm(view.pattern, { terms }) };
  return parts.length > 0 ? [copy] : [];
}

/** A case of the induction. `command` is absent if the rule's command has no phrases for operands. */
function caseView(rule: RuleView, command: CommandView | undefined, shallow: boolean): object {
  let runs = 0;
  const inPhrases = variablesOf(
    ...rule.premises.flatMap((premise) => (premise.kind === 'condition' ? [] : [premise.term])),
  );
  return {
    ...rule,
    command,
    declared:
      rule.declared && caseView({ ...rule.declared, locals: rule.locals }, command, shallow),
    /** The premises that the rule has in place, each of which holds by reflexivity. */
    stored: (rule.declared?.premises ?? []).flatMap((premise) =>
      premise.kind === 'evaluates' && !rule.premises.some(({ name }) => name === premise.name)
        ? { name: premise.name, value: { ...premise, kind: 'evaluate' } }
        : [],
    ),
    /** Whether a premise has one of the rule's own values as a numeral, which is yet to be found. */
    guesses: inPhrases.some(({ name }) => rule.locals.some((local) => local.name === name)),
    given: rule.locals.filter(
      ({ name }) => !same(stateNamed(name), rule.conclusion.to) && name !== ANY_OUTCOME.name,
    ),
    premises: rule.premises.map((premise) => ({
      ...premise,
      sort: premise.kind === 'condition' ? undefined : sortOf(premise.term),
      reads:
        premise.kind === 'condition'
          ? [...piecesOf(premise.formula)].some(({ kind }) => kind === 'lookup')
          : shallow && premise.kind === 'evaluates',
      position: premise.kind === 'runs' ? ++runs : undefined,
    })),
  };
}

export const equivalence: TheoryPlan = {
  module: 'Equivalence',
  imports: ['BigStep'],
  view: ({ aexps, bexps, commands, shallow }) => ({
    operators: [...aexps, ...bexps].flatMap(withCopy).map((operator) => ({
      ...operator,
      lemma: congruenceOf(operator.form),
    })),
    compound: commands.flatMap(withCopy),
    cases: commands.flatMap((command) =>
      command.rules.map((rule) => caseView(rule, withCopy(command)[0], shallow)),
    ),
  }),
};
