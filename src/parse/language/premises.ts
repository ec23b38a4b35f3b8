import { clauseOf, guardOf } from '../../model/clause.js';
import { same, variablesOf } from '../../model/occurrences.js';
import { inFormula, inPremise, inState } from '../../model/substitute.js';
import { InputError } from '../../syntax/diagnostic.js';
import { CURRENT, negation, operation, truth } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Command, Premise, Rule } from '../../syntax/language.js';
import { sortOf } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { commonOperator } from '../reader/dialect.js';
import type { Condition, Expression } from '../reader/phrase.js';
import { formulaOf } from '../terms/formulas.js';
import { naturalSort } from '../terms/sorts.js';
import { termOf } from '../terms/terms.js';
import { attempted } from '../text/expectations.js';
import type { Text } from '../text/text.js';
import type { Judgement } from './declarations.js';
import { metavariable } from './metavariables.js';
import type { Patterns } from './patterns.js';
import { outcomeIn, outcomeTest } from './signals.js';

const NEVER: Formula = { kind: 'truth', value: false, premise: true };

/** A rule's premises, and the states that its side conditions name. */
export type Finding = Premise | { kind: 'definition'; name: string; state: State; at: number };

/** Marks each conjunct that is plainly false. */
function marked(formula: Formula): Formula {
  if (formula.kind === 'operation' && formula.operator === 'and') {
    return { ...formula, args: formula.args.map(marked) };
  }
  const never = same(formula, truth(false)) || same(formula, operation('not', truth(true)));
  return never ? NEVER : formula;
}

/** Isabelle cannot define a rule with a test beside its denial, so the later one is spelt `false`. */
export function withoutContradiction(command: Command, rule: Rule): Rule {
  const { bindings } = clauseOf(command, rule);
  const tests: Formula[] = [];
  const premises = rule.premises.map((premise): Premise => {
    if (premise.kind === 'runs') return premise;
    const test = inFormula(guardOf(premise), bindings);
    const denied = tests.some((earlier) => same(earlier, negation(test)));
    tests.push(test);
    return denied ? { kind: 'condition', formula: NEVER } : premise;
  });
  return premises.every((one, index) => one === rule.premises[index])
    ? rule
    : { ...rule, premises };
}

export function conditionsOf(scope: Patterns, phrases: Condition[]): Finding[] {
  return phrases.map((phrase) => {
    if (phrase.kind === 'outcome')
      return { kind: 'condition', formula: outcomeTest(scope, phrase) };
    if (phrase.kind !== 'definition') {
      return { kind: 'condition', formula: marked(formulaOf(scope, phrase, 'truth')) };
    }
    const named = scope.state({ base: phrase.name, updates: [] });
    const name = named.kind === 'state' ? named.name : CURRENT.name;
    return { kind: 'definition', name, state: scope.state(phrase.state), at: phrase.name.at };
  });
}

/** In `<a, s> -> n and 0 < n` the result is `n` alone. */
function splitResult(phrase: Expression, sort: 'aexp' | 'bexp'): [Expression, ...Expression[]] {
  if (phrase.kind !== 'application' || phrase.bracketed) return [phrase];
  const [left, right] = phrase.args;
  if (!left || !right || commonOperator(phrase.shape)?.notion !== 'and') return [phrase];
  const [result, ...conditions] = splitResult(left, sort);
  const alone = sort === 'aexp' || result.kind !== 'name' || right.kind !== 'name';
  return alone ? [result, ...conditions, right] : [phrase];
}

/** Writes out the states that side conditions name. `reached` holds those that are already fixed. */
export function withDefinitions(
  text: Text,
  findings: Finding[],
  result: State,
  reached: Set<string>,
): Pick<Rule, 'premises' | 'result'> {
  const states = new Map<string, State>();
  for (const { name, state, at } of findings.filter((found) => found.kind === 'definition')) {
    const value = inState(state, { states });
    if (
      reached.has(name) ||
      states.has(name) ||
      variablesOf(value).some((used) => used.name === name)
    ) {
      throw text.error(at, 'an equation can name a new state, but cannot compare two states');
    }
    const only = { states: new Map([[name, value]]) };
    for (const [earlier, defined] of states) states.set(earlier, inState(defined, only));
    states.set(name, value);
  }
  const premises = findings.flatMap((found) =>
    found.kind === 'definition' ? [] : inPremise(found, { states }),
  );
  return { premises, result: inState(result, { states }) };
}

function eitherOf(likely: () => Term, other: () => Term): Term {
  const reading = attempted(likely);
  if (!(reading instanceof InputError)) return reading;
  const second = attempted(other);
  if (second instanceof InputError) throw reading;
  return second;
}

/** The subject of a premise. The result suggests what it is, for `x or y` fits two sorts. */
function subjectOf(scope: Patterns, { subject, result }: Judgement): Term {
  const command = (): Term => scope.command(subject);
  const expression = (): Term => {
    const phrase = scope.read('ExpressionPattern', subject);
    return termOf(scope, phrase, naturalSort(scope, phrase));
  };
  const [first = '', second = ''] =
    scope.text.code.slice(result.at, result.end).match(/[^\s[,]+/g) ?? [];
  const isRun = (metavariable(first) ?? metavariable(second))?.sort === 'state';
  // If only the other reading works, it is the result that is wrong.
  return isRun ? eitherOf(command, expression) : eitherOf(expression, command);
}

export function premisesOf(scope: Patterns, judgement: Judgement, reached: Set<string>): Finding[] {
  const { text } = scope;
  const term = subjectOf(scope, judgement);
  const sort = sortOf(term);
  const state = scope.state(scope.read('StatePattern', judgement.state));
  if (sort === 'aexp' || sort === 'bexp') {
    const [first, ...others] = scope.read('Formulas', judgement.result);
    if (!first || first.kind === 'definition' || first.kind === 'outcome') {
      throw text.error(judgement.result.at, 'expected a value after the arrow');
    }
    const [value, ...joined] = splitResult(first, sort);
    const conditions = [...joined, ...others];
    const result = formulaOf(scope, value, sort === 'bexp' ? 'truth' : 'value');
    return [{ kind: 'evaluates', term, state, result }, ...conditionsOf(scope, conditions)];
  }

  const final = scope.read('FinalState', judgement.result);
  const result = scope.state(final.state);
  if (result.kind !== 'state' || reached.has(result.name)) {
    throw text.error(
      final.state.base.at,
      "a command among the premises must end in a state of its own, such as `s'` or `s''`",
    );
  }
  reached.add(result.name);
  const outcome = final.outcome ? outcomeIn(scope, final.outcome) : undefined;
  if (outcome?.kind === 'variable' && reached.size === reached.add(outcome.name).size) {
    const cure = 'give this one another name, such as `o1`, or write a rule for each signal';
    throw text.error(judgement.result.at, `two premises end in \`${outcome.name}\`; ${cure}`);
  }
  const run = { kind: 'runs', term, state, result: result.name, outcome } as const;
  return [run, ...conditionsOf(scope, final.conditions)];
}
