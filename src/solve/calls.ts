// What arithmetic may know of a call: its cases, its value, and that equal arguments give equal results.
import { atCall, callsIn, casesOf, equationOf } from '../model/functions.js';
import { distinct, keyOf, piecesOf, same } from '../model/occurrences.js';
import type { Piece } from '../model/occurrences.js';
import { integer, negated, operation, truth } from '../syntax/formula.js';
import type { Call, Formula } from '../syntax/formula.js';
import type { Atoms } from './atoms.js';
import { closedValue } from './evaluator.js';
import { instance } from './instances.js';
import type { Instance, Theory } from './instances.js';
import { valueAt } from './simplex.js';
import type { Point } from './simplex.js';

type Applied = Extract<Formula, { args: Formula[] }>;

function headOf(term: Applied): unknown {
  return term.kind === 'call' ? term.callee : term.operator;
}

/** Whether linear arithmetic cannot look into a term. */
function isOpaque(piece: Piece): piece is Applied {
  if (piece.kind !== 'operation') return piece.kind === 'call';
  const varying = piece.args.map(({ kind }) => kind !== 'integer');
  return piece.operator === '*'
    ? varying.every(Boolean)
    : ['div', 'mod'].includes(piece.operator) && !!varying[1];
}

function congruence(one: Applied, other: Applied): Instance {
  const equations = one.args.flatMap((arg, index) => {
    const twin = other.args[index] as Formula;
    return same(arg, twin) ? [] : operation('=', arg, twin);
  });
  return instance(equations, operation('=', one, other), { kind: 'congruence' });
}

export class Calls {
  /** How many recursive calls were unfolded on the way to each. */
  private readonly depths = new Map<string, number>();

  constructor(
    private readonly atoms: Atoms,
    private readonly deepest: number,
  ) {}

  /** Adds to a theory. `point` suggests the numerals that arguments may be equal to. */
  extend(theory: Theory, formulas: Formula[], point: Point): void {
    const found = [...piecesOf(...formulas)].filter(isOpaque);
    const terms = distinct(found);
    for (const term of terms)
      if (term.kind === 'call' && !this.compute(theory, term)) this.unfold(theory, term);
    const numeral = (arg: Formula): Formula =>
      integer(valueAt(this.atoms.polynomialOf(arg), point) / point.denominator);
    for (const [index, term] of terms.entries()) {
      if (term.kind === 'call' && term.callee.builtIn) continue;
      const isProduct = headOf(term) === '*';
      const twins = terms
        .slice(0, isProduct ? 0 : index)
        .filter((other) => headOf(other) === headOf(term));
      // An operation is linear once one operand is a numeral.
      const numeric =
        term.kind === 'call'
          ? [term.args.map(numeral)]
          : (isProduct ? [0, 1] : [1]).map((place) =>
              term.args.with(place, numeral(term.args[place] as Formula)),
            );
      const others = [...twins, ...numeric.map((args) => ({ ...term, args }))].filter(
        (one) => !same(one, term),
      );
      theory.instances.push(...others.map((other) => congruence(term, other)));
    }
  }

  private compute({ instances }: Theory, call: Call): boolean {
    if (call.callee.builtIn || call.args.some(({ kind }) => kind !== 'integer')) return false;
    const value = closedValue(call, { values: this.atoms.naturals ? 'nat' : 'int' });
    if (value === undefined) return false;
    const result = typeof value === 'bigint' ? integer(value) : truth(value);
    instances.push(instance([], equationOf(call, result), { kind: 'computed' }));
    return true;
  }

  private unfold({ instances, tests }: Theory, call: Call): void {
    const { callee } = call;
    const depth = (this.depths.get(keyOf(call)) ?? 0) + Number(callee.recursive);
    if (depth > this.deepest) return;
    this.depths.set(keyOf(call), depth - Number(callee.recursive));
    for (const [index, { tests: own, result }] of casesOf(callee).entries()) {
      const premises = own.map((test) => atCall(call, test));
      const equation = equationOf(call, result);
      for (const key of callsIn(equation, ...premises).map(keyOf)) {
        if (!this.depths.has(key)) this.depths.set(key, depth);
      }
      const law = { kind: 'law', law: `'case${index + 1}`, callee } as const;
      instances.push(instance(premises, equation, callee.builtIn ? { kind: 'linear' } : law));
      tests.push(...premises.map((test) => negated(test) ?? test));
    }
  }
}
