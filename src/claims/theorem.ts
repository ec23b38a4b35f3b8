// Hands a theorem to the planner for its kind of claim.
import { allowing, searchingFor } from '../model/work.js';
import { closedValue } from '../solve/evaluator.js';
import type { Model } from '../solve/models.js';
import { InputError } from '../syntax/diagnostic.js';
import { integer, operation } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import type { Claim, Run, Theorem } from '../syntax/source.js';
import { refuteAssertion } from './assertions/counterexample.js';
import { planAssertion } from './assertions/index.js';
import { isSure, NO_HEAD, TRY_BY_HAND } from './claim.js';
import type { ClaimPlan, Part, PlannedTheorem, ProofPlan, Task, Verdict } from './claim.js';
import { certificateOf } from './disproofs/certificate.js';
import { plainly } from './disproofs/instances.js';
import { distinguish } from './equivalences/counterexample.js';
import { planEquivalence } from './equivalences/index.js';
import { isInterleaved, planInterleavings } from './interleavings/index.js';
import { planEndless } from './procedures/endless.js';
import { computed, Refuter } from './runs/counterexample.js';
import { planRun } from './runs/index.js';
import { refuteTriple } from './triples/counterexample.js';
import { planDivergence, planTriple } from './triples/index.js';

/** The work that all the searches for one claim may do together, and those for the claims inside it. */
const ALLOWANCE = 600_000_000;
const FOR_A_PART = 300_000_000;
const FOR_A_HYPOTHESIS = 20_000_000;

const SPENT =
  'neither a proof nor a counterexample was found within the allowance of work, since the numbers ' +
  `or the formulas grow too large. ${TRY_BY_HAND}`;

/** A run whose values are terms is proved from the run with their numerals. */
function planComputed(claim: Run, task: Task, language: Language): ClaimPlan | undefined {
  const bindings = [...claim.start, ...claim.gives].filter(({ value }) => value.kind !== 'integer');
  const numeric =
    bindings[0] && !task.parameters[0] && !task.givens[0] && computed(claim, language);
  if (numeric === undefined && bindings[0]) return { kind: 'failed', message: SPENT };
  if (!numeric) return undefined;
  const theorem = {
    ...task,
    name: 'computed',
    claim: numeric,
    doc: undefined,
    parameters: [],
    givens: [],
  };
  const plan = planClaim(theorem, language);
  if (plan.kind !== 'proof' || task.byHand) return plan;
  const values = bindings.map(({ value }) =>
    operation('=', value, integer(closedValue(value, language) as bigint)),
  );
  const parts = [{ theorem, plan }];
  return {
    kind: 'proof',
    template: 'runs/computed',
    view: { values },
    imports: ['FirstOrder'],
    permits: [],
    parts,
  };
}

function planClaim(task: Task, language: Language): ClaimPlan {
  const { claim } = task;
  if (claim.kind !== 'assertion' && isInterleaved(claim)) {
    return (
      (claim.kind === 'run' ? planComputed(claim, task, language) : undefined) ??
      planInterleavings(claim, task, language, (suspects) => refuteClaim(task, language, suspects))
    );
  }
  switch (claim.kind) {
    case 'assertion':
      return planAssertion(claim, task, language);
    case 'equivalence':
      return planEquivalence(claim, task, language);
    case 'run':
      return (
        planComputed(claim, task, language) ??
        (claim.outcome === 'diverges'
          ? (planEndless(claim, task, language) ??
            planDivergence(claim, task, language, (byGuess) =>
              planRun(claim, task, language, byGuess),
            ))
          : planRun(claim, task, language))
      );
    case 'triple':
      return planTriple(claim, task, language);
  }
}

/** Only looks for a counterexample. */
function refuteClaim(task: Task, language: Language, suspects: Model[] = []): Verdict | undefined {
  const { claim } = task;
  switch (claim.kind) {
    case 'assertion':
      return refuteAssertion(claim, task, language);
    case 'equivalence':
      return distinguish(claim.left, claim.right, language, { tries: 200, head: task, suspects });
    case 'run':
      return new Refuter(claim, language, task).briefly(suspects);
    case 'triple':
      return refuteTriple(claim, language, suspects, task);
  }
}

/** A loop that lacks an annotation is no error in a claim that is not meant to be proved. */
function planIfFit(task: Task, language: Language): ClaimPlan | undefined {
  try {
    return planClaim(task, language);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function planPart(part: Part, whole: Task, language: Language): PlannedTheorem | undefined {
  const theorem: Task = {
    ...whole,
    ...NO_HEAD,
    ...part,
    doc: undefined,
    auxiliary: true,
    contracts: whole.established,
  };
  const plan = allowing(FOR_A_PART, () => planIfFit(theorem, language));
  return plan?.kind === 'proof' ? { theorem, plan } : undefined;
}

function disproofOf(
  { counterexample }: Verdict,
  task: Task,
  language: Language,
): ProofPlan | undefined {
  const prove = (claim: Claim, name: string): PlannedTheorem | undefined =>
    task.planPart({ claim, name });
  return counterexample && certificateOf(task, counterexample, prove, language);
}

function planDisproof(task: Task, language: Language): ClaimPlan {
  const plain = { ...task, disproves: false, byHand: false };
  const found = refuteClaim(plain, language) ?? planIfFit(plain, language);
  if (found?.kind === 'proof' && !found.hopeful)
    return {
      kind: 'failed',
      message: 'the claim has a proof, so it cannot be disproved; write `theorem` for `disprove`.',
    };
  if (task.byHand)
    return {
      kind: 'proof',
      template: 'disproofs/skeleton',
      view: {},
      imports: ['Equivalence', 'FirstOrder'],
      permits: [],
    };
  if (found?.kind !== 'refuted')
    return { kind: 'failed', message: `no counterexample was found. ${TRY_BY_HAND}` };
  const message = `${found.message}\nBut no proof of that was found. ${TRY_BY_HAND}`;
  return disproofOf(found, task, language) ?? { kind: 'failed', message };
}

function planTask(task: Task, language: Language): ClaimPlan {
  const spent = (): Verdict | undefined =>
    task.disproves ? undefined : refuteClaim(task, language);
  const plan = allowing(ALLOWANCE, () =>
    (task.disproves ? planDisproof : planClaim)(task, language),
  ) ??
    allowing(ALLOWANCE / 10, spent) ?? { kind: 'failed', message: SPENT };
  const proof =
    plan.kind === 'refuted' && allowing(ALLOWANCE / 2, () => disproofOf(plan, task, language));
  const theorem = { ...task, disproves: true, byHand: false, doc: undefined };
  return proof ? { ...plan, certificate: { theorem, plan: proof } } : plan;
}

/** A planner that breaks down costs only its own claim. */
export function planTheorem(
  theorem: Theorem,
  context: Pick<Task, 'lemmas' | 'functions' | 'contracts' | 'established' | 'keeps'>,
  language: Language,
): ClaimPlan {
  const task: Task = {
    ...theorem,
    ...context,
    planPart: (part) => planPart(part, task, language),
    isProved: (claim) =>
      isSure(allowing(FOR_A_HYPOTHESIS, () => task.planPart({ name: '', claim: plainly(claim) }))),
  };
  try {
    return searchingFor(`a proof of ${theorem.name}`, () => planTask(task, language));
  } catch (error) {
    if (error instanceof InputError || !(error instanceof Error)) throw error;
    const cause = error instanceof RangeError ? 'it is too large' : 'impgen has a bug';
    return {
      kind: 'failed',
      message: `the search for a proof broke off, as ${cause} (${error.message}).`,
    };
  }
}
