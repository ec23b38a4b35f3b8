import { shown } from '../../isabelle/symbols.js';
import type { Premise } from '../prover.js';

/** Why a command did not go through. */
export interface Trouble {
  cause: 'error' | 'timeout' | 'interrupt';
  message: string;
}

/** What `templates/audit/Impgen.thy` tells as it runs. */
export type Event =
  /** A theory or a goal is begun. The events up to its end are about it. */
  | { kind: 'theory'; name: string }
  | { kind: 'goal'; id: number }
  /** A file of `proofs/` is begun. */
  | { kind: 'file'; name: string }
  /** A command is begun. */
  | { kind: 'at'; line: number }
  /** A hand proof's commands were all accepted, or a theory's were. */
  | { kind: 'read' | 'accepted' }
  | { kind: 'audited'; premises: Premise[] }
  /** A goal failed, a proof in a theory was skipped, or the theory was given up. */
  | ({ kind: 'failed' | 'skipped' | 'rejected' } & Trouble);

export const SKIPPED = 'Pure.skip_proof';
const EVALUATION = [
  'Code_Generator.holds_by_evaluation',
  'Code_Generator.normalization_by_evaluation',
];
const LONGEST_MESSAGE = 2000;

function list(field: string): string[] {
  return field.split(', ').filter(Boolean);
}

function premisesOf(oracles: string, axioms: string, barred = ''): Premise[] {
  const kindOf = (oracle: string): Premise['kind'] =>
    EVALUATION.includes(oracle) ? 'evaluation' : 'other';
  return [
    ...list(oracles).map((name) => ({ name, kind: kindOf(name) })),
    ...list(axioms).map((name) => ({ name, kind: 'other' as const })),
    ...list(barred).map((name) => ({ name, kind: 'barred' as const })),
  ];
}

/** Positions are given apart from the message, which is kept when lines move. */
function tidy(message: string): string {
  const text = shown(message.replaceAll('\\<newline>', '\n'))
    .replace(/^At command .*$/gm, '')
    .replace(/ ?\(line \d+\)|\\<\^here>/g, '')
    .trim();
  return text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)} [...]` : text;
}

export function readEvent(line: string): Event | undefined {
  const [mark, kind, first, second, third] = line.split('\t');
  if (mark !== 'impgen') return undefined;
  if (kind === 'read' || kind === 'accepted') return { kind };
  if (first === undefined) return undefined;
  if (kind === 'theory' || kind === 'file') return { kind, name: first };
  if (kind === 'goal') return { kind, id: Number(first) };
  if (kind === 'at') return { kind, line: Number(first) };
  if (second === undefined) return undefined;
  if (kind === 'audited') return { kind, premises: premisesOf(first, second, third) };
  if (kind !== 'failed' && kind !== 'skipped' && kind !== 'rejected') return undefined;
  const cause = first === 'timeout' || first === 'interrupt' ? first : 'error';
  return { kind, cause, message: tidy(second) };
}
