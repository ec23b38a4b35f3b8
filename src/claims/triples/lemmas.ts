// The conditions of a triple as the lemmas of its proof.
import { keyOf, piecesOf, variablesOf } from '../../model/occurrences.js';
import { named } from '../../solve/attempt.js';
import { factOf } from '../../solve/proof.js';
import type { Formula } from '../../syntax/formula.js';
import type { Quantity } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import type { Binder } from '../../view/forms.js';
import { nameSupply } from '../../view/names.js';
import { isAliased } from '../conditions/examiner.js';
import type { Finding } from '../conditions/examiner.js';
import { aboutNumbers } from '../conditions/statement.js';
import { captionOf, culpritOf, doubtOf, failureOf } from './words.js';

/** What a lemma says, and what its variables stand for where it is used. */
function contentOf(
  finding: Finding,
  parameters: Quantity[],
): { view: object; key: string; use: object } {
  const { condition, statement, proof } = finding;
  const keyFor = (facts: { formula: Formula }[], goal: Formula): string =>
    [condition.role, ...facts.map(({ formula }) => keyOf(formula)), keyOf(goal)].join();
  if (!statement.phrased && (proof || !isAliased(condition))) {
    const { values, ...view } = aboutNumbers(statement);
    const key = keyFor(statement.hypotheses, statement.goal);
    return { view: { ...view, proof }, key, use: { values } };
  }
  const { goal } = condition;
  const hypotheses = proof ? statement.hypotheses : named(condition.hypotheses.map(factOf));
  const formulas = [...hypotheses.map(({ formula }) => formula), goal];
  const mentioned = [...piecesOf(...formulas)].flatMap((piece) =>
    ['meta', 'holds', 'variable'].includes(piece.kind) && 'name' in piece ? piece.name : [],
  );
  const phrases = parameters.filter(({ name }) => mentioned.includes(name));
  const bound = variablesOf(...formulas).flatMap((variable): Binder[] => {
    if (variable.kind === 'state') return [{ name: variable.name, sort: 'state' }];
    return variable.user ? [] : [{ name: variable.name, sort: variable.type }];
  });
  const view = { phrases, bound, hypotheses, goal, proof, phrased: statement.phrased };
  return { view, key: keyFor(hypotheses, goal), use: { phrases, bound } };
}

/** A lemma for each distinct condition, and for each condition the use of its lemma. */
export function lemmasOf(
  findings: Finding[],
  parameters: Quantity[],
  locations: Term[],
): { lemmas: object[]; uses: object[] } {
  const fresh = nameSupply();
  const lemmas = new Map<string, { suffix: string }>();
  const uses = findings.map((finding) => {
    const { condition, model } = finding;
    if (condition.specified) return { specified: condition.specified };
    const { view, key, use } = contentOf(finding, parameters);
    const lemma = lemmas.get(key) ?? {
      ...view,
      suffix: fresh(condition.role),
      caption: captionOf(condition),
      at: culpritOf(condition),
      doubt: doubtOf(condition),
      warning: model && failureOf(condition, model, locations),
    };
    lemmas.set(key, lemma);
    return { ...lemma, ...use };
  });
  return { lemmas: [...lemmas.values()], uses };
}
