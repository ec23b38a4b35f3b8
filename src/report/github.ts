import { relative, resolve, sep } from 'node:path';
import type { CheckOutcome, Result, Status } from '../check/result.js';
import { describeProver, groupBy, problems, PROVER_NAMES, tally, type Problem } from './results.js';

const MARKS: Record<Status, string> = { proved: '✅', open: '📝', failed: '❌', refuted: '❌' };

/** GitHub drops a summary of more than a mebibyte. */
const SUMMARY_ROWS = 300;
const CELL_LENGTH = 300;

function escapeData(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return text.replace(/[%\r\n:,]/g, encodeURIComponent);
}

/** Makes text inert in a Markdown table: no markup, link, mention, formula or new cell. */
function escapeMarkdown(text: string): string {
  const short = text.length > CELL_LENGTH ? `${text.slice(0, CELL_LENGTH)}…` : text;
  return short
    .replace(
      /[&<>|\\`*[\]~$@!#]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/)/gi,
      (c) => `&#${c.charCodeAt(0)};`,
    )
    .replace(/\r\n?|\n/g, '<br>');
}

/** GitHub finds a file by its path in the repository, wherever the step runs. */
function inRepository(file: string): string {
  const path = relative(process.env.GITHUB_WORKSPACE ?? '.', resolve(file));
  return path.startsWith(`..${sep}`) ? file : path.split(sep).join('/');
}

/** The workflow command that shows a message at its line. */
export function annotation({ severity, at, message }: Problem): string {
  const place = `file=${escapeProperty(inRepository(at.file))},line=${at.line},col=${at.column}`;
  return `::${severity} ${place}::${escapeData(message)}\n`;
}

export function annotations(outcome: CheckOutcome, allowOpen: boolean): string {
  const severity = outcome.provers.length > 0 ? 'warning' : 'error';
  return [
    ...problems(outcome.results, allowOpen).map(annotation),
    ...outcome.unavailable.map(
      ({ target, reason }) =>
        `::${severity}::${escapeData(`${PROVER_NAMES[target]} was not run: ${reason}`)}\n`,
    ),
  ].join('');
}

function row({ status, name, file, line, axioms, message }: Result): string {
  const rests = axioms.length > 0 ? `Rests on ${axioms.join(', ')}.` : '';
  const cells = [name, `${file}:${line}`, [message, rests].filter(Boolean).join('\n')];
  return `| ${MARKS[status]} ${status} | ${cells.map(escapeMarkdown).join(' | ')} |`;
}

function table(results: Result[]): string[] {
  const rows = [
    ...results.filter((result) => result.status !== 'proved'),
    ...results.filter((result) => result.status === 'proved' && result.kind === 'claim'),
  ];
  if (rows.length === 0) return [];
  return [
    '| Status | Theorem | Source | Notes |',
    '| --- | --- | --- | --- |',
    ...rows.slice(0, SUMMARY_ROWS).map(row),
    '',
    ...(rows.length > SUMMARY_ROWS ? [`The log has ${rows.length - SUMMARY_ROWS} more.`, ''] : []),
  ];
}

function metatheory(results: Result[]): string[] {
  const theorems = results.filter((result) => result.kind === 'metatheory');
  return groupBy(theorems, (result) => result.language).flatMap((group) => [
    `The metatheory of ${escapeMarkdown(group[0].language)}: ${tally(group)}.`,
    '',
  ]);
}

/** Markdown for the page of a workflow run, with what is wrong first. */
export function stepSummary({ results, provers, unavailable }: CheckOutcome): string {
  const checked = provers.flatMap((prover) => {
    const own = results.filter((result) => result.target === prover.target);
    const heading = `### ${escapeMarkdown(describeProver(prover))}: ${tally(own)}`;
    return [heading, '', ...table(own), ...metatheory(own)];
  });
  const missing = unavailable.flatMap(({ target, reason }) => [
    `### ${PROVER_NAMES[target]} was not run`,
    '',
    escapeMarkdown(reason),
    '',
  ]);
  return [...checked, ...missing, ''].join('\n');
}
