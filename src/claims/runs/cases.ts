import type { Store } from '../../interpret/expression.js';
import { Exhausted, Flow, locationsFor } from '../../interpret/flow.js';
import { NumberTooLarge } from '../../interpret/values.js';
import { attempt, EFFORT, factOf } from '../../solve/index.js';
import { findModel } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import { truth } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Run } from '../../syntax/source.js';
import type { Location } from '../../syntax/term.js';
import { valuesOf } from '../meaning.js';
import {
  formulaOfFact,
  locationsIn,
  opened,
  symbolicDomain,
  Undecided,
  UNKNOWN,
  Unwieldy,
} from './symbolic.js';
import type { Decided, Open } from './symbolic.js';

/** A split of the start states, with a witness for each case that can arise. */
export type Cases<W> =
  | { kind: 'witness'; witness: W }
  /** Testing found no such state. Unless that is `proved`, there may be one. */
  | { kind: 'impossible'; proved: boolean }
  | { kind: 'split'; test: Open; yes: Cases<W>; no: Cases<W> };

/** A search takes the steps that it uses off this. */
export interface Budget {
  steps: number;
}

/** One case of the start state: a symbolic store, and the facts with which `flow` computes. */
export interface Setting {
  flow: Flow;
  start: Store;
  facts: Decided[];
  budget: Budget;
}

export type Finder<W> = (setting: Setting) => W | undefined;

export interface Certificate<W> {
  locations: Location[];
  start: Store;
  cases: Cases<W>;
}

const MAX_SPLITS = 64;
const UNLIKELY_STEPS = 20_000;

/** The result of a search, unless its numbers, formulas or phrases outgrow their limits. */
export function unlessGivenUp<T>(
  search: () => T,
  others: (abstract new (...args: never) => Error)[] = [],
): T | undefined {
  try {
    return search();
  } catch (error) {
    const reasons = [NumberTooLarge, Unwieldy, Exhausted, ...others];
    if (reasons.some((kind) => error instanceof kind)) return undefined;
    throw error;
  }
}

export function settingOf(
  language: Language,
  locations: string[],
  start: Store,
  budget: Budget,
  facts: Decided[] = [],
): Setting {
  const flow = new Flow(language, locations, 'rules', symbolicDomain(language, facts));
  return { flow, start, facts, budget };
}

/** Searches for the certificate of a run claim that has no parameters. */
export class Certifier<W> {
  /** Start states for which no witness was found. A counterexample is likely to be among them. */
  readonly suspects: Model[] = [];
  readonly open: string[];
  /** Why the latest attempt was given up, if a number grew too large. */
  overflow: NumberTooLarge | undefined;
  private readonly names: string[];
  private readonly given: Map<string, bigint>;

  constructor(
    private readonly claim: Run,
    private readonly language: Language,
    private readonly find: Finder<W>,
  ) {
    this.given = valuesOf(claim.start);
    this.names = locationsFor(language, claim.command, valuesOf(claim.gives).keys());
    this.open = claim.fromZero ? [] : this.names.filter((name) => !this.given.has(name));
  }

  /** Follows the values of some open locations by formulas, and knows nothing of the others. */
  attempt(followed: string[], budget: Budget): Certificate<W> | undefined {
    const { claim, names, given } = this;
    const { at } = claim.command;
    const tracked = new Set(followed);
    const locations = names.map((name): Location => ({ kind: 'location', name, at }));
    const start = locations.map((location, slot) => {
      const known = given.get(location.name) ?? (claim.fromZero ? 0n : undefined);
      return known ?? (tracked.has(location.name) ? opened(location, slot) : UNKNOWN);
    });
    this.overflow = undefined;
    try {
      const cases = this.split(start, [], budget, { left: MAX_SPLITS });
      return cases && { locations, start, cases };
    } catch (error) {
      if (error instanceof NumberTooLarge) this.overflow = error;
      if (error instanceof NumberTooLarge || error instanceof Exhausted) return undefined;
      if (!(error instanceof Unwieldy)) throw error;
      const culprits = new Set(locationsIn(error.formula));
      const rest = followed.filter((name) => !culprits.has(name));
      return rest.length > 0 ? this.attempt(rest, budget) : undefined;
    }
  }

  private split(
    start: Store,
    facts: Decided[],
    budget: Budget,
    splits: { left: number },
  ): Cases<W> | undefined {
    const model = findModel(facts.map(formulaOfFact), this.language, 1000);
    if (!model) return this.unlikely(start, facts);
    try {
      const witness = this.find(settingOf(this.language, this.names, start, budget, facts));
      if (!witness && facts.length > 0) this.suspects.push(model);
      return witness && { kind: 'witness', witness };
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      const { test } = error;
      if (splits.left-- === 0) throw new Unwieldy(test);
      const side = (holds: boolean): Cases<W> | undefined =>
        this.split(start, [...facts, { test, holds }], budget, splits);
      const no = side(false);
      const yes = no && side(true);
      return yes && no && { kind: 'split', test, yes, no };
    }
  }

  /** A case that testing did not meet may be rare and not impossible, so a witness is safer. */
  private unlikely(start: Store, facts: Decided[]): Cases<W> {
    const setting = settingOf(this.language, this.names, start, { steps: UNLIKELY_STEPS }, facts);
    const witness = unlessGivenUp(() => this.find(setting), [Undecided]);
    if (witness) return { kind: 'witness', witness };
    const known = facts.map((fact) => factOf(formulaOfFact(fact)));
    return {
      kind: 'impossible',
      proved: 'proof' in attempt(known, truth(false), this.language, EFFORT.quick),
    };
  }
}

export function witnessesOf<W>(cases: Cases<W>): W[] {
  if (cases.kind === 'split') return [...witnessesOf(cases.yes), ...witnessesOf(cases.no)];
  return cases.kind === 'witness' ? [cases.witness] : [];
}

/** Whether some case has no witness, and is not known to be impossible either. */
export function hasGap(cases: Cases<unknown>): boolean {
  if (cases.kind === 'split') return hasGap(cases.yes) || hasGap(cases.no);
  return cases.kind === 'impossible' && !cases.proved;
}
