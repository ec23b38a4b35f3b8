// The search for counterexamples. It chooses phrases for the parameters and a start state, and each
// kind of claim says what is wrong with such a choice.
import { keyOfStore } from '../../interpret/thread.js';
import { NumberTooLarge } from '../../interpret/values.js';
import type { Value } from '../../model/arithmetic.js';
import { inClaim, piecesOfClaim } from '../../model/claims.js';
import { parameter } from '../../model/functions.js';
import { locationNamesIn, numeralsIn, piecesOf, same } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { printTerm } from '../../model/print.js';
import { programsOf } from '../../model/programs.js';
import { inTerm } from '../../model/substitute.js';
import type { Substitution } from '../../model/substitute.js';
import { modelsOf } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import { Random } from '../../solve/random.js';
import { CURRENT, integer } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Quantity } from '../../syntax/source.js';
import type { Meta, Term } from '../../syntax/term.js';
import type { Counterexample, Fault, Head, Verdict } from '../claim.js';
import { Symbolic } from '../conditions/symbolic.js';
import { INITIAL } from '../meaning.js';
import { Sampler } from './samples.js';
import { describeState } from './states.js';

export type Start = Map<string, bigint>;

export interface Conjecture {
  /** What it is about. Its parameters, locations and constants are found in these. */
  pieces: Piece[];
  /** It has no start state, unless it reads one. */
  stateless?: boolean;
  /** The claim with something in place of each parameter. */
  instance(by: Substitution): Instance;
}

export interface Instance {
  /** Those that a run can touch or that the claim speaks of. */
  locations: string[];
  /** What the claim says that a location holds at the start. */
  given?(location: string): bigint | undefined;
  /** What it says of the start state, `INITIAL`, besides. */
  assumed?: Formula;
  /** What goes wrong from a start state, if the claim is false there for certain. */
  fault(start: Start): Fault | undefined;
}

export interface Effort {
  /** How many choices to make at random. The first is the zero state. */
  tries: number;
  /** Where a proof got stuck. A counterexample that chance would miss is likely to be near. */
  suspects?: Model[];
  /** It has the hypotheses that a counterexample must meet. */
  head?: Head;
  /** Ends the search before its tries are used up. */
  spent?(): boolean;
}

/** The first trials have the simplest phrases, so that a counterexample is easy to read. */
const SIMPLE_TRIALS = 60;
const PHRASES_PER_SUSPECT = 5;
const STARTS_PER_INSTANCE = 15;
const SHRINKS = 60;
const SAMPLED = {
  aexp: 'aexp',
  bexp: 'bexp',
  com: 'com',
  loc: 'loc',
  proc: 'proc',
  value: 'num',
  assertion: 'bexp',
} as const;
const SPARE_LOCATIONS = ['x', 'y', 'z', 'u', 'v'];

/** A claim with hypotheses gets this many more tries, since most choices do not meet them. */
const FOR_HYPOTHESES = 6;
const MOST_REJECTED = 300;

/** What stands for each parameter. That of an assertion is a condition. */
type Choice = Map<Quantity, Term>;

function describeChoice(choice: Choice): string {
  const describe = ([{ name }, term]: [Quantity, Term]): string => {
    const text = printTerm(term);
    return `${name} = ${term.kind === 'apply' && term.args.length > 1 ? `(${text})` : text}`;
  };
  return [...choice].map(describe).join(', ');
}

function substitutionOf(choice: Choice): Substitution {
  const by = {
    terms: new Map<string, Term>(),
    values: new Map<string, Formula>(),
    assertions: new Map<string, Formula>(),
  };
  for (const [{ name, sort }, term] of choice) {
    if (term.kind === 'number') by.values.set(name, term.value);
    else if (sort !== 'assertion') by.terms.set(name, term);
    else
      by.assertions.set(name, new Symbolic().value({ kind: 'evaluate', term, state: CURRENT }, {}));
  }
  return by;
}

class Search {
  private readonly random = new Random();
  private readonly parameters: Quantity[];
  private readonly sampler: Sampler;
  /** The instance of a claim that has no parameters. */
  private only?: Instance;

  constructor(
    private readonly conjecture: Conjecture,
    private readonly language: Language,
    private readonly head?: Head,
  ) {
    const roots = [...conjecture.pieces, ...(head?.givens.flatMap(piecesOfClaim) ?? [])];
    const pieces = roots.flatMap(piecesThroughPrograms);
    const mentioned = pieces.flatMap((piece): Quantity[] => {
      if (piece.kind === 'meta') return [piece];
      const sort = piece.kind === 'holds' ? 'assertion' : piece.kind === 'variable' && 'value';
      return sort && 'name' in piece
        ? [{ kind: 'meta', name: piece.name, sort, at: language.at }]
        : [];
    });
    this.parameters = [...new Map(mentioned.map((one) => [one.name, one])).values()];

    const phrases = this.parameters.filter(({ sort }) => sort !== 'value');
    const spare = SPARE_LOCATIONS.slice(0, head?.givens[0] ? 2 : phrases.length + 1);
    const constants = numeralsIn(pieces);
    const locations = [...new Set([...locationNamesIn(pieces), ...spare])];
    this.sampler = new Sampler(language, this.random, locations, [...new Set(constants)]);
  }

  find({ tries, suspects = [], spent }: Effort): Counterexample | undefined {
    const tried = new Set<string>();
    const rejected = new Set<string>();
    const givens = this.head?.givens ?? [];
    for (const [choice, instance, start] of this.trials(
      tries * (givens[0] ? FOR_HYPOTHESES : 1),
      suspects,
    )) {
      if (spent?.() || rejected.size > MOST_REJECTED) break;
      const phrases = describeChoice(choice);
      const key = `${phrases} ${keyOfStore([...start.values()])}`;
      const fault = !tried.has(key) && !rejected.has(phrases) && faultOf(instance, start);
      tried.add(key);
      if (!fault) continue;
      if (this.admits(choice)) return this.shrunk(choice, start, fault);
      rejected.add(phrases);
    }
    return undefined;
  }

  private admits(choice: Choice): boolean {
    const { head } = this;
    return (
      head?.givens.every((given) => head.isProved(inClaim(given, substitutionOf(choice)))) ?? true
    );
  }

  /** The counterexample with phrases as small as will do. */
  private shrunk(
    choice: Choice,
    start: Start,
    fault: Fault,
    tries = { left: SHRINKS },
  ): Counterexample {
    for (const [parameter, term] of choice) {
      for (const simpler of this.sampler.simpler(term)) {
        if (tries.left-- <= 0) break;
        const next = new Map(choice).set(parameter, simpler);
        const instance = this.instance(next);
        const from = startFor(instance, (name) => start.get(name) ?? 0n);
        const found = faultOf(instance, from);
        if (found && this.admits(next)) return this.shrunk(next, from, found, tries);
      }
    }
    const [phrases, by] = [describeChoice(choice), substitutionOf(choice)];
    const from = describeState(start) || (this.conjecture.stateless ? '' : 'any state');
    const setting = [phrases && `with ${phrases}`, from && `from ${from}`]
      .filter(Boolean)
      .join(', ');
    return {
      ...fault,
      by,
      start,
      message: `counterexample: ${setting && `${setting}: `}${fault.message}`,
    };
  }

  private *trials(tries: number, suspects: Model[]): Generator<[Choice, Instance, Start]> {
    const { parameters, sampler, language } = this;
    for (let round = 0; round < (parameters.length > 0 ? PHRASES_PER_SUSPECT : 1); round++) {
      for (const model of suspects) {
        const choice = new Map(parameters.map((one) => [one, this.near(one, model)]));
        const instance = this.instance(choice);
        yield [
          choice,
          instance,
          startFor(instance, this.reader(model, substitutionOf(choice).terms)),
        ];
      }
    }
    for (let index = 0; index < tries; index++) {
      const depth = index < Math.min(SIMPLE_TRIALS, tries / 3) ? 0 : this.random.below(3);
      const choice = new Map(
        parameters.map((one) => [
          one,
          sampler.phrase(SAMPLED[one.sort], one.sort === 'assertion' ? 0 : depth),
        ]),
      );
      if (index % 4 > 0) this.equate(choice);
      const instance = this.instance(choice);
      if (!instance.assumed) {
        yield [
          choice,
          instance,
          startFor(instance, () => (index % 8 === 0 ? 0n : sampler.number())),
        ];
        continue;
      }
      const starts = parameters.length > 0 ? STARTS_PER_INSTANCE : tries;
      for (const model of modelsOf([instance.assumed], language, starts)) {
        yield [choice, instance, startFor(instance, this.reader(model))];
      }
      if (parameters.length === 0) return;
    }
  }

  /** Meets each hypothesis that says what a parameter is equivalent to. */
  private equate(choice: Choice): void {
    for (const given of this.head?.givens ?? []) {
      if (given.kind !== 'equivalence') continue;
      const [own, other] =
        given.right.kind === 'meta' ? [given.right, given.left] : [given.left, given.right];
      const parameter = this.parameters.find((one) => same(one as Meta, own));
      if (parameter) choice.set(parameter, inTerm(other, substitutionOf(choice)));
    }
  }

  private instance(choice: Choice): Instance {
    if (choice.size > 0) return this.conjecture.instance(substitutionOf(choice));
    return (this.only ??= this.conjecture.instance({}));
  }

  /** What a model has in each location at the start, given which locations its parameters are. */
  private reader(model: Model, terms?: ReadonlyMap<string, Term>): (name: string) => bigint {
    return (name) => {
      const location: Term = { kind: 'location', name, at: this.language.at };
      const alias = this.parameters.find((one) =>
        same(terms?.get(one.name) ?? (one as Meta), location),
      ) as Meta | undefined;
      return model.valueOf({
        kind: 'lookup',
        location: alias ?? location,
        state: INITIAL,
      }) as bigint;
    };
  }

  /** A phrase that behaves at the start as a parameter does in a model, as far as one is found. */
  private near(quantity: Quantity, model: Model): Term {
    const { sampler, language } = this;
    const { name, sort, at } = quantity;
    if (sort === 'value')
      return { kind: 'number', value: integer(model.valueOf(parameter(name)) as bigint), at };
    const meta: Meta = { ...quantity, sort: sort === 'assertion' ? 'bexp' : sort };
    if (meta.sort === 'loc') {
      return {
        kind: 'location',
        name: model.locationOf(meta).replace(/\?$/, "'"),
        at: language.at,
      };
    }
    const any = sampler.phrase(meta.sort, 0);
    if (meta.sort === 'com') return any;
    const valueOf = (term: Term): Value =>
      model.valueOf({ kind: 'evaluate', term, state: INITIAL });
    const wanted =
      sort === 'assertion' ? model.valueOf({ kind: 'holds', name, state: INITIAL }) : valueOf(meta);
    if (typeof wanted === 'bigint') return sampler.numeral(wanted) ?? any;
    const conditions = Array.from({ length: 20 }, () => sampler.phrase('bexp', 0));
    return conditions.find((test) => valueOf(test) === wanted) ?? any;
  }
}

function piecesThroughPrograms(root: Piece): Piece[] {
  const bodies = 'at' in root ? programsOf(root).map(({ body }) => body) : [];
  return [root, ...bodies].flatMap((piece) => [...piecesOf(piece)]);
}

function faultOf(instance: Instance, start: Start): Fault | undefined {
  try {
    return instance.fault(start);
  } catch (error) {
    if (error instanceof NumberTooLarge) return undefined;
    throw error;
  }
}

function startFor({ locations, given }: Instance, value: (name: string) => bigint): Start {
  return new Map(locations.map((name) => [name, given?.(name) ?? value(name)]));
}

/** The verdict on a claim for which a counterexample is found. */
export function refute(
  conjecture: Conjecture,
  language: Language,
  effort: Effort,
): Verdict | undefined {
  const counterexample = new Search(conjecture, language, effort.head).find(effort);
  return counterexample && { kind: 'refuted', message: counterexample.message, counterexample };
}
