// Makes theorems of contracts, whose bodies are planned as other triples are.
import { required } from '../../syntax/diagnostic.js';
import type { Language } from '../../syntax/language.js';
import type { Theorem } from '../../syntax/source.js';
import { measuresOf } from '../../syntax/term.js';
import { plansIn } from '../claim.js';
import type { ClaimPlan, PlannedTheorem, ProofPlan, Task, Verdict } from '../claim.js';
import { aboutInitial } from '../conditions/symbolic.js';
import { statementView } from '../statement.js';
import type { Member, Procedures } from './contracts.js';

export { isContract, Procedures } from './contracts.js';

export type PlanWith = (theorem: Theorem, context: Pick<Task, 'contracts' | 'keeps'>) => ClaimPlan;

function wanting(name: string, why: string): Verdict {
  return { kind: 'failed', message: `its proof needs the contract of ${name}, which ${why}.` };
}

/** A claim fails with a contract that it uses. */
export function unlessStranded(plan: ClaimPlan, earlier: PlannedTheorem[]): ClaimPlan {
  const uses = plan.kind === 'proof' ? plansIn(plan).flatMap((one) => one.uses ?? []) : [];
  const lost = earlier.filter(
    ({ theorem, plan }) => uses.includes(theorem.name) && plan.kind !== 'proof',
  );
  const [culprit] = lost.toSorted(
    (x, y) => Number(y.plan.kind === 'refuted') - Number(x.plan.kind === 'refuted'),
  );
  if (!culprit) return plan;
  return wanting(
    culprit.theorem.name,
    culprit.plan.kind === 'refuted' ? 'is false' : 'is not proved',
  );
}

function memberView(
  member: Member,
  { view }: ProofPlan,
  procedures: Procedures,
  language: Language,
): object {
  const { contract, claim, parameters } = member;
  const { requires, variant, ensures, kept } = procedures.of(member);
  return {
    ...statementView(claim, language),
    ...view,
    theorem: member,
    facts: [],
    procedure: contract.procedure,
    tag: contract.tag,
    command: claim.command,
    requires: requires.map(({ formula }) => aboutInitial(formula)),
    kept,
    ensures,
    unmentioned: ensures.length < language.outcomes.length,
    measures: measuresOf(variant).map(aboutInitial),
    entry: parameters.map(({ name }) => aboutInitial(required(contract.old.get(name), 'a value'))),
  };
}

/** The first of a group proves all its bodies, and the rule for recursion joins them. */
export function planGroup(
  group: Member[],
  procedures: Procedures,
  planWith: PlanWith,
  language: Language,
): PlannedTheorem[] {
  const planned = group.map((theorem) => ({
    theorem,
    plan: planWith(theorem, {
      contracts: procedures.within(theorem),
      keeps: procedures.of(theorem).kept,
    }),
  }));
  const lost = planned.find(({ plan }) => plan.kind !== 'proof');
  if (lost) {
    const plan = wanting(lost.theorem.name, 'is not proved');
    return planned.map((one) => (one.plan.kind === 'proof' ? { ...one, plan } : one));
  }
  const proofs = planned as (PlannedTheorem & { theorem: Member; plan: ProofPlan })[];
  const members = proofs.map(({ theorem, plan }) =>
    memberView(theorem, plan, procedures, language),
  );
  const all = <T>(of: (plan: ProofPlan) => T[] | undefined): T[] => [
    ...new Set(proofs.flatMap(({ plan }) => of(plan) ?? [])),
  ];
  const leader = required(group[0], 'a member').name;
  return proofs.map(({ theorem, plan }, index) => ({
    theorem,
    plan: {
      ...plan,
      template: 'procedures/contract',
      view: { ...members[index], leader, members: index === 0 ? members : [] },
      imports: all(({ imports }) => imports),
      permits: all(({ permits }) => permits),
      uses: index === 0 ? all(({ uses }) => uses) : theorem.contract.tag ? [] : [leader],
    },
  }));
}
