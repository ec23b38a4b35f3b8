// An audit costs much the same for one theorem or many, so theorems are audited in groups.
import type { Unit } from '../../project/types.js';
import type { TheoremGoal } from '../goals.js';
import type { Finding, Premise } from '../prover.js';
import type { Gap } from './library.js';

export function qualifiedName({ library }: Unit, { theory, obligation }: TheoremGoal): string {
  return `${library}.${theory.module}.${obligation.proverName}`;
}

/** The theorems that should rest on nothing share one audit. */
export function auditGroups(goals: TheoremGoal[]): TheoremGoal[][] {
  const together = goals.filter(({ obligation }) => obligation.permits.length === 0);
  const alone = goals.filter(({ obligation }) => obligation.permits.length > 0);
  return [...(together.length > 0 ? [together] : []), ...alone.map((goal) => [goal])];
}

/** Whether the answer for a group is that for each of its theorems. */
export function settles(
  premises: Premise[] | undefined,
  group: TheoremGoal[],
): premises is Premise[] {
  return premises !== undefined && (premises.length === 0 || group.length === 1);
}

/** What an audit comes to, given the proofs that were admitted to get that far. */
export function conclude(premises: Premise[], gaps: Gap[]): Finding {
  const used = new Set(premises.map(({ name }) => name.split('.').at(-1)));
  const gap = gaps.find(({ name }) => used.has(name));
  return gap ? { kind: 'blocked', failure: gap.failure } : { kind: 'audited', premises };
}
