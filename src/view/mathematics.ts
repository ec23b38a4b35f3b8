import { piecesOf } from '../model/occurrences.js';
import { bodyAt } from '../model/substitute.js';
import { required } from '../syntax/diagnostic.js';
import { typeOf } from '../syntax/formula.js';
import type { Formula, Operation, Quantified } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import { ATOM } from './notation.js';
import { bracketed } from './phrase.js';
import type { Printed } from './phrase.js';

/** Levels of mathematical text, on the scale of `Printed`. Both provers agree on their order. */
export const LEVEL = {
  binder: 1,
  implication: 2,
  disjunction: 3,
  conjunction: 4,
  negation: 5,
  comparison: 6,
  sum: 7,
  product: 8,
  power: 9,
  application: 99,
} as const;

export function applied(name: string, ...args: Printed[]): Printed {
  const text = [name, ...args.map((arg) => bracketed(arg, LEVEL.application + 1))].join(' ');
  return { text, level: args[0] ? LEVEL.application : ATOM };
}

export type Layout = (args: Printed[]) => Printed;

export type Layouts = Record<Operation, Layout>;

export function infix(symbol: string, level: number, side?: 'left' | 'right'): Layout {
  return ([left, right]) => {
    const first = bracketed(required(left, 'operand'), side === 'left' ? level : level + 1);
    const second = bracketed(required(right, 'operand'), side === 'right' ? level : level + 1);
    return { text: `${first} ${symbol} ${second}`, level };
  };
}

export function prefix(symbol: string, level: number, operandLevel: number): Layout {
  return ([operand]) => ({
    text: `${symbol} ${bracketed(required(operand, 'operand'), operandLevel)}`,
    level,
  });
}

export const conditional: Layout = (args) => {
  const [condition, yes, no] = args.map((arg) => bracketed(arg, LEVEL.binder + 1));
  return { text: `if ${condition} then ${yes} else ${no}`, level: LEVEL.binder };
};

/** `+`, `-` and `*`, which both provers write alike. */
export const RING: Pick<Layouts, '+' | '-' | '*'> = {
  '+': infix('+', LEVEL.sum, 'left'),
  '-': infix('-', LEVEL.sum, 'left'),
  '*': infix('*', LEVEL.product, 'left'),
};

/** A negative numeral is bracketed wherever it is an operand of arithmetic. */
export function numeral(value: bigint): Printed {
  return {
    text: String(value),
    level: value < 0n ? LEVEL.comparison + 0.5 : LEVEL.application + 1,
  };
}

/** The same formula, with a bound name that hides nothing in its body. */
export function unhiding(formula: Quantified): Quantified {
  const pieces = [...piecesOf(formula.body)].filter(
    ({ kind }) => kind !== 'bound' && kind !== 'quantified',
  );
  if (!pieces.some((piece) => 'name' in piece && piece.name === formula.name)) return formula;
  const name = `${formula.name}'`;
  return unhiding({ ...formula, name, body: bodyAt(formula, { kind: 'bound', name }) });
}

/** The names of a row of like quantifiers, and what follows them. */
export function quantifiedNames(formula: Quantified): [names: string[], body: Formula] {
  const { name, body } = unhiding(formula);
  const [rest, inner] =
    body.kind === 'quantified' && body.quantifier === formula.quantifier
      ? quantifiedNames(body)
      : [[], body];
  return [[name, ...rest], inner];
}

/** `aval a s`, or `a s` where expressions are functions. */
export function evaluation(
  formula: Formula,
  { expressions }: Language,
  phrase: Printed,
  state: Printed,
): Printed {
  if (expressions === 'functions') return applied(bracketed(phrase, LEVEL.application), state);
  return applied(typeOf(formula) === 'value' ? 'aval' : 'bval', phrase, state);
}
