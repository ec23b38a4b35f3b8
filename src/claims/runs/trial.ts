import { execute, executionOf, explore } from '../../interpret/index.js';
import type { Datum } from '../../interpret/values.js';
import { printTerm } from '../../model/print.js';
import { steppedIn } from '../../model/transitions.js';
import { OK } from '../../syntax/formula.js';
import type { Outcome } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Run } from '../../syntax/source.js';
import { describeSignal, describeState, SHOWN } from '../counterexamples/states.js';
import { endsAsClaimed, numeralOf } from '../meaning.js';
import { settingOf, unlessGivenUp } from './cases.js';
import type { Budget, Setting } from './cases.js';
import { executionFinder } from './execution.js';
import { possibleEnds } from './summaries.js';
import { UNKNOWN } from './symbolic.js';

/** A final state. Its outcome is absent where that may be any. */
interface End {
  state: ReadonlyMap<string, Datum>;
  outcome?: Outcome;
}

/** The most steps for reasoning about the executions that a search could not follow one by one. */
const REASONING = 100_000;

/** A claim without parameters, tried on one start state that has every location of the claim. */
export class Trial {
  private readonly wanted: [name: string, value: bigint][];

  constructor(
    private readonly claim: Run,
    private readonly language: Language,
    private readonly state: ReadonlyMap<string, bigint>,
    private readonly budget: Budget,
  ) {
    this.wanted = claim.gives.map((binding) => [printTerm(binding.location), numeralOf(binding)]);
  }

  /** What was expected and what was found, if the claim is false for certain. */
  contradiction(fuel: number): string | undefined {
    const { claim, language, state, budget } = this;
    const options = {
      fuel,
      reading: 'rules',
      first:
        claim.outcome === 'diverges' || (claim.outcome === 'terminates' && !language.outcomes[0]),
    } as const;
    const isInterleaved = steppedIn(claim.command) !== undefined;
    const run = unlessGivenUp(() => {
      if (isInterleaved)
        return { ...execute(language, claim.command, state, options), work: 0, sampled: false };
      const found = explore(language, claim.command, state, options);
      return { ...executionOf(found), work: found.work, sampled: found.sampled };
    });
    // A run whose numbers grew too large took long, however few its steps.
    budget.steps = run ? budget.steps - run.work - state.size : Math.floor(budget.steps / 8);
    const { states: found = [], ends: outcomes = [], exhaustive, diverges } = run ?? {};
    const states = found.map((end, index) => ({ state: end, outcome: outcomes[index] }));
    if (claim.outcome === 'diverges') {
      const ends = states.length === 0 && run?.sampled ? this.solvedEnds() : states;
      if (ends.length === 0) return undefined;
      return `expected no execution to end, but one ${this.describeEnds(ends)}`;
    }
    if (states.some((end) => this.mayMeet(end))) return undefined;
    const expected = `expected ${this.describeGoals()}, but`;
    if (exhaustive) {
      if (states.length > 0) return `${expected} the run ${this.describeEnds(states)}`;
      return `${expected} ${diverges ? 'it never ends: a configuration repeats' : 'it is blocked'}`;
    }
    if (isInterleaved) return undefined;
    const ends = this.missingEnds(false) ?? this.missingEnds(true);
    if (!ends) return undefined;
    if (ends.length === 0) return `${expected} no execution ends`;
    return `${expected} the run, if it ends, ${this.describeEnds(ends)}`;
  }

  private reason<T>(search: (setting: Setting) => T): T | undefined {
    const { language, state, budget } = this;
    const share = { steps: REASONING };
    const found = unlessGivenUp(() =>
      search(settingOf(language, [...state.keys()], [...state.values()], share)),
    );
    budget.steps -= REASONING - share.steps;
    return found;
  }

  private named(store: Datum[]): End {
    const state = new Map([...this.state.keys()].map((name, slot) => [name, store[slot] ?? 0n]));
    const { outcomes } = this.language;
    return {
      state,
      outcome: outcomes[0] ? outcomes.find(({ value }) => value === store[state.size]) : OK,
    };
  }

  /** The end of an execution whose chosen values take some finding. */
  private solvedEnds(): End[] {
    const witness = this.reason(executionFinder(this.claim, this.language));
    return witness ? [this.named(witness.store)] : [];
  }

  /** Outlines of all the final states, if none of them can be the one claimed. */
  private missingEnds(coarse: boolean): End[] | undefined {
    const stores = this.reason((setting) => possibleEnds(this.claim.command, setting, coarse));
    const ends = stores?.map((store) => this.named(store));
    return ends?.some((end) => this.mayMeet(end)) ? undefined : ends;
  }

  private mayMeet({ state: end, outcome }: End): boolean {
    if (outcome && !endsAsClaimed(this.claim, outcome)) return false;
    return this.wanted.every(([name, value]) => [value, UNKNOWN].includes(end.get(name) ?? 0n));
  }

  private describeGoals(): string {
    const goals = this.wanted.slice(0, SHOWN).map(([name, value]) => `${name} = ${value}`);
    const values = [...goals, ...(this.wanted.length > SHOWN ? ['…'] : [])].join(', ');
    const { signal } = this.claim;
    if (signal) return `the run to raise ${signal.signal}${values && ` with ${values}`}`;
    return values || `the run to end${this.language.outcomes[0] ? ' normally' : ''}`;
  }

  private describeEnds(ends: End[]): string {
    const wanted = new Map(this.wanted);
    const shown = ends.slice(0, 3).map(({ state, outcome }) => {
      const values = describeState(state, ([name, value]) => (wanted.get(name) ?? value) !== value);
      return ` ${describeSignal(outcome)}${values && `in ${values}`}`.trimEnd();
    });
    const more = ends.length > 3 ? `, or in ${ends.length - 3} more` : '';
    return `ends${shown.join(' or')}${more}`;
  }
}
