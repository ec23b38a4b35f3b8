// Errors in a language file that have a plainer cause than the place where reading stopped.
import { InputError } from '../../syntax/diagnostic.js';
import { attempted } from '../text/expectations.js';
import type { Text } from '../text/text.js';

const STATE = String.raw`[sσ][\d'′₀-₉]*(?:\[[^\]\n]*\])*`;
const WORD = String.raw`(?!(?:skip|true|false|tt|ff)\b)([A-Za-z]{2}\w*)`;

/** How courses write an outcome: paired with the state, after it, or in its place. */
const OUTCOMES = [
  String.raw`[<⟨(] *${WORD} *, *${STATE} *[>⟩)]`,
  String.raw`[<⟨(] *${STATE} *, *${WORD} *[>⟩)]`,
  String.raw`${STATE} *[/,] *${WORD} *$`,
  String.raw`${WORD} *$`,
].map((pattern) => new RegExp(String.raw`(?<=(?:->|=>|[→⇓⇒]) *)${pattern}`, 'gi'));

const ARRAY = /\b[XY][\d']*\[/;

function causeOf(line: string, column: number): string | undefined {
  for (const { 0: written, 1: signal, index } of OUTCOMES.flatMap((one) => [
    ...line.matchAll(one),
  ])) {
    if (column <= index || column > index + written.length) continue;
    return (
      `an outcome stands before the state, as in \`-> ${signal} s\`, ` +
      `and is declared at the top with \`signals ${signal}\``
    );
  }
  if (!ARRAY.test(line)) return undefined;
  return 'arrays are not supported: a location holds one number, and no rule can compute which location it means';
}

/** Reads a language file, and gives the plainer cause of an error where there is one. */
export function withPlainErrors<T>(text: Text, read: () => T): T {
  const result = attempted(read);
  if (!(result instanceof InputError)) return result;
  const { file, line, column } = result.at;
  const cause = file === text.file && causeOf(text.code.split('\n')[line - 1] ?? '', column);
  throw cause ? new InputError(result.at, cause) : result;
}
