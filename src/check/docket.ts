import { join } from 'node:path';
import type { HandProof, Unit, Unproved } from '../project/types.js';
import { required } from '../syntax/diagnostic.js';
import type { Goal, HandGoal, TheoremGoal } from './goals.js';
import type { Failure, Finding } from './prover.js';
import type { Result } from './result.js';
import { Judge, type Verdict } from './verdict.js';

/** A hand proof that does not exist, or whose files cannot be read for some `fault`. */
export interface Unread {
  proof: HandProof;
  fault?: string;
}

type Case = TheoremGoal | HandGoal;

function nameOf(goal: Case): string {
  return goal.kind === 'hand' ? goal.proof.name : goal.obligation.name;
}

function placeOf({ path, line = 1 }: Failure): string {
  return `${path}:${line}`;
}

/** A theory has a claim before those that use it, wherever the source has it. */
function inSourceOrder(cases: Case[]): Case[] {
  const theories = [...new Set(cases.map(({ theory }) => theory))];
  const claims = cases
    .filter((goal): goal is TheoremGoal => goal.kind === 'claim')
    .sort(
      (a, b) =>
        theories.indexOf(a.theory) - theories.indexOf(b.theory) ||
        a.obligation.at.line - b.obligation.at.line,
    );
  return cases.map((goal) => (goal.kind === 'claim' && claims.shift()) || goal);
}

/** A claim that takes lemmas as hypotheses fares no better than they do. */
function restingOn({ status, axioms }: Result, lemmas: Result[]): Partial<Result> {
  if (status !== 'proved') return {};
  const lacking =
    lemmas.find((one) => one.status === 'failed') ?? lemmas.find((one) => one.status !== 'proved');
  if (!lacking)
    return { axioms: [...new Set([...axioms, ...lemmas.flatMap((one) => one.axioms)])] };
  const fate = lacking.status === 'open' ? 'is open' : 'failed';
  return { status: lacking.status, axioms: [], message: `It uses ${lacking.name}, which ${fate}.` };
}

/** The results of one unit, as far as the prover's findings go. */
export class Docket {
  private readonly judge: Judge;
  private readonly cases: Case[];
  /** How to get a claim's result, by its source and name. */
  private readonly claims = new Map<string, () => Result | undefined>();
  private readonly decided = new Map<Case, { finding: Finding; result: Result }>();
  /** The claims that no prover is asked about. */
  readonly unasked: Result[];

  constructor(
    private readonly unit: Unit,
    out: string,
    private readonly findings: ReadonlyMap<Goal, Finding | undefined>,
    unread: Unread[],
  ) {
    this.judge = new Judge(unit, out);
    this.cases = inSourceOrder([...findings.keys()].filter((goal) => goal.kind !== 'theory'));
    for (const goal of this.cases)
      this.claims.set(`${goal.theory.source} ${nameOf(goal)}`, () => this.resultOf(goal));
    const missing = unread.map(({ proof, fault }) => {
      const result = this.result(proof.name, proof.source, {
        at: proof.at,
        status: fault === undefined ? 'open' : 'failed',
        message: fault ?? `There is no proof yet at ${join(out, proof.path)}.`,
      });
      this.claims.set(`${proof.source} ${proof.name}`, () => result);
      return result;
    });
    const certified = new Set(this.cases.map((goal) => this.refutedBy(goal)));
    const unproved = unit.unproved
      .filter((claim) => !certified.has(claim))
      .map((claim) => (claim.status === 'refuted' ? { ...claim, certified: false } : claim))
      .map((claim) => this.result(claim.name, claim.at.file, claim));
    this.unasked = [...missing, ...unproved];
  }

  /** There is none until the goal has a finding, and each claim that it assumes has a result. */
  resultOf(goal: Case): Result | undefined {
    const finding = this.findings.get(goal);
    if (!finding) return undefined;
    const known = this.decided.get(goal);
    if (known?.finding === finding) return known.result;
    const { source } = goal.theory;
    const assumed = (goal.kind === 'claim' && goal.obligation.assumes) || [];
    const lemmas = assumed.map((name) => required(this.claims.get(`${source} ${name}`), name)());
    if (!lemmas.every((lemma) => lemma !== undefined)) return undefined;
    const verdict = this.judge.verdict(goal, finding, this.refutedBy(goal));
    const own = this.result(nameOf(goal), source, verdict);
    const result = { ...own, ...restingOn(own, lemmas) };
    this.decided.set(goal, { finding, result });
    return result;
  }

  /** All of them, once every goal has a finding. */
  results(): Result[] {
    const theorems = this.cases.map((goal) => required(this.resultOf(goal), 'finding'));
    return [...theorems, ...this.strayFailures(), ...this.unasked];
  }

  /** A failure that no theorem accounts for still makes the output unusable. */
  private strayFailures(): Result[] {
    const cited = new Set(
      this.cases.flatMap((goal) => {
        const finding = this.findings.get(goal);
        return finding && finding.kind !== 'audited' ? placeOf(finding.failure) : [];
      }),
    );
    return [...this.findings].flatMap(([{ kind, theory }, found]) => {
      if (kind !== 'theory') return [];
      const finding = required(found, 'finding');
      if (finding.kind !== 'rejected' || cited.has(placeOf(finding.failure))) return [];
      const file = theory.source ?? this.unit.languageFiles[0] ?? theory.path;
      const verdict = this.judge.rejected(finding.failure, { file, line: 1, column: 1 });
      return this.result(theory.module, theory.source, verdict);
    });
  }

  private refutedBy(goal: Case): Unproved | undefined {
    if (goal.kind !== 'claim' || !goal.obligation.refutes) return undefined;
    const { name, at } = goal.obligation;
    return this.unit.unproved.find((one) => one.name === name && one.at.file === at.file);
  }

  private result(name: string, source: string | undefined, verdict: Verdict): Result {
    const { at, status, axioms = [], message, generated, certified } = verdict;
    const { language, target } = this.unit;
    const { file, line, column } = at;
    const found = this.unit.inferred?.find((one) => one.name === name && one.source === source);
    return {
      name,
      language,
      file,
      line,
      column,
      target,
      status,
      axioms,
      message,
      kind: source === undefined ? 'metatheory' : 'claim',
      ...(certified !== undefined && { certified }),
      ...(found && { inferred: found.annotations }),
      ...(generated && { generated }),
    };
  }
}
