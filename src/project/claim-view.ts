import { plansIn } from '../claims/claim.js';
import type { ClaimPlan, PlannedTheorem, ProofPlan } from '../claims/claim.js';
import { factsGiven, givenName } from '../claims/givens.js';
import { locationsAmong } from '../claims/index.js';
import { INITIAL } from '../claims/meaning.js';
import { statementView } from '../claims/statement.js';
import type { StatementView } from '../claims/statement.js';
import { locationsOfTheorem } from '../model/claims.js';
import { piecesOf } from '../model/occurrences.js';
import { about } from '../model/substitute.js';
import type { Language } from '../syntax/language.js';
import type { Theorem } from '../syntax/source.js';
import type { Names } from '../view/backend.js';
import type { Binder } from '../view/forms.js';
import { languageView } from '../view/language.js';
import { kindOf } from '../view/names.js';

/** What the template of a claim is given, besides the language's view and its plan's. */
export interface ClaimView extends StatementView {
  theorem: Theorem;
  plan: ProofPlan;
  /** The theorem's name in the prover. Its own lemmas are called `name'something`. */
  name: string;
  /** The name under which the theory states it: `name'assuming`, if it has `assumes`. */
  title: string;
  /** Its parameters, then `st` if it is about every start state. */
  parameters: Binder[];
  givens: (StatementView & { name: string })[];
  /** The claims that are proved as its lemmas. */
  parts: ClaimView[];
  /** The lemmas that it uses and whose proofs are, or rest on, hand proofs. It takes them as hypotheses. */
  assumes: ClaimView[];
  /** Their names in the source, if there are any. */
  assumed?: string[];
  /** Where locations are abstract, those that it is stated for. They are assumed to be distinct. */
  fixedLocations?: string[];
  /** It is the certificate of a refuted claim. */
  refutes?: boolean;
}

export function claimView(
  theorem: Theorem,
  plan: ProofPlan,
  name: string,
  names: Names,
  language: Language,
): ClaimView {
  const statement = statementView(theorem.claim, language);
  const givens = theorem.givens.map((given, index) => ({
    ...statementView(given, language),
    name: givenName(theorem, index),
    isGiven: true,
  }));
  const parts = (plan.parts ?? []).map((part) => ({
    ...claimView(
      part.theorem,
      part.plan as ProofPlan,
      `${name}'${part.theorem.name}`,
      names,
      language,
    ),
    isPart: true,
  }));
  const parameters: Binder[] = [
    ...theorem.parameters.map((one) => ({ name: names(one.name, kindOf(one)), sort: one.sort })),
    ...(statement.everywhere ? [{ name: 'st', sort: 'state' } as const] : []),
  ];
  const facts = factsGiven(theorem).map((fact) => ({
    ...fact,
    formula: about(INITIAL, fact.formula),
  }));
  const phrased = theorem.parameters.length > 0;
  const own = {
    phrased,
    theorem,
    plan,
    name,
    title: name,
    parameters,
    givens,
    facts,
    parts,
    assumes: [],
  };
  return { ...languageView(language), ...statement, ...plan.view, ...own };
}

/** The locations that a proof speaks of, which its claim need not. */
export function locationsMentioned(plan: ProofPlan, language: Language): string[] {
  const mentions = plansIn(plan).flatMap(({ mentions }) => mentions ?? []);
  return locationsAmong([...piecesOf(...mentions)], language);
}

/** `order` has the locations of the source. A disproof may name more. */
export function withLocations(
  view: ClaimView,
  order: string[],
  names: Names,
  language: Language,
): ClaimView {
  if (language.locations !== 'abstract') return view;
  const own = new Set([
    ...locationsOfTheorem(view.theorem),
    ...locationsMentioned(view.plan, language),
  ]);
  const fixed = [...new Set([...order, ...own])].filter((name) => own.has(name));
  return { ...view, fixedLocations: fixed.map((name) => names(name, 'location')) };
}

/** A plan with its `otherwise` wherever `clashes` says that it cannot have its theories. */
export function suited(plan: ClaimPlan, clashes: (module: string) => boolean): ClaimPlan {
  const part = (one: PlannedTheorem): PlannedTheorem => ({
    ...one,
    plan: suited(one.plan, clashes),
  });
  if (plan.kind !== 'proof')
    return { ...plan, certificate: plan.certificate && part(plan.certificate) };
  const chosen = plan.otherwise && plan.imports.some(clashes) ? plan.otherwise : plan;
  const parts = chosen.parts?.map(part);
  const all = [chosen, ...(parts ?? []).map((one) => one.plan as ProofPlan)];
  const gathered = <T>(of: (one: ProofPlan) => T[] | undefined): T[] => [
    ...new Set(all.flatMap((one) => of(one) ?? [])),
  ];
  return {
    ...chosen,
    parts,
    imports: gathered(({ imports }) => imports),
    permits: gathered(({ permits }) => permits),
    uses: gathered(({ uses }) => uses),
  };
}
