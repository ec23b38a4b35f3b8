import { cached } from '../model/cached.js';
import { clausesOf, kernelOf } from '../model/clause.js';
import type { Clause, Step } from '../model/clause.js';
import { expand } from '../model/meaning.js';
import { keyOf, piecesOf, same, variablesOf } from '../model/occurrences.js';
import type { Piece, Variable } from '../model/occurrences.js';
import { inFormula, inOutcome, inState, inTerm } from '../model/substitute.js';
import type { Substitution } from '../model/substitute.js';
import { isAboutOutcome } from '../model/ways.js';
import { required } from '../syntax/diagnostic.js';
import {
  ANY_OUTCOME,
  CURRENT,
  negated,
  negation,
  operation,
  stateNamed,
  truth,
} from '../syntax/formula.js';
import type { Formula, State } from '../syntax/formula.js';
import type { Command } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';

/**
 * All the rules of a command as one decision tree, in which premises that rules share appear once.
 * It works on a stack of states. The start state has level 0, and `update`, `call`, `pick` and
 * `scramble` each push one more. Formulas name a state by its level, and so the outcome of a `call`.
 */
export type Tree =
  | { kind: 'return'; level: number; outcome?: Formula; clause: Clause; bindings: Substitution }
  | { kind: 'blocked' }
  | { kind: 'test'; formula: Formula; yes: Tree; no: Tree }
  | { kind: 'either'; left: Tree; right: Tree }
  | { kind: 'update'; level: number; location: Term; value: Formula; next: Tree }
  | { kind: 'call'; level: number; command: Term; next: Tree }
  /** Pushes a state that holds one chosen value everywhere. A variable named by the level reads it. */
  | { kind: 'pick'; next: Tree }
  /** Pushes any state at all. */
  | { kind: 'scramble'; next: Tree }
  /** Names a value, so that it can stand as a numeral in a phrase. */
  | { kind: 'fix'; name: string; value: Formula; next: Tree };

/** A rule that may still apply, with the steps that it has yet to take. */
interface Candidate {
  clause: Clause;
  steps: Step[];
  values: ReadonlyMap<string, Formula>;
  states: ReadonlyMap<string, State>;
}

/** The level on top of the stack, and the updates and numerals that have been computed. */
interface Stack {
  top: number;
  levels: ReadonlyMap<string, number>;
  numerals: ReadonlyMap<string, string>;
}

export function isLevel(name: string): boolean {
  return /^\d/.test(name);
}

function inputsOf(step: Step): Piece[] {
  return step.kind === 'guard' ? [step.formula] : [step.command, step.from];
}

function bound(candidate: Candidate, variable: Variable, level: number): Candidate {
  const name = String(level);
  const { values, states } = candidate;
  return variable.kind === 'state'
    ? { ...candidate, states: new Map(states).set(variable.name, stateNamed(name)) }
    : { ...candidate, values: new Map(values).set(variable.name, { ...variable, name }) };
}

/** Rewrites pieces to speak of levels alone, and collects the nodes that must come first. */
class Flattener {
  private readonly nodes: ((next: Tree) => Tree)[] = [];

  constructor(public stack: Stack) {}

  before(next: Tree): Tree {
    return this.nodes.reduceRight((tree, node) => node(tree), next);
  }

  level(state: State): number {
    if (state.kind === 'state') return Number(state.name);
    if (state.kind === 'zero') throw new Error('a rule names the zero state');
    const known = this.stack.levels.get(keyOf(state));
    if (known !== undefined) return known;
    const [level, value] = [this.level(state.base), this.formula(state.value)];
    this.nodes.push((next) => ({ kind: 'update', level, location: state.location, value, next }));
    const top = this.stack.top + 1;
    this.stack = { ...this.stack, top, levels: new Map(this.stack.levels).set(keyOf(state), top) };
    return top;
  }

  formula(formula: Formula): Formula {
    if (formula.kind === 'operation') {
      return { ...formula, args: formula.args.map((arg) => this.formula(arg)) };
    }
    if (formula.kind !== 'lookup' && formula.kind !== 'evaluate') return formula;
    const state = stateNamed(String(this.level(formula.state)));
    if (formula.kind === 'lookup') return { ...formula, state };
    return { ...formula, state, term: this.term(formula.term) };
  }

  term(term: Term): Term {
    if (term.kind === 'apply') return { ...term, args: term.args.map((arg) => this.term(arg)) };
    if (term.kind !== 'number' || !variablesOf(term).some(({ name }) => isLevel(name))) return term;
    const known = this.stack.numerals.get(keyOf(term));
    const name = known ?? `k${this.stack.numerals.size}`;
    if (known === undefined) {
      const value = this.formula(term.value);
      this.nodes.push((next) => ({ kind: 'fix', name, value, next }));
      this.stack = { ...this.stack, numerals: new Map(this.stack.numerals).set(keyOf(term), name) };
    }
    return { ...term, value: { kind: 'variable', name, type: 'value' } };
  }
}

/** What a guard comes to, where a fact says what the outcome is that it tests. */
function givenOutcome(fact: Formula, guard: Formula): boolean | undefined {
  const [open, known] = fact.kind === 'operation' && fact.operator === '=' ? fact.args : [];
  if (open?.kind !== 'variable' || open.type !== 'outcome' || !known || !isAboutOutcome(guard))
    return undefined;
  const value = expand(inFormula(guard, { values: new Map([[open.name, known]]) }), 'int');
  return value.kind === 'truth' ? value.value : undefined;
}

/** Without the pairs of `not` in front, so that it is the negation of its negation. */
function cancelled(guard: Formula): Formula {
  const twice = negation(negation(guard));
  return same(twice, guard) ? guard : cancelled(twice);
}

function treeOfClauses(command: Command, clauses: Clause[]): Tree {
  const unbound = ({ values, states }: Candidate, pieces: Piece[]): Variable | undefined =>
    variablesOf(...pieces).find(
      ({ name }) =>
        !values.has(name) && !states.has(name) && !command.parameters.some((p) => p.name === name),
    );

  const guardOf = (candidate: Candidate, step: Step): Formula | undefined =>
    step.kind === 'guard' && !unbound(candidate, [step.formula])
      ? cancelled(inFormula(step.formula, candidate))
      : undefined;

  const assuming = (candidates: Candidate[], fact: Formula): Candidate[] =>
    candidates.flatMap((candidate) => {
      const says = (formula: Formula) => (step: Step) => {
        const guard = guardOf(candidate, step);
        return guard !== undefined && same(guard, formula);
      };
      const decided = (step: Step): boolean | undefined => {
        const guard = guardOf(candidate, step);
        return (
          says(fact)(step) ||
          (says(negation(fact))(step) ? false : guard && givenOutcome(fact, guard))
        );
      };
      if (candidate.steps.some((step) => decided(step) === false)) return [];
      return [{ ...candidate, steps: candidate.steps.filter((step) => !decided(step)) }];
    });

  /** Equal for candidates that go on by running the same command from the same state. */
  const callOf = (candidate: Candidate): string | undefined => {
    const [step] = candidate.steps;
    if (step?.kind !== 'run' || unbound(candidate, inputsOf(step))) return undefined;
    return keyOf(inTerm(step.command, candidate)) + keyOf(inState(step.from, candidate));
  };

  const choose = (candidate: Candidate, variable: Variable, stack: Stack): Tree => {
    if (variable.kind === 'variable' && variable.type === 'truth') {
      const cases = [true, false].map((value) => ({
        ...candidate,
        values: new Map(candidate.values).set(variable.name, truth(value)),
      }));
      return build(cases, stack);
    }
    const top = stack.top + 1;
    const next = build([bound(candidate, variable, top)], { ...stack, top });
    return { kind: variable.kind === 'state' ? 'scramble' : 'pick', next };
  };

  const advance = (first: Candidate, group: Candidate[], stack: Stack): Tree => {
    const { clause, values, states } = first;
    const [step] = first.steps;
    const chosen = unbound(first, step ? inputsOf(step) : [clause.result]);
    if (chosen) return choose(first, chosen, stack);
    const flat = new Flattener(stack);
    if (step?.kind !== 'run') {
      const level = flat.level(inState(clause.result, first));
      const outcome = inOutcome(clause.outcome, first);
      return flat.before({ kind: 'return', level, outcome, clause, bindings: { values, states } });
    }
    const called = flat.term(inTerm(step.command, first));
    const level = flat.level(inState(step.from, first));
    const top = flat.stack.top + 1;
    const rest = group.map(({ steps: [run, ...steps], ...candidate }) => {
      const { to: name, outcome } = required(run?.kind === 'run' ? run : undefined, 'a premise');
      const ended = bound({ ...candidate, steps }, { kind: 'state', name }, top);
      if (!outcome || outcome.kind === 'variable')
        return outcome ? bound(ended, outcome, top) : ended;
      const open = { ...ANY_OUTCOME, name: `outcome ${top}` };
      return bound(
        { ...ended, steps: [{ kind: 'guard', formula: operation('=', open, outcome) }, ...steps] },
        open,
        top,
      );
    });
    const next = build(rest, { ...flat.stack, top });
    return flat.before({ kind: 'call', level, command: called, next });
  };

  const build = (candidates: Candidate[], stack: Stack): Tree => {
    const [first] = candidates;
    if (!first) return { kind: 'blocked' };
    const [guard] = candidates.flatMap((c) => c.steps.flatMap((step) => guardOf(c, step) ?? []));
    if (guard) {
      const denied = negated(guard);
      const flat = new Flattener(stack);
      const formula = flat.formula(denied ?? guard);
      const [holds, fails] = [guard, negation(guard)].map((f) => assuming(candidates, f));
      const yes = build((denied ? fails : holds) ?? [], flat.stack);
      const no = build((denied ? holds : fails) ?? [], flat.stack);
      return flat.before({ kind: 'test', formula, yes, no });
    }
    const call = callOf(first);
    const group = call === undefined ? [first] : candidates.filter((c) => callOf(c) === call);
    const left = advance(first, group, stack);
    const others = candidates.filter((candidate) => !group.includes(candidate));
    return others.length === 0 ? left : { kind: 'either', left, right: build(others, stack) };
  };

  const states = new Map([[CURRENT.name, stateNamed('0')]]);
  return build(
    clauses.map((clause) => ({ clause, steps: clause.steps, values: new Map(), states })),
    { top: 0, levels: new Map(), numerals: new Map() },
  );
}

/** What to follow for a command that has both: small steps unfold, and derivations use rules. */
export type Reading = 'unfolding' | 'rules';

const TREES = {
  unfolding: cached((command: Command) => treeOfClauses(command, kernelOf(command))),
  rules: cached((command: Command) => treeOfClauses(command, clausesOf(command))),
};

export function treeOf(command: Command, reading: Reading): Tree {
  return TREES[reading](command);
}

function endsAs(outcome: Formula, level: number): boolean {
  return outcome.kind === 'variable' && outcome.name === String(level);
}

/** Whether all that is left of a tree is to return the state on top, which has this level. */
export function isEnd(tree: Tree, top: number): boolean {
  return (
    tree.kind === 'return' && tree.level === top && (!tree.outcome || endsAs(tree.outcome, top))
  );
}

/** Whether a tree only ever looks at the top of the stack, so that one state can do for all. */
export function isLinear(tree: Tree, top = 0): boolean {
  const onTop = (formula: Formula): boolean =>
    [...piecesOf(formula)].every(
      (piece) =>
        !(piece.kind === 'state' || (piece.kind === 'variable' && piece.type === 'outcome')) ||
        piece.name === String(top),
    );
  switch (tree.kind) {
    case 'return':
      return tree.level === top && (!tree.outcome || onTop(tree.outcome));
    case 'blocked':
      return true;
    case 'test':
      return onTop(tree.formula) && isLinear(tree.yes, top) && isLinear(tree.no, top);
    case 'either':
      return isLinear(tree.left, top) && isLinear(tree.right, top);
    case 'update':
      return tree.level === top && onTop(tree.value) && isLinear(tree.next, top + 1);
    case 'call':
      return tree.level === top && isLinear(tree.next, top + 1);
    case 'fix':
      return onTop(tree.value) && isLinear(tree.next, top);
    default:
      return false;
  }
}
