import { modelName } from '../../model/procedures.js';
import type { Sort } from '../../syntax/term.js';

export type MetaSort = Sort | 'state' | 'truth';

const SORTS: Record<string, MetaSort> = {
  a: 'aexp',
  b: 'bexp',
  c: 'com',
  X: 'loc',
  Y: 'loc',
  Z: 'loc',
  n: 'num',
  m: 'num',
  k: 'num',
  v: 'num',
  t: 'truth',
  s: 'state',
};

export const LETTERS =
  '`a` (aexp), `b` (bexp), `c` (command), `X` or `Y` (variable), `n` or `m` (numeral)';

export interface Metavariable {
  /** In ASCII: `σ₁` is `s1`. */
  name: string;
  sort: MetaSort;
}

function inAscii(word: string): string {
  return word
    .replace('σ', 's')
    .replace(/[₀-₉]/g, (digit) => String(digit.charCodeAt(0) - '₀'.charCodeAt(0)))
    .replace(/_(?=\d)/, '');
}

/** A metavariable is a letter that gives its sort, then digits and primes. */
export function metavariable(word: string): Metavariable | undefined {
  const name = inAscii(word);
  const sort = /^.\d*'*$/.test(name) ? SORTS[name.charAt(0)] : undefined;
  return sort && { name, sort };
}

/** `P` and `Q` are metavariables only where a procedure can stand. Elsewhere they may be locations. */
export function procedureVariable(word: string): string | undefined {
  return modelName(inAscii(word));
}
