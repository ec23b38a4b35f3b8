// Turns a counterexample into a proof that the claim is false. What it says of single runs is proved
// by the planners of claims, as lemmas.
import { locationsFor } from '../../interpret/flow.js';
import { executeWithinLimits } from '../../interpret/index.js';
import { inClaim, piecesOfClaim } from '../../model/claims.js';
import { callsIn, isDecidable } from '../../model/functions.js';
import { piecesOf, same } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { printTerm } from '../../model/print.js';
import { about } from '../../model/substitute.js';
import type { Substitution } from '../../model/substitute.js';
import { steppedIn } from '../../model/transitions.js';
import { Random } from '../../solve/random.js';
import { integer, OK, operation, truth, typeOf } from '../../syntax/formula.js';
import type { Formula, Outcome } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type {
  Binding,
  Claim,
  Equivalence,
  Quantity,
  Run,
  Theorem,
  Triple,
} from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import { finishingView } from '../../theories/AlwaysFinishes.js';
import { languageView } from '../../view/language.js';
import { isSure } from '../claim.js';
import type { Counterexample, PlannedTheorem, ProofPlan } from '../claim.js';
import { Sampler } from '../counterexamples/samples.js';
import { closedIn, locationsRead } from '../counterexamples/truth.js';
import { endlessFrom } from '../interleavings/index.js';
import {
  bindingsOf,
  divergenceOf,
  excluding,
  INITIAL,
  numeralOf,
  postconditionOf,
  runOf,
  startOf,
  valuesOf,
} from '../meaning.js';
import { computed } from '../runs/counterexample.js';
import { statementView } from '../statement.js';
import { plainly } from './instances.js';

type Prove = (claim: Claim, name: string) => PlannedTheorem | undefined;

/** A part of the proof was not found. */
class Unproved extends Error {}

const FUEL = 2_000_000;

function argumentOf({ name, sort }: Quantity, by: Substitution, language: Language): object {
  if (sort === 'value') return { number: by.values?.get(name) ?? integer(0n) };
  if (sort === 'assertion')
    return { assertion: about(INITIAL, by.assertions?.get(name) ?? truth(true)) };
  return {
    term: by.terms?.get(name) ?? new Sampler(language, new Random(), ['x'], []).phrase(sort, 0),
  };
}

class Certifier {
  readonly parts: PlannedTheorem[] = [];
  readonly imports = ['FirstOrder'];
  /** The suffixes of the lemmas about assertions that cannot be computed. */
  readonly facts = { starts: false, fails: false };
  start: Binding[];

  constructor(
    private readonly found: Counterexample,
    private readonly prove: Prove,
    private readonly language: Language,
  ) {
    this.start = bindingsOf(
      [...found.start].filter(([, value]) => value !== 0n),
      language.at,
    );
  }

  tries(claim: Claim, name: string): PlannedTheorem | undefined {
    const part = this.prove(claim, name);
    if (!isSure(part)) return undefined;
    this.parts.push(part);
    return part;
  }

  needs(claim: Claim, name: string): object {
    if (!this.tries(claim, name)) throw new Unproved();
    return statementView(claim, this.language);
  }

  view(claim: Claim): object {
    switch (claim.kind) {
      case 'assertion':
        this.fact('fails', this.found.start, operation('not', claim.formula));
        return { scheme: 'assertion' };
      case 'equivalence':
        return this.equivalence(claim);
      case 'triple':
        return this.triple(claim);
      case 'run': {
        if (claim.outcome !== 'diverges') return { scheme: 'run', misses: this.misses(claim) };
        const ending = (signal?: Outcome): boolean =>
          !!this.tries(runOf(claim.command, claim.start, [], signal), 'ends');
        if (![undefined, ...this.language.outcomes.slice(1)].some(ending)) throw new Unproved();
        return { scheme: 'ends' };
      }
    }
  }

  private fact(
    name: 'starts' | 'fails',
    state: ReadonlyMap<string, bigint>,
    formula: Formula,
  ): void {
    if (isDecidable(formula)) return;
    this.needs(
      { kind: 'assertion', formula: closedIn(state, formula, this.language), at: this.language.at },
      name,
    );
    this.facts[name] = true;
  }

  private triple(claim: Triple): object {
    const { start, end } = this.found;
    const { command } = claim;
    this.fact('starts', start, claim.pre.formula);
    if (!end && steppedIn(command)) {
      const round = endlessFrom(
        command,
        startOf({ fromZero: true, start: this.start }),
        this.language,
      );
      if (!round) throw new Unproved();
      this.imports.push('AllInterleavings');
      return { ...round, scheme: 'round' };
    }
    if (!end) {
      const finishing = finishingView(command, this.language);
      if (!finishing) throw new Unproved();
      this.imports.push('AlwaysFinishes');
      this.needs(divergenceOf(command, this.start), 'diverges');
      return { ...finishing, scheme: 'endless' };
    }
    const post = postconditionOf(claim, end.outcome)?.formula ?? truth(false);
    const read = locationsRead(post).map((name): [string, bigint] => [
      name,
      end.state.get(name) ?? 0n,
    ]);
    const reaches = this.needs(
      runOf(command, this.start, bindingsOf(read, command.at), end.outcome),
      'reaches',
    );
    this.fact('fails', end.state, operation('not', post));
    return { scheme: 'triple', reaches };
  }

  private equivalence(claim: Equivalence): object {
    const { end, side } = this.found;
    this.imports.push('Equivalence');
    if (!end) return { scheme: 'expressions' };
    const [own, other] = side === 'left' ? [claim.left, claim.right] : [claim.right, claim.left];
    const all = bindingsOf(end.state, own.at);
    // One location is enough to tell the two apart, if the other side has one result.
    const [result] = this.resultsOf(other, this.start);
    const telling = result && all.find((one) => !this.meets(result.state, one));
    const reached = runOf(own, this.start, telling ? [telling] : all, end.outcome);
    const reaches = this.needs(reached, 'reaches');
    const missed = { ...reached, command: other };
    return {
      scheme: 'commands',
      reaches,
      missed: statementView(missed, this.language),
      misses: this.misses(missed),
    };
  }

  private meets(state: ReadonlyMap<string, bigint>, binding: Binding): boolean {
    return (state.get(printTerm(binding.location)) ?? 0n) === numeralOf(binding);
  }

  /** The one result of a command, in a language that has `com_det`. */
  private resultsOf(
    command: Term,
    start: Binding[],
  ): { state: Map<string, bigint>; outcome?: Outcome }[] {
    const { language } = this;
    if (!languageView(language).deterministic) return [];
    const run = executeWithinLimits(language, command, valuesOf(start), { fuel: FUEL });
    return run?.states.map((state, index) => ({ state, outcome: run.ends[index] })) ?? [];
  }

  /** Why no execution ends as a run claims: the only one ends otherwise, none ends, or a triple excludes it. */
  private misses(run: Run): object {
    const { command, start, gives } = run;
    const [result] = this.resultsOf(command, start);
    if (result) {
      const wrong = same(result.outcome ?? OK, run.signal ?? OK)
        ? gives.find((one) => !this.meets(result.state, one))
        : undefined;
      const name = wrong && printTerm(wrong.location);
      const found =
        name === undefined ? [] : bindingsOf([[name, result.state.get(name) ?? 0n]], command.at);
      this.imports.push('BigStep');
      return {
        way: 'result',
        result: this.needs(runOf(command, start, found, result.outcome), 'result'),
      };
    }
    if (this.tries(divergenceOf(command, start), 'diverges')) return { way: 'diverges' };
    const locations = locationsFor(this.language, command, valuesOf([...start, ...gives]).keys());
    const whole = bindingsOf(
      locations.map((name) => [name, valuesOf(start).get(name) ?? 0n]),
      command.at,
    );
    this.needs(excluding({ ...run, start: whole }, this.language), 'excludes');
    return { way: 'excludes' };
  }
}

/** Where a quantifier stands over an expression, its two spellings cannot be told to be one. */
function isRestatable(claim: Claim): boolean {
  return [...piecesOf(...piecesOfClaim(claim))].every(
    (piece) =>
      piece.kind !== 'quantified' ||
      [...piecesOf(piece)].every((inner) => inner.kind !== 'evaluate' || typeOf(inner) === 'value'),
  );
}

export function certificateOf(
  theorem: Theorem,
  found: Counterexample,
  prove: Prove,
  language: Language,
): ProofPlan | undefined {
  const { by } = found;
  const [written, ...givens] = [theorem.claim, ...theorem.givens].map((claim) =>
    inClaim(claim, by),
  ) as [Claim, ...Claim[]];
  const certifier = new Certifier(found, prove, language);
  let instance: Claim | undefined = plainly(written);
  if (instance.kind === 'run') {
    const { start, fromZero } = instance;
    const isOpen = ({ location }: Binding): boolean =>
      !fromZero && start.every((one) => !same(one.location, location));
    certifier.start = certifier.start.filter(isOpen);
    instance = computed(
      { ...instance, fromZero: true, start: [...certifier.start, ...start] },
      language,
    );
  }
  if (!instance || ![written, ...givens].every(isRestatable)) return undefined;
  try {
    const hypotheses = givens.map((given, index) => {
      const suffix = `given${index + 1}`;
      return { ...certifier.needs(plainly(given), suffix), suffix };
    });
    const { parts, imports, facts, start } = certifier;
    const state = startOf({ fromZero: true, start });
    const pieces = [written, ...givens].flatMap(piecesOfClaim);
    const args = theorem.parameters.map((one) => argumentOf(one, by, language));
    const view = {
      ...certifier.view(instance),
      instance: statementView(
        instance.kind === 'assertion'
          ? { ...instance, formula: about(state, instance.formula) }
          : instance,
        language,
      ),
      args,
      hypotheses,
      state,
      lemmas: facts,
      side: found.side,
      calls: callsIn(...pieces),
      caption: found.message,
    };
    const mentions = [state, ...args.flatMap((one) => Object.values(one) as Piece[])];
    return {
      kind: 'proof',
      template: 'disproofs/claim',
      view,
      imports,
      permits: [],
      parts,
      mentions,
    };
  } catch (error) {
    if (error instanceof Unproved) return undefined;
    throw error;
  }
}
