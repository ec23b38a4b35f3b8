import { relative, resolve, sep } from 'node:path';
import type { CheckOutcome, Result, Status } from '../check/result.js';
import {
  describeProver,
  groupBy,
  notRun,
  ONLY_CLAIMS,
  problems,
  PROVER_NAMES,
  tally,
  type Problem,
} from './results.js';

const MARKS: Record<Status, string> = { proved: '✅', open: '📝', failed: '❌', refuted: '❌' };

/** GitHub drops a summary of more than a mebibyte. */
const SUMMARY_BYTES = 1_000_000;
const CELL_LENGTH = 4000;
/** Of each severity, GitHub shows so many annotations for a step. */
const MOST_ANNOTATIONS = 10;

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

/** The annotations of one severity. If there are too many, the last says where the others are. */
function shown(severity: Problem['severity'], all: string[]): string[] {
  if (all.length <= MOST_ANNOTATIONS) return all;
  const kept = all.slice(0, MOST_ANNOTATIONS - 1);
  return [...kept, `::${severity}::The job summary lists ${all.length - kept.length} more.\n`];
}

export function annotations(outcome: CheckOutcome, allowOpen: boolean): string {
  const found = problems(outcome.results, allowOpen);
  const missing = (severity: Problem['severity']): string[] =>
    outcome.unavailable
      .filter(({ unsupported }) => (unsupported || !outcome.provers[0]) === (severity === 'error'))
      .map((prover) => `::${severity}::${escapeData(notRun(prover))}\n`);
  return (['error', 'warning'] as const)
    .flatMap((severity) =>
      shown(severity, [
        ...missing(severity),
        ...found.filter((problem) => problem.severity === severity).map(annotation),
      ]),
    )
    .concat(outcome.only ? `::notice::${ONLY_CLAIMS}\n` : [])
    .join('');
}

function row({ status, name, file, line, axioms, message }: Result): string {
  const rests = axioms.length > 0 ? `Rests on ${axioms.join(', ')}.` : '';
  const cells = [name, `${file}:${line}`, [message, rests].filter(Boolean).join('\n')];
  return `| ${MARKS[status]} ${status} | ${cells.map(escapeMarkdown).join(' | ')} |`;
}

function table(results: Result[], bytes: number): string[] {
  const rows = [
    ...results.filter((result) => result.status !== 'proved'),
    ...results.filter((result) => result.status === 'proved' && result.kind === 'claim'),
  ];
  if (rows.length === 0) return [];
  let left = bytes;
  const fitting = rows.map(row).filter((line) => (left -= Buffer.byteLength(line) + 1) >= 0);
  const rest = rows.length - fitting.length;
  return [
    '| Status | Theorem | Source | Notes |',
    '| --- | --- | --- | --- |',
    ...fitting,
    '',
    ...(rest > 0 ? [`The log has ${rest} more.`, ''] : []),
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
export function stepSummary({ results, provers, unavailable, only }: CheckOutcome): string {
  const checked = provers.flatMap((prover) => {
    const own = results.filter((result) => result.target === prover.target);
    const heading = `### ${escapeMarkdown(describeProver(prover))}: ${tally(own)}`;
    return [heading, '', ...table(own, SUMMARY_BYTES / provers.length), ...metatheory(own)];
  });
  const missing = unavailable.flatMap(({ target, reason }) => [
    `### ${PROVER_NAMES[target]} was not run`,
    '',
    escapeMarkdown(reason),
    '',
  ]);
  return [...checked, ...missing, ...(only ? [ONLY_CLAIMS, ''] : []), ''].join('\n');
}
