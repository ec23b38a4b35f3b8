import { present } from '../../model/occurrences.js';
import { hasCalls, operandsWithin } from '../../model/procedures.js';
import { programsOf } from '../../model/programs.js';
import type { Language } from '../../syntax/language.js';
import { walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { needsFor } from '../claim.js';
import type { ProofPlan, Task, Verdict } from '../claim.js';
import { Examiner } from '../conditions/examiner.js';
import type { Finding } from '../conditions/examiner.js';
import { callsIn, isRich } from '../conditions/outline.js';
import { analyse, backgroundOf, distinctLocations, examine } from '../conditions/problem.js';
import type { Analysis, Problem } from '../conditions/problem.js';
import { statementOf } from '../conditions/statement.js';
import { decorated } from './decoration/index.js';
import { linesOf } from './layout.js';
import { lemmasOf } from './lemmas.js';
import { culpritOf, failureOf } from './words.js';

export const IMPORTS = ['Hoare'];

function byConditions(
  { kind, command }: Problem,
  { outline, locations }: Analysis,
  findings: Finding[],
  { parameters, contract, keeps = [] }: Task,
  language: Language,
): ProofPlan {
  const rich = !!contract || isRich(outline, kind === 'total');
  const called = callsIn(outline).map(({ promises }) => promises);
  const sources = [...new Map(called.map((one) => [one.leader, one])).values()];
  const leaders = sources.flatMap(({ leader, recursion, tag }) =>
    (recursion ?? tag) ? [] : leader,
  );

  const places = [...locations, ...keeps, ...called.flatMap(({ kept }) => kept)];
  const view = {
    kind,
    mark: rich ? "'" : '',
    outline: linesOf(outline, kind === 'total', rich),
    ...lemmasOf(findings, parameters, locations),
    programs: programsOf(command),
    places: distinctLocations(places).filter((term) => term.kind === 'location'),
    /** It has to justify its calls: by the contracts of these procedures, which are proved with these. */
    calling: rich && hasCalls(language),
    contracted: [
      ...new Map([...present(contract), ...called].map((one) => [one.procedure, one])).values(),
    ],
    opened: [...walk(command)].some((term) => term.kind === 'procedure' && operandsWithin(term)[0]),
    sources,
    phrases: parameters,
  };
  const proofs = findings.map(({ proof }) => proof);
  const needs = needsFor(proofs);
  const imports = rich
    ? [hasCalls(language) ? 'HoareRecursion' : 'RichAnnotations']
    : [...IMPORTS, ...needs.imports];
  return {
    kind: 'proof',
    template: 'triples/claim',
    view,
    ...needs,
    imports,
    uses: [...(needs.uses ?? []), ...leaders],
    hopeful: !proofs.every(Boolean),
  };
}

/** By the rules if all the conditions are proved, and by the conditions if that gives no proof. */
export function planOf(
  problem: Problem,
  analysis: Analysis,
  findings: Finding[],
  theorem: Task,
  language: Language,
): ProofPlan {
  const plan = byConditions(problem, analysis, findings, theorem, language);
  const hopeful = findings.every(({ proof, model }) => (theorem.byHand ? !model : proof));
  return hopeful ? decorated(problem, analysis, theorem, language, plan) : plan;
}

/** The plan from the annotations of `command`, in place of the problem's, if they are enough. */
export function planWith(
  command: Term,
  problem: Problem,
  theorem: Task,
  language: Language,
): ProofPlan | undefined {
  const analysis = analyse({ ...problem, command }, language);
  if (!('outline' in analysis)) return undefined;
  const findings = examine(analysis.conditions, backgroundOf(problem, language));
  const holds = findings.every(({ proof }) => proof);
  return holds ? planOf(problem, analysis, findings, theorem, language) : undefined;
}

/** Every condition is left open, with a warning where it is seen to fail. */
export function skeletonOf(
  problem: Problem,
  analysis: Analysis,
  theorem: Task,
  language: Language,
): ProofPlan {
  const examiner = new Examiner(backgroundOf(problem, language));
  const findings = analysis.conditions.map((condition) => {
    const { model } = examiner.glance(condition);
    return { condition, statement: statementOf(condition), model };
  });
  return planOf(problem, analysis, findings, theorem, language);
}

export function failed(findings: Finding[], { locations }: Analysis): Verdict | undefined {
  const { condition, model } = findings.find((finding) => finding.model) ?? {};
  if (!condition || !model) return undefined;
  const message = failureOf(condition, model, locations);
  return { kind: 'failed', message, at: culpritOf(condition) };
}

/** What is wrong with the annotations, and then the counterexample to the claim itself. */
export function withCounterexample(failure: Verdict, refuted: Verdict): Verdict {
  return { ...failure, ...refuted, message: `${failure.message}\n${refuted.message}` };
}
