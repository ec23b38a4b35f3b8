import type { CheckOutcome, Result, Status } from '../check/result.js';
import { describeProver, groupBy, ONLY_CLAIMS, PROVER_NAMES, tally } from './results.js';
import { counted, printable, type Colour, type Paint } from './terminal.js';

const COLOURS: Record<Status, Colour> = {
  proved: 'green',
  open: 'yellow',
  failed: 'red',
  refuted: 'red',
};

const WIDTH = 100;

/** Longer names do not push the other lines' places to the right. */
const NAME_COLUMN = 32;

function label(status: Status, paint: Paint): string {
  return `  ${paint(COLOURS[status], status.padEnd(7))}  `;
}

function restsOn(axioms: string[]): string {
  return axioms.length > 0 ? `  (rests on ${axioms.join(', ')})` : '';
}

/** On a line of its own, since scripts match a refuted claim's line whole. */
function certification(certified: boolean | undefined): string {
  if (certified === undefined) return '';
  return `\n${' '.repeat(11)}the counterexample is ${certified ? '' : 'not '}certified`;
}

function claimLines(claims: Result[], paint: Paint): string[] {
  const width = claims.reduce((w, { name }) => Math.min(NAME_COLUMN, Math.max(w, name.length)), 0);
  return claims.map(
    ({ status, name, file, line, axioms, certified }) =>
      `${label(status, paint)}${paint('bold', printable(name.padEnd(width)))}  ` +
      printable(`${file}:${line}${restsOn(axioms)}`) +
      certification(certified),
  );
}

function wrapped(words: string[], indent: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}

function metatheoryLines(theorems: Result[], paint: Paint): string[] {
  return groupBy(theorems, (r) => `${r.language} ${r.status} ${r.axioms}`).flatMap((group) => {
    const { status, language, axioms } = group[0];
    const names = group.map((result) => result.name);
    const title = `the metatheory of ${language}: ${counted(group.length, 'theorem')}`;
    return [
      label(status, paint) + printable(title + restsOn(axioms)),
      ...wrapped(names, ' '.repeat(11)).map((line) => paint('dim', printable(line))),
    ];
  });
}

/** A claim's verdict as it arrives, while the provers go on. */
export function verdictLine({ target, language, name, status }: Result): string {
  return `${PROVER_NAMES[target]}, ${language}: ${name}: ${status}`;
}

/** For each prover a line per claim and a paragraph of metatheory, and then the totals. */
export function textReport(outcome: CheckOutcome, paint: Paint): string {
  const { results, provers, unavailable, only } = outcome;
  const sections = provers.map((prover) => {
    const own = results.filter((result) => result.target === prover.target);
    const ofKind = (kind: Result['kind']): Result[] => own.filter((r) => r.kind === kind);
    return {
      lines: [
        paint('bold', printable(describeProver(prover))),
        ...metatheoryLines(ofKind('metatheory'), paint),
        ...claimLines(ofKind('claim'), paint),
        '',
      ],
      total: `${PROVER_NAMES[prover.target]}: ${tally(own)}.`,
    };
  });
  const missing = unavailable.map(({ target }) => `${PROVER_NAMES[target]}: not run.`);
  const totals = [...sections.map((section) => section.total), ...missing].join(' ');
  return [
    ...sections.flatMap((section) => section.lines),
    ...(only ? [ONLY_CLAIMS] : []),
    totals,
    '',
  ].join('\n');
}
