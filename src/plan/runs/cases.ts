import type { Store } from '../../interpret/expression.js';
import { Exhausted, Flow, locationsFor } from '../../interpret/flow.js';
import { NumberTooLarge } from '../../interpret/values.js';
import { negation } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Binding, Run } from '../../syntax/source.js';
import type { Location } from '../../syntax/term.js';
import { findModel } from '../models.js';
import type { Model } from '../models.js';
import { formulaOf, locationsIn, opened, symbolicDomain } from './symbolic.js';
import { Undecided, UNKNOWN, Unwieldy } from './symbolic.js';
import type { Fact, Open } from './symbolic.js';

/** A split of the start states, with a witness for each case that can arise. */
export type Cases<W> =
  | { kind: 'witness'; witness: W }
  | { kind: 'impossible' }
  | { kind: 'split'; test: Open; yes: Cases<W>; no: Cases<W> };

/** Looks for a witness from a symbolic store. It takes the steps that it uses off `budget`. */
export type Finder<W> = (flow: Flow, start: Store, budget: Budget) => W | undefined;

export interface Budget {
  steps: number;
}

export interface Certificate<W> {
  locations: Location[];
  start: Store;
  cases: Cases<W>;
}

const MAX_SPLITS = 40;

export function valuesOf(bindings: Binding[]): Map<string, bigint> {
  return new Map(
    bindings.flatMap(({ location, value }) =>
      location.kind === 'location' ? [[location.name, value] as const] : [],
    ),
  );
}

/** Searches for the certificate of a run claim that has no parameters. */
export class Certifier<W> {
  /** Start states for which no witness was found. A counterexample is likely to be among them. */
  readonly suspects: Model[] = [];
  readonly open: string[];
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
    try {
      const cases = this.split(start, [], budget, { left: MAX_SPLITS });
      return cases && { locations, start, cases };
    } catch (error) {
      if (error instanceof NumberTooLarge || error instanceof Exhausted) return undefined;
      if (!(error instanceof Unwieldy)) throw error;
      const culprits = new Set(locationsIn(error.formula));
      const rest = followed.filter((name) => !culprits.has(name));
      return rest.length > 0 ? this.attempt(rest, budget) : undefined;
    }
  }

  private split(
    start: Store,
    facts: Fact[],
    budget: Budget,
    splits: { left: number },
  ): Cases<W> | undefined {
    const { language, names } = this;
    const formulas = facts.map(({ test, holds }) =>
      holds ? formulaOf(test, true) : negation(formulaOf(test, true)),
    );
    const model = facts.length > 0 ? findModel(formulas, language, 1000) : undefined;
    if (facts.length > 0 && !model) return { kind: 'impossible' };
    try {
      const flow = new Flow(language, names, 'rules', symbolicDomain(language, facts));
      const witness = this.find(flow, start, budget);
      if (!witness && model) this.suspects.push(model);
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
}

export function witnessesOf<W>(cases: Cases<W>): W[] {
  if (cases.kind === 'split') return [...witnessesOf(cases.yes), ...witnessesOf(cases.no)];
  return cases.kind === 'witness' ? [cases.witness] : [];
}
