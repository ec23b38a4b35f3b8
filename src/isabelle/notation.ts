import { ATOM } from '../view/notation.js';
import type { Notation } from '../view/notation.js';
import { isabelleClosedLevel, isabelleToken } from './printer.js';

/** Phrases bind tighter than HOL's relations, which have priority 50. */
function priority(level: number): number {
  return level === ATOM ? 1000 : level === 0 ? 0 : level + 50;
}

/** The mixfix annotation of a constructor, with a space in front; nothing for a function. */
export function mixfix(notation: Notation): string {
  const { style, items, level, associativity } = notation;
  if (style === 'function') return '';
  const parts = items.map((item) =>
    item.kind === 'slot' ? '_' : isabelleToken(item.text, notation).replace(/['_/()]/g, "'$&"),
  );
  if (style === 'infix') {
    const keyword = { left: 'infixl', right: 'infixr', none: 'infix' }[associativity];
    return ` (${keyword} "${parts[1]}" ${priority(level)})`;
  }
  const slots = items.flatMap((item) => (item.kind === 'slot' ? [priority(item.level)] : []));
  if (slots.length === 0) return ` ("${parts.join(' ')}")`;
  const own = priority(level === ATOM ? isabelleClosedLevel(notation) : level);
  return ` ("${parts.join(' ')}" [${slots.join(', ')}] ${own})`;
}
