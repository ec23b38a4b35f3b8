import { constructorName } from '../view/names.js';
import { ATOM, isWord } from '../view/notation.js';
import type { Notation } from '../view/notation.js';
import { coqToken } from './printer.js';

/** Coq's levels run the other way: 0 binds tightest. */
function coqLevel(level: number): number {
  return ATOM - level;
}

/** The `Notation` command for a form, without its full stop. */
export function notationCommand({ form, style, items, level, associativity }: Notation): string {
  const text = items.map((item) => {
    if (item.kind === 'slot') return item.parameter.name;
    return isWord(item.text) ? `'${item.text}'` : coqToken(item.text);
  });
  const meaning = [constructorName(form), ...form.parameters.map(({ name }) => name)].join(' ');
  const modifiers = [`in custom imp at level ${coqLevel(level)}`];
  if (style === 'infix') {
    modifiers.push(`${associativity === 'none' ? 'no' : associativity} associativity`);
  } else {
    if (level !== ATOM) modifiers.push('right associativity');
    // A slot between two tokens takes any phrase, and the last one binds as the form does.
    for (const item of items) {
      if (item.kind === 'slot' && item.level === ATOM)
        modifiers.push(`${item.parameter.name} at level 0`);
    }
  }
  const body = form.parameters.length > 0 ? `(${meaning})` : meaning;
  return `Notation "${text.join(' ')}" := ${body} (${modifiers.join(', ')})`;
}
