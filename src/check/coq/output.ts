import type { Premise } from '../prover.js';

export interface Message {
  severity: 'error' | 'warning';
  line?: number | undefined;
  text: string;
}

const LONGEST_MESSAGE = 2000;
const MESSAGE = /^(?:File "[^\n]*", lines? (\d+)[^\n]*:\r?\n)?(Error|Warning|Anomaly):?/gm;
const STANDARD_EXTENSIONALITY =
  /^Constant\s+(Coq|Stdlib)\.Logic\.FunctionalExtensionality\.functional_extensionality_dep(\s+\(shorter[^)]*\))?$/;

export const EXTENSIONALITY = 'functional_extensionality_dep';

function shorten(text: string): string {
  const half = LONGEST_MESSAGE / 2;
  return text.length > LONGEST_MESSAGE
    ? `${text.slice(0, half)}\n[...]\n${text.slice(-half)}`
    : text;
}

/** The errors and warnings on Coq's standard error. */
export function readMessages(stderr: string): Message[] {
  const heads = [...stderr.matchAll(MESSAGE)];
  return heads.map((head, index) => ({
    severity: head[2] === 'Warning' ? 'warning' : 'error',
    line: head[1] ? Number(head[1]) : undefined,
    text: shorten(stderr.slice(head.index + head[0].length, heads[index + 1]?.index).trim()),
  }));
}

/**
 * Reads the answer to `Print Assumptions`, or gives nothing if it is not one. Every entry counts,
 * also those for unchecked fixpoints, types and universes. An axiom is extensionality only if
 * `located`, the answer to `Locate`, shows that the standard library's is alone in having its name.
 */
export function readAssumptions(printed: string, located: string): Premise[] | undefined {
  if (printed.trim() === 'Closed under the global context') return [];
  const lines = printed.trim().split(/\r?\n/);
  const heading = /^(Axioms|Section Variables|Theory):$/;
  if (!heading.test(lines[0] ?? '')) return undefined;
  const genuine = STANDARD_EXTENSIONALITY.test(located.trim());
  const entries = lines.filter((line) => /^[^\s:]/.test(line) && !heading.test(line));
  const premises = entries.map((entry): Premise => {
    const name = /^(\S+)( :.*)?$/.exec(entry)?.[1] ?? entry.replace(/\.$/, '');
    return genuine && name.split('.').at(-1) === EXTENSIONALITY
      ? { name: EXTENSIONALITY, kind: 'extensionality' }
      : { name, kind: 'other' };
  });
  return premises.length > 0 ? premises : undefined;
}
