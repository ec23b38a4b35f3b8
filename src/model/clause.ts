import { required } from '../syntax/diagnostic.js';
import { ANY_OUTCOME, CURRENT, negation, operation, stateNamed } from '../syntax/formula.js';
import type { Formula, State } from '../syntax/formula.js';
import type { Command, Premise, Rule } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import { cached } from './cached.js';
import { piecesOfPremise, present, same, variablesOf } from './occurrences.js';
import type { Piece, Variable } from './occurrences.js';
import { inFormula, inState, inTerm } from './substitute.js';
import type { Substitution } from './substitute.js';

/**
 * A rule in the form that can be executed: premises in the order in which their data flows, and
 * each evaluated metavariable replaced by `aval` or `bval`. It starts in `s`. If it ends in a named
 * state other than `s`, that one is `s'`, and no other state has this name.
 */
export interface Clause {
  rule: Rule;
  /** What no premise determines: the value of `havoc`, or a state that a faulty rule leaves open. */
  chosen: Variable[];
  steps: Step[];
  result: State;
  outcome?: Formula;
  /** The rule's premises, in the order in which they are executed. */
  order: Premise[];
  /** Takes the rule's own value and state metavariables to what they are in this clause. */
  bindings: Substitution;
}

export type Step = Guard | RunStep;

export interface Guard {
  kind: 'guard';
  formula: Formula;
}

export interface RunStep {
  kind: 'run';
  command: Term;
  from: State;
  to: string;
  outcome?: Formula;
}

export const FINAL = "s'";

/** The rule that a command's unfolding amounts to. It bears the command's name. */
export function unfoldingRule(command: Command, unfolding: Term): Rule {
  const outcome = command.outcomes.length > 0 ? ANY_OUTCOME : undefined;
  return {
    name: command.name,
    premises: [{ kind: 'runs', term: unfolding, state: CURRENT, result: FINAL, outcome }],
    outcome,
    result: stateNamed(FINAL),
    at: command.at,
  };
}

/** The rules that define a command: those declared, or else the one from its unfolding. */
export function rulesOf(command: Command): Rule[] {
  const { rules, unfolding } = command;
  return rules.length === 0 && unfolding ? [unfoldingRule(command, unfolding)] : rules;
}

function finalStateNames(rule: Rule): Map<string, State> {
  const { result } = rule;
  if (result.kind === 'state' && result.name !== CURRENT.name) {
    return new Map([
      [FINAL, result],
      [result.name, stateNamed(FINAL)],
    ]);
  }
  const taken = variablesOf(...rule.premises.flatMap(piecesOfPremise)).map(({ name }) => name);
  let spare = `${FINAL}'`;
  while (taken.includes(spare)) spare += "'";
  return new Map([[FINAL, stateNamed(spare)]]);
}

/** Reads a premise as `unknown = formula`, where it has that form. */
function definitionIn(premise: Premise, known: Set<string>): [string, Formula] | undefined {
  const sides: Formula[] =
    premise.kind === 'evaluates'
      ? [premise.result, { kind: 'evaluate', term: premise.term, state: premise.state }]
      : premise.kind === 'condition' &&
          premise.formula.kind === 'operation' &&
          premise.formula.operator === '='
        ? premise.formula.args
        : [];
  for (const [unknown, formula] of [sides, sides.toReversed()]) {
    if (unknown?.kind === 'variable' && formula && !known.has(unknown.name)) {
      return [unknown.name, formula];
    }
  }
  return undefined;
}

function inputsOf(premise: Premise, known: Set<string>): Piece[] {
  if (premise.kind === 'runs') return [premise.term, premise.state];
  const definition = definitionIn(premise, known);
  return definition ? [definition[1]] : piecesOfPremise(premise);
}

/** What a premise other than a run says, in terms of `aval` and `bval`. */
export function guardOf(premise: Exclude<Premise, { kind: 'runs' }>): Formula {
  if (premise.kind === 'condition') return premise.formula;
  const { term, state, result } = premise;
  const value: Formula = { kind: 'evaluate', term, state };
  if (result.kind === 'truth') return result.value ? value : negation(value);
  return operation('=', value, result);
}

export function clauseOf(command: Command, rule: Rule): Clause {
  const values = new Map<string, Formula>();
  const bindings = { values, states: finalStateNames(rule) };
  const renamed = (name: string): string => {
    const state = bindings.states.get(name);
    return state?.kind === 'state' ? state.name : name;
  };
  const known = new Set([CURRENT.name, ...command.parameters.map(({ name }) => name)]);
  const unknownIn = (...pieces: Piece[]): Variable[] =>
    variablesOf(...pieces).filter(({ name }) => !known.has(name));
  const chosen: Variable[] = [];
  const choose = (variables: Variable[]): void => {
    for (const variable of variables) {
      known.add(variable.name);
      chosen.push({ ...variable, name: renamed(variable.name) });
    }
  };
  const steps: Step[] = [];
  const order: Premise[] = [];
  const pending = [...rule.premises];
  while (pending.length > 0) {
    const ready = pending.filter((next) => unknownIn(...inputsOf(next, known)).length === 0);
    // A test goes before a command, which then starts only where its rule applies. With signals
    // the order says where they pass, and `withSignals` has settled it.
    const first = ready.find(({ kind }) => kind !== 'runs' || command.outcomes[0]) ?? ready[0];
    for (const premise of pending.splice(first ? pending.indexOf(first) : 0, 1)) {
      order.push(premise);
      choose(unknownIn(...inputsOf(premise, known)));
      const definition = definitionIn(premise, known);
      if (premise.kind === 'runs') {
        known.add(premise.result);
        if (premise.outcome?.kind === 'variable') known.add(premise.outcome.name);
        steps.push({
          kind: 'run',
          command: inTerm(premise.term, bindings),
          from: inState(premise.state, bindings),
          to: renamed(premise.result),
          outcome: premise.outcome,
        });
      } else if (definition) {
        known.add(definition[0]);
        values.set(definition[0], inFormula(definition[1], bindings));
      } else steps.push({ kind: 'guard', formula: inFormula(guardOf(premise), bindings) });
    }
  }
  choose(unknownIn(rule.result));
  const { outcome } = rule;
  return { rule, chosen, steps, result: inState(rule.result, bindings), outcome, order, bindings };
}

/** One clause for each of `rulesOf(command)`. */
export const clausesOf = cached((command: Command): Clause[] =>
  rulesOf(command).map((rule) => clauseOf(command, rule)),
);

const unfoldedClauses = cached((command: Command): Clause[] => [
  clauseOf(command, unfoldingRule(command, required(command.unfolding, 'an unfolding'))),
]);

/** How a command executes: by its unfolding if it has one, and otherwise by its rules. */
export function kernelOf(command: Command): Clause[] {
  return (command.unfolding ? unfoldedClauses : clausesOf)(command);
}

export function piecesOfStep(step: Step): Piece[] {
  if (step.kind === 'guard') return [step.formula];
  return [step.command, step.from, ...present(step.outcome), stateNamed(step.to)];
}

/** Whether a step is the last of its clause, which then ends as that command does. */
export function isTailCall(
  { steps, result, outcome }: Pick<Clause, 'steps' | 'result' | 'outcome'>,
  step: RunStep,
): boolean {
  const relayed =
    !outcome || (outcome.kind === 'variable' && !!step.outcome && same(outcome, step.outcome));
  return steps.at(-1) === step && same(result, stateNamed(step.to)) && relayed;
}

export function guardsOf(clause: Clause): Formula[] {
  return clause.steps.flatMap((step) => (step.kind === 'guard' ? [step.formula] : []));
}

export function runsOf(clause: Clause): RunStep[] {
  return clause.steps.filter((step) => step.kind === 'run');
}

/** Whether there are two rules, one guarded by a test and the other by its negation. */
export function isComplementary(guards: Formula[][]): boolean {
  const [yes, no] = guards.flat();
  if (!yes || !no || guards.length !== 2 || guards.some(({ length }) => length !== 1)) return false;
  return same(negation(yes), no) || same(yes, negation(no));
}

/**
 * The rule without its premises `<a, s> -> m` whose value only the result has: that has `a s` in
 * the place of `m`. This is how a rule reads where expressions are functions.
 */
export function withValuesInPlace(rule: Rule): Rule {
  const values = new Map<string, Formula>();
  const premises = rule.premises.filter((premise) => {
    if (premise.kind !== 'evaluates' || premise.result.kind !== 'variable') return true;
    const { term, state, result } = premise;
    const others = rule.premises.filter((other) => other !== premise).flatMap(piecesOfPremise);
    const has = (...pieces: Piece[]): boolean =>
      variablesOf(...pieces).some((one) => same(one, result));
    const isStored = result.type === 'value' && has(rule.result) && !has(term, state, ...others);
    if (isStored) values.set(result.name, { kind: 'evaluate', term, state });
    return !isStored;
  });
  return values.size > 0 ? { ...rule, premises, result: inState(rule.result, { values }) } : rule;
}
