import { atCall, isDecidable, parameter } from '../../model/functions.js';
import { keyOf, variablesOf } from '../../model/occurrences.js';
import { bodyAt } from '../../model/substitute.js';
import { negated, operandsOf, operation, truth } from '../../syntax/formula.js';
import type { Formula, Quantified } from '../../syntax/formula.js';
import { factOf } from '../proof.js';
import type { Fact } from '../proof.js';
import type { Move } from './deduction.js';

function conjunctsAt(formula: Formula, path: (1 | 2)[]): [Formula, (1 | 2)[]][] {
  const [left, right] = (!isDecidable(formula) && operandsOf(formula, 'and')) || [];
  if (!left || !right) return [[formula, path]];
  return [...conjunctsAt(left, [...path, 1]), ...conjunctsAt(right, [...path, 2])];
}

/** `not P` as an implication, under as many `forall` as `P` begins with `exists`. */
function denial(formula: Formula): Formula {
  return formula.kind === 'quantified' && formula.quantifier === 'exists'
    ? { ...formula, quantifier: 'forall', body: denial(formula.body) }
    : operation('==>', formula, truth(false));
}

/** What is known at one point of a deduction, taken apart as far as that loses nothing. */
export class Knowledge {
  /** The moves that led here from the knowledge that this is a copy of. */
  readonly moves: Move[] = [];

  constructor(
    private readonly taken: Set<string>,
    private readonly known = new Map<string, Fact>(),
    /** The steps that were taken on the way here, and are not to be taken again. */
    readonly done = new Set<string>(),
    /** The variables that were brought in, each with the fact that it was obtained with. */
    readonly variables = new Map<Formula, Fact | undefined>(),
    /** The calls that goals had before they were unfolded. */
    readonly met: Formula[] = [],
  ) {}

  copy(): Knowledge {
    const { taken, known, done, variables, met } = this;
    return new Knowledge(new Set(taken), new Map(known), new Set(done), new Map(variables), [
      ...met,
    ]);
  }

  get facts(): Fact[] {
    return [...this.known.values()];
  }

  find(formula: Formula): Fact | undefined {
    return this.known.get(keyOf(formula));
  }

  /** A new variable for a quantifier to be said of. */
  fix({ name: stem }: Quantified): Formula {
    let name = stem;
    for (let count = 1; this.taken.has(name); count++) name = `${stem}${count}`;
    this.taken.add(name);
    const variable = parameter(name);
    this.variables.set(variable, undefined);
    return variable;
  }

  /** The facts without which these values would mention a variable that is not there. */
  originsOf(values: Formula[]): Fact[] {
    const keys = variablesOf(...values).map(keyOf);
    return [...this.variables].flatMap(([variable, fact]) =>
      fact && keys.includes(keyOf(variable)) ? fact : [],
    );
  }

  derive(move: Move): this {
    this.moves.push(move);
    return this.assume(move.fact);
  }

  unfold(fact: Fact): this {
    const { formula: call } = fact;
    if (call.kind !== 'call') return this;
    return this.derive({
      kind: 'unfolded',
      callee: call.callee,
      fact: factOf(atCall(call)),
      from: [fact],
    });
  }

  assume(fact: Fact): this {
    const { formula } = fact;
    const from = [fact];
    if (this.find(formula)) return this;
    this.known.set(keyOf(formula), fact);
    if (isDecidable(formula)) return this;
    const denied = negated(formula);
    if (denied) this.derive({ kind: 'denial', fact: factOf(denial(denied)), from });
    else if (operandsOf(formula, 'and')) {
      for (const [part, path] of conjunctsAt(formula, []))
        this.derive({ kind: 'part', path, fact: factOf(part), from });
    } else if (formula.kind === 'call' && !formula.callee.recursive) this.unfold(fact);
    else if (formula.kind === 'quantified' && formula.quantifier === 'exists') {
      const variable = this.fix(formula);
      const obtained = factOf(bodyAt(formula, variable));
      this.variables.set(variable, obtained);
      this.derive({ kind: 'obtain', variable, fact: obtained, from });
    }
    return this;
  }
}
