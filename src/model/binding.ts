import type { Form, Parameter, Token } from '../syntax/language.js';

/** How strongly an operator holds its left and right operands. The stronger of two wins. */
export interface Powers {
  left: number;
  right: number;
}

/** Whatever their levels, arithmetic binds tighter than comparisons, and those than connectives. */
export const COMPARISON = 1_000_000;

const TIGHTEST = 2 * COMPARISON;
const COMPARISONS = new Set('= == != <> ≠ <= ≤ >= ≥ < >'.split(' '));

/** Whether a token is a keyword rather than a symbol. */
export function isWord(token: string): boolean {
  return /^\w/.test(token) || token.toLowerCase() !== token.toUpperCase();
}

export function arithmeticPower(level: number): number {
  return COMPARISON + 2 + 2 * level;
}

/** The powers of a form in IMP's concrete syntax. The parser and the printer share them. */
export function powersOf(form: Form): Powers {
  const { level, associativity } = form.fixity ?? { level: 0, associativity: 'none' };
  // `b0 = b1` must bind as `a0 = a1` does, for sorts are known only after grouping.
  const middle = form.syntax[1];
  const compares = form.sort === 'bexp' && middle?.kind === 'token' && COMPARISONS.has(middle.text);
  // `b ? a0 : a1` is as loose on its right as on its left, so that it chains.
  const tests =
    form.sort === 'aexp' &&
    form.syntax[0] === form.parameters[0] &&
    form.parameters[0]?.sort === 'bexp';
  const power = (operand: Token | Parameter | undefined, favoured: boolean): number => {
    const sort = operand?.kind === 'parameter' ? operand.sort : undefined;
    if (form.sort !== 'com' && (sort === 'loc' || sort === 'num')) return TIGHTEST;
    if (form.sort === 'com' || tests || (sort !== 'aexp' && !compares))
      return 2 * level + Number(favoured);
    return form.sort === 'bexp' ? COMPARISON : arithmeticPower(level) + Number(favoured);
  };
  return {
    left: power(form.syntax[0], associativity === 'right'),
    right: power(form.syntax.at(-1), associativity === 'left'),
  };
}
