import { proseLines, refilled } from '../view/prose.js';

/** Text that can neither end a comment nor open a string or another comment. */
export function inComment(text: string): string {
  return text
    .replace(/[\p{C}\u2028\u2029]/gu, (control) => (/[\n\r]/.test(control) ? control : ' '))
    .replaceAll('"', "''")
    .replace(/\((?=\*)/g, '( ')
    .replace(/\*(?=\))/g, '* ');
}

const MARKUP = /[$%#[\]{}_*]|<<|>>|^\s*(-|printing\b|remove\b)/m;

/** A user's comment as documentation. What coqdoc would read as markup is set verbatim. */
export function documentation(text: string): string {
  const safe = inComment(text).trim();
  const lines = proseLines(safe.replace(/>(?=>)/g, '> '), 90);
  if (!MARKUP.test(lines.join('\n')) && !safe.includes('>>'))
    return `(** ${lines.join('\n    ')} *)`;
  return ['(**', '<<', ...lines.map((line) => `  ${line}`), '>>', '*)'].join('\n');
}

export function refill(text: string): string {
  return text.replace(/\(\*\* ([^]*?)\*\)/g, (comment, body: string) => {
    const lines = refilled(comment, body);
    return lines ? `(** ${lines.join('\n    ')} *)` : comment;
  });
}
