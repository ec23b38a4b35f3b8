import { ATOM } from '../view/notation.js';
import type { Notation } from '../view/notation.js';

/** Phrases bind tighter than HOL's relations, which have priority 50. */
function priority(level: number): number {
  return level === ATOM ? 1000 : level === 0 ? 0 : level + 50;
}

/** A mixfix annotation, with a space in front. `closed` is its level if it ends in a token. */
export function mixfix(
  notation: Notation,
  token: (text: string, notation: Notation) => string,
  closed: number,
): string {
  const { style, items, level, associativity } = notation;
  const parts = items.map((item) =>
    item.kind === 'slot' ? '_' : token(item.text, notation).replace(/['_/()]/g, "'$&"),
  );
  if (style === 'infix' && parts[1] !== ';') {
    const keyword = { left: 'infixl', right: 'infixr', none: 'infix' }[associativity];
    return ` (${keyword} "${parts[1]}" ${priority(level)})`;
  }
  const text = parts.join(' ').replace(/ ('[()]|,) ?/g, (_, mark) => (mark === ',' ? ', ' : mark));
  const slots = items.flatMap((item) => (item.kind === 'slot' ? [priority(item.level)] : []));
  if (slots.length === 0) return ` ("${text}")`;
  const own = priority(level === ATOM ? closed : level);
  return ` ("${text.replace(' ; ', ';/ ')}" [${slots.join(', ')}] ${own})`;
}
