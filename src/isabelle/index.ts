import { calleesOf } from '../model/functions.js';
import { piecesOf } from '../model/occurrences.js';
import type { Formula } from '../syntax/formula.js';
import type { Form, Language } from '../syntax/language.js';
import type { Sort } from '../syntax/term.js';
import type { Backend, Helpers, Names } from '../view/backend.js';
import type { Binder } from '../view/forms.js';
import { groupBySort, printingHelpers } from '../view/helpers.js';
import type { Relating } from '../view/helpers.js';
import { notationsOf } from '../view/notation.js';
import { ConcreteSyntax, leafOf } from './concrete.js';
import { readHandProof } from './hand.js';
import { mixfix } from './notation.js';
import { isabelleClosedLevel, isabellePrinter, isabelleToken } from './printer.js';
import { proofHelpers } from './proof.js';
import { definitionsIn, isKeyword, isReserved, THEORIES_OF_MAIN } from './reserved.js';
import { spelt } from './symbols.js';
import { documentation, inCartouche, refill } from './text.js';

const SUBSCRIPTS = { evalc: '', evalu: '\\<^sub>u', aexp: '\\<^sub>a', bexp: '\\<^sub>b' };

const RELATING: Relating = {
  configuration: (phrase, state) => `\\<langle>${phrase}, ${state}\\<rangle>`,
  arrow: (relation, outcome) =>
    `${outcome ? `\\<midarrow>${outcome}` : ''}\\<rightarrow>${SUBSCRIPTS[relation]}`,
};

function type(sort: Binder['sort']): string {
  return sort === 'num' || sort === 'value' ? 'val' : sort === 'truth' ? 'bool' : sort;
}

function helpers(language: Language, names: Names, canonical: boolean): Helpers {
  const concrete = new ConcreteSyntax(language, names);
  const shallow = language.expressions === 'functions';
  const printer = isabellePrinter(language, names, canonical ? undefined : concrete);
  return {
    ...printingHelpers(language, printer, names, RELATING),
    ...proofHelpers(printer, names, shallow),
    /** `int` or `nat`. */
    numbers: () => language.values,
    type,
    /** The equations that compute the value of an expression. */
    evaluators: () => (shallow ? 'operator_defs' : 'aval.simps bval.simps'),
    /** `{{agreements " unfolding "}}`: the theorems that restate evaluations as equations, if there is need. */
    agreements: (before: string, after: unknown) =>
      shallow ? '' : `${before}aeval_aval beval_bval${typeof after === 'string' ? after : ''}`,
    /** `b :: bexp and s s' :: state`, for `fixes`, `fix` and `for`. */
    binders: (binders: Binder[]) =>
      groupBySort(binders)
        .map((group) => `${group.names.join(' ')} :: ${type(group.sort)}`)
        .join(' and '),
    /** The same, with a type only for numbers, which Isabelle may not be able to infer. */
    fixed: (binders: Binder[]) =>
      groupBySort(
        binders.map(({ name, sort }) => ({ name, sort: type(sort) === 'val' ? 'value' : 'state' })),
      )
        .map(({ names, sort }) => names.join(' ') + (sort === 'value' ? ' :: val' : ''))
        .join(' and '),
    /** `s (n :: val)`, after a quantifier. */
    variables: (binders: Binder[]) =>
      binders.map(({ name, sort }) => (type(sort) === 'val' ? `(${name} :: val)` : name)).join(' '),
    /** The sign of equivalence at a sort. */
    equivalent: (sort: Sort) => `∼${sort === 'com' ? '' : `⇩${sort.charAt(0)}`}`,
    notation(form: Form) {
      const notation = notationsOf(language).get(form);
      if (!notation) return ` ("${leafOf(form) === 'num' ? 'N' : 'V'}")`;
      if (notation.style === 'function') return '';
      return mixfix(notation, isabelleToken, isabelleClosedLevel(notation));
    },
    /** `{{final "o" "s"}}`: a final configuration. */
    final: (outcome: string, state: string) =>
      language.outcomes.length > 0 ? `(Final ${outcome} ${state})` : `⟨${state}⟩`,
    leaf: (form: Form) => leafOf(form),
    production: (form: Form) => concrete.production(form),
    translation: (form: Form) => concrete.translation(form),
    assertion: (formula: Formula) => printer.assertion(formula).text,
    /** Whether assertions can stand between ⦃ and ⦄, where each name that is not fixed is a location. */
    fitBraces: (pre: Formula, post: Formula) =>
      language.locations === 'names' &&
      [...piecesOf(pre, post)].every(({ kind }) => !['quantified', 'holds', 'meta'].includes(kind)),
    /** The simplifier's rules for the calls in some formulas, each after a space. */
    computing: (formulas: Formula | Formula[]) =>
      [
        ...(language.values === 'int' ? ['pow_def'] : []),
        ...calleesOf([formulas].flat()).map(({ name }) => `${names(name, 'function')}'cases`),
      ]
        .map((rule) => ` ${rule}`)
        .join(''),
    doc: (text: string) => documentation(text),
    /** Text for use inside a cartouche. */
    comment: (text: string) => inCartouche(text).replace(/\s+/g, ' '),
  };
}

export const isabelle: Backend = {
  target: 'isabelle',
  title: 'Isabelle',
  extension: '.thy',
  comment: /^(text|(sub)?section) \\<open>[^]*?\\<close>$|\\<comment> .*/gm,
  emptySection: /^(sub)?section .*\n\n(?=section )|^subsection .*\n\n(?=subsection )/gm,
  actsUnnamed:
    /^(lemmas?|theorem|inductive_\w+|declare) .*\[(simp|intro|elim|dest|code|trans|iff)/m,
  projectFiles: ['ROOT'],
  isLibraryModule: (module) => THEORIES_OF_MAIN.has(module) || isKeyword(module),
  isReserved,
  definitionsIn,
  readHandProof,
  acceptsUnfinished: false,
  refill: (text) => refill(spelt(text)),
  helpers,
};
