/** The lines of a user's comment, none longer than `width`, with nothing that cannot be seen. */
export function proseLines(text: string, width: number): string[] {
  const words = new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'gu');
  return text
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .flatMap((line) => line.replace(/[\s\p{C}]/gu, ' ').match(words) ?? [''])
    .map((line) => line.trimEnd());
}
