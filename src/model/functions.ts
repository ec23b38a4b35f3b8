// The functions of a source: their cases, and the ones that every source knows.
import { integer, mapOperands, negation, operation, truth, typeOf } from '../syntax/formula.js';
import type { Call, Definition, Formula } from '../syntax/formula.js';
import { cached } from './cached.js';
import { lacksBoundNames, piecesOf } from './occurrences.js';
import type { Piece } from './occurrences.js';
import { inFormula } from './substitute.js';

export function parameter(name: string): Formula {
  return { kind: 'variable', name, type: 'value', user: true };
}

function builtIn(name: string, parameters: string[], body: Formula): [string, Definition] {
  const at = { file: '', line: 1, column: 1 };
  const nature = { type: 'value', decidable: true, recursive: false, builtIn: true } as const;
  return [name, { name, parameters, body, at, ...nature }];
}

const [a, b, zero] = [parameter('a'), parameter('b'), integer(0n)];

export const BUILT_IN = new Map([
  builtIn('min', ['a', 'b'], operation('if', operation('<=', a, b), a, b)),
  builtIn('max', ['a', 'b'], operation('if', operation('<=', a, b), b, a)),
  builtIn('abs', ['a'], operation('if', operation('<=', zero, a), a, operation('-', zero, a))),
]);

export function callsIn(...roots: Piece[]): Call[] {
  return [...piecesOf(...roots)].filter((piece) => piece.kind === 'call');
}

/** The source's own functions that can be computed, and that computing the formulas may come to. */
export function calleesOf(formulas: Formula[]): Definition[] {
  const all = new Set(callsIn(...formulas).map(({ callee }) => callee));
  for (const { body } of all) for (const { callee } of callsIn(body)) all.add(callee);
  return [...all].filter(({ builtIn, decidable }) => decidable && !builtIn);
}

/** A function applied to its own parameters. */
export function headOf(callee: Definition): Call {
  return { kind: 'call', callee, args: callee.parameters.map(parameter) };
}

/** A formula about a function's parameters, said of the arguments of a call. */
export function atCall({ callee, args }: Call, formula = callee.body): Formula {
  const values = new Map(callee.parameters.map((name, index) => [name, args[index] as Formula]));
  return inFormula(formula, { values });
}

/** Whether a truth value can be computed. Coq reasons by cases only about those that can. */
export function isDecidable(formula: Formula): boolean {
  for (const piece of piecesOf(formula)) {
    if (piece.kind === 'quantified' || piece.kind === 'holds' || piece.kind === 'apart')
      return false;
    if (piece.kind === 'call' && !piece.callee.decidable) return false;
  }
  return true;
}

/** Whether a formula has only what the expressions of programs have. */
export function isElementary(formula: Formula): boolean {
  return isDecidable(formula) && callsIn(formula).length === 0;
}

export interface Case {
  tests: Formula[];
  result: Formula;
}

/** A part of a body that depends on a test, and what it is on either side. */
function forkOf(part: Piece, self: Definition): Formula[] | undefined {
  if (part.kind !== 'operation') return undefined;
  const [test, rest] = part.args as [Formula, Formula];
  if (part.operator === 'if') return part.args;
  const guards = ['and', 'or', '==>'].includes(part.operator) && isDecidable(test);
  if (!guards || callsIn(rest).every(({ callee }) => callee !== self)) return undefined;
  return part.operator === 'or'
    ? [test, truth(true), rest]
    : [test, rest, truth(part.operator === '==>')];
}

const MOST_TESTS = 8;

function split(self: Definition, tests: Formula[], result: Formula): Case[] {
  for (const part of tests.length < MOST_TESTS ? piecesOf(result) : []) {
    const [test, yes, no] = forkOf(part, self) ?? [];
    if (!test || !yes || !no || !lacksBoundNames(test)) continue;
    const taking = (side: Formula): Formula => {
      const replace = (one: Formula): Formula => (one === part ? side : mapOperands(one, replace));
      return replace(result);
    };
    return [
      ...split(self, [...tests, test], taking(yes)),
      ...split(self, [...tests, negation(test)], taking(no)),
    ];
  }
  return [{ tests, result }];
}

/** The ways through a function's body. `a or b` is a test of `a` where `b` calls the function. */
export const casesOf = cached((callee: Definition): Case[] => split(callee, [], callee.body));

/** What one case says of a call. A predicate that is `true` or `false` there is asserted or denied. */
export function equationOf(call: Call, result: Formula): Formula {
  if (typeOf(call) === 'truth' && result.kind === 'truth')
    return result.value ? call : negation(call);
  return operation('=', call, atCall(call, result));
}

/** The first of the measures that changes goes down, and was not negative. */
export function descent(before: Formula[], after: Formula[], signed: boolean): Formula {
  const [old, ...olds] = before as [Formula, ...Formula[]];
  const [now, ...nows] = after as [Formula, ...Formula[]];
  const less = operation('<', now, old);
  const lower = signed ? operation('and', operation('<=', zero, old), less) : less;
  if (olds.length === 0) return lower;
  const rest = operation('and', operation('<=', now, old), descent(olds, nows, signed));
  return operation('or', lower, rest);
}
