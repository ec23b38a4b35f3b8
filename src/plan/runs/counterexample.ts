import { explore, executionOf, NumberTooLarge } from '../../interpret/index.js';
import type { Execution } from '../../interpret/index.js';
import { locationsFor } from '../../interpret/flow.js';
import { printTerm } from '../../model/print.js';
import { inTerm } from '../../model/substitute.js';
import type { Language } from '../../syntax/language.js';
import type { Binding, Run, Theorem } from '../../syntax/source.js';
import { walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { INITIAL } from '../claim.js';
import { Sampler } from '../equivalence/samples.js';
import type { Model } from '../models.js';
import { inlined } from '../proof/programs.js';
import { Random } from '../random.js';
import { valuesOf } from './cases.js';
import type { Budget } from './cases.js';

type State = ReadonlyMap<string, bigint>;

const SHOWN = 20;
const TRIES = 200;

export function describeState(state: State): string {
  const shown = [...state].slice(0, SHOWN).map(([name, value]) => `${name} = ${value}`);
  return [...shown, ...(state.size > SHOWN ? ['…'] : [])].join(', ');
}

function describeEndings(states: State[], wanted: State): string {
  // What the claim speaks of comes first, so that it is never among what is left out.
  const shown = states.slice(0, 3).map((state) => {
    const wrong = [...wanted].filter(([name, value]) => state.get(name) !== value);
    return describeState(new Map([...(state.size > SHOWN ? wrong : []), ...state]));
  });
  const more = states.length > 3 ? `, or in ${states.length - 3} other states` : '';
  return shown[0] === '' ? 'ends' : `ends in ${shown.join(' or in ')}${more}`;
}

/** What was expected and what was found, if an execution shows for certain that a claim is false. */
function contradiction(claim: Run, gives: Binding[], run: Execution): string | undefined {
  const { states, exhaustive, diverges } = run;
  const wanted = valuesOf(gives);
  if (claim.outcome === 'diverges') {
    if (states.length === 0) return undefined;
    return `expected no execution to end, but one ${describeEndings(states, wanted)}`;
  }
  const meets = (state: State): boolean =>
    gives.every(({ location, value }) => state.get(printTerm(location)) === value);
  if (!exhaustive || states.some(meets)) return undefined;
  const goals = gives
    .slice(0, SHOWN)
    .map(({ location, value }) => `${printTerm(location)} = ${value}`);
  const expected = goals.length > 0 ? goals.join(', ') : 'the run to end';
  if (states.length > 0)
    return `expected ${expected}, but the run ${describeEndings(states, wanted)}`;
  return `expected ${expected}, but ${diverges ? 'it never ends: a configuration repeats' : 'it is blocked'}`;
}

/** Tries a run claim on start states, and on phrases for its parameters. */
export class Refuter {
  private readonly random = new Random();
  private readonly sampler: Sampler;
  private readonly names: string[];

  constructor(
    private readonly claim: Run,
    private readonly theorem: Theorem,
    private readonly language: Language,
  ) {
    const spare = ['x', 'y', 'z', 'u'].slice(0, theorem.parameters.length * 2);
    const bound = [...claim.start, ...claim.gives];
    this.names = locationsFor(language, claim.command, [...valuesOf(bound).keys(), ...spare]);
    const constants = new Set(bound.map(({ value }) => value));
    for (const term of walk(claim.command)) {
      if (term.kind === 'number' && term.value.kind === 'integer') constants.add(term.value.value);
    }
    this.sampler = new Sampler(language, this.random, this.names, [...constants]);
  }

  /** From the state in which every open location holds 0. */
  fromZero(budget: Budget): string | undefined {
    return this.trial(() => 0n, budget.steps, budget);
  }

  /** From the start states of the given models, then from some at random. */
  fromOthers(models: Model[], budget: Budget): string | undefined {
    const { claim, theorem, sampler, names } = this;
    const given = valuesOf(claim.start);
    const closed = claim.fromZero || names.every((name) => given.has(name));
    if (closed && theorem.parameters.length === 0) return undefined;
    const { at } = theorem;
    for (let index = 0; index < models.length + TRIES && budget.steps > 0; index++) {
      const model = models[index];
      const value = (name: string): bigint =>
        model
          ? (model.valueOf({
              kind: 'lookup',
              location: { kind: 'location', name, at },
              state: INITIAL,
            }) as bigint)
          : sampler.number();
      const found = this.trial(value, Math.ceil(budget.steps / 3), budget);
      if (found) return found;
    }
    return undefined;
  }

  private trial(value: (name: string) => bigint, fuel: number, budget: Budget): string | undefined {
    const { claim, language, theorem, sampler, random } = this;
    const terms = new Map(
      theorem.parameters.map(({ name, sort }) => [name, sampler.phrase(sort, random.below(2))]),
    );
    if (terms.size > 0 && !inlined(claim.command)) return undefined;
    const filled = (term: Term): Term => (terms.size > 0 ? inTerm(term, { terms }) : term);
    const [start, gives] = [claim.start, claim.gives].map((bindings) =>
      bindings.map((binding) => ({ ...binding, location: filled(binding.location) })),
    ) as [Binding[], Binding[]];
    const command = filled(claim.command);
    const given = valuesOf(start);
    const names = locationsFor(language, command, [...given.keys(), ...valuesOf(gives).keys()]);
    const state = new Map(
      names.map((name) => [name, given.get(name) ?? (claim.fromZero ? 0n : value(name))]),
    );
    const first = claim.outcome !== 'gives';
    let found: string | undefined;
    try {
      const limit = terms.size > 0 ? Math.min(fuel, 20_000) : fuel;
      const run = explore(language, command, state, { fuel: limit, reading: 'rules', first });
      budget.steps -= run.work + names.length;
      found = contradiction(claim, gives, executionOf(run));
    } catch (error) {
      if (!(error instanceof NumberTooLarge)) throw error;
      budget.steps = Math.floor(budget.steps / 8);
    }
    const phrases = [...terms].map(([name, term]) =>
      term.kind === 'apply' && term.args.length > 1
        ? `${name} = (${printTerm(term)})`
        : `${name} = ${printTerm(term)}`,
    );
    const filling = phrases.length > 0 ? `with ${phrases.join(', ')}, ` : '';
    return (
      found && `counterexample: ${filling}from ${describeState(state) || 'any state'}: ${found}`
    );
  }
}
