// Cuts from generated text all that a bundle does not need.
import type { Rendered } from '../render/regions.js';
import type { Backend } from '../view/backend.js';

interface Passage {
  text: string;
  optional: boolean;
}

export function passagesOf({ text, regions }: Rendered): Passage[] {
  const lines = text.split('\n');
  const passages: Passage[] = [];
  let next = 0;
  for (const { optional, from, to } of regions) {
    if (!optional || from <= next) continue;
    passages.push({ text: lines.slice(next, from - 1).join('\n'), optional: false });
    passages.push({ text: lines.slice(from - 1, to).join('\n'), optional: true });
    next = to;
  }
  passages.push({ text: lines.slice(next).join('\n'), optional: false });
  return passages.filter((passage) => passage.text.trim() !== '');
}

/** Sets passages apart by blank lines, except in a row of short lemmas with one proof. */
function spaced(passages: string[]): string {
  const proofOf = (passage = ''): string | undefined =>
    /\n(Proof\. .*| {2}by .*)$/.exec(passage)?.[1];
  return passages
    .map((text, index) => {
      if (index === 0) return text;
      const proof = proofOf(text);
      return (proof && proof === proofOf(passages[index - 1]) ? '\n' : '\n\n') + text;
    })
    .join('');
}

/** A passage only uses what comes before it, so one pass from the end finds all that is needed. */
export function needed(passages: Passage[], after: string, backend: Backend): string {
  const wordsOf = (text: string): string[] =>
    text.replace(backend.comment, '').match(/[A-Za-z][\w']*/g) ?? [];
  const used = new Set(wordsOf(after));
  const kept: string[] = [];
  for (const { text, optional } of passages.toReversed()) {
    const defined = backend.definitionsIn(text);
    const wanted = defined.some((name) => used.has(name) || used.has(`${name}_def`));
    if (optional && !wanted && !backend.actsUnnamed.test(text)) continue;
    for (const word of wordsOf(text)) used.add(word);
    kept.push(text.replace(/^\n+|\n+$/g, ''));
  }
  return spaced(kept.toReversed()).replace(backend.emptySection, '');
}
