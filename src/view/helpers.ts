import type { HelperOptions } from 'handlebars';
import { stateNamed } from '../syntax/formula.js';
import type { Formula, State } from '../syntax/formula.js';
import type { Premise } from '../syntax/language.js';
import { sortOf } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import type { Helpers, NameKind, Names, Printer } from './backend.js';
import type { Binder } from './forms.js';
import type { Judgement } from './language.js';
import { LEVEL } from './mathematics.js';
import { lemmaName, locationText, ruleName } from './names.js';
import { ATOM } from './notation.js';
import { bracketed } from './phrase.js';

/** `evalc` and `evalu` on commands, or the evaluation of an expression of either sort. */
export type Relation = 'evalc' | 'evalu' | 'aexp' | 'bexp';

/** Writes "`phrase` in `state` gives `result`". */
export type Relate = (relation: Relation, phrase: string, state: string, result: string) => string;

/** The template helpers that are the same in both provers, given the printer. */
export function printingHelpers(printer: Printer, names: Names, relate: Relate): Helpers {
  const conjunct = (formula: Formula): string => bracketed(printer.prop(formula), LEVEL.negation);
  const runs = ({ command, from, to }: Judgement, options: HelperOptions): string => {
    const { relation = 'evalc' } = options.hash as { relation?: Relation };
    return relate(
      relation,
      printer.phrase(command),
      printer.state(from).text,
      printer.state(to).text,
    );
  };
  return {
    phrase: (term: Term) => printer.phrase(term),
    argument: (term: Term) => printer.argument(term),
    lines: (term: Term, width: number) => printer.block(term, width),
    state: (state: State) => printer.state(state).text,
    stateArgument: (state: State) => bracketed(printer.state(state), ATOM),
    value: (formula: Formula) => printer.value(formula).text,
    valueArgument: (formula: Formula) => bracketed(printer.value(formula), ATOM),
    /** A value that may stand beside `=`. */
    operand: (formula: Formula) => bracketed(printer.value(formula), LEVEL.sum),
    /** A value that may stand after `+` or `-`. */
    summand: (formula: Formula) => bracketed(printer.value(formula), LEVEL.product),
    prop: (formula: Formula) => printer.prop(formula).text,
    /** A proposition that may stand beside any connective. */
    conjunct,
    /** `{{runs judgement}}`, or `{{runs judgement relation="evalu"}}`. */
    runs,
    premise(premise: Premise, options: HelperOptions) {
      if (premise.kind === 'condition') return conjunct(premise.formula);
      const { term, state, result } = premise;
      if (typeof result === 'string') {
        return runs({ command: term, from: state, to: stateNamed(result) }, options);
      }
      const sort = sortOf(term) === 'bexp' ? 'bexp' : 'aexp';
      const value = bracketed(printer.value(result), LEVEL.sum);
      return relate(sort, printer.phrase(term), printer.state(state).text, value);
    },
    names: (binders: Binder[]) => binders.map(({ name }) => name).join(' '),
    /** `b c IHc`: the names that an induction over commands introduces for one form. */
    withHypotheses: (parameters: Binder[]) =>
      parameters.map(({ name, sort }) => (sort === 'com' ? `${name} IH${name}` : name)).join(' '),
    /** `{{userName name "program"}}`. */
    userName: (name: string, kind: NameKind) => names(name, kind),
    /** `{{rule clause "U"}}` is `U_Seq`. */
    rule: (rule: { name: string }, letter: string) => ruleName(rule, letter),
    /** `{{lemma command "inv"}}` is `seq_inv`. */
    lemma: (subject: { name: string }, suffix: string) => lemmaName(subject, suffix),
    locationText: (name: string) => locationText(name),
  };
}

/** Neighbouring binders of one sort, together. */
export function groupBySort(binders: Binder[]): { names: string[]; sort: Binder['sort'] }[] {
  const groups: { names: string[]; sort: Binder['sort'] }[] = [];
  for (const { name, sort } of binders) {
    const last = groups.at(-1);
    if (last?.sort === sort) last.names.push(name);
    else groups.push({ names: [name], sort });
  }
  return groups;
}
