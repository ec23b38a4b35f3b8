/** The longest line of a generated file. */
export const WIDTH = 99;

/** The width of a line on screen, where one of Isabelle's symbols is one column. */
export function columns(line: string): number {
  return line.includes('\\<') ? line.replace(/\\<\^?\w+>/g, '_').length : line.length;
}

export function fits(text: string): boolean {
  return text.split('\n').every((line) => columns(line) <= WIDTH);
}

/** The lines of a user's comment, none longer than `width`, with nothing that cannot be seen. */
export function proseLines(text: string, width: number): string[] {
  const words = new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'gu');
  return text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .flatMap((line) => line.replace(/[\s\p{C}]/gu, ' ').match(words) ?? [''])
    .map((line) => line.trimEnd());
}

/** The paragraphs of a comment's body, filled again, or nothing if the whole comment fits. */
export function refilled(comment: string, body: string): string[] | undefined {
  if (fits(comment)) return undefined;
  const paragraphs = body.trim().split(/\n\s*\n/);
  return proseLines(paragraphs.map((text) => text.replace(/\s+/g, ' ')).join('\n\n'), WIDTH - 7);
}
