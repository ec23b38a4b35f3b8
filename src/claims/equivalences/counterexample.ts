import { evaluate, execute, NumberTooLarge } from '../../interpret/index.js';
import type { Execution } from '../../interpret/index.js';
import { piecesOf } from '../../model/occurrences.js';
import { printTerm } from '../../model/print.js';
import { inTerm } from '../../model/substitute.js';
import type { Model } from '../../solve/models.js';
import { Random } from '../../solve/random.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { locationsOf, sortOf } from '../../syntax/term.js';
import type { Meta, Term } from '../../syntax/term.js';
import { INITIAL } from '../claim.js';
import { neverEnds } from '../conditions/endless.js';
import { Sampler } from '../counterexamples/samples.js';

type Store = Map<string, bigint>;

/** Values for the parameters, and a state to start in. */
interface Trial {
  terms: Map<string, Term>;
  start: Store;
}

const FUEL = 2000;
const PATIENT_FUEL = 2_000_000;

/** How many more runs may be pursued when they outlast their fuel. */
interface Patience {
  left: number;
}

function describe(store: Store): string {
  const bindings = [...store.keys()].sort().map((name) => `${name} = ${store.get(name)}`);
  return bindings.join(', ') || 'the zero state';
}

function outcomeOf({ states, diverges }: Execution): string {
  if (states.length === 0) return diverges ? 'never ends' : 'is blocked';
  const shown = states.slice(0, 3).map(describe).join(' or in ');
  return `ends in ${shown}${states.length > 3 ? `, or in ${states.length - 3} other states` : ''}`;
}

/** An ending of one execution that the other certainly does not have. */
function extraEnding(one: Execution, other: Execution): Store | undefined {
  const reached = new Set(other.states.map(describe));
  return other.exhaustive ? one.states.find((state) => !reached.has(describe(state))) : undefined;
}

/** Settles an execution that has not ended, where the other side has: by proof, or with more fuel. */
function pursue(command: Term, start: Store, language: Language): Execution {
  return neverEnds(command, start, language)
    ? { outcome: 'out-of-fuel', states: [], exhaustive: true, diverges: true }
    : execute(language, command, start, { fuel: PATIENT_FUEL });
}

function outcomes(
  left: Term,
  right: Term,
  start: Store,
  language: Language,
  patience: Patience,
): string | undefined {
  if (sortOf(left) !== 'com') {
    const [one, other] = [evaluate(language, left, start), evaluate(language, right, start)];
    return one === other ? undefined : `the left side is ${one} and the right side is ${other}`;
  }
  let one = execute(language, left, start, { fuel: FUEL });
  let other = execute(language, right, start, { fuel: FUEL });
  const lags = (own: Execution, theirs: Execution): boolean =>
    !own.exhaustive && own.states.length === 0 && theirs.states.length > 0 && patience.left-- > 0;
  if (lags(one, other)) one = pursue(left, start, language);
  else if (lags(other, one)) other = pursue(right, start, language);
  const tell = (
    side: string,
    own: Execution,
    rest: string,
    theirs: Execution,
  ): string | undefined => {
    const extra = extraEnding(own, theirs);
    const ends = own.states.length === 1 && own.exhaustive ? 'ends' : 'can end';
    return (
      extra &&
      `the ${side} side ${ends} in ${describe(extra)}, but the ${rest} side ${outcomeOf(theirs)}`
    );
  };
  return tell('left', one, 'right', other) ?? tell('right', other, 'left', one);
}

function verdictOf(
  left: Term,
  right: Term,
  { terms, start }: Trial,
  language: Language,
  patience: Patience,
): string | undefined {
  const [one, other] = [inTerm(left, { terms }), inTerm(right, { terms })];
  // Both sides must list the same locations for their states to be compared.
  const names = [...new Set([...locationsOf(one), ...locationsOf(other)])];
  const store = new Map(names.map((name) => [name, start.get(name) ?? 0n]));
  let difference: string | undefined;
  try {
    difference = outcomes(one, other, store, language, patience);
  } catch (error) {
    if (!(error instanceof NumberTooLarge)) throw error;
  }
  const given = [...terms].map(
    ([name, term]) =>
      `${name} = ${term.kind === 'apply' && term.args.length > 1 ? `(${printTerm(term)})` : printTerm(term)}`,
  );
  return (
    difference &&
    `${given.length > 0 ? `with ${given.join(', ')}, ` : ''}from ${describe(store)}: ${difference}`
  );
}

class Trials {
  private readonly random = new Random();
  private readonly parameters: Meta[];
  private readonly locations: string[];
  private readonly sampler: Sampler;

  constructor(
    left: Term,
    right: Term,
    private readonly language: Language,
  ) {
    const pieces = [...piecesOf(left, right)];
    const metas = pieces.filter((piece) => piece.kind === 'meta');
    this.parameters = [...new Map(metas.map((meta) => [meta.name, meta])).values()];
    const spare = ['x', 'y', 'z', 'u', 'v'].slice(
      0,
      this.parameters.length > 0 ? this.parameters.length + 1 : 0,
    );
    this.locations = [...new Set([...locationsOf(left), ...locationsOf(right), ...spare])];
    const constants = pieces.flatMap((piece) => (piece.kind === 'integer' ? [piece.value] : []));
    this.sampler = new Sampler(language, this.random, this.locations, constants);
  }

  /** The first trials are the simplest, so that a counterexample is easy to read. */
  at(index: number): Trial {
    const depth = index < 60 ? 0 : this.random.below(3);
    const value = (): bigint => (index % 8 === 0 ? 0n : this.sampler.number());
    return {
      terms: new Map(
        this.parameters.map(({ name, sort }) => [name, this.sampler.phrase(sort, depth)]),
      ),
      start: new Map(this.locations.map((name) => [name, value()])),
    };
  }

  /** A trial that agrees with a model in the start state. */
  near(model: Model): Trial {
    const { at } = this.language;
    const trial = this.at(1);
    const read = (location: Term): bigint =>
      model.valueOf({ kind: 'lookup', location, state: INITIAL }) as bigint;
    for (const name of this.locations) trial.start.set(name, read({ kind: 'location', name, at }));
    for (const meta of this.parameters) {
      const wanted: Formula = { kind: 'evaluate', term: meta, state: INITIAL };
      let term: Term | undefined;
      if (meta.sort === 'loc') {
        const name = model.locationOf(meta).replace(/\?$/, "'");
        term = { kind: 'location', name, at };
        trial.start.set(name, read(meta));
      } else if (meta.sort === 'aexp') term = this.sampler.numeral(model.valueOf(wanted) as bigint);
      else if (meta.sort === 'bexp') {
        const conditions = Array.from({ length: 20 }, () => this.sampler.phrase('bexp', 0));
        term = conditions.find(
          (test) => evaluate(this.language, test, trial.start) === model.valueOf(wanted),
        );
      }
      if (term) trial.terms.set(meta.name, term);
    }
    return trial;
  }
}

/**
 * Looks for parameters and a start state on which two phrases certainly differ, at random and near
 * the given models, and says what it found.
 */
export function refute(
  left: Term,
  right: Term,
  language: Language,
  { tries, models = [], pursuits = 0 }: { tries: number; models?: Model[]; pursuits?: number },
): string | undefined {
  const trials = new Trials(left, right, language);
  const patience = { left: pursuits };
  for (let index = 0; index < tries; index++) {
    const model = models[index % Math.max(models.length, 1)];
    const verdict = verdictOf(
      left,
      right,
      model ? trials.near(model) : trials.at(index),
      language,
      patience,
    );
    if (verdict) return verdict;
  }
  return undefined;
}
