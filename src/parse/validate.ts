import { piecesOf, piecesOfPremise } from '../model/occurrences.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Position } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import { shapeOfSyntax } from './notation.js';

export function checkSyntaxes(language: Language): void {
  const seen = new Set<string>();
  for (const command of language.commands) {
    const shape = shapeOfSyntax(command.syntax);
    if (seen.has(shape)) throw new InputError(command.at, 'this syntax is ambiguous');
    seen.add(shape);
  }
}

export function checkMeanings(language: Language, valuesAt: Position): void {
  if (language.values === 'int') return;
  const roots = language.commands.flatMap(({ rules }) =>
    rules.flatMap((rule) => rule.premises.flatMap(piecesOfPremise)),
  );
  for (const piece of piecesOf(...roots)) {
    if (piece.kind === 'integer' && piece.value < 0n) throw new InputError(valuesAt, 'negative');
  }
}
