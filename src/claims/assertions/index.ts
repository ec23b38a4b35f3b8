// A theorem that is only an assertion: by arithmetic, or by induction along one of its functions.
import { atCall, callsIn, descent, parameter } from '../../model/functions.js';
import { keyOf, lacksBoundNames, piecesOf, variablesOf } from '../../model/occurrences.js';
import { about, inFormula } from '../../model/substitute.js';
import { solve } from '../../solve/index.js';
import type { Lemma, Proof } from '../../solve/index.js';
import { factOf } from '../../solve/proof.js';
import { operation } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Theorem, Validity } from '../../syntax/source.js';
import { needsFor } from '../claim.js';
import type { ClaimPlan, Planner, ProofPlan, Task } from '../claim.js';
import { aboutInitial, tidied } from '../conditions/symbolic.js';
import { factsGiven } from '../givens.js';
import { INITIAL } from '../meaning.js';
import { refuteAssertion } from './counterexample.js';

/** How later claims may use a theorem, if it is about numbers alone. */
export function lemmaOf({
  name,
  parameters,
  givens,
  claim,
  disproves,
}: Theorem): Lemma | undefined {
  const formulas = [claim, ...givens].flatMap((one) =>
    one.kind === 'assertion' ? one.formula : [],
  );
  const [conclusion, ...premises] = formulas.map(tidied);
  const isNumeric =
    formulas.length > givens.length && parameters.every(({ sort }) => sort === 'value');
  return isNumeric && conclusion && !disproves
    ? { name, parameters: parameters.map((one) => one.name), premises, conclusion }
    : undefined;
}

/** The measures of the recursive functions that a lemma calls, said of their arguments. The plainest first. */
function measuresFor({ premises, conclusion }: Lemma, { functions }: Task): Formula[][] {
  const along = (formula: Formula): Formula[][] =>
    callsIn(formula).flatMap((call) => {
      const own = functions.find(({ name }) => name === call.callee.name)?.measures ?? [];
      if (own.length === 0) return along(atCall(call));
      const numbers = call.args.filter(({ kind }) => kind === 'variable').map((arg) => [arg]);
      return [own.map((measure) => atCall(call, measure)), ...numbers];
    });
  const exponents = [...piecesOf(conclusion)].flatMap((piece) =>
    piece.kind === 'operation' && piece.operator === '^' ? [piece.args.slice(1)] : [],
  );
  const all = [...[conclusion, ...premises].flatMap(along), ...exponents].filter(
    (measures) => variablesOf(...measures)[0] && lacksBoundNames(...measures),
  );
  const byKey = new Map(all.map((measures) => [measures.map(keyOf).join(), measures]));
  const terms = (measures: Formula[]): number => variablesOf(...measures).length / measures.length;
  return [...byKey.values()].toSorted((one, other) => terms(one) - terms(other));
}

/** The lemma holds wherever the measures are lower. */
function hypothesisOf(
  lemma: Lemma,
  measures: Formula[],
  { at }: Task,
  language: Language,
): Formula {
  const taken = [...piecesOf(lemma.conclusion, ...lemma.premises)].flatMap((piece) =>
    'name' in piece ? piece.name : [],
  );
  const primed = lemma.parameters.map((name) => {
    let other = `${name}'`;
    while (taken.includes(other)) other += "'";
    taken.push(other);
    return other;
  });
  const values = new Map(
    lemma.parameters.map((name, index): [string, Formula] => [
      name,
      { kind: 'bound', name: primed[index] ?? name },
    ]),
  );
  const others = (formula: Formula): Formula => inFormula(formula, { values });
  const lower = descent(measures, measures.map(others), language.values === 'int');
  const body = [lower, ...lemma.premises.map(others)].reduceRight(
    (rest, premise) => operation('==>', premise, rest),
    others(lemma.conclusion),
  );
  return primed.reduceRight<Formula>(
    (inner, name) => ({
      kind: 'quantified',
      quantifier: 'forall',
      name,
      body: inner,
      position: at,
    }),
    body,
  );
}

function planOf(template: string, view: object, proof?: Proof): ProofPlan {
  return {
    kind: 'proof',
    template,
    view: { ...view, proof },
    ...needsFor([proof]),
    imports: ['FirstOrder'],
  };
}

/** A fact of the theorem's head keeps its name, and the proof's own are numbered. */
function proofOf(
  goal: Formula,
  hypotheses: [string, Formula][],
  task: Task,
  language: Language,
  care: 'quick' | 'thorough',
): Proof | undefined {
  const facts = hypotheses.map(([, formula]) => factOf(formula));
  const outcome = solve(facts, goal, { language, lemmas: task.lemmas }, care);
  facts.forEach((fact, index) => (fact.name = hypotheses[index]?.[0] ?? ''));
  return 'proof' in outcome ? outcome.proof : undefined;
}

function search(
  claim: Validity,
  task: Task,
  language: Language,
  care: 'quick' | 'thorough',
): ClaimPlan | undefined {
  const goal = aboutInitial(claim.formula);
  const given = factsGiven(task).map(({ formula, name }): [string, Formula] => [
    name,
    about(INITIAL, formula),
  ]);
  const proof = proofOf(goal, given, task, language, care);
  if (proof) return planOf('logic/claim', {}, proof);
  const lemma = lemmaOf(task);
  for (const measures of lemma ? measuresFor(lemma, task) : []) {
    const hypothesis = hypothesisOf(lemma as Lemma, measures, task, language);
    const step = proofOf(goal, [...given, ['IH', hypothesis]], task, language, care);
    const numbers = task.parameters.map(({ name }) => parameter(name));
    const whole = (lemma as Lemma).premises.reduceRight(
      (rest, one) => operation('==>', one, rest),
      goal,
    );
    if (step)
      return planOf('logic/induction', { measures, hypothesis, over: numbers, whole }, step);
  }
  return undefined;
}

const STUCK =
  'neither a proof nor a counterexample was found. State the missing fact as a theorem before this one, ' +
  'say it of more arguments so that induction has more to go on, or add "by hand" to get a skeleton to fill.';

export const planAssertion: Planner<Validity> = (claim, task, language) => {
  const refuted = refuteAssertion(claim, task, language);
  if (refuted) return refuted;
  if (task.byHand) {
    const lemma = lemmaOf(task);
    const [measures] = lemma ? measuresFor(lemma, task) : [];
    return planOf('logic/skeleton', { measures });
  }
  return (
    search(claim, task, language, 'quick') ??
    search(claim, task, language, 'thorough') ?? { kind: 'failed', message: STUCK }
  );
};
