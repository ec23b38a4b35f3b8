import { fits, proseLines, refilled } from '../view/prose.js';

const SYMBOLS: Record<string, string> = {
  '≤': '\\<le>',
  '≥': '\\<ge>',
  '≠': '\\<noteq>',
  '→': '\\<rightarrow>',
  '←': '\\<leftarrow>',
  '×': '\\<times>',
  '¬': '\\<not>',
  '∧': '\\<and>',
  '∨': '\\<or>',
  '∀': '\\<forall>',
  '∃': '\\<exists>',
  '−': '-',
  '–': '--',
  '—': '---',
  '‘': "'",
  '’': "'",
  '“': '"',
  '”': '"',
  '…': '...',
};

/**
 * Text that stays text in a cartouche. Isabelle reads many Unicode signs as control symbols or as
 * the ends of a cartouche, so of the rest of Unicode only letters and digits are kept as they are.
 */
export function inCartouche(text: string): string {
  return text
    .replace(/\\(?=<|$)/gm, '\\ ')
    .replaceAll('@{', '@ {')
    .replace(/[^ -~\s\p{L}\p{M}\p{Nd}]/gu, (sign) => {
      const code = (sign.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
      return SYMBOLS[sign] ?? `<U+${code}>`;
    });
}

/** A user's comment as a text block. */
export function documentation(text: string): string {
  const lines = proseLines(inCartouche(text.trim()), 90).map((line) =>
    // A symbol that was cut at the end of a line must not be left open.
    line.replace(/\\(?=<[a-z]*$)/, '\\ '),
  );
  const [only] = lines;
  if (lines.length === 1 && only && only.length < 78 && !only.endsWith('\\')) {
    return `text \\<open>${only}\\<close>`;
  }
  return block(lines);
}

function block(lines: string[]): string {
  return ['text \\<open>', ...lines.map((line) => `  ${line}`), '\\<close>'].join('\n');
}

const TEXT_OR_TERM = /\btext \\<open>(.+|\n[^]*?\n)\\<close>(?=\uE001*$)|"[^"]*"/gm;

/** A term of several lines is put on one if any is too long, so that it is folded as a whole. */
export function refill(text: string): string {
  return text.replace(TEXT_OR_TERM, (found, body: string | undefined, start: number) => {
    if (body !== undefined) {
      const lines = refilled(found, body);
      return lines ? block(lines) : found;
    }
    if (!found.includes('\n')) return found;
    const lines = text.slice(text.lastIndexOf('\n', start), start) + found;
    return fits(lines) ? found : found.replace(/\n\s*/g, ' ');
  });
}
