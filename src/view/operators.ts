import { piecesOf, piecesOfPremise } from '../model/occurrences.js';
import { CURRENT, negation, truth } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Operator, Premise } from '../syntax/language.js';
import { bindersOf, formView } from './forms.js';
import type { Binder, FormView } from './forms.js';
import { nameSupply, ruleName } from './names.js';

export interface EvaluationRule {
  name: string;
  binders: Binder[];
  premises: Premise[];
  conclusion: Premise;
}

export interface OperatorView extends FormView {
  form: Operator;
  meaning: Formula;
  /** A comparison has one rule for each outcome. Any other operator has a single rule. */
  comparison: boolean;
  rules: EvaluationRule[];
}

function withResults(formula: Formula, results: Map<string, Formula>): Formula {
  if (formula.kind === 'operation') {
    return { ...formula, args: formula.args.map((arg) => withResults(arg, results)) };
  }
  const operand = formula.kind === 'evaluate' && formula.term.kind === 'meta' && formula.term.name;
  return (operand && results.get(operand)) || formula;
}

function isComparison({ sort, parameters, meaning }: Operator): boolean {
  return (
    sort === 'bexp' &&
    meaning.kind === 'operation' &&
    parameters.every((parameter) => parameter.sort !== 'bexp') &&
    ![...piecesOf(meaning)].some((piece) => piece.kind === 'operation' && piece.operator === 'if')
  );
}

export function operatorView(operator: Operator): OperatorView {
  const view = formView(operator);
  const fresh = nameSupply(operator.parameters.map(({ name }) => name));
  const results = new Map<string, Formula>();
  const operands = view.pattern.args.flatMap((term): Premise[] => {
    if (term.kind !== 'meta' || term.sort === 'loc') return [];
    const [letter, type] =
      term.sort === 'aexp' ? (['n', 'value'] as const) : (['t', 'truth'] as const);
    const result: Formula = { kind: 'variable', name: fresh(letter + term.name.slice(1)), type };
    results.set(term.name, result);
    return [{ kind: 'evaluates', term, state: CURRENT, result }];
  });
  const outcome = withResults(operator.meaning, results);
  const { binders } = bindersOf(operator, operands.flatMap(piecesOfPremise));
  const rule = (suffix: string, result: Formula, ...conditions: Formula[]): EvaluationRule => ({
    name: ruleName(operator, operator.sort === 'aexp' ? 'EA' : 'EB') + suffix,
    binders,
    premises: [
      ...operands,
      ...conditions.map((formula) => ({ kind: 'condition', formula }) as const),
    ],
    conclusion: { kind: 'evaluates', term: view.pattern, state: CURRENT, result },
  });
  const comparison = isComparison(operator);
  const rules = comparison
    ? [rule('_true', truth(true), outcome), rule('_false', truth(false), negation(outcome))]
    : [rule('', outcome)];
  return { ...view, form: operator, meaning: operator.meaning, comparison, rules };
}
