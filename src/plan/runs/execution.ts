import type { Store } from '../../interpret/expression.js';
import { Exhausted } from '../../interpret/flow.js';
import type { Flow } from '../../interpret/flow.js';
import { choicesOf, samplesFor, search } from '../../interpret/search.js';
import { Thread } from '../../interpret/thread.js';
import { NumberTooLarge } from '../../interpret/values.js';
import { required } from '../../syntax/diagnostic.js';
import type { Language } from '../../syntax/language.js';
import type { Run } from '../../syntax/source.js';
import type { Budget, Finder } from './cases.js';

/** A choice, and how often in a row it is made. Once a list of them runs out, the choice is 0. */
export interface Streak {
  choice: bigint;
  times: number;
}

/** An execution that ends as a claim says. */
export interface Witness {
  streaks: Streak[];
  steps: number;
}

const MAX_STREAKS = 5000;
const SHORT = 200_000;
/** How far from 0 a chosen value is looked for, if none of the likely ones will do. */
const REACH = 200;

function witnessOf(made: Streak[], steps: number): Witness | undefined {
  const streaks: Streak[] = [];
  for (const { choice, times } of made) {
    const last = streaks.at(-1);
    if (last?.choice === choice) last.times += times;
    else if (times > 0) streaks.push({ choice, times });
  }
  if (streaks.at(-1)?.choice === 0n) streaks.pop();
  return streaks.length > MAX_STREAKS ? undefined : { streaks, steps };
}

class Attempt {
  private sampled = false;

  constructor(
    private readonly claim: Run,
    private readonly language: Language,
    private readonly flow: Flow,
    private readonly start: Store,
    private readonly budget: Budget,
  ) {}

  find(): Witness | undefined {
    const { claim, language, budget } = this;
    const first = this.play(Infinity, budget.steps, true);
    if (first.choices === 0) return this.accepted(first, Infinity);
    const hints = [...claim.gives, ...claim.start].map(({ value }) => value);
    const likely = samplesFor(language, claim.command, hints);
    const near = Array.from({ length: 2 * REACH + 1 }, (_, index) => BigInt(index - REACH));
    const wide = new Set([...likely, ...near.filter((n) => n >= 0n || language.values === 'int')]);
    return (
      this.switching(SHORT) ??
      this.searching(SHORT, likely) ??
      this.switching(budget.steps / 4) ??
      this.searching(budget.steps / 2, likely) ??
      (this.sampled ? this.searching(budget.steps, [...wide]) : undefined)
    );
  }

  private thread(): Thread {
    const { flow, claim, start } = this;
    return new Thread(flow, flow.enter(claim.command, flow.halt), start.slice());
  }

  private goals(store: Store): { found: Store[number]; wanted: bigint }[] {
    return this.claim.gives.map(({ location, value }) => {
      const slot = this.flow.slotOf(location.kind === 'location' ? location.name : '');
      return { found: store[slot] ?? 0n, wanted: value };
    });
  }

  private gives(store: Store): boolean {
    const domain = required(this.flow.domain, 'a domain');
    const goals = this.goals(store);
    return (
      goals.every(({ found, wanted }) => typeof found !== 'bigint' || found === wanted) &&
      goals.every(({ found, wanted }) => {
        if (typeof found === 'bigint') return true;
        const test = domain.apply('=', found, wanted);
        return typeof test === 'bigint' ? test !== 0n : domain.decide(test);
      })
    );
  }

  /** Takes the first way at the first `turn` choices, and the second way from then on. */
  private play(turn: number, fuel: number, untilChoice = false): Played {
    const thread = this.thread();
    let choices = 0;
    try {
      for (;;) {
        const stop = thread.advance(Math.min(fuel, this.budget.steps));
        if (stop === 'undecided') thread.merge();
        else if (stop !== 'choice') return { thread, choices, ended: stop === 'halt' };
        else if (untilChoice) return { thread, choices: 1, ended: false };
        else thread.choose(choices++ < turn ? 0n : 1n);
      }
    } catch (error) {
      if (untilChoice || !(error instanceof NumberTooLarge || error instanceof Exhausted))
        throw error;
      return { thread, choices, ended: false };
    } finally {
      this.budget.steps -= thread.steps;
    }
  }

  private accepted({ thread, choices, ended }: Played, turn: number): Witness | undefined {
    if (!ended || !this.gives(thread.store)) return undefined;
    const times = Math.min(turn, choices);
    const streaks = [
      { choice: 0n, times },
      { choice: 1n, times: choices - times },
    ];
    return witnessOf(streaks, thread.steps);
  }

  /** Tries executions that change their way once, and finds the moment for that by bisection. */
  private switching(fuel: number): Witness | undefined {
    const left = this.play(Infinity, fuel);
    const onlyLeft = this.accepted(left, Infinity);
    if (onlyLeft) return onlyLeft;
    const right = this.play(0, fuel);
    let witness = this.accepted(right, 0);
    const above = ({ thread }: Played): boolean[] =>
      this.goals(thread.store).map(
        ({ found, wanted }) => typeof found === 'bigint' && found > wanted,
      );
    const [last, first] = [above(left), above(right)];
    const goal = first.findIndex((side, index) => side !== last[index]);
    for (let [low, high] = [0, left.choices]; !witness && goal >= 0 && high - low > 1;) {
      const turn = Math.floor((low + high) / 2);
      const played = this.play(turn, fuel);
      witness = this.accepted(played, turn);
      if (above(played)[goal] === first[goal]) low = turn;
      else high = turn;
    }
    return witness;
  }

  private searching(fuel: number, samples: bigint[]): Witness | undefined {
    const { accepted, sampled, work } = search(this.thread(), {
      fuel: Math.min(fuel, this.budget.steps),
      samples: () => samples,
      accept: (store) => this.gives(store),
    });
    this.budget.steps -= work;
    this.sampled ||= sampled;
    const streaks = choicesOf(accepted?.trail).map((choice) => ({ choice, times: 1 }));
    return accepted && witnessOf(streaks, accepted.steps);
  }
}

interface Played {
  thread: Thread;
  choices: number;
  ended: boolean;
}

export function executionFinder(claim: Run, language: Language): Finder<Witness> {
  return (flow, start, budget) => new Attempt(claim, language, flow, start, budget).find();
}
