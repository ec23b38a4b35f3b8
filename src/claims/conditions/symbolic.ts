import { same } from '../../model/occurrences.js';
import { about, argumentsOf, inTerm } from '../../model/substitute.js';
import type { Substitution } from '../../model/substitute.js';
import { spend, WORK } from '../../model/work.js';
import { chain, conjunctsOf, CURRENT, integer, mapOperands } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Term } from '../../syntax/term.js';
import type { Binder } from '../../view/forms.js';
import { INITIAL } from '../meaning.js';

/** A state that is known only by name agrees with `before` on the locations that are `kept`. */
export interface Frame {
  kept: Term[];
  before: State;
}

/** An assertion with its conjunctions grouped to the right, where the provers need no brackets. */
export function tidied(assertion: Formula): Formula {
  return chain('and', conjunctsOf(assertion));
}

/** An assertion about `st`, a name that no location of the user's can hide. */
export function aboutInitial(formula: Formula): Formula {
  return about(INITIAL, tidied(formula));
}

/** Stands for a value that a rule chooses. */
export function chosenValue(name: string, sort: Binder['sort']): Formula {
  return { kind: 'variable', name, type: sort === 'truth' ? sort : 'value' };
}

/**
 * Computes with formulas just as the provers do when they unfold `vc`: it replaces operators by
 * their meanings, and reads through updates and frames. It does no arithmetic, so that a condition
 * is the provers' goal letter for letter.
 */
export class Symbolic {
  constructor(private readonly frames: ReadonlyMap<string, Frame> = new Map()) {}

  framing(name: string, frame: Frame): Symbolic {
    return new Symbolic(new Map(this.frames).set(name, frame));
  }

  /** The value of an assertion or of a variant in a state. */
  in(state: State, formula: Formula): Formula {
    return this.value(tidied(formula), { states: new Map([[CURRENT.name, state]]) });
  }

  /** The values and states of `by` must be computed already. */
  value(formula: Formula, by: Substitution): Formula {
    spend(WORK.build);
    switch (formula.kind) {
      case 'variable':
        return by.values?.get(formula.name) ?? formula;
      case 'lookup':
        return this.read(inTerm(formula.location, by), this.state(formula.state, by));
      case 'evaluate': {
        const [term, state] = [this.term(formula.term, by), this.state(formula.state, by)];
        if (term.kind !== 'apply' || term.form.sort === 'com') return { ...formula, term, state };
        const states = new Map([[CURRENT.name, state]]);
        return this.value(term.form.meaning, { ...argumentsOf(term), states });
      }
      case 'holds':
        return { ...formula, state: this.state(formula.state, by) };
      default:
        return mapOperands(formula, (arg) => this.value(arg, by));
    }
  }

  state(state: State, by: Substitution): State {
    if (state.kind === 'zero') return state;
    if (state.kind === 'state') return by.states?.get(state.name) ?? state;
    return {
      kind: 'update',
      base: this.state(state.base, by),
      location: inTerm(state.location, by),
      value: this.value(state.value, by),
    };
  }

  read(location: Term, start: State): Formula {
    let state = start;
    for (; state.kind === 'update'; state = state.base) {
      if (same(state.location, location)) return state.value;
      // A location parameter may be any location, so the search cannot pass it.
      if (location.kind === 'meta' || state.location.kind === 'meta') break;
    }
    if (state.kind === 'zero') return integer(0n);
    const frame = state.kind === 'state' ? this.frames.get(state.name) : undefined;
    return frame?.kept.some((kept) => same(kept, location))
      ? this.read(location, frame.before)
      : { kind: 'lookup', location, state };
  }

  term(term: Term, by: Substitution): Term {
    if (term.kind === 'number') return { ...term, value: this.value(term.value, by) };
    if (term.kind !== 'apply') return inTerm(term, by);
    return { ...term, args: term.args.map((arg) => this.term(arg, by)) };
  }
}
