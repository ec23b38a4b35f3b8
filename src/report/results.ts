// What the reports of a check have in common.
import type { ProverUnavailable, ProverUsed, Result, Status } from '../check/result.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Target } from '../view/backend.js';

export const PROVER_NAMES: Record<Target, string> = { coq: 'Coq', isabelle: 'Isabelle' };

/** What every report of `--only claims` says. */
export const ONLY_CLAIMS = 'The metatheory was not checked, but for what the claims rest on.';

const STATUSES: Status[] = ['proved', 'open', 'failed', 'refuted'];

/** How many theorems a problem names before it counts the rest. */
const NAMED = 3;

export interface Problem extends Diagnostic {
  severity: 'error' | 'warning';
}

export function groupBy<T>(items: T[], keyOf: (item: T) => string): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

/** `Coq 8.16.1, run locally`. */
export function describeProver({ target, version, runner, image }: ProverUsed): string {
  const rocq = target === 'coq' && parseInt(version) >= 9;
  const name = /^\d/.test(version) ? `${rocq ? 'Rocq' : PROVER_NAMES[target]} ${version}` : version;
  return `${name}, run ${runner === 'local' ? 'locally' : `in Docker (${image})`}`;
}

export function notRun({ target, reason }: ProverUnavailable): string {
  return `${PROVER_NAMES[target]} was not run: ${reason}`;
}

/** `12 proved, 1 failed`. */
export function tally(results: Result[]): string {
  return STATUSES.map((status) => [results.filter((r) => r.status === status).length, status])
    .filter(([count, status]) => count !== 0 || status === 'proved')
    .map((pair) => pair.join(' '))
    .join(', ');
}

/** A result's message, and after it the place in the generated theory. */
export function explanation({ message, generated }: Result): string {
  return generated ? `${message}\n(generated at ${generated.file}:${generated.line})` : message;
}

function headline(group: [Result, ...Result[]]): string {
  const names = [...new Set(group.map((result) => result.name))];
  const rest = names.length > NAMED ? ` and ${names.length - NAMED} more` : '';
  const subject = names.slice(0, NAMED).join(', ') + rest;
  const verb = names.length === 1 ? 'is' : 'are';
  const provers = [...new Set(group.map((result) => PROVER_NAMES[result.target]))].join(' and ');
  const { status } = group[0];
  if (status === 'refuted') return `${subject} ${verb} refuted`;
  return `${subject} ${status === 'open' ? `${verb} open` : 'failed'} in ${provers}`;
}

/** A diagnostic for each thing that is wrong. Theorems that one fault brought down share one. */
export function problems(results: Result[], allowOpen: boolean): Problem[] {
  const unproved = results.filter((result) => result.status !== 'proved');
  const key = (r: Result): string => {
    const place = r.kind === 'metatheory' && r.generated ? [] : [r.file, r.line];
    return JSON.stringify([place, r.status, explanation(r)]);
  };
  return groupBy(unproved, key).map((group) => {
    const { file, line, column, status } = group[0];
    // The headline names the prover already.
    const detail = explanation(group[0])
      .replace(/^(Coq|Isabelle): /, '')
      .replaceAll('\n', '\n  ');
    return {
      at: { file, line, column },
      severity: status === 'open' && allowOpen ? 'warning' : 'error',
      message: headline(group) + (detail && `: ${detail}`),
    };
  });
}
