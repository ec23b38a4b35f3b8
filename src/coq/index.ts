import type { Form, Language } from '../syntax/language.js';
import type { Sort } from '../syntax/term.js';
import type { Backend, Helpers, Names } from '../view/backend.js';
import type { Binder } from '../view/forms.js';
import { groupBySort, printingHelpers } from '../view/helpers.js';
import type { Relating } from '../view/helpers.js';
import type { ClauseView, RuleView } from '../view/language.js';
import { constructorName } from '../view/names.js';
import { notationsOf } from '../view/notation.js';
import { readHandProof } from './hand.js';
import { notationCommand } from './notation.js';
import { coqPrinter } from './printer.js';
import { proofHelpers } from './proof.js';
import { definitionsIn, isKeyword, isReserved } from './reserved.js';
import { overEveryTable } from './table.js';
import { documentation, inComment, refill } from './text.js';

const ARROWS = { evalc: '==>', evalu: '=u=>', aexp: '=a=>', bexp: '=b=>' };

const RELATING: Relating = {
  configuration: (phrase, state) => `<[ ${phrase}, ${state} ]>`,
  arrow: (relation, outcome) =>
    outcome ? `=${relation === 'evalu' ? 'u' : ''}[${outcome}]=>` : ARROWS[relation],
};

function helpers(language: Language, names: Names): Helpers {
  const numbers = language.values === 'nat' ? 'N' : 'Z';
  const type = (sort: Binder['sort']): string =>
    sort === 'num' || sort === 'value' ? numbers : sort === 'truth' ? 'bool' : sort;
  const printer = coqPrinter(language, names);
  const shallow = language.expressions === 'functions';
  const inferred = (binders: Binder[]): string[] =>
    groupBySort(binders).map(
      ({ names, sort }) =>
        names.join(' ') +
        (sort === 'loc' || sort === 'num' || sort === 'value' ? ` : ${type(sort)}` : ''),
    );
  return {
    ...printingHelpers(language, printer, names, RELATING),
    ...proofHelpers(printer, language),
    /** `Z` or `N`. */
    numbers: () => numbers,
    type,
    /** The constants that computing the value of an expression unfolds. */
    evaluators: () => (shallow ? language.operators.map(constructorName).join(' ') : 'aval bval'),
    /** What restates the evaluations that are known as equations, and uses those. */
    evaluations: () => (shallow ? '' : '; evaluations; subst'),
    /** What decides whether two locations are the same. */
    sameLocation: () => (language.locations === 'abstract' ? 'Loc.eq_dec' : 'string_dec'),
    /** ` (b : bexp) (s s' : state)`, with a space in front of each group. */
    binders: (binders: Binder[]) =>
      groupBySort(binders)
        .map((group) => ` (${group.names.join(' ')} : ${type(group.sort)})`)
        .join(''),
    /** The same, with types only where a coercion would make Coq infer the wrong one. */
    variables: (binders: Binder[]) =>
      inferred(binders)
        .map((group) => (group.includes(':') ? ` (${group})` : ` ${group}`))
        .join(''),
    /** The same, as implicit arguments. */
    implicit: (binders: Binder[]) =>
      inferred(binders)
        .map((group) => ` {${group}}`)
        .join(''),
    /** The names for one case of an induction over `evalc` (a rule) or `evalu` (a clause). */
    casePattern: (view: RuleView | ClauseView) =>
      [
        ...view.binders.map(({ name }) => name),
        ...('steps' in view ? view.steps : view.premises).flatMap(({ name, ih }) =>
          ih ? [name, ih] : name,
        ),
      ].join(' '),
    /** `~`, `~a` or `~b`. */
    equivalent: (sort: Sort) => `~${sort === 'com' ? '' : sort.charAt(0)}`,
    notation(form: Form) {
      const notation = notationsOf(language).get(form);
      return notation && notationCommand(notation);
    },
    doc: (text: string) => documentation(text),
    /** Text for use inside a comment. */
    comment: (text: string) => inComment(text).replace(/\s+/g, ' '),
  };
}

export const coq: Backend = {
  target: 'coq',
  title: 'Coq',
  extension: '.v',
  comment: /\(\*[^]*?\*\)/g,
  emptySection: /^\(\*\* \*+ .*\*\)\n\n(?=\(\*\* \* )|^\(\*\* \*\* .*\*\)\n\n(?=\(\*\* \*\* )/gm,
  actsUnnamed: /\bHint .*: core\.|\] Instance /,
  projectFiles: ['_CoqProject', 'Makefile'],
  isLibraryModule: (module) => ['Coq', 'Stdlib', 'Corelib'].includes(module) || isKeyword(module),
  isReserved,
  definitionsIn,
  readHandProof,
  acceptsUnfinished: true,
  refill,
  overEveryTable,
  helpers,
};
