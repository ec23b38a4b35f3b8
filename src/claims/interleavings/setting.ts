// Executions from a start state that is known only by what a claim says of it.
import { Space } from '../../interpret/interleaving/space.js';
import type { Facts, Unknowns } from '../../interpret/interleaving/space.js';
import { Stores } from '../../interpret/interleaving/stores.js';
import type { Store } from '../../interpret/interleaving/stores.js';
import { isElementary } from '../../model/functions.js';
import { keyOf, piecesOf, present, same, variablesOf } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { Atoms } from '../../solve/atoms.js';
import { attempt, EFFORT, factOf } from '../../solve/index.js';
import { Budget } from '../../solve/polynomial.js';
import { isLinear } from '../../solve/proof.js';
import { integer, mapOperands, negation, operation, truth } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { Symbolic } from '../conditions/symbolic.js';
import { INITIAL } from '../meaning.js';

export interface Origin {
  state: Store;
  facts: Facts;
}

/** Why there is no proof. A start state that meets the `suspect` formulas may refute the claim. */
export class Stuck extends Error {
  constructor(
    message: string,
    readonly suspect: Formula[] = [],
  ) {
    super(message);
  }
}

/** The most tests on one execution that what is known of the start state leaves open. */
const MOST_TESTS = 24;

function readsInitial(piece: Piece): boolean {
  return [...piecesOf(piece)].some((one) => one.kind === 'lookup');
}

export class Setting {
  readonly stores: Stores;
  readonly locations: Term[];
  private readonly atoms: Atoms;
  /** How many facts there are at the start. */
  private assumed = 0;
  private readonly implications = new Map<string, boolean>();

  constructor(
    readonly language: Language,
    names: string[],
    { at }: Term,
  ) {
    this.atoms = new Atoms(language.values === 'nat', new Budget(Infinity));
    this.stores = new Stores(language, names, at, (formula) => this.normal(formula));
    this.locations = names.map((name) => ({ kind: 'location', name, at }));
  }

  /** Each hypothesis that gives a location its value is stored, and the others are the facts. */
  origin(start: State, hypotheses: Formula[]): Origin {
    const given = new Map<string, Formula>();
    const known = (formula: Formula): Formula => {
      if (formula.kind === 'lookup') return given.get(keyOf(formula)) ?? formula;
      const whole = mapOperands(formula, known);
      return whole.kind === 'operation' ? this.stores.apply(whole.operator, whole.args) : whole;
    };
    const [plain, others] = [true, false].map((kind) =>
      hypotheses.filter((one) => isElementary(one) === kind),
    ) as [Formula[], Formula[]];
    for (const fact of plain) {
      const sides = fact.kind === 'operation' && fact.operator === '=' ? fact.args : [];
      for (const [location, value] of [sides, sides.toReversed()]) {
        if (location?.kind !== 'lookup' || !value || readsInitial(value)) continue;
        const isFree = others.every((one) => ![...piecesOf(one)].some((p) => same(p, location)));
        if (isFree && !given.has(keyOf(location))) given.set(keyOf(location), known(value));
      }
    }
    const isEvident = (test: Formula): boolean =>
      same(test, truth(true)) ||
      (test.kind === 'operation' &&
        test.operator === '=' &&
        same(...(test.args as [Formula, Formula])));
    const tests = [...plain.map(known).filter((test) => !isEvident(test)), ...others];
    this.assumed = tests.length;
    const state = this.locations.map((location) => known(new Symbolic().read(location, start)));
    return { state, facts: { tests, chosen: [] } };
  }

  /** In this space a chosen value is any at all, or else one of the `candidates`. */
  space(limit: number, candidates?: Formula[]): Space {
    const choices: Unknowns['choices'] = (variable, facts) => {
      if (variable.kind === 'state') return [];
      if (variable.type === 'truth')
        return [true, false].map((value) => ({ value: truth(value), facts }));
      if (candidates) return candidates.map((value) => ({ value, facts }));
      let value: Formula;
      for (let count = 1; ; count++) {
        value = { ...variable, name: `val${count}` };
        if (!facts.chosen.map(keyOf).includes(keyOf(value))) break;
      }
      return [{ value, facts: { ...facts, chosen: [...facts.chosen, value] } }];
    };
    const kept: Unknowns['kept'] = ({ command, state, facts }) => {
      if (candidates ?? !facts.chosen[0]) return facts;
      const used = variablesOf(...present(command), ...state, ...facts.tests);
      return { ...facts, chosen: facts.chosen.filter((one) => used.some((it) => same(it, one))) };
    };
    const assume: Unknowns['assume'] = (test, facts) => {
      if (this.settles(facts, test)) return facts;
      if (this.settles(facts, negation(test))) return undefined;
      if (facts.tests.length < this.assumed + MOST_TESTS)
        return { ...facts, tests: [...facts.tests, test] };
      if (candidates) return undefined;
      const cause = `one execution makes more than ${MOST_TESTS} tests that depend on the start state`;
      throw new Stuck(`${cause}, which is impgen's limit; bound each loop in the precondition`);
    };
    return new Space(this.stores, { assume, choices, kept }, limit);
  }

  implies(facts: Formula[], goal: Formula): boolean {
    if (goal.kind === 'truth' && goal.value) return true;
    const key = [goal, ...facts].map(keyOf).join();
    const follows =
      this.implications.get(key) ??
      'proof' in attempt(facts.filter(isElementary).map(factOf), goal, this.language, EFFORT.quick);
    this.implications.set(key, follows);
    return follows;
  }

  /** What a formula about the state `CURRENT` says of a store. It does no arithmetic. */
  read(formula: Formula, store: Store): Formula {
    const state = this.locations.reduce<State>(
      (base, location, slot) => ({ kind: 'update', base, location, value: store[slot] as Formula }),
      INITIAL,
    );
    return new Symbolic().in(state, formula);
  }

  /** Only linear arithmetic settles a test, since the provers are to do so unaided. */
  private settles({ tests }: Facts, test: Formula): boolean {
    if (tests.some((known) => same(known, test))) return true;
    return isLinear(test) && this.implies(tests.filter(isLinear), test);
  }

  private normal(formula: Formula): Formula {
    const terms = [...this.atoms.polynomialOf(formula)].sort(([one], [other]) =>
      other === '' || (one !== '' && one < other) ? -1 : 1,
    );
    const [plus, minus] = this.atoms.sidesOf(new Map(terms));
    if (same(minus, integer(0n))) return plus;
    return plus.kind === 'integer' && minus.kind === 'integer'
      ? integer(plus.value - minus.value)
      : operation('-', plus, minus);
  }
}
