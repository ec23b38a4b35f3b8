import { printTerm } from '../../model/print.js';
import { patternOf } from '../../model/substitute.js';
import { InputError, required } from '../../syntax/diagnostic.js';
import { integer } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Form, Language } from '../../syntax/language.js';
import { sortOf } from '../../syntax/term.js';
import type { Sort, Term } from '../../syntax/term.js';
import { commonOperator, operandSort } from '../reader/dialect.js';
import type { Notion } from '../reader/dialect.js';
import { endOfMatch } from '../reader/expression-reader.js';
import type { Application, Expression, Name } from '../reader/phrase.js';
import { adviceAt } from '../text/advice.js';
import { alternatives, found } from '../text/expectations.js';
import type { Text } from '../text/text.js';
import { checkedInteger, formulaOf } from './formulas.js';
import type { Scope } from './scope.js';
import {
  declaredFor,
  isOld,
  misplacedOld,
  MissingForm,
  missingForm,
  naturalSort,
  refuseTruthAsName,
  tokenOf,
  wrongSort,
} from './sorts.js';

/** Why a name cannot stand where a command must. */
export function unknownCommand(
  text: Text,
  language: Language,
  { name, at }: Name,
  inRule: boolean,
): InputError {
  if (name === 'theorem' || name === 'program') {
    const cure = 'put it inside `program NAME { … }`';
    return text.error(at, `a \`${name}\` cannot follow a bare or unclosed command; ${cure}`);
  }
  const forms = language.commands
    .filter(({ syntax: [first] }) => first?.kind === 'token' && first.text === name.toLowerCase())
    .map((form) => `\`${printTerm(patternOf(form))}\``);
  if (forms.length > 0) return text.error(at, `expected ${alternatives(forms)}`);
  const advice = adviceAt(text.code, at, inRule);
  const next = endOfMatch(/ */y, text.code, at + name.length);
  if (!advice && /[^\p{L}\p{N}\s;(){}~]/u.test(text.code.charAt(next))) {
    const message = `expected \`:=\` after \`${name}\`, found ${found(text, next)}`;
    return text.error(next, message + adviceAt(text.code, next, inRule));
  }
  const Fault = /^(repeat|for)$/i.test(name) ? MissingForm : InputError;
  const known = inRule ? 'a clause, a metavariable such as `c`' : 'a program, a parameter';
  return new Fault(
    text.position(at),
    `unknown name \`${name}\`: it is not ${known} or a command of the language ${language.name}` +
      (advice || (inRule ? '' : `; an assignment is written \`${name} := …\``)),
  );
}

export function unknownProcedure(text: Text, { name, at }: Name, known: string[]): InputError {
  const cure = known[0]
    ? `this file has ${known.join(', ')}`
    : `declare it with \`procedure ${name} { … }\`, and put the command in a \`program\``;
  return text.error(at, `there is no procedure \`${name}\`; ${cure}`);
}

export function apply(scope: Scope, form: Form, args: Term[], at: number): Term {
  return { kind: 'apply', form, args, at: scope.text.position(at) };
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

/** A number as a condition is C's idea, and there a single `&` between numbers is no `and`. */
function refuseBitwise(scope: Scope, { shape, args, tokenAt }: Application): void {
  if (shape !== '_ & _' || args.every((arg) => naturalSort(scope, arg) === 'bexp')) return;
  if (scope.vocabulary.notation.operators.has(shape)) return;
  const cure = 'write `&&` for `and`, or `x % 2` for the lowest bit';
  throw scope.text.error(tokenAt, `\`&\` on a number could be \`and\` or work on bits; ${cure}`);
}

function naturalTerm(scope: Scope, phrase: Expression): Term {
  switch (phrase.kind) {
    case 'name':
      return scope.term(phrase);
    case 'application': {
      const form = declaredFor(scope, phrase);
      refuseBitwise(scope, phrase);
      if (!form) return commonTerm(scope, phrase);
      const args = form.parameters.map(({ sort }, index) =>
        termOf(scope, required(phrase.args[index], 'operand'), sort),
      );
      return apply(scope, form, args, phrase.at);
    }
    case 'call': {
      if (isOld(scope, phrase)) throw misplacedOld(scope, phrase.at);
      const cure = 'a language file can declare an operator for it';
      const message = `a program cannot call \`${phrase.name}\`, which is a function of assertions`;
      throw scope.text.error(phrase.at, `${message}; ${cure}`);
    }
    case 'quantified':
    case 'substituted': {
      const what = phrase.kind === 'quantified' ? 'a quantifier' : 'a substitution';
      throw scope.text.error(phrase.at, `${what} can stand in an assertion, but not in a program`);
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

/** The term that an expression stands for where the given sort is wanted. */
export function termOf(scope: Scope, phrase: Expression, wanted: Sort): Term {
  if (wanted === 'num' && scope.mathematical) {
    return numberTerm(scope, formulaOf(scope, phrase, 'value'), phrase.at);
  }
  if (wanted === 'proc' && phrase.kind === 'name') {
    if (scope.procedure) return scope.procedure(phrase);
    throw unknownProcedure(scope.text, phrase, []);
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
      refuseTruthAsName(scope, phrase);
      return asCondition(scope, number(), phrase.at);
    }
  }
  if (wanted === 'com' && phrase.kind === 'name' && term.kind === 'location') {
    throw unknownCommand(scope.text, scope.vocabulary.language, phrase, scope.mathematical);
  }
  throw wrongSort(scope, phrase, sort, wanted);
}
