import { constructorName } from '../plan/names.js';
import { ATOM, isWord } from '../plan/notation.js';
import type { Notation } from '../plan/notation.js';
import { coqToken } from './printer.js';

const TOP = 99;

/** Coq's levels run the other way: 0 binds tightest. */
function coqLevel(level: number): number {
  return Math.min(ATOM - level, TOP);
}

/** The `Notation` command for a form, without its full stop. */
export function notationCommand({ form, style, items, level, associativity }: Notation): string {
  const text = items.map((item) => {
    if (item.kind === 'slot') return item.parameter.name;
    return isWord(item.text) ? `'${item.text}'` : coqToken(item.text);
  });
  const meaning = [constructorName(form), ...form.parameters.map(({ name }) => name)].join(' ');
  const modifiers = [`in custom imp at level ${coqLevel(level)}`];
  if (level !== ATOM)
    modifiers.push(`${associativity === 'none' ? 'no' : associativity} associativity`);
  for (const item of items) {
    if (item.kind === 'token' || style === 'infix' || (item === items.at(-1) && item.level === level)) continue;
    modifiers.push(`${item.parameter.name} at level ${coqLevel(item.level)}`);
  }
  const body = form.parameters.length > 0 ? `(${meaning})` : meaning;
  return `Notation "${text.join(' ')}" := ${body} (${modifiers.join(', ')})`;
}
