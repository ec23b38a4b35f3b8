import type { Piece } from '../../model/occurrences.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Name } from '../reader/phrase.js';
import type { Text } from '../text/text.js';

export function refuseRepeats(text: Text, names: Name[], what: (name: string) => string): void {
  const seen = new Map<string, number>();
  for (const { name, at } of names) {
    const first = seen.get(name);
    if (first !== undefined) throw text.error(at, `${what(name)}, on line ${text.line(first)}`);
    seen.set(name, at);
  }
}

/** No quantifier among the pieces may bind the name of a parameter or of a location. */
export function refuseHiding(pieces: Piece[], parameters: string[], locations: string[]): void {
  for (const piece of pieces) {
    if (piece.kind !== 'quantified') continue;
    const { name, position } = piece;
    const hidden = parameters.includes(name)
      ? 'parameter'
      : locations.includes(name) && 'program variable';
    if (!hidden) continue;
    const cure = `give it another name, as in \`${piece.quantifier} ${name}'. …\``;
    throw new InputError(
      position,
      `this bound \`${name}\` hides the ${hidden} \`${name}\`; ${cure}`,
    );
  }
}
