import { parametersOf } from '../model/programs.js';
import { required } from '../syntax/diagnostic.js';
import { typeOf } from '../syntax/formula.js';
import type { Call, Formula, State } from '../syntax/formula.js';
import { isLeaf } from '../syntax/language.js';
import type { Language } from '../syntax/language.js';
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
import { constructorName, kindOf, locationText, outcomeName } from '../view/names.js';
import { ATOM, notationsOf } from '../view/notation.js';
import type { Notation } from '../view/notation.js';
import { atom, bracketed, phrasePrinter } from '../view/phrase.js';
import type { Printed } from '../view/phrase.js';
import { ConcreteSyntax } from './concrete.js';

type Print = (formula: Formula) => Printed;

const LAYOUTS: Layouts = {
  ...RING,
  div: infix('div', LEVEL.product, 'left'),
  mod: infix('mod', LEVEL.product, 'left'),
  '^': (args) => applied('pow', ...args),
  '=': infix('=', LEVEL.comparison),
  '<=': infix('\\<le>', LEVEL.comparison),
  '<': infix('<', LEVEL.comparison),
  not: prefix('\\<not>', LEVEL.negation, LEVEL.comparison + 1),
  and: infix('\\<and>', LEVEL.conjunction, 'right'),
  or: infix('\\<or>', LEVEL.disjunction, 'right'),
  '==>': infix('\\<longrightarrow>', LEVEL.implication, 'right'),
  // Bracketed, because the last branch would swallow whatever a template puts after it.
  if: (args) => atom(`(${conditional(args).text})`),
};

/** Operators of the object language are bracketed, which keeps them apart from HOL's own. */
export function isabelleToken(text: string, { form, style }: Notation): string {
  if (text === ';') return ';;';
  if (text === ':=') return '::=';
  if (/^[A-Z]/.test(text)) return text;
  return style === 'infix' || form.sort !== 'com' ? `[${text}]` : text;
}

export function isabelleClosedLevel({ form }: Notation): number {
  return form.parameters.length === 0 ? ATOM : LEVEL.application - 1;
}

/** Whether Isabelle can infer the type of a formula's numerals from the rest of it. */
function hasKnownType(formula: Formula): boolean {
  if (formula.kind === 'call' && formula.callee.builtIn) return formula.args.some(hasKnownType);
  if (formula.kind !== 'operation') return formula.kind !== 'integer' || !!formula.signal;
  const { operator, args } = formula;
  // Neither a condition nor an exponent has the type of the result.
  const operands = operator === 'if' ? args.slice(1) : operator === '^' ? args.slice(0, 1) : args;
  return typeOf(formula) === 'truth' || operands.some(hasKnownType);
}

/** With no `concrete` syntax, phrases are written by their constructors' notation alone. */
export function isabellePrinter(
  language: Language,
  names: Names,
  concrete?: ConcreteSyntax,
): Printer & { assertion(formula: Formula): Printed } {
  const notations = notationsOf(language);
  const phrases = phrasePrinter(language, {
    token: isabelleToken,
    closedLevel: isabelleClosedLevel,
    special(term, print) {
      switch (term.kind) {
        case 'meta':
          return atom(names(term.name, kindOf(term)));
        case 'location':
          return atom(
            language.locations === 'abstract'
              ? names(term.name, 'location')
              : `''${locationText(term.name)}''`,
          );
        case 'program':
          return applied(
            names(term.program.name, 'program'),
            ...parametersOf(term.program, language).map(print),
          );
        case 'procedure':
          return atom(`''${locationText(term.procedure.name)}''`);
        case 'body':
          return applied('body', print(term.of));
        case 'number':
          return atom(bracketed(value(term.value), ATOM));
        case 'apply': {
          const { form, args } = term;
          if (concrete?.covers(term)) return atom(concrete.quoted(term));
          if (isLeaf(form, 'num')) return applied('N', ...args.map(print));
          if (isLeaf(form, 'loc')) return applied('V', ...args.map(print));
          if (notations.get(form)?.style !== 'function') return undefined;
          const name = constructorName(form);
          return args.length === 0 ? atom(name) : applied(name, ...args.map(print));
        }
      }
    },
  });

  function state(of: State): Printed {
    if (of.kind !== 'update') return atom(of.kind === 'zero' ? 'zero_state' : of.name);
    if (of.alias) return atom(`?${of.alias}`);
    const updates: string[] = [];
    let base: State = of;
    for (; base.kind === 'update' && !base.alias; base = base.base) {
      updates.unshift(`${phrases.line(base.location).text} := ${value(base.value).text}`);
    }
    return { text: `${state(base).text}(${updates.join(', ')})`, level: LEVEL.application };
  }

  function operation(
    { operator, args }: Extract<Formula, { kind: 'operation' }>,
    print: Print,
  ): Printed {
    const [first, second] = args;
    if (operator === 'not' && first?.kind === 'operation' && first.operator === '=') {
      return infix('\\<noteq>', LEVEL.comparison)(compared(first.args, print));
    }
    if (operator === '^' && (language.values === 'nat' || isNatural(second))) {
      return infix('^', LEVEL.power)(args.map(print));
    }
    const comparison = ['=', '<=', '<'].includes(operator);
    return LAYOUTS[operator](comparison ? compared(args, print) : args.map(print));
  }

  function call({ callee: { name, builtIn }, args }: Call, print: Print): Printed {
    return applied(builtIn ? name : names(name, 'function'), ...args.map(print));
  }

  function compared(args: Formula[], print: Print): Printed[] {
    const [first, ...rest] = args.map(print);
    const left = required(first, 'operand');
    return [args.some(hasKnownType) ? left : atom(`(${left.text} :: val)`), ...rest];
  }

  function value(formula: Formula): Printed {
    switch (formula.kind) {
      case 'integer':
        return formula.signal ? atom(outcomeName(formula.signal)) : numeral(formula.value);
      case 'truth':
        // The package for inductive definitions breaks down on the premise `False`.
        if (formula.premise) return atom('(True = False)');
        return atom(formula.value ? 'True' : 'False');
      case 'variable':
        // No lemma may fix a name that its context has fixed.
        if (formula.namesake && language.locations === 'abstract')
          return atom(`${names(formula.name, 'location')}\\<^sub>v`);
        return atom(formula.user ? names(formula.name, 'location') : formula.name);
      case 'bound':
        return atom(names(formula.name, 'location'));
      case 'holds':
        return applied(names(formula.name, 'parameter'), state(formula.state));
      case 'lookup':
        return applied(bracketed(state(formula.state), ATOM), phrases.line(formula.location));
      case 'evaluate':
        return evaluation(formula, language, phrases.line(formula.term), state(formula.state));
      case 'call':
        return call(formula, value);
      case 'apart':
        return infix(
          '\\<noteq>',
          LEVEL.comparison,
        )([formula.left, formula.right].map(phrases.line));
      case 'quantified': {
        const [bound, body] = quantifiedNames(formula);
        const typed = bound.map((name) => `${names(name, 'location')} :: val`);
        const binders = typed[1] ? typed.map((one) => `(${one})`).join(' ') : typed.join();
        return atom(`(\\<${formula.quantifier}>${binders}. ${value(body).text})`);
      }
      case 'operation':
        return operation(formula, value);
    }
  }

  /** A formula about one state, as it stands between ⦃ and ⦄. */
  function assertion(formula: Formula): Printed {
    if (formula.kind === 'operation') return operation(formula, assertion);
    if (formula.kind === 'call') return call(formula, assertion);
    const name =
      formula.kind === 'lookup' && formula.location.kind === 'location' && formula.location.name;
    const bare = name && concrete?.isName(name) && !['st', 'True', 'False'].includes(name);
    return bare ? atom(name) : value(formula);
  }

  return {
    phrase: (term) => phrases.line(term).text,
    argument: (term) => bracketed(phrases.line(term), ATOM),
    block: (term, width) => (concrete?.covers(term) ? concrete : phrases).block(term, width),
    assertion,
    state,
    value,
    prop: value,
  };
}

function isNatural(formula: Formula | undefined): boolean {
  return formula?.kind === 'integer' && formula.value >= 0n;
}
