import { InputError, required } from '../syntax/diagnostic.js';
import { integer } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Form, Language, Operator } from '../syntax/language.js';
import { sortOf } from '../syntax/term.js';
import type { Sort, Term } from '../syntax/term.js';
import { commonOperator, isAlike, operandSort, resultSort } from './dialect.js';
import type { Notion } from './dialect.js';
import { checkedInteger, formulaOf } from './formulas.js';
import type { Application, Expression, Name } from './phrase.js';
import { SORT_NAMES } from './scope.js';
import type { Scope } from './scope.js';
import type { Text } from './text.js';

/** The text is well formed, but needs a form that the language lacks. */
export class MissingForm extends InputError {}

export function missingForm(scope: Scope, at: number, what: string): InputError {
  const { name } = scope.vocabulary.language;
  return new MissingForm(scope.text.position(at), `the language ${name} has no ${what}`);
}

export function unknownCommand(text: Text, language: Language, { name, at }: Name): InputError {
  if (name === 'theorem' || name === 'program') {
    const cure = 'put it inside `program NAME { … }`';
    return text.error(at, `a \`${name}\` cannot follow a bare or unclosed command; ${cure}`);
  }
  const Fault = /^(repeat|for)$/i.test(name) ? MissingForm : InputError;
  return new Fault(
    text.position(at),
    `unknown name \`${name}\`: it is not a program, a parameter or a command of the language ` +
      `${language.name}; an assignment is written \`${name} := …\``,
  );
}

export function apply(scope: Scope, form: Form, args: Term[], at: number): Term {
  return { kind: 'apply', form, args, at: scope.text.position(at) };
}

export function tokenOf(shape: string): string {
  return shape.split(' ').find((item) => item !== '_' && item !== 'X') ?? shape;
}

/** Whether an expression is a number or a truth value, by its outermost operator. */
export function naturalSort(scope: Scope, phrase: Expression): 'aexp' | 'bexp' {
  if (phrase.kind === 'name') return scope.isTruth(phrase) ? 'bexp' : 'aexp';
  if (phrase.kind !== 'application') return 'aexp';
  const declared = declaredFor(scope, phrase);
  if (declared) return declared.sort;
  const notion = commonOperator(phrase.shape)?.notion;
  const branch = phrase.args[1];
  if (notion === 'if' && branch) return naturalSort(scope, branch);
  return resultSort(required(notion, phrase.shape));
}

const choices = new WeakMap<Application, Operator | undefined>();

/** The declared operator that an application uses. Operands decide among those written alike. */
export function declaredFor(scope: Scope, phrase: Application): Operator | undefined {
  const candidates = scope.vocabulary.spelt(phrase.shape);
  const notion = commonOperator(phrase.shape)?.notion;
  const usual = candidates.find((operator) => !notion || isAlike(operator, notion));
  if (candidates.every((operator) => operator === usual)) return usual;
  if (!choices.has(phrase)) {
    const sorts = phrase.args.map((arg) => naturalSort(scope, arg));
    const fits = ({ parameters }: Operator): boolean =>
      parameters.every(({ sort }, index) => (sort === 'bexp') === (sorts[index] === 'bexp'));
    choices.set(phrase, candidates.find(fits) ?? usual);
  }
  return choices.get(phrase);
}

function leaf(scope: Scope, arg: Term, at: number): Term {
  const sort = sortOf(arg) === 'num' ? 'num' : 'loc';
  const form = scope.vocabulary.leaf(sort);
  if (!form) throw missingForm(scope, at, sort === 'num' ? 'numerals' : 'variables');
  return { kind: 'apply', form, args: [arg], at: arg.at };
}

function numberTerm(scope: Scope, value: Formula, at: number): Term {
  return { kind: 'number', value, at: scope.text.position(at) };
}

/** Writes an operator that the language does not declare with those that it does. */
function desugar(scope: Scope, notion: Notion, args: Term[], at: number): Term | undefined {
  const use = (operation: string, ...operands: (Term | undefined)[]): Term | undefined => {
    const form = scope.vocabulary.meaning(operation);
    const present = operands.filter((operand) => operand !== undefined);
    return form && present.length === operands.length ? apply(scope, form, present, at) : undefined;
  };
  const [x, y] = args;
  switch (notion) {
    case 'negate':
      return use('-', leaf(scope, numberTerm(scope, integer(0n), at), at), x);
    case '!=':
      return use('not', use('=', x, y));
    case '<':
      return use('<', x, y) ?? use('not', use('<=', y, x));
    case '>':
      return use('not', use('<=', x, y)) ?? use('<', y, x);
    case '<=':
      return use('<=', x, y);
    case '>=':
      return use('<=', y, x) ?? use('not', use('<', x, y));
    case '/':
      return use('div', x, y);
    case '%':
      return use('mod', x, y);
    default:
      return use(notion, ...args);
  }
}

const NEEDS: Partial<Record<Notion, string>> = {
  negate: 'subtraction',
  '!=': '`not` and `=`',
  '<': '`not` and `<=`',
  '>': '`not` and `<=`',
  '>=': '`<=`',
};

function commonTerm(scope: Scope, phrase: Application): Term {
  const { notion } = required(commonOperator(phrase.shape), phrase.shape);
  const args = phrase.args.map((arg, index) => termOf(scope, arg, operandSort(notion, index)));
  if (notion === 'negate') checkedInteger(scope, -1n, phrase.at);
  const term = desugar(scope, notion, args, phrase.at);
  if (term) return term;
  const needs = NEEDS[notion] ? `, and lacks what stands for it (${NEEDS[notion]})` : '';
  throw missingForm(scope, phrase.tokenAt, `operator \`${tokenOf(phrase.shape)}\`${needs}`);
}

function naturalTerm(scope: Scope, phrase: Expression): Term {
  switch (phrase.kind) {
    case 'name':
      return scope.term(phrase);
    case 'application': {
      const form = declaredFor(scope, phrase);
      if (!form) return commonTerm(scope, phrase);
      const args = form.parameters.map(({ sort }, index) =>
        termOf(scope, required(phrase.args[index], 'operand'), sort),
      );
      return apply(scope, form, args, phrase.at);
    }
    default:
      return numberTerm(scope, formulaOf(scope, phrase, 'value'), phrase.at);
  }
}

function asCondition(scope: Scope, number: Term, at: number): Term {
  const zero = leaf(scope, numberTerm(scope, integer(0n), at), at);
  const term = desugar(scope, '!=', [number, zero], at);
  if (!term) throw missingForm(scope, at, '`not` and `=`, which a number as a condition needs');
  return term;
}

export function wrongSort(scope: Scope, phrase: Expression, is: Sort, wanted: Sort): InputError {
  const subject = phrase.kind === 'name' ? `\`${phrase.name}\`` : 'this';
  const comparisons = phrase.kind === 'application' && !phrase.bracketed && phrase.args.length > 1;
  const cure =
    is === 'bexp' && wanted === 'aexp' && comparisons
      ? '; comparisons give no number, and are joined with `and`'
      : '';
  const message = `expected ${SORT_NAMES[wanted]}, but ${subject} is ${SORT_NAMES[is]}${cure}`;
  return scope.text.error(phrase.at, message);
}

/** The term that an expression stands for where the given sort is wanted. */
export function termOf(scope: Scope, phrase: Expression, wanted: Sort): Term {
  if (wanted === 'num' && scope.mathematical) {
    return numberTerm(scope, formulaOf(scope, phrase, 'value'), phrase.at);
  }
  const program = wanted === 'com' && phrase.kind === 'name' && scope.program?.(phrase);
  const term = program || naturalTerm(scope, phrase);
  const sort = sortOf(term);
  if (sort === wanted) return term;
  if (sort === 'aexp' || sort === 'loc' || sort === 'num') {
    const number = (): Term => (sort === 'aexp' ? term : leaf(scope, term, phrase.at));
    if (wanted === 'aexp') return number();
    // Rules and parameters have sorts, so only a program's own numbers serve as conditions.
    if (wanted === 'bexp' && !scope.mathematical && term.kind !== 'meta') {
      if (phrase.kind === 'name' && /^(true|false)$/i.test(phrase.name)) {
        const cure = `write \`${phrase.name.toLowerCase()}\` or \`${phrase.name} != 0\``;
        const cause = `\`${phrase.name}\` is a variable in this file, and also a truth value`;
        throw scope.text.error(phrase.at, `${cause}; ${cure}`);
      }
      return asCondition(scope, number(), phrase.at);
    }
  }
  if (wanted === 'com' && phrase.kind === 'name' && term.kind === 'location') {
    throw unknownCommand(scope.text, scope.vocabulary.language, phrase);
  }
  throw wrongSort(scope, phrase, sort, wanted);
}
