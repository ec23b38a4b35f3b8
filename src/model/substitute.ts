import { required } from '../syntax/diagnostic.js';
import type { Position } from '../syntax/diagnostic.js';
import { CURRENT, mapOperands } from '../syntax/formula.js';
import type { Formula, Quantified, State } from '../syntax/formula.js';
import type { Form, Parameter, Premise } from '../syntax/language.js';
import type { Apply, Term } from '../syntax/term.js';
import { same } from './occurrences.js';
import { spend, WORK } from './work.js';

/** Replaces metavariables all at once. Meant for patterns and small terms: it recurses. */
export interface Substitution {
  terms?: ReadonlyMap<string, Term>;
  values?: ReadonlyMap<string, Formula>;
  states?: ReadonlyMap<string, State>;
  /** For parameters of the sort `assertion`, formulas about `CURRENT`. */
  assertions?: ReadonlyMap<string, Formula>;
  bound?: ReadonlyMap<string, Formula>;
}

/** What the names of a rule stand for. */
export type Bindings = Required<Pick<Substitution, 'terms' | 'values' | 'states'>>;

export function inTerm(term: Term, by: Substitution): Term {
  spend(WORK.build);
  switch (term.kind) {
    case 'meta':
      return by.terms?.get(term.name) ?? term;
    case 'number':
      return { ...term, value: inFormula(term.value, by) };
    case 'apply':
      return { ...term, args: term.args.map((arg) => inTerm(arg, by)) };
    case 'body':
      return { ...term, of: inTerm(term.of, by) };
    default:
      return term;
  }
}

export function inFormula(formula: Formula, by: Substitution): Formula {
  spend(WORK.build);
  switch (formula.kind) {
    case 'variable':
      return by.values?.get(formula.name) ?? formula;
    case 'lookup':
      return {
        kind: 'lookup',
        location: inTerm(formula.location, by),
        state: inState(formula.state, by),
      };
    case 'evaluate':
      return {
        kind: 'evaluate',
        term: inTerm(formula.term, by),
        state: inState(formula.state, by),
      };
    case 'bound':
      return by.bound?.get(formula.name) ?? formula;
    case 'holds': {
      const [meaning, state] = [by.assertions?.get(formula.name), inState(formula.state, by)];
      return meaning ? about(state, meaning) : { ...formula, state };
    }
    case 'apart':
      return { ...formula, left: inTerm(formula.left, by), right: inTerm(formula.right, by) };
    case 'quantified': {
      const bound = new Map([...(by.bound ?? [])].filter(([name]) => name !== formula.name));
      return { ...formula, body: inFormula(formula.body, { ...by, bound }) };
    }
    default:
      return mapOperands(formula, (arg) => inFormula(arg, by));
  }
}

/** With every occurrence of one formula replaced by another. */
export function replaced(whole: Formula, part: Formula, by: Formula): Formula {
  return same(whole, part) ? by : mapOperands(whole, (operand) => replaced(operand, part, by));
}

/** An assertion, said of another state than `CURRENT`. */
export function about(state: State, formula: Formula): Formula {
  return inFormula(formula, { states: new Map([[CURRENT.name, state]]) });
}

/** The body of a quantified formula, said of a value. */
export function bodyAt({ name, body }: Quantified, value: Formula): Formula {
  return inFormula(body, { bound: new Map([[name, value]]) });
}

export function inState(state: State, by: Substitution): State {
  switch (state.kind) {
    case 'state':
      return by.states?.get(state.name) ?? state;
    case 'zero':
      return state;
    case 'update':
      return {
        kind: 'update',
        base: inState(state.base, by),
        location: inTerm(state.location, by),
        value: inFormula(state.value, by),
      };
  }
}

/** Binds the parameters of a term's form to its arguments. */
export function argumentsOf(term: Apply): {
  terms: Map<string, Term>;
  values: Map<string, Formula>;
} {
  const terms = new Map<string, Term>();
  const values = new Map<string, Formula>();
  term.form.parameters.forEach(({ name }, index) => {
    const arg = required(term.args[index], `argument ${name} of ${term.form.name}`);
    if (arg.kind === 'number') values.set(name, arg.value);
    else terms.set(name, arg);
  });
  return { terms, values };
}

/** What the names of a form's rules stand for, where a term runs from a state. */
export function bindingsAt(term: Apply, state: State): Bindings {
  return { ...argumentsOf(term), states: new Map([[CURRENT.name, state]]) };
}

export function withState(by: Bindings, name: string, state: State): Bindings {
  return { ...by, states: new Map(by.states).set(name, state) };
}

/** The same bindings, if there is no name or no value: only some languages have outcomes. */
export function withValue(by: Bindings, name?: string, value?: Formula): Bindings {
  return name && value ? { ...by, values: new Map(by.values).set(name, value) } : by;
}

/** A form applied to its own parameters, such as `while b do c`. */
export function patternOf(form: Form): Apply {
  const { at } = form;
  return { kind: 'apply', form, args: form.parameters.map((one) => termFor(one, at)), at };
}

export function termFor({ name, sort }: Parameter, at: Position): Term {
  return sort === 'num'
    ? { kind: 'number', value: { kind: 'variable', name, type: 'value' }, at }
    : { kind: 'meta', name, sort, at };
}

export function inPremise(premise: Premise, by: Substitution): Premise {
  if (premise.kind === 'condition') return { ...premise, formula: inFormula(premise.formula, by) };
  const parts = { term: inTerm(premise.term, by), state: inState(premise.state, by) };
  if (premise.kind === 'evaluates')
    return { ...premise, ...parts, result: inFormula(premise.result, by) };
  return { ...premise, ...parts, outcome: inOutcome(premise.outcome, by) };
}

export function inOutcome(outcome: Formula | undefined, by: Substitution): Formula | undefined {
  return outcome && inFormula(outcome, by);
}
