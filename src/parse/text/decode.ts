import { InputError } from '../../syntax/diagnostic.js';
import { MAX_FILE_BYTES } from '../limits.js';

/** Windows-1252 differs from Latin-1 in 0x80 to 0x9F alone. Some Node releases confuse the two. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function utf16Order(bytes: Uint8Array): 'le' | 'be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'be';
  // Without a mark, the high bytes of ASCII characters give the order away.
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number): number =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (!head.includes(0)) return undefined;
  if (zeros(1) > head.length / 4) return 'le';
  return zeros(0) > head.length / 4 ? 'be' : undefined;
}

export interface Encoding {
  read(bytes: Uint8Array): string;
  write(text: string): Buffer;
}

function utf16(order: 'le' | 'be'): Encoding {
  const ordered = (units: Buffer): Buffer => (order === 'be' ? units.swap16() : units);
  return {
    read: (bytes) =>
      ordered(Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)))).toString(
        'utf16le',
      ),
    write: (text) => ordered(Buffer.from(text, 'utf16le')),
  };
}

const viewOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

const UTF_8: Encoding = {
  read: (bytes) => viewOf(bytes).toString('utf8'),
  write: (text) => Buffer.from(text),
};

const WESTERN: Encoding = {
  read: (bytes) =>
    viewOf(bytes)
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80)),
  write: (text) =>
    Buffer.from(
      [...text].map((char) =>
        WINDOWS_1252.includes(char) ? 0x80 + WINDOWS_1252.indexOf(char) : char.charCodeAt(0),
      ),
    ),
};

export function encodingOf(bytes: Uint8Array): Encoding {
  const order = utf16Order(bytes);
  if (order) return utf16(order);
  const text = UTF_8.read(bytes);
  return text.startsWith('\ufeff') || UTF_8.write(text).equals(bytes) ? UTF_8 : WESTERN;
}

/** Ligatures, full-width forms, and the bold, italic and sans-serif letters of typeset formulas. */
const TYPESET =
  /[\ufb00-\ufb04\uff01-\uff5eℎ\u{1d400}-\u{1d49b}\u{1d5a0}-\u{1d7d7}\u{1d7e2}-\u{1d7ff}]+/gu;

/** Undoes what copying from a slide does to a text, so that `𝑥` and `x` are one variable. */
function asTyped(text: string): string {
  return text.replace(TYPESET, (styled) => styled.normalize('NFKC')).replace(/≔|∶=/g, ':=');
}

export const LINE_END = /\r\r?\n|[\n\r\x85\u2028\u2029]/g;

/** The characters of a file as the parser sees them. */
export function normalised(characters: string): string {
  const text = characters.replace(/^\ufeff+/, '').replace(LINE_END, '\n');
  // DOS editors end a file with Ctrl-Z.
  const whole = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return /[^ -~\n\t]/.test(whole) ? asTyped(whole).normalize('NFC') : whole;
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with every line ending as `\n`. */
export function decode(file: string, bytes: Uint8Array): string {
  if (bytes.length > MAX_FILE_BYTES) {
    throw new InputError(
      { file, line: 1, column: 1 },
      `this file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB, which is impgen's limit`,
    );
  }
  return normalised(encodingOf(bytes).read(bytes));
}
