import { locationsFor } from '../../interpret/flow.js';
import { execute } from '../../interpret/index.js';
import { inTerm } from '../../model/substitute.js';
import type { Model } from '../../solve/models.js';
import { integer } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Binding, Run } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import type { Verdict } from '../claim.js';
import { neverEnds } from '../conditions/endless.js';
import { refute } from '../counterexamples/index.js';
import type { Conjecture, Effort, Start } from '../counterexamples/index.js';
import { unlessGivenUp, valuesOf } from './cases.js';
import { Trial } from './trial.js';

/** How many steps a search may take when it is first tried. */
export const BRIEF = 300_000;
const TRIES = 200;
const ENDLESS_TRIES = 12;
/** The most steps for a run with made-up phrases, many of which never end. */
const SAMPLE_STEPS = 20_000;

function conjectureOf(
  claim: Run,
  language: Language,
  fault: (run: Run, start: Start, sampled: boolean) => string | undefined,
): Conjecture {
  const bindings = [...claim.start, ...claim.gives];
  return {
    pieces: [
      claim.command,
      ...bindings.flatMap(({ location, value }) => [location, integer(value)]),
    ],
    instance(terms) {
      const filled = (term: Term): Term => (terms.size > 0 ? inTerm(term, { terms }) : term);
      const [start, gives] = [claim.start, claim.gives].map((some) =>
        some.map((binding) => ({ ...binding, location: filled(binding.location) })),
      ) as [Binding[], Binding[]];
      const run = { ...claim, command: filled(claim.command), start, gives };
      const given = valuesOf(start);
      return {
        locations: locationsFor(language, run.command, valuesOf([...start, ...gives]).keys()),
        given: (name) => given.get(name) ?? (claim.fromZero ? 0n : undefined),
        fault: (state) => fault(run, state, terms.size > 0),
      };
    },
  };
}

/** Tries a run claim on start states, and on phrases for its parameters. */
export class Refuter {
  constructor(
    private readonly claim: Run,
    private readonly language: Language,
  ) {}

  briefly(): Verdict | undefined {
    return this.fromZero(BRIEF) ?? this.fromOthers(BRIEF);
  }

  /** From the state in which every open location holds 0. */
  fromZero(steps: number): Verdict | undefined {
    return this.byRunning(steps, 1, { tries: 1 });
  }

  /** From the start states of the suspects, then from some at random. */
  fromOthers(steps: number, suspects: Model[] = []): Verdict | undefined {
    return this.byRunning(steps, 1 / 3, { tries: TRIES, suspects });
  }

  /** From a state in which no execution ends, although no configuration repeats. */
  byInvariant(): Verdict | undefined {
    const { claim, language } = this;
    const conjecture = conjectureOf(claim, language, ({ command }, start) => {
      const lasts = unlessGivenUp(() => execute(language, command, start, { fuel: SAMPLE_STEPS }));
      const endless = !lasts?.states.length && neverEnds(command, start, language);
      return endless ? 'expected it to end, but no execution ends' : undefined;
    });
    return refute(conjecture, language, { tries: ENDLESS_TRIES });
  }

  /** Each run may take a `share` of the steps that are left. */
  private byRunning(steps: number, share: number, effort: Effort): Verdict | undefined {
    const { claim, language } = this;
    const budget = { steps };
    const conjecture = conjectureOf(claim, language, (run, start, sampled) => {
      const fuel = Math.min(Math.ceil(budget.steps * share), sampled ? SAMPLE_STEPS : Infinity);
      return new Trial(run, language, start, budget).contradiction(fuel);
    });
    return refute(conjecture, language, { ...effort, spent: () => budget.steps <= 0 });
  }
}
