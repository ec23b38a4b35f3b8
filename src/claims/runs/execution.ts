import { slotOfLocation } from '../../interpret/expression.js';
import type { Store } from '../../interpret/expression.js';
import { Exhausted } from '../../interpret/flow.js';
import { choicesOf, samplesFor, search } from '../../interpret/search.js';
import { Thread } from '../../interpret/thread.js';
import { NumberTooLarge, sameDatum } from '../../interpret/values.js';
import type { Datum } from '../../interpret/values.js';
import { clausesOf } from '../../model/clause.js';
import { required } from '../../syntax/diagnostic.js';
import type { Language } from '../../syntax/language.js';
import type { Run } from '../../syntax/source.js';
import { endsAsClaimed, numeralOf } from '../meaning.js';
import { unlessGivenUp } from './cases.js';
import type { Finder, Setting } from './cases.js';
import { solvedChoices } from './solving.js';

/** A choice, and how often in a row it is made. Once a list of them runs out, the choice is 0. */
export interface Streak {
  choice: Datum;
  times: number;
}

/** An execution that ends as a claim says. */
export interface Witness {
  streaks: Streak[];
  steps: number;
  store: Store;
}

interface Played {
  thread: Thread;
  choices: number;
  ended: boolean;
}

const MAX_STREAKS = 5000;
const SHORT = 200_000;
/** How far from 0 a chosen value is looked for, if none of the likely ones will do. */
const REACH = 200;

function witnessOf(
  made: Streak[],
  { steps, store }: Omit<Witness, 'streaks'>,
): Witness | undefined {
  const streaks: Streak[] = [];
  for (const { choice, times } of made) {
    const last = streaks.at(-1);
    if (last && sameDatum(last.choice, choice)) last.times += times;
    else if (times > 0) streaks.push({ choice, times });
  }
  if (streaks.at(-1)?.choice === 0n) streaks.pop();
  return streaks.length > MAX_STREAKS ? undefined : { streaks, steps, store };
}

function singly(choices: Datum[]): Streak[] {
  return choices.map((choice) => ({ choice, times: 1 }));
}

/** Takes the first way at the first `turn` choices, and the second way from then on. */
function switchingAt(turn: number): (index: number) => Datum {
  return (index) => (index < turn ? 0n : 1n);
}

export function choosesValues({ commands }: Language): boolean {
  return commands.flatMap(clausesOf).some(({ chosen }) => chosen.length > 0);
}

class Attempt {
  private sampled = false;

  constructor(
    private readonly claim: Run,
    private readonly language: Language,
    private readonly setting: Setting,
  ) {}

  find(): Witness | undefined {
    const { claim, language } = this;
    const { budget } = this.setting;
    const first = this.play(undefined, budget.steps);
    if (first.choices === 0) return this.accepted(first, Infinity);
    const hints = [...claim.gives, ...claim.start].map(numeralOf);
    const likely = samplesFor(language, claim.command, hints);
    const near = Array.from({ length: 2 * REACH + 1 }, (_, index) => BigInt(index - REACH));
    const wide = new Set([...likely, ...near.filter((n) => n >= 0n || language.values === 'int')]);
    return (
      (choosesValues(language) ? this.solving(budget.steps / 3) : undefined) ??
      this.switching(SHORT) ??
      this.searching(SHORT, likely) ??
      this.switching(budget.steps / 4) ??
      this.searching(budget.steps / 2, likely) ??
      (this.sampled ? this.searching(budget.steps, [...wide]) : undefined)
    );
  }

  private thread(): Thread {
    const { flow, start } = this.setting;
    return new Thread(flow, flow.enter(this.claim.command, flow.halt), start.slice());
  }

  private goals(store: Store): { found: Datum; wanted: bigint }[] {
    return this.claim.gives.map((binding) => ({
      found: store[slotOfLocation(this.setting.flow, binding.location)] ?? 0n,
      wanted: numeralOf(binding),
    }));
  }

  private gives(store: Store): boolean {
    const domain = required(this.setting.flow.domain, 'a domain');
    const goals = this.goals(store);
    return (
      endsAsClaimed(this.claim, this.setting.flow.outcomeIn(store)) &&
      goals.every(({ found, wanted }) => typeof found !== 'bigint' || found === wanted) &&
      goals.every(({ found, wanted }) => {
        if (typeof found === 'bigint') return true;
        const test = domain.apply('=', found, wanted);
        return typeof test === 'bigint' ? test !== 0n : domain.decide(test);
      })
    );
  }

  /** Follows one execution. Without `choose`, it stops at the first choice. */
  private play(choose: ((index: number) => Datum) | undefined, fuel: number): Played {
    const thread = this.thread();
    let choices = 0;
    try {
      for (;;) {
        const stop = thread.advance(Math.min(fuel, this.setting.budget.steps));
        if (stop === 'undecided') thread.merge();
        else if (stop !== 'choice') return { thread, choices, ended: stop === 'halt' };
        else if (!choose) return { thread, choices: 1, ended: false };
        else thread.choose(choose(choices++));
      }
    } catch (error) {
      if (!choose || !(error instanceof NumberTooLarge || error instanceof Exhausted)) throw error;
      return { thread, choices, ended: false };
    } finally {
      this.setting.budget.steps -= thread.steps;
    }
  }

  private accepted({ thread, choices, ended }: Played, turn: number): Witness | undefined {
    if (!ended || !this.gives(thread.store)) return undefined;
    const times = Math.min(turn, choices);
    const streaks = [
      { choice: 0n, times },
      { choice: 1n, times: choices - times },
    ];
    return witnessOf(streaks, thread);
  }

  private solving(fuel: number): Witness | undefined {
    const { claim, language, setting } = this;
    const share = { steps: fuel };
    const choices = unlessGivenUp(() =>
      solvedChoices(claim, language, { ...setting, budget: share }),
    );
    setting.budget.steps -= fuel - share.steps;
    if (!choices) return undefined;
    const { thread, ended } = this.play((index) => choices[index] ?? 0n, fuel);
    return ended && this.gives(thread.store) ? witnessOf(singly(choices), thread) : undefined;
  }

  /** Tries executions that change their way once, and finds the moment for that by bisection. */
  private switching(fuel: number): Witness | undefined {
    const left = this.play(switchingAt(Infinity), fuel);
    const onlyLeft = this.accepted(left, Infinity);
    if (onlyLeft) return onlyLeft;
    const right = this.play(switchingAt(0), fuel);
    let witness = this.accepted(right, 0);
    const above = ({ thread }: Played): boolean[] =>
      this.goals(thread.store).map(
        ({ found, wanted }) => typeof found === 'bigint' && found > wanted,
      );
    const [last, first] = [above(left), above(right)];
    const goal = first.findIndex((side, index) => side !== last[index]);
    for (let [low, high] = [0, left.choices]; !witness && goal >= 0 && high - low > 1;) {
      const turn = Math.floor((low + high) / 2);
      const played = this.play(switchingAt(turn), fuel);
      witness = this.accepted(played, turn);
      if (above(played)[goal] === first[goal]) low = turn;
      else high = turn;
    }
    return witness;
  }

  private searching(fuel: number, samples: bigint[]): Witness | undefined {
    const { accepted, sampled, work } = search(this.thread(), {
      fuel: Math.min(fuel, this.setting.budget.steps),
      samples: () => samples,
      accept: (store) => this.gives(store),
    });
    this.setting.budget.steps -= work;
    this.sampled ||= sampled;
    return accepted && witnessOf(singly(choicesOf(accepted.trail)), accepted);
  }
}

export function executionFinder(claim: Run, language: Language): Finder<Witness> {
  return (setting) => new Attempt(claim, language, setting).find();
}
