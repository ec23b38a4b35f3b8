// A run whose length depends on its start is proved from a total triple, with inferred annotations.
import { parameter } from '../../model/functions.js';
import { same } from '../../model/occurrences.js';
import { integer, truth } from '../../syntax/formula.js';
import type { Outcome } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Run, Triple } from '../../syntax/source.js';
import { finishingView } from '../../theories/AlwaysFinishes.js';
import { isSure } from '../claim.js';
import type { ProofPlan, Task } from '../claim.js';
import { locationsIn, problemOf } from '../conditions/problem.js';
import { holding, startOf, tripleOf } from '../meaning.js';
import { statementView } from '../statement.js';

function raising(triple: Triple, signal: Outcome): Triple {
  const { post } = triple;
  return { ...triple, post: { ...post, formula: truth(false) }, signalled: [{ signal, post }] };
}

export function proveRunByTriple(
  claim: Run,
  task: Task,
  language: Language,
): ProofPlan | undefined {
  const { command, start, gives, fromZero } = claim;
  const isNumeric = task.parameters.every(({ sort }) => sort === 'value');
  const finishing = finishingView(command, language);
  if (claim.outcome === 'diverges' || !isNumeric || !finishing) return undefined;
  const loose = tripleOf(holding(start), command, holding(gives), true);
  const all = locationsIn(problemOf(loose), language);
  const others = all.filter(
    (one) => fromZero && start.every(({ location }) => !same(location, one)),
  );
  const zeros = others.map((location) => ({ location, value: integer(0n) }));
  const normal = tripleOf(holding([...start, ...zeros]), command, holding(gives), true);
  const triple = claim.signal ? raising(normal, claim.signal) : normal;
  const { parameters, givens } = task;
  const part = task.planPart({ name: 'total', claim: triple, parameters, givens });
  if (!isSure(part)) return undefined;
  const numbers = task.parameters.map(({ name }) => parameter(name));
  const view = {
    numbers,
    start: startOf(claim),
    triple: statementView(triple, language),
    ...finishing,
  };
  return {
    kind: 'proof',
    template: 'runs/total',
    view,
    imports: ['FirstOrder', 'AlwaysFinishes'],
    permits: [],
    parts: [part],
  };
}
