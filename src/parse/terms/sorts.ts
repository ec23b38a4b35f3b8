// What an expression is, by its outermost operator. Both terms and formulas are read with this.
import { InputError, required } from '../../syntax/diagnostic.js';
import type { Definition } from '../../syntax/formula.js';
import type { Operator } from '../../syntax/language.js';
import type { Sort } from '../../syntax/term.js';
import { commonOperator, isAlike, resultSort } from '../reader/dialect.js';
import type { Application, CallPhrase, Expression } from '../reader/phrase.js';
import { SORT_NAMES } from './scope.js';
import type { Scope } from './scope.js';

/** The text is well formed, but needs a form that the language lacks. */
export class MissingForm extends InputError {}

export function missingForm(scope: Scope, at: number, what: string): InputError {
  const { name } = scope.vocabulary.language;
  return new MissingForm(scope.text.position(at), `the language ${name} has no ${what}`);
}

export function tokenOf(shape: string): string {
  return shape.split(' ').find((item) => item !== '_' && item !== 'X') ?? shape;
}

/** Whether a call is `old(…)`, and not that of a function of this name. */
export function isOld(scope: Scope, { name, at }: CallPhrase): boolean {
  return name === 'old' && !scope.callee?.({ kind: 'name', name, at });
}

export function misplacedOld({ text }: Scope, at: number): InputError {
  const cure = 'a theorem can name a start value by a parameter, as in `(n: int): {{ x = n }} …`';
  return text.error(
    at,
    `\`old\` can stand only in the contract of a procedure and in the annotations of its body; ${cure}`,
  );
}

export function functionOf(scope: Scope, { name, at }: CallPhrase): Definition {
  const callee = scope.callee?.({ kind: 'name', name, at });
  if (callee) return callee;
  throw scope.text.error(at, `there is no function \`${name}\`; a language file can declare one`);
}

/** Whether an expression is a number or a truth value, by its outermost operator. */
export function naturalSort(scope: Scope, phrase: Expression): 'aexp' | 'bexp' {
  if (phrase.kind === 'name') return scope.isTruth(phrase) ? 'bexp' : 'aexp';
  if (phrase.kind === 'quantified') return 'bexp';
  if (phrase.kind === 'substituted') return naturalSort(scope, phrase.subject);
  if (phrase.kind === 'call' && isOld(scope, phrase))
    return phrase.args[0] ? naturalSort(scope, phrase.args[0]) : 'aexp';
  if (phrase.kind === 'call') return functionOf(scope, phrase).type === 'truth' ? 'bexp' : 'aexp';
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

/** A variable that serves as a condition must not look like a truth value. */
export function refuseTruthAsName({ text }: Scope, phrase: Expression): void {
  if (phrase.kind !== 'name' || !/^(true|false|tt|ff)$/i.test(phrase.name)) return;
  const { name, at } = phrase;
  const cure = `write \`${/^t/i.test(name)}\` or \`${name} != 0\``;
  throw text.error(at, `\`${name}\` could be a variable or a truth value; ${cure}`);
}

function cureForTruth(phrase: Expression): string {
  if (phrase.kind !== 'application' || phrase.bracketed) return '';
  if (phrase.shape === '! _') return '; `!` means `not`, and a variable is read without it';
  if (phrase.args.length < 2) return '; variables hold integers, such as 1 and 0';
  return '; comparisons give no number, and are joined with `and`';
}

export function wrongSort(scope: Scope, phrase: Expression, is: Sort, wanted: Sort): InputError {
  const subject = phrase.kind === 'name' ? `\`${phrase.name}\`` : 'this';
  const cure = is === 'bexp' && wanted === 'aexp' ? cureForTruth(phrase) : '';
  const message = `expected ${SORT_NAMES[wanted]}, but ${subject} is ${SORT_NAMES[is]}${cure}`;
  return scope.text.error(phrase.at, message);
}
