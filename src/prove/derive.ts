import type { Clause } from '../model/clause.js';
import { expand } from '../model/meaning.js';
import {
  distinct,
  isOvergrown,
  keyOf,
  piecesOf,
  piecesOfPremise,
  same,
  variablesOf,
} from '../model/occurrences.js';
import type { Piece, Variable } from '../model/occurrences.js';
import { isCall } from '../model/procedures.js';
import { inlined } from '../model/programs.js';
import {
  bindingsAt,
  inFormula,
  inOutcome,
  inState,
  inTerm,
  withState,
  withValue,
} from '../model/substitute.js';
import type { Bindings } from '../model/substitute.js';
import { required } from '../syntax/diagnostic.js';
import { CURRENT, integer, negation, OK, operation, stateNamed, truth } from '../syntax/formula.js';
import type { Formula, State } from '../syntax/formula.js';
import type { Premise } from '../syntax/language.js';
import { calleeOf, sortOf } from '../syntax/term.js';
import type { Apply, Term } from '../syntax/term.js';
import type { Judgement } from '../view/language.js';
import { Exhausted } from './context.js';
import type { Context } from './context.js';
import { commandOf, introductionName, introductionsOf, repeats } from './rules.js';
import type { Equality, Fact, Instance, Reason } from './script.js';

/** A derivation tree whose leaves are known facts. */
export type Derivation = { judgement: Judgement } & (
  | { kind: 'known'; fact: Fact }
  | {
      kind: 'rule';
      name: string;
      values: Instance[];
      intermediate: boolean;
      premises: (Derivation | Reason)[];
    }
  | { kind: 'equal'; inner: Derivation; from: Equality; to: Equality; how?: Equality }
);

/** How many rules lie between a judgement and the root, and how many of their premises are under way. */
interface Depth {
  rules: number;
  premises: number;
}

const ROOT: Depth = { rules: 0, premises: 0 };

/** Each premise under way takes room on the stack. This is enough for the longest derivation that is shown. */
const MOST_PREMISES = 800;

/** A rule that is being applied: its clause, what its variables are so far, and its finished runs. */
interface Application {
  term: Apply;
  clause: Clause;
  bound: Bindings;
  runs: ReadonlyMap<Premise, Derivation>;
  depth: Depth;
  /** With signals, what has been derived for the premises of this command's rules. */
  premises?: Map<string, { found: Derivation[]; rest: Generator<Derivation> }>;
}

function piecesOfFact({ run, guard, equation }: Fact): Piece[] {
  if (run) return [run.command, run.from, run.to];
  return guard ? [guard] : equation ? [equation.left, equation.right] : [];
}

/** Builds derivations from a context, forwards from a start state, by trying each rule. */
export class Deriver {
  /** The first guard that the context left open. */
  undecided?: Formula;
  /** The loops that were reached with no fact about them. */
  readonly loops: { command: Term; from: State }[] = [];
  private readonly pieces: Piece[];

  constructor(
    private readonly context: Context,
    /** What the derivation should lead to: a source of states to aim at and of values to choose. */
    targets: Piece[],
    /** How many rules it may try, and how deep. */
    private readonly limits: { rules: number; depth: number },
  ) {
    this.pieces = [...piecesOf(...context.facts.flatMap(piecesOfFact), ...targets)];
  }

  /** A derivation of exactly this judgement. */
  exactly({ command, from, to, outcome }: Judgement): Derivation | undefined {
    for (const found of this.derivations(command, from)) {
      const there = this.endingIn(found, to);
      const ended = there && this.endingAs(there, outcome);
      if (ended) return ended;
    }
    return undefined;
  }

  *derivations(command: Term, from: State, depth = ROOT): Generator<Derivation> {
    for (const fact of this.context.facts) {
      const known = fact.run && same(fact.run.command, command) && fact.run;
      const equality = known && this.context.equality(known.from, from);
      if (!known || !equality) continue;
      const inner: Derivation = { kind: 'known', fact, judgement: known };
      yield equality === 'same'
        ? inner
        : { kind: 'equal', inner, from: equality, to: 'same', judgement: { ...known, from } };
    }
    const callee = calleeOf(command);
    const body = callee && inlined(callee.body);
    // The provers see that a procedure's body is that command.
    for (const found of body ? this.derivations(body, from, depth) : [])
      yield { ...found, judgement: { ...found.judgement, command } };
    const form = commandOf(command);
    if (!form || command.kind !== 'apply' || depth.rules > this.limits.depth) return;
    if (depth.premises > MOST_PREMISES) throw new Exhausted();
    if (repeats(form)) this.loops.push({ command, from });
    const premises: Application['premises'] = form.outcomes.length > 0 ? new Map() : undefined;
    for (const clause of introductionsOf(form, this.context.setting)) {
      if (--this.limits.rules < 0) return;
      this.context.spend(1);
      const bound = bindingsAt(command, from);
      for (const chosen of this.choices(clause.chosen, bound)) {
        yield* this.steps(
          { term: command, clause, bound: chosen, runs: new Map(), depth, premises },
          0,
        );
      }
    }
  }

  /** The same derivation, about an outcome that is known to be its own. */
  endingAs(found: Derivation, outcome?: Formula): Derivation | undefined {
    const own = found.judgement.outcome;
    const how = this.context.sameOutcome(own, outcome);
    if (how === 'same' || !own || !outcome) return found;
    const judgement = { ...found.judgement, outcome };
    if (how)
      return found.kind === 'equal'
        ? { ...found, how, judgement }
        : { kind: 'equal', inner: found, from: 'same', to: 'same', how, judgement };
    this.holds(
      own.kind === 'variable' ? operation('=', own, outcome) : operation('=', outcome, own),
    );
    return undefined;
  }

  /** Whether a guard is known to hold. The first that may or may not is noted. */
  private holds(guard: Formula): boolean {
    if (this.context.implies(guard)) return true;
    if (!this.undecided && !this.context.implies(negation(guard))) this.undecided = guard;
    return false;
  }

  private endingIn(found: Derivation, to: State): Derivation | undefined {
    const equality = this.context.equality(found.judgement.to, to);
    if (equality === 'same' || !equality) return equality && found;
    const judgement = { ...found.judgement, to };
    return found.kind === 'equal' && found.to === 'same'
      ? { ...found, to: equality, judgement }
      : { kind: 'equal', inner: found, from: 'same', to: equality, judgement };
  }

  /** Values worth choosing: those that the facts and the goal speak of. */
  private candidates(): Formula[] {
    const found = this.pieces.flatMap((piece): Formula[] => {
      if (piece.kind === 'update') return [piece.value];
      if (piece.kind === 'variable' && piece.type === 'value') return [piece];
      return piece.kind === 'integer' && !piece.signal ? [piece, integer(piece.value + 1n)] : [];
    });
    return distinct([...found, integer(0n), integer(1n)]);
  }

  private *choices([variable, ...rest]: Variable[], bound: Bindings): Generator<Bindings> {
    if (!variable) return yield bound;
    if (variable.kind === 'state') {
      for (const state of variablesOf(...this.pieces).filter((known) => known.kind === 'state')) {
        yield* this.choices(rest, withState(bound, variable.name, state));
      }
      return;
    }
    const from = required(bound.states.get(CURRENT.name), 'start state');
    const unchanged = [...bound.terms.values()].flatMap((location): Formula[] =>
      sortOf(location) === 'loc' ? [{ kind: 'lookup', location, state: from }] : [],
    );
    const values =
      variable.type === 'truth'
        ? [truth(true), truth(false)]
        : [...this.candidates(), ...unchanged];
    for (const value of values) {
      yield* this.choices(rest, withValue(bound, variable.name, value));
    }
  }

  /** What the rule's own metavariables stand for. */
  private instantiate({ clause, bound }: Application): Bindings {
    const { rule, bindings } = clause;
    const { values } = this.context.setting.language;
    const instance = { ...bound, values: new Map(bound.values), states: new Map(bound.states) };
    for (const variable of variablesOf(...rule.premises.flatMap(piecesOfPremise), rule.result)) {
      if (variable.kind === 'state') {
        instance.states.set(variable.name, inState(inState(variable, bindings), bound));
      } else if (bindings.values?.has(variable.name)) {
        instance.values.set(
          variable.name,
          this.context.bounded(expand(inFormula(inFormula(variable, bindings), bound), values)),
        );
      }
    }
    return instance;
  }

  private *steps(application: Application, index: number): Generator<Derivation> {
    const { clause, bound, runs } = application;
    const step = clause.steps[index];
    if (!step) return yield this.finish(application);
    if (step.kind === 'guard') {
      if (this.holds(inFormula(step.formula, bound))) yield* this.steps(application, index + 1);
      return;
    }
    const premise = clause.rule.premises.find(
      (next) =>
        next.kind === 'runs' &&
        same(inState(stateNamed(next.result), clause.bindings), stateNamed(step.to)),
    );
    if (premise?.kind !== 'runs') return;
    const instance = this.instantiate(application);
    const [command, from] = [inTerm(premise.term, instance), inState(premise.state, instance)];
    for (const found of this.shared(application, index, command, from)) {
      const open = step.outcome?.kind === 'variable' ? step.outcome.name : undefined;
      const run = open ? found : this.endingAs(found, step.outcome);
      if (!run) continue;
      const { to, outcome } = run.judgement;
      const next = {
        ...application,
        bound: withValue(withState(bound, step.to, to), open, outcome),
        runs: new Map(runs).set(premise, run),
      };
      yield* this.steps(next, index + 1);
    }
  }

  /** The derivations of a premise. Rules that begin alike find them once between them. */
  private *shared(
    { premises, depth: outer }: Application,
    index: number,
    command: Term,
    from: State,
  ): Generator<Derivation> {
    const depth = { rules: outer.rules + 1, premises: outer.premises + index + 1 };
    if (!premises) return yield* this.derivations(command, from, depth);
    if (isOvergrown(from)) return;
    const key = keyOf(command) + keyOf(from);
    const known = premises.get(key) ?? {
      found: [],
      rest: this.derivations(command, from, depth),
    };
    premises.set(key, known);
    for (let count = 0; ; count++) {
      const next = known.found[count] ?? (known.rest.next().value as Derivation | undefined);
      if (!next) return;
      known.found[count] = next;
      yield next;
    }
  }

  private finish(application: Application): Derivation {
    const { term, clause, bound, runs } = application;
    const { rule } = clause;
    const instance = this.instantiate(application);
    const given = [CURRENT.name, ...term.form.parameters.map(({ name }) => name)];
    const locals = variablesOf(...rule.premises.flatMap(piecesOfPremise), rule.result).filter(
      (variable) =>
        !given.includes(variable.name) &&
        !same(variable, rule.result) &&
        !same(variable, rule.outcome ?? OK),
    );
    const from = required(bound.states.get(CURRENT.name), 'start state');
    const to = inState(rule.result, instance);
    // What a call gives back is read from the earlier states, so each call may triple the size.
    if (isCall(term.form)) this.context.bounded(to);
    const derivation: Derivation = {
      kind: 'rule',
      name: introductionName(rule, this.context.setting),
      judgement: { command: term, from, to, outcome: inOutcome(rule.outcome, instance) },
      values: locals
        .filter((local) => local.kind === 'variable')
        .filter(({ type }) => type !== 'outcome')
        .map((local) => ({
          name: local.name,
          value: inFormula(local, instance),
          inResult: [...piecesOf(rule.result)].some(
            (piece) => piece.kind === 'update' && same(piece.value, local),
          ),
        })),
      intermediate: locals.some(({ kind }) => kind === 'state'),
      premises: rule.premises.map((premise) =>
        premise.kind === 'runs' ? required(runs.get(premise), 'run') : this.side(premise, instance),
      ),
    };
    return rule.result.kind === 'update' ? this.inKnownState(derivation) : derivation;
  }

  /** Ends in an equal state in which the facts evaluate a parameter, so that they apply as they are. */
  private inKnownState(derivation: Derivation): Derivation {
    const read = this.pieces.flatMap((piece) =>
      piece.kind === 'evaluate' && [...piecesOf(piece.term)].some(isParameter) ? [piece.state] : [],
    );
    for (const state of variablesOf(...read)) {
      const ended = state.kind === 'state' && this.endingIn(derivation, state);
      if (ended) return ended;
    }
    return derivation;
  }

  private side(premise: Exclude<Premise, { kind: 'runs' }>, instance: Bindings): Reason {
    if (premise.kind === 'condition')
      return this.context.reasonFor(inFormula(premise.formula, instance));
    const value = inFormula(
      { kind: 'evaluate', term: premise.term, state: premise.state },
      instance,
    );
    const result = inFormula(premise.result, instance);
    const sort = sortOf(premise.term) === 'bexp' ? 'bexp' : 'aexp';
    // Nothing computes through an update of a location parameter.
    const stuck = [...piecesOf(value)].some(
      (piece) => piece.kind === 'update' && piece.location.kind === 'meta',
    );
    if (
      same(value, result) ||
      (!stuck && same(expand(value, this.context.setting.language.values), result))
    ) {
      return { kind: 'evaluate', sort, reason: { kind: 'compute' } };
    }
    const claim =
      result.kind !== 'truth'
        ? operation('=', value, result)
        : result.value
          ? value
          : negation(value);
    return { kind: 'evaluate', sort, reason: this.context.reasonFor(claim) };
  }
}

function isParameter(piece: Piece): boolean {
  return piece.kind === 'meta' && piece.sort !== 'loc';
}
