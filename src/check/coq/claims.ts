import type { Theory } from '../../project/types.js';
import { linesWith, within, withUsed, type Goal, type TheoremGoal } from '../goals.js';
import { ACCEPTED, hasFailed, type Failure, type Finding, type Remark } from '../prover.js';
import { auditGroups, conclude, qualifiedName, settles } from './audit.js';
import { compile, LIBRARY, Markers, type Compiled } from './coqc.js';
import { moduleAt, RETRYING } from './joining.js';
import type { Imports, Library } from './library.js';

/** Fewer claims than this are not worth another Coq that loads the imports. */
const FEWEST_PER_RUN = 8;

/** A claim that ran out of time or memory would do so with any imports. */
function isComplaint(compiled: Compiled): boolean {
  if (!compiled.failure) return compiled.warnings.length > 0;
  return !(compiled.failure.transient && compiled.label?.startsWith('claim'));
}

/**
 * Checks claims of one theory together, so that Coq loads the imports once. Coq stops at the first
 * failure: the claims after it then get another run, and those before it wait for a last one that
 * reaches the audit. So the time stays linear in the number of claims, however many fail.
 */
class Claims {
  /** Whether a run has gone through with the `joined` imports. */
  confirmed = false;

  constructor(
    private readonly library: Library,
    private readonly theory: Theory,
    /** The imports in parts. They give way to the files once Coq complains, to see if it still does. */
    private joined: Imports | undefined,
    /** The goal for the text around the claims, until it is settled. */
    private surroundings: Goal | undefined,
  ) {}

  /** With `whole`, Coq reads on to the end of the theory, and otherwise to the last claim. */
  async check(goals: TheoremGoal[], whole: boolean, separately = false): Promise<void> {
    const accepted: TheoremGoal[] = [];
    let rest = goals;
    while (rest.length > 0 || (whole && this.surroundings)) {
      const { joined } = this;
      const imports = joined ?? (await this.library.load(this.theory.imports));
      if ('failure' in imports) {
        const blocked = { kind: 'blocked', ...imports } as const;
        this.settle(blocked);
        return [...accepted, ...rest].forEach((goal) => this.report(goal, blocked));
      }
      const groups = separately ? rest.map((goal) => [goal]) : auditGroups(rest);
      const compiled = await this.compile(imports, rest, groups, whole);
      if (joined && isComplaint(compiled)) {
        this.library.context.progress(RETRYING);
        this.joined = undefined;
        continue;
      }
      if (!compiled.failure) {
        this.confirmed ||= joined !== undefined;
        if (whole) this.settle(ACCEPTED, compiled.warnings);
        const unsettled = groups.flatMap((group, index) => {
          const premises = compiled.premises[index];
          if (!settles(premises, group)) return group;
          const finding = conclude(premises, imports.gaps);
          for (const goal of group) this.report(goal, finding, compiled.warnings);
          return [];
        });
        await this.check(unsettled, false, true);
        break;
      }

      const { failure, label = '' } = compiled;
      const [, phase, number] = /^(claim|after)(\d+)$/.exec(label) ?? [];
      const located = rest.findIndex(({ obligation }) => within(obligation, failure.line));
      const guilty = located < 0 && phase === 'claim' ? Number(number) : located;
      const culprit = rest[guilty];
      if (culprit) {
        const line = located < 0 ? culprit.obligation.from : failure.line;
        this.report(culprit, { kind: 'rejected', failure: { ...failure, line } });
        accepted.push(...rest.slice(0, guilty));
        rest = rest.slice(guilty + 1);
      } else if (label === '' || phase === 'after') {
        const reached = phase ? Number(number) + 1 : 0;
        this.settle({ kind: 'rejected', failure });
        for (const goal of rest.slice(reached)) this.report(goal, { kind: 'blocked', failure });
        accepted.push(...rest.slice(0, reached));
        break;
      } else {
        await this.auditFailed(rest, whole, failure);
        break;
      }
    }
    if (accepted.length > 0) await this.check(accepted, false, separately);
  }

  private async auditFailed(goals: TheoremGoal[], whole: boolean, failure: Failure): Promise<void> {
    const [goal] = goals;
    if (goal && goals.length === 1) {
      this.report(goal, { kind: 'rejected', failure: { ...failure, line: goal.obligation.from } });
      return this.check([], whole);
    }
    const half = Math.ceil(goals.length / 2);
    await Promise.all([
      this.check(goals.slice(0, half), false),
      this.check(goals.slice(half), whole),
    ]);
  }

  private compile(
    { objects, adapt, prelude }: Imports,
    goals: TheoremGoal[],
    groups: TheoremGoal[][],
    whole: boolean,
  ): Promise<Compiled> {
    const { library, theory } = this;
    const { context } = library;
    const markers = new Markers();
    const kept = withUsed(goals).filter(
      (goal) => goals.includes(goal) || !hasFailed(goal, context),
    );
    const lines = linesWith(
      theory,
      kept.map(({ obligation }) => obligation),
    );
    for (const [index, { obligation }] of goals.entries()) {
      const { from, to } = obligation;
      lines[from - 1] = `${markers.mark(`claim${index}`)} ${lines[from - 1]}`;
      lines[to - 1] += ` ${markers.mark(`after${index}`)}`;
    }
    const end = whole ? lines.length : Math.max(...goals.map(({ obligation }) => obligation.to));
    const text = lines.slice(0, end).join('\n');
    return compile(context, {
      file: `${LIBRARY}/${theory.module}.v`,
      path: theory.path,
      text: adapt?.(text) ?? text,
      prelude: prelude?.(markers),
      library: library.unit.library,
      objects,
      limit: context.limits.theory,
      audits: groups.map((group) => group.map((goal) => qualifiedName(library.unit, goal))),
      keep: groups.length === 0,
      markers,
      onMarker(label) {
        const module = moduleAt(label);
        if (module) {
          context.progress(module);
          return context.limits.command;
        }
        const goal = label.startsWith('claim')
          ? goals[Number(label.slice('claim'.length))]
          : undefined;
        if (!goal) return context.limits.theory;
        context.progress(goal.obligation.name);
        return context.limits.claim;
      },
    });
  }

  private report(goal: TheoremGoal, finding: Finding, warnings: Remark[] = []): void {
    const own = warnings.filter(({ line }) => within(goal.obligation, line));
    this.library.context.report(goal, { ...finding, warnings: own });
  }

  private settle(finding: Finding, warnings: Remark[] = []): void {
    if (!this.surroundings) return;
    const own = warnings.filter(
      ({ line }) => !this.theory.obligations.some((claim) => within(claim, line)),
    );
    this.library.context.report(this.surroundings, { ...finding, warnings: own });
    this.surroundings = undefined;
  }
}

/** A number for each claim, which it shares with those that it uses: they must have their verdicts first. */
function placesOf(claims: TheoremGoal[]): Map<TheoremGoal, number> {
  const places = new Map<TheoremGoal, number>();
  for (const [index, claim] of claims.entries()) {
    const joined = withUsed(claim.uses ?? []).flatMap((used) => places.get(used) ?? []);
    const place = Math.min(index, ...joined);
    for (const [other, own] of joined[1] === undefined ? [] : places)
      if (joined.includes(own)) places.set(other, place);
    places.set(claim, place);
  }
  return places;
}

/** The claims among these goals, divided among one or more runs of Coq. */
export function shared(goals: Goal[], jobs: number): TheoremGoal[][] {
  const claims = goals.filter((goal): goal is TheoremGoal => goal.kind === 'claim');
  const runs = Math.max(1, Math.min(jobs, Math.floor(claims.length / FEWEST_PER_RUN)));
  const places = placesOf(claims);
  return Array.from({ length: runs }, (_, run) =>
    claims.filter((claim) => (places.get(claim) ?? 0) % runs === run),
  );
}

/**
 * `goals` are the claims of one theory in their order, and perhaps the theory itself. Gives whether
 * Coq accepted the `joined` imports.
 */
export async function checkClaims(
  library: Library,
  theory: Theory,
  goals: Goal[],
  joined: Imports | undefined,
): Promise<boolean> {
  const surroundings = goals.find((goal) => goal.kind === 'theory');
  const checker = new Claims(library, theory, joined, surroundings);
  await Promise.all(
    shared(goals, library.context.jobs).map((claims, run) =>
      checker.check(claims, run === 0 && surroundings !== undefined),
    ),
  );
  return checker.confirmed;
}
