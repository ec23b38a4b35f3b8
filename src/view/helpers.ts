import type { HelperOptions } from 'handlebars';
import { guardOf } from '../model/clause.js';
import { present, same } from '../model/occurrences.js';
import { parametersOf } from '../model/programs.js';
import { ANY_OUTCOME, OK, stateNamed } from '../syntax/formula.js';
import type { Formula, State } from '../syntax/formula.js';
import type { Language, Premise } from '../syntax/language.js';
import type { Contract, Program } from '../syntax/source.js';
import { sortOf } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import type { Helpers, NameKind, Names, Printer } from './backend.js';
import type { Binder } from './forms.js';
import type { Judgement } from './language.js';
import { LEVEL } from './mathematics.js';
import { lemmaName, locationText, ownLocationName, ruleName } from './names.js';
import { ATOM } from './notation.js';
import { bracketed } from './phrase.js';

/** `evalc` and `evalu` on commands, or the evaluation of an expression of either sort. */
export type Relation = 'evalc' | 'evalu' | 'aexp' | 'bexp';

/** Writes "`phrase` in `state` gives …". */
export interface Relating {
  configuration(phrase: string, state: string): string;
  /** With no `outcome`, it is the arrow of an expression or of a normal end. */
  arrow(relation: Relation, outcome?: string): string;
}

/** The template helpers that are the same in both provers, given the printer. */
export function printingHelpers(
  language: Language,
  printer: Printer,
  names: Names,
  relating: Relating,
): Helpers {
  const signals = language.outcomes.length > 0;
  const shallow = language.expressions === 'functions';
  const relate = (
    relation: Relation,
    term: Term,
    state: State,
    result: string,
    outcome?: Formula,
  ): string => {
    const normal = !outcome || (relation === 'evalc' && same(outcome, OK));
    const arrow = relating.arrow(relation, normal ? undefined : printer.value(outcome).text);
    return `${relating.configuration(printer.phrase(term), printer.state(state).text)} ${arrow} ${result}`;
  };
  const named = (name: unknown): string => (typeof name === 'string' ? name : ANY_OUTCOME.name);
  const conjunct = (formula: Formula): string => bracketed(printer.prop(formula), LEVEL.negation);
  const runs = ({ command, from, to, outcome }: Judgement, options: HelperOptions): string => {
    const { relation = 'evalc' } = options.hash as { relation?: Relation };
    return relate(relation, command, from, printer.state(to).text, outcome);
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
        const outcome = premise.kind === 'runs' ? premise.outcome : undefined;
        return runs({ command: term, from: state, to: stateNamed(result), outcome }, options);
      }
      if (shallow && premise.kind === 'evaluates') return conjunct(guardOf(premise));
      const sort = sortOf(term) === 'bexp' ? 'bexp' : 'aexp';
      const value = bracketed(printer.value(result), LEVEL.sum);
      return relate(sort, term, state, value);
    },
    /** `{{how}}` or `{{how "o1"}}`: a space and the name of an outcome, where there are signals. */
    how: (name: unknown) => (signals ? ` ${named(name)}` : ''),
    /** `{{arrow}}`, `{{arrow "o1"}}` or `{{arrow relation="evalu"}}`: to an end of that outcome. */
    arrow(...args: unknown[]) {
      const { relation = 'evalc' } = (args.at(-1) as HelperOptions).hash as { relation?: Relation };
      return relating.arrow(relation, signals ? named(args[0]) : undefined);
    },
    /** The outcome, if there is one, and the final state of a judgement, as arguments. */
    ended: ({ outcome, to }: Pick<Judgement, 'outcome' | 'to'>) =>
      [...present(outcome && printer.value(outcome)), printer.state(to)]
        .map((part) => bracketed(part, ATOM))
        .join(' '),
    /** What stands before an expression and a state to give its value. */
    aval: () => (shallow ? '' : 'aval '),
    bval: () => (shallow ? '' : 'bval '),
    /** The type of a postcondition, and `Q` said of a normal end. */
    postType: () => (signals ? 'postcondition' : 'assertion'),
    ok: () => (signals ? ` ${printer.value(OK).text}` : ''),
    /** Whether all that follows a run in a demand is an assertion about how and where it ends. */
    relays({
      to,
      outcome,
      body,
    }: {
      to: string;
      outcome?: string;
      body: { kind: string; about?: Term; state?: State; outcome?: Formula };
    }) {
      const names = body.kind === 'assertion' && !body.about ? [body.state, body.outcome] : [];
      const ends = names.map((piece) => piece && ('name' in piece ? piece.name : ''));
      return ends[0] === to && ends[1] === outcome;
    },
    /** The same as one value: a pair, with signals. `bracket` makes it an argument. */
    paired({ outcome, to }: Judgement, options: HelperOptions) {
      if (outcome) return `(${printer.value(outcome).text}, ${printer.state(to).text})`;
      return bracketed(printer.state(to), 'bracket' in options.hash ? ATOM : 0);
    },
    /** `(o, name)`, or the name alone. */
    pair: (name: string) => (signals ? `(${ANY_OUTCOME.name}, ${name})` : name),
    ownLocation: (name: string) => ownLocationName(name),
    names: (binders: Binder[]) => binders.map(({ name }) => name).join(' '),
    /** `b c IHc`: the names that an induction over commands introduces for one form. */
    withHypotheses: (parameters: Binder[]) =>
      parameters.map(({ name, sort }) => (sort === 'com' ? `${name} IH${name}` : name)).join(' '),
    /** The locations that a program is a function of. */
    parametersOf: (program: Program) => parametersOf(program, language).map(printer.argument),
    /** `{{userName name "program"}}`. */
    userName: (name: string, kind: NameKind) => names(name, kind),
    /** The name of a contract, and that with which the lemmas of its proof begin. */
    contractName: ({ procedure, tag }: Pick<Contract, 'procedure' | 'tag'>) =>
      [names(procedure.name, 'program'), ...present(tag), 'contract'].join("'"),
    specName: (name: string, tag?: string) =>
      tag ? `${names(name, 'program')}'${tag}` : names(name, 'theorem'),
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
