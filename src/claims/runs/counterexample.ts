import { locationsFor } from '../../interpret/flow.js';
import { executeWithinLimits } from '../../interpret/index.js';
import { inClaim, piecesOfClaim } from '../../model/claims.js';
import { closedValue } from '../../solve/evaluator.js';
import type { Model } from '../../solve/models.js';
import { integer } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Binding, Run } from '../../syntax/source.js';
import type { Head, Verdict } from '../claim.js';
import { refute } from '../counterexamples/index.js';
import type { Conjecture, Effort, Start } from '../counterexamples/index.js';
import { neverEnds } from '../inference/endless.js';
import { bindingsOf, excluding, valuesOf } from '../meaning.js';
import { choosesValues } from './execution.js';
import { Trial } from './trial.js';

/** How many steps a search may take when it is first tried. */
export const BRIEF = 300_000;
const TRIES = 200;
const ENDLESS_TRIES = 12;
/** The most steps for a run with made-up phrases, many of which never end. */
const SAMPLE_STEPS = 20_000;

/** The same run with a numeral for each value, unless one has a parameter or takes too long. */
export function computed(claim: Run, language: Language): Run | undefined {
  const [start, gives] = [claim.start, claim.gives].map((bindings) =>
    bindings.flatMap(({ location, value: term }) => {
      const value = term.kind === 'integer' ? term.value : closedValue(term, language);
      return typeof value === 'bigint' ? [{ location, value: integer(value) }] : [];
    }),
  ) as [Binding[], Binding[]];
  const isWhole = start.length + gives.length === claim.start.length + claim.gives.length;
  return isWhole ? { ...claim, start, gives } : undefined;
}

function conjectureOf(
  claim: Run,
  language: Language,
  fault: (run: Run, start: Start, sampled: boolean) => string | undefined,
): Conjecture {
  return {
    pieces: piecesOfClaim(claim),
    instance(by) {
      const run = computed(inClaim(claim, by), language);
      if (!run) return { locations: [], fault: () => undefined };
      const { start, gives } = run;
      const given = valuesOf(start);
      return {
        locations: locationsFor(language, run.command, valuesOf([...start, ...gives]).keys()),
        given: (name) => given.get(name) ?? (claim.fromZero ? 0n : undefined),
        fault(state) {
          const message = fault(run, state, !!by.terms?.size);
          return message === undefined ? undefined : { message };
        },
      };
    },
  };
}

/** Tries a run claim on start states, and on phrases for its parameters. */
export class Refuter {
  constructor(
    private readonly claim: Run,
    private readonly language: Language,
    private readonly head?: Head,
  ) {}

  briefly(suspects: Model[] = []): Verdict | undefined {
    return this.fromZero(BRIEF) ?? this.fromOthers(BRIEF, suspects);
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
      const lasts = executeWithinLimits(language, command, start, { fuel: SAMPLE_STEPS });
      const endless = !lasts?.states.length && neverEnds(command, start, language);
      return endless ? 'expected it to end, but no execution ends' : undefined;
    });
    return refute(conjecture, language, { tries: ENDLESS_TRIES, head: this.head });
  }

  /** Where values are chosen, no run shows that none ends as claimed. A triple may. */
  byExclusion(): Verdict | undefined {
    const { claim, language, head } = this;
    if (!choosesValues(language)) return undefined;
    const conjecture = conjectureOf(claim, language, (run, start) => {
      const triple = excluding({ ...run, start: bindingsOf(start, run.command.at) }, language);
      return head?.isProved(triple)
        ? 'no execution ends as claimed, whatever it chooses'
        : undefined;
    });
    return refute(conjecture, language, { tries: 2, head });
  }

  /** Each run may take a `share` of the steps that are left. */
  private byRunning(steps: number, share: number, effort: Effort): Verdict | undefined {
    const { claim, language } = this;
    const budget = { steps };
    const conjecture = conjectureOf(claim, language, (run, start, sampled) => {
      const fuel = Math.min(Math.ceil(budget.steps * share), sampled ? SAMPLE_STEPS : Infinity);
      return new Trial(run, language, start, budget).contradiction(fuel);
    });
    return refute(conjecture, language, {
      ...effort,
      head: this.head,
      spent: () => budget.steps <= 0,
    });
  }
}
