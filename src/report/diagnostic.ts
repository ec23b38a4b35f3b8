import type { Diagnostic, Position } from '../syntax/diagnostic.js';
import { printable, type Paint } from './terminal.js';

export type Severity = 'error' | 'warning' | 'note';

const COLOURS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;

/** How much of a long line a code frame shows. */
const WIDTH = 100;

export function formatPosition({ file, line, column }: Position): string {
  return `${file}:${line}:${column}`;
}

/** The guilty line under the one before it, with a mark at the column. */
function codeFrame(text: string, { line, column }: Position, paint: Paint): string[] {
  const lines = text.split(/\r\n?|\n/, line);
  const guilty = lines[line - 1];
  if (guilty === undefined) return [];
  const start = column > WIDTH ? column - WIDTH / 2 : 0;
  const lead = start > 0 ? '…' : '';
  const excerpt = (whole: string): string =>
    printable(lead + whole.slice(start, start + WIDTH) + (whole.length > start + WIDTH ? '…' : ''));
  const gutter = (label: string): string =>
    paint('dim', `${label.padStart(String(line).length + 2)} | `);
  const before = lines[line - 2];
  const indent = (lead + guilty.slice(start, column - 1)).replace(/[^\t]/gu, ' ');
  return [
    ...(before?.trim() && start === 0 ? [gutter(String(line - 1)) + excerpt(before)] : []),
    gutter(String(line)) + excerpt(guilty),
    gutter('') + indent + paint('red', '^'),
  ];
}

/** `file:line:column: severity: message`, and a code frame if the file's text is at hand. */
export function formatDiagnostic(
  severity: Severity,
  { at, message }: Diagnostic,
  text: string | undefined,
  paint: Paint,
): string {
  const place = paint('bold', printable(`${formatPosition(at)}:`));
  const head = `${place} ${paint(COLOURS[severity], `${severity}:`)} ${printable(message)}`;
  return [head, ...(text === undefined ? [] : codeFrame(text, at, paint)), ''].join('\n');
}
