// The search for counterexamples. It chooses phrases for the parameters and a start state, and each
// kind of claim says what is wrong with such a choice.
import { keyOfStore } from '../../interpret/thread.js';
import { NumberTooLarge } from '../../interpret/values.js';
import type { Value } from '../../model/arithmetic.js';
import { piecesOf, same } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { printTerm } from '../../model/print.js';
import { programsOf } from '../../model/programs.js';
import { modelsOf } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import { Random } from '../../solve/random.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Meta, Term } from '../../syntax/term.js';
import { INITIAL } from '../claim.js';
import type { Verdict } from '../claim.js';
import { Sampler } from './samples.js';
import { describeState } from './states.js';

export type Start = Map<string, bigint>;

export interface Conjecture {
  /** What it is about. Its parameters, locations and constants are found in these. */
  pieces: Piece[];
  /** The claim with phrases in place of its parameters. */
  instance(terms: ReadonlyMap<string, Term>): Instance;
}

export interface Instance {
  /** Those that a run can touch or that the claim speaks of. */
  locations: string[];
  /** What the claim says that a location holds at the start. */
  given?(location: string): bigint | undefined;
  /** What it says of the start state, `INITIAL`, besides. */
  assumed?: Formula;
  /** What goes wrong from a start state, if the claim is false there for certain. */
  fault(start: Start): string | undefined;
}

export interface Effort {
  /** How many choices to make at random. The first is the zero state. */
  tries: number;
  /** Where a proof got stuck. A counterexample that chance would miss is likely to be near. */
  suspects?: Model[];
  /** Ends the search before its tries are used up. */
  spent?(): boolean;
}

/** The first trials have the simplest phrases, so that a counterexample is easy to read. */
const SIMPLE_TRIALS = 60;
const PHRASES_PER_SUSPECT = 5;
const STARTS_PER_INSTANCE = 15;
const SPARE_LOCATIONS = ['x', 'y', 'z', 'u', 'v'];

function describePhrase([name, term]: [string, Term]): string {
  const text = printTerm(term);
  return `${name} = ${term.kind === 'apply' && term.args.length > 1 ? `(${text})` : text}`;
}

class Search {
  private readonly random = new Random();
  private readonly parameters: Meta[];
  private readonly sampler: Sampler;
  /** The instance of a claim that has no parameters. */
  private only?: Instance;

  constructor(
    private readonly conjecture: Conjecture,
    private readonly language: Language,
  ) {
    const pieces = conjecture.pieces.flatMap(piecesThroughPrograms);
    const metas = pieces.filter((piece) => piece.kind === 'meta');
    this.parameters = [...new Map(metas.map((meta) => [meta.name, meta])).values()];
    const named = pieces.flatMap((piece) => (piece.kind === 'location' ? piece.name : []));
    const spare = SPARE_LOCATIONS.slice(0, this.parameters.length + 1);
    const constants = pieces.flatMap((piece) => (piece.kind === 'integer' ? piece.value : []));
    const locations = [...new Set([...named, ...spare])];
    this.sampler = new Sampler(language, this.random, locations, [...new Set(constants)]);
  }

  find({ tries, suspects = [], spent }: Effort): string | undefined {
    const tried = new Set<string>();
    for (const [terms, instance, start] of this.trials(tries, suspects)) {
      if (spent?.()) break;
      const phrases = [...terms].map(describePhrase).join(', ');
      const key = `${phrases} ${keyOfStore([...start.values()])}`;
      const fault = !tried.has(key) && faultOf(instance, start);
      tried.add(key);
      if (!fault) continue;
      const from = describeState(start) || 'any state';
      return `counterexample: ${phrases && `with ${phrases}, `}from ${from}: ${fault}`;
    }
    return undefined;
  }

  private *trials(
    tries: number,
    suspects: Model[],
  ): Generator<[ReadonlyMap<string, Term>, Instance, Start]> {
    const { parameters, sampler, language } = this;
    for (let round = 0; round < (parameters.length > 0 ? PHRASES_PER_SUSPECT : 1); round++) {
      for (const model of suspects) {
        const terms = new Map(parameters.map((meta) => [meta.name, this.near(meta, model)]));
        const instance = this.instance(terms);
        yield [terms, instance, startFor(instance, this.reader(model, terms))];
      }
    }
    for (let index = 0; index < tries; index++) {
      const depth = index < Math.min(SIMPLE_TRIALS, tries / 3) ? 0 : this.random.below(3);
      const terms = new Map(
        parameters.map(({ name, sort }) => [name, sampler.phrase(sort, depth)]),
      );
      const instance = this.instance(terms);
      if (!instance.assumed) {
        yield [
          terms,
          instance,
          startFor(instance, () => (index % 8 === 0 ? 0n : sampler.number())),
        ];
        continue;
      }
      const starts = parameters.length > 0 ? STARTS_PER_INSTANCE : tries;
      for (const model of modelsOf([instance.assumed], language, starts)) {
        yield [terms, instance, startFor(instance, this.reader(model))];
      }
      if (parameters.length === 0) return;
    }
  }

  private instance(terms: ReadonlyMap<string, Term>): Instance {
    if (terms.size > 0) return this.conjecture.instance(terms);
    return (this.only ??= this.conjecture.instance(terms));
  }

  /** What a model has in each location at the start, given which locations its parameters are. */
  private reader(model: Model, terms?: ReadonlyMap<string, Term>): (name: string) => bigint {
    return (name) => {
      const location: Term = { kind: 'location', name, at: this.language.at };
      const alias = this.parameters.find((meta) => same(terms?.get(meta.name) ?? meta, location));
      return model.valueOf({
        kind: 'lookup',
        location: alias ?? location,
        state: INITIAL,
      }) as bigint;
    };
  }

  /** A phrase that behaves at the start as a parameter does in a model, as far as one is found. */
  private near(meta: Meta, model: Model): Term {
    const { sampler, language } = this;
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
    const wanted = valueOf(meta);
    if (typeof wanted === 'bigint') return sampler.numeral(wanted) ?? any;
    const conditions = Array.from({ length: 20 }, () => sampler.phrase('bexp', 0));
    return conditions.find((test) => valueOf(test) === wanted) ?? any;
  }
}

function piecesThroughPrograms(root: Piece): Piece[] {
  const bodies = 'at' in root ? programsOf(root).map(({ body }) => body) : [];
  return [root, ...bodies].flatMap((piece) => [...piecesOf(piece)]);
}

function faultOf(instance: Instance, start: Start): string | undefined {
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
  const message = new Search(conjecture, language).find(effort);
  return message === undefined ? undefined : { kind: 'refuted', message };
}
