import { InputError } from '../../syntax/diagnostic.js';
import { TOO_DEEP } from '../limits.js';
import type { Text } from './text.js';

type Parser = (input: string, options: object) => unknown;

export function alternatives(choices: string[]): string {
  const last = choices.at(-1) ?? '';
  return choices.length > 1 ? `${choices.slice(0, -1).join(', ')} or ${last}` : last;
}

/** The token at an offset, in words. */
export function found(text: Text, offset: number): string {
  const token = /[\p{L}\p{N}_']{1,40}|[-+*/<>=:!&|]{1,3}|[^]/uy;
  token.lastIndex = offset;
  const [next] = token.exec(text.code) ?? [];
  if (next === undefined) return 'the end of the file';
  if (next === '\n') return 'the end of the line';
  if (next === '`') return 'a backquote';
  if (!/[\p{C}\p{M}]/u.test(next)) return `\`${next}\``;
  const code = (next.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return `the character U+${code}`;
}

/** The result of a reading, or the reason why the text cannot be read so. */
export function attempted<T>(read: () => T): T | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** What a grammar looked for at the furthest point that it reached, in the user's words. */
export class Expectations {
  private furthest = -1;
  private wanted: string[] = [];

  constructor(readonly text: Text) {}

  /** Returns false, so that a grammar can end a list of alternatives with it. */
  want(offset: number, what: string): false {
    if (offset > this.furthest) [this.furthest, this.wanted] = [offset, [what]];
    else if (offset === this.furthest && !this.wanted.includes(what)) this.wanted.push(what);
    return false;
  }

  reached(offset: number): boolean {
    return this.furthest > offset;
  }

  /** Runs a generated parser, and turns its failure into an `InputError`. */
  run(parse: Parser, input: string, options: object, end: number): unknown {
    try {
      // Peggy's own lists of expected tokens would go unused.
      return parse(input, { ...options, peg$silentFails: 1 });
    } catch (error) {
      if (error instanceof SyntaxError) throw this.failure(end);
      // A level of a long declared form takes much more stack than a pair of brackets does.
      if (error instanceof RangeError) throw this.text.error(Math.max(this.furthest, 0), TOO_DEEP);
      throw error;
    }
  }

  failure(end: number): InputError {
    const { text } = this;
    const at = Math.max(this.furthest, 0);
    const message = `expected ${alternatives(this.wanted)}, found ${found(text, at)}`;
    // What is missing at the end is missing after the last token, not on some blank line below it.
    return text.error(
      at < end ? at : text.code.slice(0, at).trimEnd().length,
      message + (this.advice?.(at) ?? ''),
    );
  }

  protected advice?(at: number): string;
}
