import { arithmeticPower, COMPARISON } from '../../model/binding.js';
import type { Powers } from '../../model/binding.js';
import type { Operator } from '../../syntax/language.js';

/** What an operator stands for when the language does not declare it. */
export type Notion =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | 'div'
  | 'mod'
  | '^'
  | 'negate'
  | '='
  | '!='
  | '<='
  | '>='
  | '<'
  | '>'
  | 'not'
  | 'and'
  | 'or'
  | '==>'
  | 'if'
  | 'true'
  | 'false';

export interface CommonOperator {
  notion: Notion;
  shapes: string[];
  powers: Powers;
}

const left = (power: number): Powers => ({ left: power, right: power + 1 });
const right = (power: number): Powers => ({ left: power + 1, right: power });
const comparison = { left: COMPARISON, right: COMPARISON };
const infix = (notion: Notion, powers: Powers, ...others: string[]): CommonOperator => ({
  notion,
  powers,
  shapes: [notion, ...others].map((token) => `_ ${token} _`),
});

/** The operators that are read in every language, with all their spellings. */
export const COMMON_OPERATORS: CommonOperator[] = [
  infix('+', left(arithmeticPower(50))),
  infix('-', left(arithmeticPower(50))),
  infix('*', left(arithmeticPower(60)), '×', '·', '⋅', '∗', '⋆'),
  infix('/', left(arithmeticPower(60)), '÷'),
  infix('%', left(arithmeticPower(60))),
  infix('div', left(arithmeticPower(60))),
  infix('mod', left(arithmeticPower(60))),
  infix('^', right(arithmeticPower(70))),
  { notion: 'negate', shapes: ['- _'], powers: right(arithmeticPower(65)) },
  infix('=', comparison, '=='),
  infix('!=', comparison, '<>', '≠'),
  infix('<=', comparison, '≤', '⩽', '≦'),
  infix('>=', comparison, '≥', '⩾', '≧'),
  infix('<', comparison),
  infix('>', comparison),
  { notion: 'not', shapes: ['not _', '! _', '~ _', '¬ _'], powers: right(2 * 35) },
  infix('and', left(2 * 30), '&&', '&', '∧', '⋀', '/\\'),
  infix('or', left(2 * 25), '||', '∨', '⋁', '\\/'),
  infix('==>', right(2 * 20), '⟹', '⇒'),
  { notion: 'if', shapes: ['if _ then _ else _'], powers: right(2 * 5) },
  { notion: 'true', shapes: ['true'], powers: comparison },
  { notion: 'false', shapes: ['false'], powers: comparison },
];

const byShape = new Map(
  COMMON_OPERATORS.flatMap((common) => common.shapes.map((shape) => [shape, common] as const)),
);

export function commonOperator(shape: string): CommonOperator | undefined {
  return byShape.get(shape);
}

const ARITHMETIC: Notion[] = ['+', '-', '*', '/', '%', 'div', 'mod', '^', 'negate'];
const LOGICAL: Notion[] = ['not', 'and', 'or', '==>'];

export function resultSort(notion: Notion): 'aexp' | 'bexp' {
  return ARITHMETIC.includes(notion) ? 'aexp' : 'bexp';
}

export function operandSort(notion: Notion, index: number): 'aexp' | 'bexp' {
  return LOGICAL.includes(notion) || (notion === 'if' && index === 0) ? 'bexp' : 'aexp';
}

/** Whether a declared operator has the sorts of a common one: a bitwise `&` is not `and`. */
export function isAlike({ sort, parameters }: Operator, notion: Notion): boolean {
  const fitting = parameters.every((operand, index) => operand.sort === operandSort(notion, index));
  return fitting && (notion === 'if' || sort === resultSort(notion));
}

/** The words that cannot name a variable in any language. Other keywords can. */
export const RESERVED = new Set('if then else while do skip true false not and or'.split(' '));

export const CLOSERS = {
  conditional: ['end', 'fi', 'endif'],
  loop: ['end', 'od', 'done', 'endwhile', 'endfor'],
};

export const BRACKETS = new Map([
  ['(', ')'],
  ['{', '}'],
  ['begin', 'end'],
]);

/** A keyword may be written in lower case, in upper case or capitalised. */
export function spellingsOf(keyword: string): string[] {
  return [keyword, keyword.toUpperCase(), keyword.charAt(0).toUpperCase() + keyword.slice(1)];
}

/** The constructors of Software Foundations, each with the shape of its operator. */
export const CONSTRUCTORS = new Map(
  Object.entries({
    ANum: '_',
    AId: '_',
    APlus: '_ + _',
    AMinus: '_ - _',
    AMult: '_ * _',
    BTrue: 'true',
    BFalse: 'false',
    BEq: '_ = _',
    BNeq: '_ != _',
    BLe: '_ <= _',
    BGt: '_ > _',
    BNot: 'not _',
    BAnd: '_ and _',
  }),
);

/** The shape of the segment `{{ P }}` before a command. */
export const ASSERTED = '{{ _ }}';
