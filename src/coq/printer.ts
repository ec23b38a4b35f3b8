import { isDecidable } from '../model/functions.js';
import { locationsOwnedBy } from '../model/occurrences.js';
import { parametersOf } from '../model/programs.js';
import { required } from '../syntax/diagnostic.js';
import { typeOf } from '../syntax/formula.js';
import type { Formula, State } from '../syntax/formula.js';
import { isLeaf } from '../syntax/language.js';
import type { Language } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import type { Names, Printer } from '../view/backend.js';
import {
  applied,
  conditional,
  evaluation,
  infix,
  LEVEL,
  numeral,
  prefix,
  quantifiedNames,
  RING,
} from '../view/mathematics.js';
import type { Layouts } from '../view/mathematics.js';
import { constructorName, kindOf, outcomeName, ownLocationName } from '../view/names.js';
import { ATOM } from '../view/notation.js';
import { atom, bracketed, phrasePrinter } from '../view/phrase.js';
import type { Printed } from '../view/phrase.js';

const ARITHMETIC = {
  ...RING,
  div: infix('/', LEVEL.product, 'left'),
  mod: infix('mod', LEVEL.product, 'left'),
  '^': infix('^', LEVEL.power),
};

/** `&&` and `||` bind tighter than comparisons in Coq, at the levels of `*` and `+`. */
const BOOLEAN: Layouts = {
  ...ARITHMETIC,
  '=': infix('=?', LEVEL.comparison),
  '<=': infix('<=?', LEVEL.comparison),
  '<': infix('<?', LEVEL.comparison),
  not: (args) => applied('negb', ...args),
  and: infix('&&', LEVEL.product, 'left'),
  or: infix('||', LEVEL.sum, 'left'),
  '==>': (args) => applied('implb', ...args),
  if: conditional,
};

const EQUALITIES = { value: '', truth: 'Bool.eqb', outcome: 'same_outcome' };

const LOGICAL = {
  '=': infix('=', LEVEL.comparison),
  '<=': infix('<=', LEVEL.comparison),
  '<': infix('<', LEVEL.comparison),
  not: prefix('~', LEVEL.negation, LEVEL.comparison + 1),
  and: infix('/\\', LEVEL.conjunction, 'right'),
  or: infix('\\/', LEVEL.disjunction, 'right'),
  '==>': infix('->', LEVEL.implication, 'right'),
};

export function coqToken(text: string): string {
  // `%` would be read as a scope delimiter.
  return text === '!' ? '~' : text === '%' ? '%%' : text;
}

export function coqPrinter(language: Language, names: Names): Printer {
  const owned = locationsOwnedBy(language);
  const numbers = language.values === 'nat' ? 'N' : 'Z';
  const phrases = phrasePrinter(language, {
    token: coqToken,
    closedLevel: () => ATOM,
    special(term, print) {
      if (term.kind !== 'apply') {
        const { text, level } = term.kind === 'number' ? value(term.value) : argument(term);
        return atom(level === ATOM ? text : `{${text}}`);
      }
      const leaf = isLeaf(term.form, 'num') || isLeaf(term.form, 'loc');
      return leaf ? print(required(term.args[0], 'argument')) : undefined;
    },
  });

  function argument(term: Term): Printed {
    switch (term.kind) {
      case 'meta':
        return atom(names(term.name, kindOf(term)));
      case 'location':
        return atom(
          owned.includes(term.name) ? ownLocationName(term.name) : names(term.name, 'location'),
        );
      case 'program':
        return applied(
          names(term.program.name, 'program'),
          ...parametersOf(term.program, language).map(argument),
        );
      case 'procedure':
        return atom(names(term.procedure.name, 'program'));
      case 'body':
        return applied('body', argument(term.of));
      case 'number':
        return value(term.value);
      case 'apply':
        return isLeaf(term.form, 'num') || isLeaf(term.form, 'loc')
          ? applied(constructorName(term.form), ...term.args.map(argument))
          : atom(`<{ ${phrases.line(term).text} }>`);
    }
  }

  function state(of: State): Printed {
    if (of.kind !== 'update') return atom(of.kind === 'zero' ? 'zero_state' : of.name);
    if (of.alias) return atom(of.alias);
    const stored = bracketed(value(of.value), LEVEL.power + 1);
    return {
      text: `${state(of.base).text}[${stored}/${argument(of.location).text}]`,
      level: LEVEL.application,
    };
  }

  function value(formula: Formula): Printed {
    switch (formula.kind) {
      case 'integer':
        return formula.signal ? atom(outcomeName(formula.signal)) : numeral(formula.value);
      case 'truth':
        return atom(String(formula.value));
      case 'variable':
        // No lemma may bind the name of a section's variable.
        if (formula.namesake && language.locations === 'abstract')
          return atom(`${names(formula.name, 'location')}_`);
        return atom(formula.user ? names(formula.name, 'location') : formula.name);
      case 'bound':
        return atom(names(formula.name, 'location'));
      case 'holds':
        return applied(names(formula.name, 'parameter'), state(formula.state));
      case 'lookup':
        return applied(bracketed(state(formula.state), ATOM), argument(formula.location));
      case 'evaluate':
        return evaluation(formula, language, argument(formula.term), state(formula.state));
      case 'call': {
        const { name, builtIn } = formula.callee;
        return applied(
          builtIn ? `${numbers}.${name}` : names(name, 'function'),
          ...formula.args.map(value),
        );
      }
      case 'apart':
        return infix('<>', LEVEL.comparison)([formula.left, formula.right].map(argument));
      case 'quantified': {
        const [bound, body] = quantifiedNames(formula);
        const binders = bound.map((name) => names(name, 'location')).join(' ');
        return {
          text: `${formula.quantifier} (${binders} : ${numbers}), ${prop(body).text}`,
          level: LEVEL.binder,
        };
      }
      case 'operation': {
        const args = formula.args.map(value);
        const equality =
          formula.operator === '=' && EQUALITIES[typeOf(required(formula.args[0], 'operand'))];
        return equality ? applied(equality, ...args) : BOOLEAN[formula.operator](args);
      }
    }
  }

  function prop(formula: Formula): Printed {
    const is = (of: Formula, truth: string): Printed => LOGICAL['=']([value(of), atom(truth)]);
    if (formula.kind === 'truth') return atom(formula.value ? 'True' : 'False');
    if (formula.kind !== 'operation')
      return isDecidable(formula) ? is(formula, 'true') : value(formula);
    const { operator, args } = formula;
    const first = required(args[0], 'operand');
    switch (operator) {
      case '=':
      case '<=':
      case '<':
        return LOGICAL[operator](args.map(value));
      case 'not':
        if (['evaluate', 'variable', 'call'].includes(first.kind) && isDecidable(first))
          return is(first, 'false');
        return first.kind === 'operation' && first.operator === '='
          ? infix('<>', LEVEL.comparison)(first.args.map(value))
          : LOGICAL.not([prop(first)]);
      case 'and':
      case 'or':
      case '==>':
        return LOGICAL[operator](args.map(prop));
      default:
        return is(formula, 'true');
    }
  }

  return {
    phrase: (term) => phrases.line(term).text,
    argument: (term) => bracketed(argument(term), ATOM),
    block: phrases.block,
    state,
    value,
    prop,
  };
}
