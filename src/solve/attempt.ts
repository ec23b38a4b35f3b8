import { piecesOf, variablesOf } from '../model/occurrences.js';
import { conjunctsOf, integer, operation } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import { Atoms, comparisonOf } from './atoms.js';
import { Calls } from './calls.js';
import { Context } from './context.js';
import { Budget, Exhausted } from './polynomial.js';
import { after, concluded, dropEvident, factOf, factsIn, isLinear, shortened } from './proof.js';
import type { Fact, Proof, Step } from './proof.js';
import { ALLOWANCE, Search } from './search.js';
import { valueAt } from './simplex.js';

/** Units of work, of which a million take about a fifth of a second. */
export const EFFORT = { quick: 400_000, thorough: 12_000_000 };

/** A proof and the hypotheses that it uses, or equations that may describe a counterexample. */
export type Attempt = { proof: Proof; used: Fact[] } | { suspect: Formula[] };

/** Calls the facts `H1`, `H2` and so on. */
export function named(facts: Fact[]): Fact[] {
  facts.forEach((fact, index) => (fact.name = `H${index + 1}`));
  return facts;
}

function rankOf(part: Formula): number {
  if (isLinear(part)) return 0;
  const pieces = [...piecesOf(part)];
  return pieces.some((piece) => piece.kind === 'operation' && piece.operator === '^') ? 1 : 2;
}

/** Each part may use those before it: first the linear ones, then powers, which bring in laws. */
function proveAll(search: Search, context: Context, goal: Formula): Proof | undefined {
  const parts = conjunctsOf(goal);
  const from = new Set<Fact>();
  for (const part of parts.toSorted((one, other) => rankOf(one) - rankOf(other))) {
    const known = context.find(part);
    const fact = known ?? factOf(part);
    from.add(fact);
    if (known) continue;
    const proof = search.prove(part, context, ALLOWANCE);
    if (!proof) return undefined;
    if (parts.length === 1) return after(context.steps, proof);
    const step: Step = { kind: 'proof', fact, proof };
    // A disjunction that is already a consequence would only be split for nothing.
    if ((comparisonOf(part)?.relation ?? 'not_eq') !== 'not_eq') context.derive(step);
    else context.record(step);
  }
  return after(context.steps, concluded({ kind: 'logic', from: [...from] }));
}

/**
 * Looks for a proof that both provers can replay with linear arithmetic and ring normalisation
 * alone. It names the hypotheses that it uses, and then its steps. With a `depth`, it knows of
 * functions, and unfolds recursive ones so many times.
 */
export function attempt(
  hypotheses: Fact[],
  goal: Formula,
  language: Language,
  effort: number,
  depth?: number,
): Attempt {
  const budget = new Budget(effort);
  const atoms = new Atoms(language.values === 'nat', budget);
  const search = new Search(
    atoms,
    budget,
    depth === undefined ? undefined : new Calls(atoms, depth),
  );
  try {
    const context = new Context(atoms);
    for (const fact of hypotheses) context.assume(fact);
    const found = proveAll(search, context, goal);
    if (found) {
      const proof = shortened(found, goal);
      dropEvident(proof);
      const used = hypotheses.filter((fact) => proof.uses.has(fact));
      named([...used, ...factsIn(proof)]);
      return { proof, used };
    }
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
  }
  const point = search.openAt;
  const variables = variablesOf(...hypotheses.map(({ formula }) => formula), goal);
  const suspect = variables.flatMap((variable) => {
    if (!point || variable.kind !== 'variable' || variable.type !== 'value') return [];
    const value = valueAt(atoms.polynomialOf(variable), point) / point.denominator;
    return [operation('=', variable, integer(value))];
  });
  return { suspect };
}
