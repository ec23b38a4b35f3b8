/** A template's text as Handlebars gets it. A line that ends in `↩` goes on in the next. */
export function sourceOf(file: string): string {
  return file.replaceAll('\r\n', '\n').replace(/↩\n */g, '');
}
