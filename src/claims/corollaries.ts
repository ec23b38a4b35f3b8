// A claim that follows at once from another of its source is proved from that one.
import { locationsOfTheorem } from '../model/claims.js';
import { keyOf, same } from '../model/occurrences.js';
import type { Language } from '../syntax/language.js';
import type { Binding, Claim, Triple } from '../syntax/source.js';
import type { ClaimPlan, PlannedTheorem } from './claim.js';
import { startOf } from './meaning.js';

function keysOf(bindings: Binding[]): string[] {
  return bindings.map(({ location, value }) => `${keyOf(location)} ${keyOf(value)}`);
}

function signalKeys({ signalled }: Triple): string {
  return signalled.map(({ signal, post }) => keyOf(signal) + keyOf(post.formula)).join();
}

function follows(claim: Claim, from: Claim): boolean {
  if (claim.kind === 'triple' && from.kind === 'triple') {
    const agree = (side: 'pre' | 'post'): boolean => same(claim[side].formula, from[side].formula);
    return (
      same(claim.command, from.command) &&
      agree('pre') &&
      agree('post') &&
      signalKeys(claim) === signalKeys(from) &&
      (from.total || !claim.total)
    );
  }
  if (claim.kind !== 'run' || from.kind !== 'run' || !same(claim.command, from.command))
    return false;
  const given = keysOf(from.gives);
  return (
    (claim.outcome === 'diverges') === (from.outcome === 'diverges') &&
    claim.signal === from.signal &&
    same(startOf(claim), startOf({ ...from, fromZero: from.fromZero || claim.fromZero })) &&
    keysOf(claim.gives).every((key) => given.includes(key))
  );
}

function isProved({ theorem, plan }: PlannedTheorem): boolean {
  const { byHand, disproves, parameters, givens } = theorem;
  const isPlain =
    !byHand && !disproves && !theorem.contract && parameters.length + givens.length === 0;
  // One that uses a lemma must stay after it.
  return (
    plan.kind === 'proof' && isPlain && !plan.uses?.[0] && !plan.otherwise?.uses?.[0] && !plan.parts
  );
}

function corollary(planned: PlannedTheorem, { theorem, plan }: PlannedTheorem): PlannedTheorem {
  if (planned.plan.kind !== 'proof' || plan.kind !== 'proof') return planned;
  const [claim, from] = [planned.theorem.claim, theorem.claim];
  const view = {
    ...planned.plan.view,
    stronger: theorem.name,
    /** The start state at which the stronger claim is used, if it is about every one. */
    instance:
      from.kind === 'run' &&
      !from.fromZero &&
      (claim.kind === 'run' && claim.fromZero ? 'zero_state' : 'st'),
    weakens: claim.kind === 'triple' && from.kind === 'triple' && from.total && !claim.total,
  };
  const permits = [...plan.permits, ...(plan.otherwise?.permits ?? [])];
  const proof = {
    kind: 'proof',
    template: 'proofs/corollary',
    view,
    imports: [],
    permits,
    uses: [theorem.name],
  };
  return { ...planned, plan: proof as ClaimPlan };
}

/** The same claims, with each stronger one moved before the first that follows from it. */
export function withCorollaries(all: PlannedTheorem[], language: Language): PlannedTheorem[] {
  const proved = all.filter(isProved);
  const fixed = ({ theorem }: PlannedTheorem): string =>
    language.locations === 'abstract' ? [...locationsOfTheorem(theorem)].sort().join() : '';
  const implies = (one: PlannedTheorem, other: PlannedTheorem): boolean =>
    follows(other.theorem.claim, one.theorem.claim) && fixed(one) === fixed(other);
  // Of claims that follow from each other, the first is proved.
  const strongest = proved.filter((one, index) =>
    proved.every((other, place) => !implies(other, one) || (place >= index && implies(one, other))),
  );
  const ordered = new Set<PlannedTheorem>();
  for (const planned of all) {
    const isWeaker = isProved(planned) && !strongest.includes(planned);
    const stronger = isWeaker && strongest.find((one) => implies(one, planned));
    if (stronger) ordered.add(stronger);
    ordered.add(stronger ? corollary(planned, stronger) : planned);
  }
  return [...ordered];
}
