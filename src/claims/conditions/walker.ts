import { descent } from '../../model/functions.js';
import { same } from '../../model/occurrences.js';
import { printTerm } from '../../model/print.js';
import { bindingsAt, inOutcome, withState, withValue } from '../../model/substitute.js';
import type { Bindings, Substitution } from '../../model/substitute.js';
import { required } from '../../syntax/diagnostic.js';
import { CURRENT, integer, operation, stateNamed, truth } from '../../syntax/formula.js';
import type { Formula, Outcome, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { measuresOf } from '../../syntax/term.js';
import type { Assertion } from '../../syntax/term.js';
import { operandFor } from '../../theories/Hoare/calls.js';
import type { Demand } from '../../theories/Hoare/demand.js';
import type { Binder } from '../../view/forms.js';
import { factsAbout } from '../givens.js';
import type { GivenFact } from '../givens.js';
import { INITIAL, RESULT } from '../meaning.js';
import type { Asserted, Called, Node, Outline, Summarised } from './outline.js';
import { assuming, binding, framed, leaping, skipping } from './path.js';
import type { Condition, Path, Role } from './path.js';
import { followAll } from './pending.js';
import type { Pending } from './pending.js';
import type { Specified } from './specification.js';
import { chosenValue, Symbolic } from './symbolic.js';

type Next = (state: State, path: Path, outcome?: Outcome) => Pending[];

/** The command whose demand is being walked, and what its names stand for. */
interface Scope {
  node: Node;
  by: Bindings;
  next: Next;
}

export const MOST_CONDITIONS = 600;

/** For a formula that relates `INITIAL` to `RESULT`. */
function between(before: State, after: State): Substitution {
  return { states: new Map<string, State>().set(INITIAL.name, before).set(RESULT.name, after) };
}

/** Finds the conditions of the provers' `vc`, in the order in which they come up there. */
export class Walker {
  readonly conditions: Condition[] = [];

  constructor(
    private readonly language: Language,
    private readonly total: boolean,
    private readonly given: GivenFact[] = [],
  ) {}

  /** Calls `exit` for each way through. False if there are too many. */
  walk(
    outline: Outline,
    start: State,
    pre: Formula,
    exit: (state: State, path: Path, outcome?: Outcome) => void,
  ): boolean {
    const symbolic = new Symbolic();
    const empty = { start, hypotheses: [], binders: [], symbolic, loops: [], gaps: [] };
    let exits = 0;
    const pending = this.run(outline, start, assuming(empty, symbolic.in(start, pre)), (...end) => {
      exit(...end);
      exits++;
      return [];
    });
    return followAll(pending, () => Math.max(exits, this.conditions.length) > MOST_CONDITIONS);
  }

  require(role: Role, subject: Assertion, state: State, path: Path, before?: State): void {
    const goal = path.symbolic.in(state, subject.formula);
    this.add({ ...path, role, subject, goal, state, before });
  }

  private add(condition: Condition): void {
    const { hypotheses, goal } = condition;
    const given = factsAbout(this.given, [...hypotheses, goal]);
    this.conditions.push({ ...condition, hypotheses: [...given, ...hypotheses] });
  }

  private asserted(
    { assertion, kept, inner }: Asserted,
    before: State,
    path: Path,
    next: Next,
  ): Pending[] {
    this.require('asserted', assertion, before, path);
    const [state, after] = leaping(path, before, kept);
    const known = assuming(after, after.symbolic.in(state, assertion.formula));
    return this.run(inner, state, { ...known, cut: { assertion, state } }, next);
  }

  private specified(specified: Specified, before: State, path: Path, next: Next): Pending[] {
    const { term, ends, relations } = specified;
    const [state, after] = leaping(path, before);
    const subject = { formula: truth(true), at: term.at };
    const condition = { ...path, subject, state: before };
    this.conditions.push({ ...condition, role: 'specified', goal: truth(true), specified });
    if (this.total)
      this.add({
        ...condition,
        role: 'ends',
        goal: path.symbolic.value(ends, between(before, state)),
      });
    return this.related(relations, before, [state, after], next);
  }

  private called(called: Called, before: State, path: Path, next: Next): Pending[] {
    const { requires, variant, recursion, kept, ensures } = called.promises;
    const { at } = called.term;
    for (const { formula } of requires) this.require('requires', { formula, at }, before, path);
    if (variant && recursion?.below) {
      const measures = measuresOf(variant).map((one) => path.symbolic.in(before, one));
      const goal = descent(recursion.below, measures, this.language.values === 'int');
      this.add({ ...path, role: 'recursion', subject: { ...variant, at }, goal, state: before });
    }
    const inOrder = ensures.toSorted((one, other) =>
      Number(one.outcome.value - other.outcome.value),
    );
    return this.related(inOrder, before, leaping({ ...path, called }, before, kept), next);
  }

  /** Goes on after each outcome, knowing only how its state is related to the one before. */
  private related(
    relations: Specified['relations'],
    before: State,
    [state, path]: [State, Path],
    next: Next,
  ): Pending[] {
    return relations.map(({ outcome, relation }) => () => {
      const known = path.symbolic.value(relation, between(before, state));
      return next(state, assuming(path, known), this.outcomes()[0] && outcome);
    });
  }

  private run(outline: Outline, state: State, path: Path, next: Next): Pending[] {
    if (outline.kind === 'summarised') return [() => this.summarised(outline, state, path, next)];
    if (outline.kind === 'asserted') return [() => this.asserted(outline, state, path, next)];
    if (outline.kind === 'specified') return [() => this.specified(outline, state, path, next)];
    if (outline.kind === 'called') return [() => this.called(outline, state, path, next)];
    if (outline.kind === 'node') {
      const by = bindingsAt(outline.term, state);
      return [() => this.meet(outline.demand, { node: outline, by, next }, path)];
    }
    const [end, after] = leaping(path, state);
    return [
      () => {
        this.ending(outline.term, state, path);
        return this.outcomes().map(
          (outcome) => () => next(end, skipping(after, outline.term), outcome),
        );
      },
    ];
  }

  private outcomes(): (Outcome | undefined)[] {
    return this.language.outcomes.length > 0 ? this.language.outcomes : [undefined];
  }

  private ending({ at }: Node['written'], state: State, path: Path): void {
    if (this.total) this.require('ends', { formula: truth(false), at }, state, path);
  }

  private summarised(outline: Summarised, before: State, path: Path, next: Next): Pending[] {
    const { inner, kept, relation } = outline;
    const relating = (state: State, { symbolic }: Path): Formula =>
      symbolic.value(relation, between(before, state));
    const subject = { formula: relation, at: inner.term.at };
    const inside = this.run(inner, before, path, (state, end) => {
      this.conditions.push({ ...end, role: 'summary', subject, goal: relating(state, end), state });
      return [];
    });
    const [state, after] = leaping(path, before, kept);
    return [
      ...inside,
      () => next(state, assuming(after, relating(state, after)), this.language.outcomes[0]),
    ];
  }

  private meet(demand: Demand, scope: Scope, path: Path): Pending[] {
    const { node, by, next } = scope;
    const state = (pattern: State): State => path.symbolic.state(pattern, by);
    const known = (outcome?: Formula): Outcome | undefined =>
      inOutcome(outcome, by) as Outcome | undefined;
    switch (demand.kind) {
      case 'ends': {
        const outcome = required(known(demand.outcome), 'an outcome');
        return same(outcome, demand.as)
          ? this.meet(demand.yes, scope, path)
          : this.meet(demand.no, scope, demand.no.kind === 'never' ? { ...path, outcome } : path);
      }
      case 'each':
        return this.outcomes().map(
          (outcome) => () =>
            this.meet(demand.body, { ...scope, by: withValue(by, demand.outcome, outcome) }, path),
        );
      case 'never':
        this.require('signal', { formula: truth(false), at: node.term.at }, state(CURRENT), path);
        return [];
      case 'all':
        return demand.parts.map((part, index) => () => {
          const unknown = demand.parts[index - 1]?.kind === 'ending';
          return this.meet(part, scope, unknown ? skipping(path, node.term) : path);
        });
      case 'any':
        return this.meet(demand.body, ...this.choosing(demand.binders, scope, path));
      case 'when':
        return this.meet(demand.body, scope, this.supposing(demand.given, scope, path));
      case 'run': {
        const { command, from, to, body } = demand;
        const child = node.children.get(
          command.kind === 'body' ? operandFor(command) : printTerm(command),
        );
        const onwards: Next = (end, after, outcome) => {
          const ended = withValue(withState(by, to, end), demand.outcome, outcome);
          return [() => this.meet(body, { ...scope, by: ended }, after)];
        };
        return this.run(required(child, 'sub-command'), state(from), path, onwards);
      }
      case 'assertion':
        return next(state(demand.state), path, known(demand.outcome));
      case 'invariant': {
        const round = path.loops.findLast((entered) => entered.node === node);
        for (const invariant of node.loop?.invariants ?? []) {
          if (demand.first) this.require('entry', invariant, state(demand.state), path);
          else this.require('preserved', invariant, state(demand.state), path, round?.state);
        }
        return [];
      }
      case 'decreases':
        if (!this.total) return [];
        this.decreases(node, state(required(demand.before, 'round')), state(demand.state), path);
        return [];
      default:
        this.ending(node.term, state(CURRENT), path);
        return [];
    }
  }

  private choosing(binders: Binder[], start: Scope, before: Path): [Scope, Path] {
    return binders.reduce<[Scope, Path]>(
      ([scope, earlier], { name: own, sort }) => {
        const [name, path] = binding(earlier, sort);
        if (sort === 'state')
          return [{ ...scope, by: withState(scope.by, own, stateNamed(name)) }, path];
        return [{ ...scope, by: withValue(scope.by, own, chosenValue(name, sort)) }, path];
      },
      [start, before],
    );
  }

  private supposing(demand: Demand, { node, by }: Scope, path: Path): Path {
    if (demand.kind === 'test') return assuming(path, path.symbolic.value(demand.formula, by));
    const { loop } = node;
    if (demand.kind !== 'invariant' || !loop) throw new Error(`cannot assume ${demand.kind}`);
    const state = path.symbolic.state(demand.state, by);
    const start = path.symbolic.state(CURRENT, by);
    const inside = framed(path, state, loop.kept, path.symbolic.state(demand.entry, by));
    return assuming(
      { ...inside, cut: undefined, loops: [...path.loops, { node, loop, state, start }] },
      ...loop.invariants.map(({ formula }) => inside.symbolic.in(state, formula)),
    );
  }

  private decreases({ loop }: Node, before: State, state: State, path: Path): void {
    const subject = required(loop?.variant, 'variant');
    const measures = (of: State): Formula[] =>
      measuresOf(subject).map((one) => path.symbolic.in(of, one));
    const signed = this.language.values === 'int';
    if (subject.minor[0]) {
      const goal = descent(measures(before), measures(state), signed);
      return this.add({ ...path, role: 'decreases', subject, goal, state, before });
    }
    const old = path.symbolic.in(before, subject.formula);
    if (signed) {
      const goal = operation('<=', integer(0n), old);
      this.add({ ...path, role: 'nonnegative', subject, goal, state: before, before });
    }
    const goal = operation('<', path.symbolic.in(state, subject.formula), old);
    this.add({ ...path, role: 'decreases', subject, goal, state, before });
  }
}
