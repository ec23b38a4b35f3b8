// Adds annotations to the loops of a source, and leaves the rest of it as it was written.
import { isWord } from '../../model/binding.js';
import { required } from '../../syntax/diagnostic.js';
import type { Language } from '../../syntax/language.js';
import type { Source } from '../../syntax/source.js';
import type { Apply } from '../../syntax/term.js';
import type { Segment } from '../reader/phrase.js';
import { encodingOf, LINE_END, normalised } from '../text/decode.js';
import { Text } from '../text/text.js';
import { readSource } from './index.js';

/** Text to be put at an offset of a decoded file. */
export interface Insertion {
  at: number;
  text: string;
}

/** Where a loop takes further annotations, and the white space before each. */
export interface Place {
  loop: Apply;
  at: number;
  separator: string;
}

/** The offset just past the last code before another. */
function endOfCode({ code }: Text, before: number): number {
  let end = before;
  while (/\s/.test(code.charAt(end - 1))) end--;
  return end;
}

/** Before the segment's closing word, such as `do`, and on lines of their own if it starts one. */
function placeIn(text: Text, raw: string, segment: Segment, next: number): Omit<Place, 'loop'> {
  const end = endOfCode(text, next);
  const word = required(
    segment.shape.startsWith('for ( ;') ? 'do' : segment.shape.split(' ').at(-1),
    'token',
  );
  const closes =
    /[_X;] /.test(segment.shape) &&
    !/^[_X]$/.test(word) &&
    isWord(word) &&
    text.code.slice(end - word.length, end).toLowerCase() === word.toLowerCase() &&
    !/[\p{L}\p{N}_']/u.test(text.code.charAt(end - word.length - 1));
  const after = closes ? end - word.length : next;
  const at = endOfCode(text, after);
  const note = segment.notes.findLast((one) => one.at > segment.at && text.startsLine(one.at));
  const lineEnd = raw.indexOf('\n', at);
  const isLast = lineEnd >= 0 && lineEnd < after;
  const inComment = text.comments.some((one) => one.at < lineEnd && lineEnd < one.end);
  if (!isLast || inComment || !(note ?? closes)) return { at, separator: ' ' };
  const margin = text.margin((note ?? segment).at);
  return {
    at: lineEnd,
    separator: `\n${margin}${note ? '' : margin.includes('\t') ? '\t' : '  '}`,
  };
}

/** A decoded source, with a place for each of its loops. Their order does not depend on annotations. */
export function readWithPlaces(
  file: string,
  raw: string,
  language: Language,
  layout: boolean,
): { source: Source; places: Place[] } {
  const text = new Text(file, raw);
  const ends = new Map<Segment, number>();
  const places: Place[] = [];
  const source = readSource(text, language, layout, {
    command({ segments, end }) {
      segments.forEach((segment, index) => ends.set(segment, segments[index + 1]?.at ?? end));
    },
    loop(loop, segment) {
      const next = ends.get(segment);
      if (next !== undefined) places.push({ loop, ...placeIn(text, raw, segment, next) });
    },
  });
  return { source, places };
}

export function insertionAt(
  { at, separator }: Place,
  annotations: string[],
  raw: string,
): Insertion {
  const text = annotations.map((annotation) => separator + annotation).join('');
  return { at, text: /[^\s;)}.]/.test(raw.charAt(at)) ? `${text} ` : text };
}

const inOrder = (insertions: Insertion[]): Insertion[] =>
  insertions.toSorted((one, other) => one.at - other.at);

export function insertedInText(raw: string, insertions: Insertion[]): string {
  return inOrder(insertions).reduceRight(
    (whole, { at, text }) => whole.slice(0, at) + text + whole.slice(at),
    raw,
  );
}

/** The same in the bytes that the text was decoded from, with their encoding and line ends. */
export function insertedInBytes(bytes: Uint8Array, insertions: Insertion[]): Uint8Array {
  const encoding = encodingOf(bytes);
  const textBefore = (end: number): string => normalised(encoding.read(bytes.subarray(0, end)));
  const whole = textBefore(bytes.length);
  const offsetOf = (at: number): number => {
    let [low, high] = [0, bytes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (textBefore(middle).length < at) low = middle + 1;
      else high = middle;
    }
    // A part of a character, or a letter without its accent, is already long enough.
    while (low < bytes.length && textBefore(low) !== whole.slice(0, at)) low++;
    return low;
  };
  const pieces: Uint8Array[] = [];
  let done = 0;
  for (const { at, text } of inOrder(insertions)) {
    const offset = offsetOf(at);
    const [lineEnd = '\n'] = encoding.read(bytes.subarray(offset)).match(LINE_END) ?? [];
    pieces.push(bytes.subarray(done, offset), encoding.write(text.replaceAll('\n', lineEnd)));
    done = offset;
  }
  return Buffer.concat([...pieces, bytes.subarray(done)]);
}
