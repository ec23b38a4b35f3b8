import { InputError, required } from '../../syntax/diagnostic.js';
import type { Position } from '../../syntax/diagnostic.js';
import type { Command, Form, Premise, Rule } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';

/** What became of a form of the base language: its copy or replacement, or where it was removed. */
export type Fate = { form: Form } | { removedAt: Position };

/** For each parameter of a replacement, the place of the original's that it corresponds to. */
function correspondence(original: Form, replacement: Form): number[] | undefined {
  const free = new Set(original.parameters.keys());
  const places = replacement.parameters.map(({ sort }) => {
    const place = [...free].find((index) => original.parameters[index]?.sort === sort) ?? -1;
    free.delete(place);
    return place;
  });
  return free.size === 0 && !places.includes(-1) ? places : undefined;
}

/** Points the rules and the unfolding of an inherited command at the new language's forms. */
export function rebind(command: Command, fates: Map<Form, Fate>): void {
  const inTerm = (term: Term): Term => {
    if (term.kind !== 'apply') return term;
    const fate = required(fates.get(term.form), `fate of ${term.form.name}`);
    const user = `${command.name} (${term.at.file}:${term.at.line})`;
    if ('removedAt' in fate) {
      const cure = `remove or replace ${command.name} too`;
      throw new InputError(fate.removedAt, `${term.form.name} is still used by ${user}; ${cure}`);
    }
    const { form } = fate;
    const places = correspondence(term.form, form);
    if (!places) {
      const cause = `this ${form.name} has other operands than the one that ${user} uses`;
      throw new InputError(form.at, `${cause}; replace ${command.name} too`);
    }
    const args = places.map((place) => inTerm(required(term.args[place], 'argument')));
    return { ...term, form, args };
  };
  const inPremise = (premise: Premise): Premise =>
    premise.kind === 'condition' ? premise : { ...premise, term: inTerm(premise.term) };
  const inRule = (rule: Rule): Rule => ({
    ...rule,
    premises: rule.premises.map(inPremise),
    ...(rule.next && { next: inTerm(rule.next) }),
  });
  const { declared, unfoldingWhere } = command;
  command.declared = {
    rules: declared.rules.map(inRule),
    steps: declared.steps.map(inRule),
    unfolding: declared.unfolding && inTerm(declared.unfolding),
  };
  command.unfoldingWhere = unfoldingWhere && inRule(unfoldingWhere);
}
