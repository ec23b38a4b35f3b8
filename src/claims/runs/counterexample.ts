import { locationsFor } from '../../interpret/flow.js';
import { execute } from '../../interpret/index.js';
import { printTerm } from '../../model/print.js';
import { inlined } from '../../model/programs.js';
import { inTerm } from '../../model/substitute.js';
import type { Model } from '../../solve/models.js';
import { Random } from '../../solve/random.js';
import type { Language } from '../../syntax/language.js';
import type { Binding, Run, Theorem } from '../../syntax/source.js';
import { walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { INITIAL } from '../claim.js';
import { neverEnds } from '../conditions/endless.js';
import { Sampler } from '../counterexamples/samples.js';
import { unlessGivenUp, valuesOf } from './cases.js';
import type { Budget } from './cases.js';
import { describeState, Trial } from './contradiction.js';

const TRIES = 200;
const ENDLESS_TRIES = 12;
/** The most steps for a run with made-up phrases, many of which never end. */
const SAMPLE_STEPS = 20_000;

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

  /** From a state in which no execution ends, although no configuration repeats. */
  byInvariant(): string | undefined {
    for (let index = 0; index < ENDLESS_TRIES; index++) {
      const value = (): bigint => (index === 0 ? 0n : this.sampler.number());
      const found = this.judged(value, ({ command }, state) => {
        const lasts = unlessGivenUp(() =>
          execute(this.language, command, state, { fuel: SAMPLE_STEPS }),
        );
        const endless = !lasts?.states.length && neverEnds(command, state, this.language);
        return endless ? 'expected it to end, but no execution ends' : undefined;
      });
      if (found) return found;
    }
    return undefined;
  }

  private trial(value: (name: string) => bigint, fuel: number, budget: Budget): string | undefined {
    const steps = this.theorem.parameters.length > 0 ? Math.min(fuel, SAMPLE_STEPS) : fuel;
    return this.judged(value, (run, state) =>
      new Trial(run, this.language, state, budget).contradiction(steps),
    );
  }

  /** Fills in the parameters and the start state, and asks `judge` what is wrong with the run. */
  private judged(
    value: (name: string) => bigint,
    judge: (run: Run, state: Map<string, bigint>) => string | undefined,
  ): string | undefined {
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
    const found = judge({ ...claim, command, start, gives }, state);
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
