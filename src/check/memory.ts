import type { Unit } from '../project/types.js';
import type { Cache } from './cache.js';
import { claimsOf, within, type Goal } from './goals.js';
import type { Finding, Remark } from './prover.js';

type Move = <T extends Remark>(remark: T) => T;

function remarksOf(finding: Finding): Remark[] {
  return [...(finding.kind === 'audited' ? [] : [finding.failure]), ...(finding.warnings ?? [])];
}

function moveRemarks(finding: Finding, move: Move): Finding {
  const warnings = finding.warnings?.map(move);
  if (finding.kind === 'audited') return { ...finding, warnings };
  return { ...finding, warnings, failure: move(finding.failure) };
}

/**
 * The numbers of the lines that a goal's key covers in a theory of claims. Other claims come and
 * go around them, so the cache refers to a line by its place in this list.
 */
function coveredLines(goal: Goal): number[] {
  const others = claimsOf(goal.theory).filter(
    (claim) => goal.kind !== 'claim' || claim !== goal.obligation,
  );
  return goal.theory.text
    .split('\n')
    .flatMap((text, index) => (text === '' ? [] : [index + 1]))
    .filter((line) => !others.some((claim) => within(claim, line)));
}

function renumber(
  goal: Goal,
  finding: Finding,
  by: (covered: number[], line: number) => number | undefined,
): Finding {
  if (goal.theory.source === undefined) return finding;
  let covered: number[] | undefined;
  return moveRemarks(finding, (remark) => {
    if (remark.path !== goal.theory.path || remark.line === undefined) return remark;
    return { ...remark, line: by((covered ??= coveredLines(goal)), remark.line) };
  });
}

export async function recall(cache: Cache, goal: Goal): Promise<Finding | undefined> {
  const finding = await cache.readJson<Finding>(goal.key);
  return finding && renumber(goal, finding, (covered, index) => covered[index]);
}

/** Keeps a finding, unless another run could find otherwise. */
export async function remember(
  cache: Cache,
  unit: Unit,
  goal: Goal,
  finding: Finding,
): Promise<void> {
  if (finding.kind !== 'audited' && finding.failure.transient) return;
  const elsewhere = unit.theories.filter((theory) => theory.source && theory !== goal.theory);
  if (remarksOf(finding).some(({ path }) => elsewhere.some((theory) => theory.path === path)))
    return;
  await cache.writeJson(
    goal.key,
    renumber(goal, finding, (covered, line) => covered.indexOf(line)),
  );
}
