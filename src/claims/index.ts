import { locationsOfTheorem, piecesOfTheorem, withAnnotations } from '../model/claims.js';
import { locationNamesIn, locationsOwnedBy, present } from '../model/occurrences.js';
import type { Piece } from '../model/occurrences.js';
import type { Lemma } from '../solve/index.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import type { Program, Source, Theorem } from '../syntax/source.js';
import { lemmaOf } from './assertions/index.js';
import type { ClaimPlan, PlannedTheorem, Task } from './claim.js';
import { withCorollaries } from './corollaries.js';
import { planFunction } from './functions/index.js';
import type { FunctionPlan } from './functions/index.js';
import { giveawayIn } from './giveaways.js';
import { contradictionIn } from './givens.js';
import { isContract, Procedures } from './procedures/contracts.js';
import { planGroup, unlessStranded } from './procedures/index.js';
import { withResultTheorem } from './runs/index.js';
import { splitLongPrograms } from './split.js';
import { planTheorem } from './theorem.js';

/** What both provers are told about one source file. */
export interface SourcePlan {
  source: Source;
  locations: string[];
  functions: FunctionPlan[];
  programs: Program[];
  theorems: PlannedTheorem[];
  notes: Diagnostic[];
}

/** It is an error if a claim fails for want of a lemma that comes after it. */
function refuseLateLemmas(
  theorem: Theorem,
  later: Theorem[],
  replan: (lemmas: Lemma[]) => ClaimPlan,
): void {
  const lemmas = later.flatMap((one) => lemmaOf(one) ?? []);
  const plan = lemmas[0] && replan(lemmas);
  const wanted =
    plan?.kind === 'proof' && !plan.hopeful && later.find(({ name }) => plan.uses?.includes(name));
  if (!wanted) return;
  const message = `${theorem.name} needs the lemma ${wanted.name} of line ${wanted.at.line}, which is not stated yet`;
  throw new InputError(theorem.at, `${message}; move ${wanted.name} above it`);
}

export function planSource(written: Source, skeletons: boolean): SourcePlan {
  const source = splitLongPrograms(withResultTheorem(written));
  const { language, programs } = source;
  const functions = source.functions.map((callee) => planFunction(callee, language));
  const lemmas: Lemma[] = [];
  const notes: Diagnostic[] = [];
  const pieces = [
    ...withAnnotations([...programs, ...source.procedures].map(({ body }) => body)),
    ...source.theorems.flatMap((theorem) => [...piecesOfTheorem(theorem)]),
  ];
  const locations = locationsAmong(pieces, language);
  const procedures = new Procedures(source.theorems, language);
  const ordered = procedures.inOrder(source.theorems);
  const planned: PlannedTheorem[] = [];
  const established: Task['established'] = (procedure) =>
    !skeletons &&
    planned.some(
      ({ theorem, plan }) => theorem.contract?.procedure === procedure && plan.kind === 'proof',
    )
      ? procedures.contracts(procedure)
      : undefined;
  const planOne = (theorem: Theorem, context: Pick<Task, 'contracts' | 'keeps'>): ClaimPlan => {
    const hidden = theorem.parameters.map(({ name }) => name);
    const planWith = (more: Lemma[]): ClaimPlan => {
      const known = [...lemmas, ...more].filter(({ name }) => !hidden.includes(name));
      return planTheorem(theorem, { ...context, established, functions, lemmas: known }, language);
    };
    const plan = planWith([]);
    const isStuck =
      plan.kind === 'proof' ? plan.hopeful && !theorem.byHand : plan.kind === 'failed';
    if (isStuck) refuseLateLemmas(theorem, ordered.slice(planned.length + 1), planWith);
    // Abstract locations are a theorem's own, so no other can say anything of them.
    const isOwn = language.locations === 'abstract' && locationsOfTheorem(theorem).size > 0;
    if (plan.kind === 'proof' && !isOwn) lemmas.push(...present(lemmaOf(theorem)));
    notes.push(...present(contradictionIn(theorem, language)));
    if (skeletons) notes.push(...present(giveawayIn(theorem, language)));
    return unlessStranded(plan, planned);
  };
  for (const [index, own] of ordered.entries()) {
    const theorem = skeletons ? { ...own, byHand: true } : own;
    if (skeletons || !isContract(own))
      planned.push({ theorem, plan: planOne(theorem, { contracts: procedures.contracts }) });
    else if (index === planned.length)
      planned.push(...planGroup(procedures.groupOf(own), procedures, planOne, language));
  }
  return {
    source,
    locations,
    functions,
    programs,
    theorems: withCorollaries(planned, language),
    notes,
  };
}

/** The names of the locations that a source must define for these pieces. */
export function locationsAmong(pieces: Piece[], language: Language): string[] {
  return locationNamesIn(pieces).filter((name) => !locationsOwnedBy(language).includes(name));
}
