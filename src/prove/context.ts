import { expand } from '../model/meaning.js';
import { keyOf, piecesOf, piecesUpTo, same } from '../model/occurrences.js';
import type { Piece } from '../model/occurrences.js';
import { inFormula, inState } from '../model/substitute.js';
import { findModel } from '../solve/models.js';
import type { Model } from '../solve/models.js';
import { negation, operation, truth } from '../syntax/formula.js';
import type { Formula, State } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import { nameSupply } from '../view/names.js';
import type { Equality, Fact, Reason } from './script.js';

/** Thrown when a search has used up its allowance of work. */
export class Exhausted extends Error {}

/** What stays the same throughout one search. */
export interface Setting {
  language: Language;
  relation: 'evalc' | 'evalu';
  /** What the names of states start with. */
  stem: string;
  /** Whether the induction lemmas of `Rounds` are at hand. */
  rounds?: boolean;
  work: { left: number };
}

const LARGEST_FORMULA = 3000;
const LARGEST_BITS = 4096;

function baseOf(state: State): State {
  return state.kind === 'update' ? baseOf(state.base) : state;
}

function updatedIn(state: State): Term[] {
  return state.kind === 'update' ? [...updatedIn(state.base), state.location] : [];
}

/** What is known at one point of a proof. Questions about values are answered by testing. */
export class Context {
  private readonly answers = new Map<string, boolean>();

  constructor(
    readonly setting: Setting,
    readonly facts: readonly Fact[] = [],
    private readonly taken: ReadonlySet<string> = new Set(),
    /** The states that equations define, in terms of those that none defines. */
    private readonly states: ReadonlyMap<string, State> = new Map(),
  ) {}

  spend(amount: number): void {
    this.setting.work.left -= amount;
    if (this.setting.work.left < 0) throw new Exhausted();
  }

  /** Hands out names that are new here. Pass them to `with` to keep them taken. */
  supply(): (stem: string) => string {
    return nameSupply(this.taken);
  }

  with(facts: Fact[], names: string[] = []): Context {
    let states = this.states;
    for (const { equation } of facts) {
      if (equation?.left.kind !== 'state' || states.has(equation.left.name)) continue;
      const value = this.simplified(inState(equation.right, { states }));
      if ([...piecesOf(value)].some((piece) => same(piece, equation.left))) continue;
      const added = new Map([[equation.left.name, value]]);
      const others = [...states].map(
        ([name, state]) => [name, inState(state, { states: added })] as const,
      );
      states = new Map([...others, ...added]);
    }
    const taken = new Set([...this.taken, ...names, ...facts.map(({ name }) => name)]);
    return new Context(this.setting, [...this.facts, ...facts], taken, states);
  }

  /** Forgets about runs and laws, and keeps what is known of values. */
  withoutRuns(): Context {
    return new Context(this.setting, this.pure(), this.taken, this.states);
  }

  pure(): Fact[] {
    return this.facts.filter(({ guard, equation }) => guard ?? equation);
  }

  /** A formula in terms of the states that no equation defines, with its operators expanded. */
  normal(formula: Formula): Formula {
    const defined = this.states.size > 0 ? inFormula(formula, { states: this.states }) : formula;
    return this.bounded(expand(defined, this.setting.language.values));
  }

  model(...formulas: Formula[]): Model | undefined {
    const known = this.facts.flatMap(({ guard }) => (guard ? [guard] : []));
    const all = [...known, ...formulas].map((formula) => this.normal(formula));
    const model = findModel(all, this.setting.language, 150);
    this.spend(model ? 2 : 20);
    return model;
  }

  implies(formula: Formula): boolean {
    const normal = this.normal(formula);
    if (normal.kind === 'truth') return normal.value;
    const key = keyOf(normal);
    const answer = this.answers.get(key) ?? this.stated(formula) ?? !this.model(negation(formula));
    this.answers.set(key, answer);
    return answer;
  }

  /** Why an implied formula holds. */
  reasonFor(formula: Formula): Reason {
    const fact = this.facts.find(({ guard }) => guard && same(guard, formula));
    return fact ? { kind: 'fact', fact } : { kind: 'arithmetic', using: this.pure() };
  }

  /** Why two outcomes are one, if they are known to be. */
  sameOutcome(left?: Formula, right?: Formula): Equality | undefined {
    if (!left || !right || same(left, right)) return 'same';
    return this.implies(operation('=', left, right)) ? 'values' : undefined;
  }

  equality(left: State, right: State): Equality | undefined {
    if (same(left, right)) return 'same';
    const one = inState(left, { states: this.states });
    const other = inState(right, { states: this.states });
    if (!same(baseOf(one), baseOf(other))) return undefined;
    if (one.kind !== 'update' && other.kind !== 'update') return 'equations';
    if (this.sameUpdates(one, other)) return 'values';
    const agree = [...updatedIn(one), ...updatedIn(other)].map((location) =>
      operation(
        '=',
        { kind: 'lookup', location, state: one },
        { kind: 'lookup', location, state: other },
      ),
    );
    return this.implies(agree.reduce((all, next) => operation('and', all, next), truth(true)))
      ? 'pointwise'
      : undefined;
  }

  private sameUpdates(one: State, other: State): boolean {
    if (one.kind !== 'update' || other.kind !== 'update') return one.kind === other.kind;
    return (
      same(one.location, other.location) &&
      this.sameUpdates(one.base, other.base) &&
      (same(this.normal(one.value), this.normal(other.value)) ||
        this.implies(operation('=', one.value, other.value)))
    );
  }

  private stated(formula: Formula): boolean | undefined {
    for (const { guard } of this.facts) {
      if (guard && same(guard, formula)) return true;
      if (guard && same(guard, negation(formula))) return false;
    }
    return undefined;
  }

  private simplified(state: State): State {
    if (state.kind !== 'update') return state;
    const value = this.bounded(expand(state.value, this.setting.language.values));
    return { ...state, value };
  }

  /** Repeated squaring doubles a formula or a number at each step, so size needs a limit of its own. */
  bounded<P extends Piece>(piece: P): P {
    const isHuge = (part: Piece): boolean =>
      part.kind === 'integer' && BigInt.asIntN(LARGEST_BITS, part.value) !== part.value;
    const parts = piecesUpTo(LARGEST_FORMULA, piece);
    if (!parts || parts.some(isHuge)) throw new Exhausted();
    this.spend(parts.length / 50);
    return piece;
  }
}
