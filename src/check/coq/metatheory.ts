import type { Theory } from '../../project/types.js';
import { within, type Goal, type TheoremGoal, type TheoryGoal } from '../goals.js';
import { ACCEPTED, type Context } from '../prover.js';
import { auditGroups, conclude, qualifiedName, settles } from './audit.js';
import { compile } from './coqc.js';
import type { Library } from './library.js';
import type { Parts } from './parts.js';

type MetatheoryGoal = TheoryGoal | TheoremGoal;

async function checkTheory(library: Library, goal: TheoryGoal): Promise<void> {
  const built = await library.build(goal.theory);
  const { warnings } = built;
  const failure = built.gaps[0]?.failure ?? (built.object ? undefined : built.failure);
  if (!failure) return library.context.report(goal, { ...ACCEPTED, warnings });
  const kind = failure.path === goal.theory.path ? 'rejected' : 'blocked';
  library.context.report(goal, { kind, failure, warnings });
}

/**
 * Audits the groups in one run. A group that rests on nothing is settled, and any other is split:
 * first by theory, then by theorem.
 */
async function audit(library: Library, groups: TheoremGoal[][]): Promise<void> {
  const { context, unit } = library;
  const goals = groups.flat();
  const [first] = goals;
  if (!first) return;
  const modules = [...new Set(goals.map(({ theory }) => theory.module))];
  const imports = await library.load(modules);
  if ('failure' in imports) {
    return goals.forEach((goal) => context.report(goal, { kind: 'blocked', ...imports }));
  }
  context.progress('auditing the metatheory');
  const compiled = await compile(context, {
    file: 'Audit.v',
    path: first.theory.path,
    text: modules.map((module) => `Require ${unit.library}.${module}.`).join(' '),
    library: unit.library,
    objects: imports.objects,
    limit: context.limits.theory,
    audits: groups.map((group) => group.map((goal) => qualifiedName(unit, goal))),
  });

  if (compiled.failure) {
    if (goals.length > 1 && !compiled.failure.transient) {
      const half = Math.ceil(goals.length / 2);
      await Promise.all(
        [goals.slice(0, half), goals.slice(half)].map((part) => audit(library, [part])),
      );
      return;
    }
    for (const goal of goals) {
      const failure = { ...compiled.failure, path: goal.theory.path, line: goal.obligation.from };
      context.report(goal, { kind: 'rejected', failure });
    }
    return;
  }
  const unsettled = groups.flatMap((group, index) => {
    const premises = compiled.premises[index];
    if (settles(premises, group)) {
      group.forEach((goal) => context.report(goal, conclude(premises, imports.gaps)));
      return [];
    }
    const byTheory = unit.theories
      .map((theory) => group.filter((goal) => goal.theory === theory))
      .filter((part) => part.length > 0);
    return byTheory.length > 1 ? byTheory : group.map((goal) => [goal]);
  });
  await audit(library, unsettled);
}

async function checkTheorems(library: Library, goals: TheoremGoal[]): Promise<void> {
  const builds = await Promise.all(goals.map(({ theory }) => library.build(theory)));
  const accepted = goals.filter((goal, index) => {
    const built = builds[index];
    const fatal = built && !built.object ? [built.failure] : [];
    const own = [...(built?.gaps.map(({ failure }) => failure) ?? []), ...fatal].find(
      ({ path, line }) => path === goal.theory.path && within(goal.obligation, line),
    );
    if (own) library.context.report(goal, { kind: 'rejected', failure: own });
    else if (fatal[0]) library.context.report(goal, { kind: 'blocked', failure: fatal[0] });
    return !own && !fatal[0];
  });
  await audit(library, [accepted]);
}

/** Settles those goals of which the parts have nothing ill to tell. */
async function checkInParts(
  parts: Parts,
  context: Context,
  goals: MetatheoryGoal[],
  claims: Promise<void>,
): Promise<void> {
  const branches = parts.divide(goals.map(({ theory }) => theory.module));
  // What is compiled before the branches is audited with the last.
  const branchOf = ({ theory }: Goal): Theory[] | undefined =>
    branches.find((branch) => branch.includes(theory)) ?? branches.at(-1);
  await Promise.all(
    branches.map(async (branch, index) => {
      // One core is left to the claims for as long as they need it.
      if (index === context.jobs - 1) await claims;
      const own = goals.filter((goal) => branchOf(goal) === branch);
      const groups = auditGroups(own.filter((goal) => goal.kind !== 'theory'));
      const answers = await parts.compile([...branch, ...own.map(({ theory }) => theory)], groups);
      if (!answers) return;
      for (const goal of own) if (goal.kind === 'theory') context.report(goal, ACCEPTED);
      for (const [number, group] of groups.entries()) {
        const premises = answers[number];
        if (settles(premises, group))
          group.forEach((goal) => context.report(goal, conclude(premises, [])));
      }
    }),
  );
}

/** Checks what `parts` leaves open, or everything if there are none, file by file after the `claims`. */
export async function checkMetatheory(
  library: Library,
  parts: Parts | undefined,
  goals: MetatheoryGoal[],
  claims: Promise<void>,
): Promise<void> {
  const { context } = library;
  const open = (): MetatheoryGoal[] => goals.filter((goal) => !context.findings.get(goal));
  if (parts) await checkInParts(parts, context, open(), claims);
  await claims;
  const left = open();
  await Promise.all([
    ...left.filter((goal) => goal.kind === 'theory').map((goal) => checkTheory(library, goal)),
    checkTheorems(
      library,
      left.filter((goal) => goal.kind !== 'theory'),
    ),
  ]);
}
