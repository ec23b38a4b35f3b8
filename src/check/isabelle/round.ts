import type { Theory, Unit } from '../../project/types.js';
import {
  isOfSource,
  neededBy,
  theoryKeys,
  withUsed,
  type Goal,
  type TheoremGoal,
} from '../goals.js';
import { hasFailed, type Context } from '../prover.js';
import type { Ran } from '../run/job.js';
import { buildJob, newSession, SAVED } from './build.js';
import { Follower } from './follower.js';
import { findHeaps, noHeaps, saveHeaps, type Heaps } from './heaps.js';
import type { Ledger } from './ledger.js';
import { Planner } from './plan.js';

function claimSteps(
  planner: Planner,
  theories: Theory[],
  pending: Goal[],
  context: Context,
): string[] {
  const hands = pending.filter((goal) => goal.kind === 'hand');
  const used = pending.flatMap((goal) => withUsed((goal.kind === 'claim' && goal.uses) || []));
  const lemmas = [...hands.flatMap((goal) => goal.lemmas), ...used].filter(
    (goal) => !hasFailed(goal, context),
  );
  const claims = [...new Set([...pending, ...lemmas])]
    .filter((goal): goal is TheoremGoal => goal.kind === 'claim')
    .sort((a, b) => a.obligation.from - b.obligation.from);
  return [
    ...theories.flatMap((theory) =>
      planner.theory(
        theory,
        claims.filter((goal) => goal.theory === theory),
        lemmas,
      ),
    ),
    ...hands.map((goal) => planner.hand(goal)),
    ...theories.map((theory) => planner.forget(theory)),
  ];
}

async function keepHeap(
  context: Context,
  heaps: Heaps,
  session: string,
  read: Theory[],
  ledger: Ledger,
  ran: Ran,
): Promise<void> {
  const keys = theoryKeys([...context.findings.keys()]);
  const files = new Map(
    [...ran.outputs].map(([path, content]) => [path.slice(SAVED.length + 1), content]),
  );
  const theories = read.flatMap(({ module }) => {
    const gaps = ledger.gapsOf(module);
    return gaps ? [{ module, key: keys.get(module) ?? '', gaps }] : [];
  });
  // A heap comes with its database. One with a time-out in it must be tried afresh.
  if (files.size < 2 || theories.some(({ gaps }) => gaps.some((gap) => gap.transient))) return;
  await saveHeaps(
    context.cache,
    heaps.layers,
    { session, files: [...files.keys()], theories },
    files,
  );
}

/**
 * One `isabelle build` for all pending goals: what the claims import, the claims, and then the rest
 * of the metatheory. What no cached heap holds of that is saved in a new one, for when a claim is
 * edited; with no claim that is not worth its seconds. A hand proof may run any ML, so if there is
 * one, the heap is saved before the claims, and a second session goes on.
 */
export async function runRound(
  unit: Unit,
  context: Context,
  ledger: Ledger,
  cached: boolean,
): Promise<{ ran: Ran; usedHeaps: boolean }> {
  const pending = ledger.pending();
  const needed = neededBy(unit, pending);
  const metatheory = needed.filter(({ source }) => source === undefined);
  const keys = theoryKeys([...context.findings.keys()]);
  const heaps = cached ? await findHeaps(context.cache, metatheory, keys) : noHeaps();
  for (const { module, gaps } of heaps.theories.values()) ledger.accept(module, gaps);
  const unread = metatheory.filter(({ module }) => !heaps.theories.has(module));
  const imported = neededBy(unit, pending.filter(isOfSource));
  const early = unread.filter((theory) => imported.includes(theory));

  const planner = new Planner(unit, context.limits);
  const first = early.flatMap((theory) => planner.theory(theory));
  const second = [
    ...claimSteps(
      planner,
      needed.filter(({ source }) => source !== undefined),
      pending,
      context,
    ),
    ...unread.flatMap((theory) => (early.includes(theory) ? [] : planner.theory(theory))),
    ...pending.flatMap((goal) => (goal.kind === 'metatheory' ? planner.audit(goal) : [])),
  ];
  const byHand = pending.some(({ kind }) => kind === 'hand');
  const claimed = pending.some(({ kind }) => kind === 'claim');
  const saved = byHand ? early : claimed ? unread : [];
  const plans = byHand && early[0] ? [first, second] : [[...first, ...second]];
  const sessions = plans.map((steps) => ({ name: newSession(), steps }));
  const save = saved[0] && sessions[0]?.name;

  context.progress('starting');
  const layers = heaps.layers.map(({ session }) => ({ name: session }));
  const job = buildJob(context.command, [...layers, ...sessions], save);
  const follower = new Follower(unit, context, ledger, planner.goals);
  const ran = await context.run({
    ...job,
    files: new Map([...job.files, ...planner.files, ...heaps.files]),
    limit: context.limits.theory,
    watch: (line) => follower.watch(line),
  });
  follower.end(ran);
  if (save) await keepHeap(context, heaps, save, saved, ledger, ran);
  return { ran, usedHeaps: heaps.layers.length > 0 };
}
