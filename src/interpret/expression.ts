import { cached } from '../model/cached.js';
import { piecesOf } from '../model/occurrences.js';
import { spend, WORK } from '../model/work.js';
import { InputError, required } from '../syntax/diagnostic.js';
import type { Position } from '../syntax/diagnostic.js';
import { integer, operation, typeOf } from '../syntax/formula.js';
import type { Formula, Operation } from '../syntax/formula.js';
import type { Language, Operator } from '../syntax/language.js';
import type { Apply, Term } from '../syntax/term.js';
import { isLevel } from './tree.js';
import { operationOn } from './values.js';
import type { Binary, Datum, Domain } from './values.js';

/** What the locations hold, by slot. */
export type Store = Datum[];

export interface Saved {
  store: Store;
  below: Saved | undefined;
}

/** A stack of stores. Only the one on top ever changes. */
export interface Memory {
  store: Store;
  saved: Saved | undefined;
}

export type Evaluator = (memory: Memory) => Datum;

export interface Context {
  values: Language['values'];
  slotOf(name: string): number;
  domain?: Domain;
  /** With signals, where a store has the outcome of the command that ended in it. */
  outcomeSlot?: number;
}

/** What the names in a formula stand for. */
export interface Scope {
  /** The phrase whose form's parameters they are. */
  owner?: Apply;
  numerals?: ReadonlyMap<string, bigint>;
  /** How far below the top of the stack the state of this name lies. */
  depthOf(name: string): number;
  at: Position;
}

export function storeAt(memory: Memory, depth: number): Store {
  if (depth === 0) return memory.store;
  let { saved } = memory;
  for (let left = depth; left > 1; left--) saved = saved?.below;
  return required(saved, 'a saved state').store;
}

function argumentOf(owner: Apply | undefined, name: string): Term | undefined {
  return owner?.args[owner.form.parameters.findIndex((parameter) => parameter.name === name)];
}

/** What a metavariable stands for. Any other term stands for itself. */
export function resolve(term: Term, owner: Apply | undefined): Term {
  const found = term.kind === 'meta' ? (argumentOf(owner, term.name) ?? term) : term;
  if (found.kind !== 'meta') return found;
  throw new InputError(found.at, `cannot run the parameter ${found.name}: it has no value`);
}

export function slotOfLocation(context: Context, location: Term, owner?: Apply): number {
  const found = resolve(location, owner);
  return context.slotOf(required(found.kind === 'location' ? found.name : undefined, 'a location'));
}

/** A connective as a conditional on 1 and 0: its test and its two branches. */
export function asConditional(operator: Operation, args: Formula[]): Formula[] | undefined {
  const [left, right] = args as [Formula, Formula];
  const [one, zero] = [integer(1n), integer(0n)];
  switch (operator) {
    case 'if':
      return args;
    case 'not':
      return [left, zero, one];
    case 'and':
      return [left, right, zero];
    case 'or':
      return [left, one, right];
    case '==>':
      return [left, right, one];
    default:
      return operator === '=' && typeOf(left) === 'truth'
        ? [left, operation('if', right, one, zero), operation('not', right)]
        : undefined;
  }
}

function read(depth: number, slot: number): Evaluator {
  if (depth === 0) return (memory) => memory.store[slot] ?? 0n;
  return (memory) => storeAt(memory, depth)[slot] ?? 0n;
}

function combine(context: Context, op: Binary, args: Evaluator[], at: Position): Evaluator {
  const [left, right] = args as [Evaluator, Evaluator];
  const onNumbers = operationOn(op, context.values, at);
  return (memory) => {
    const x = left(memory);
    const y = right(memory);
    if (typeof x === 'bigint' && typeof y === 'bigint') return onNumbers(x, y);
    return required(context.domain, 'a domain').apply(op, x, y);
  };
}

function select(context: Context, args: Evaluator[]): Evaluator {
  const [test, yes, no] = args as [Evaluator, Evaluator, Evaluator];
  return (memory) => {
    const value = test(memory);
    if (typeof value === 'bigint') return value === 0n ? no(memory) : yes(memory);
    return required(context.domain, 'a domain').conditional(value, yes(memory), no(memory));
  };
}

/** An operand that a meaning uses twice. It is computed once, or nesting would double the time. */
interface Operand {
  compiled: Evaluator;
  value?: Datum;
}

const repeatsOperand = cached(({ meaning }: Operator): boolean => {
  const names = [...piecesOf(meaning)].flatMap((p) => (p.kind === 'meta' ? p.name : []));
  return new Set(names).size < names.length;
});

/** Compiles a formula to a closure. The states in it must be named ones. */
export function compileFormula(context: Context, root: Formula, outermost: Scope): Evaluator {
  const depthIn = (scope: Scope, { state }: Extract<Formula, { state: unknown }>): number =>
    scope.depthOf(state.kind === 'state' ? state.name : '');

  /** `outer` explains the metavariables in the arguments of the scope's owner. */
  interface Nested extends Scope {
    outer?: Nested;
    operands?: Map<Term, Operand>;
  }

  const term = (phrase: Term, scope: Nested, depth: number): Evaluator => {
    if (phrase.kind === 'meta') {
      const operand = argumentOf(scope.owner, phrase.name) ?? resolve(phrase, undefined);
      const known = scope.operands?.get(operand);
      if (known) return (memory) => (known.value ??= known.compiled(memory));
      const compiled = term(operand, scope.outer ?? { ...scope, owner: undefined }, depth);
      if (!scope.operands) return compiled;
      const shared: Operand = { compiled };
      scope.operands?.set(operand, shared);
      return (memory) => (shared.value ??= compiled(memory));
    }
    if (phrase.kind !== 'apply' || phrase.form.sort === 'com') throw new Error('not an expression');
    const at = scope.owner && !scope.outer ? scope.at : phrase.at;
    const operands = repeatsOperand(phrase.form) ? new Map<Term, Operand>() : undefined;
    const inner = { owner: phrase, depthOf: () => depth, at, outer: scope, operands };
    const compiled = formula(phrase.form.meaning, inner);
    if (!operands) return compiled;
    return (memory) => {
      for (const operand of operands.values()) operand.value = undefined;
      return compiled(memory);
    };
  };

  const location = (name: Term, scope: Nested | undefined): number =>
    name.kind === 'meta' && scope
      ? location(argumentOf(scope.owner, name.name) ?? name, scope.outer)
      : slotOfLocation(context, name);

  const formula = (piece: Formula, scope: Nested): Evaluator => {
    spend(WORK.build);
    switch (piece.kind) {
      case 'integer':
      case 'truth': {
        const value = BigInt(piece.value);
        return () => value;
      }
      case 'variable': {
        if (isLevel(piece.name)) {
          const slot = piece.type === 'outcome' ? required(context.outcomeSlot, 'signals') : 0;
          return read(scope.depthOf(piece.name), slot);
        }
        const fixed = scope.numerals?.get(piece.name);
        if (fixed !== undefined) return () => fixed;
        const arg = argumentOf(scope.owner, piece.name);
        if (arg?.kind === 'number') return formula(arg.value, scope.outer ?? scope);
        return read(0, context.slotOf(piece.name));
      }
      case 'lookup':
        return read(depthIn(scope, piece), location(piece.location, scope));
      case 'evaluate':
        return term(piece.term, scope, depthIn(scope, piece));
      case 'operation': {
        const conditional = asConditional(piece.operator, piece.args);
        const args = (conditional ?? piece.args).map((arg) => formula(arg, scope));
        if (conditional) return select(context, args);
        return combine(context, piece.operator as Binary, args, scope.at);
      }
      default:
        throw new Error(`a program has no ${piece.kind}`);
    }
  };

  return formula(root, outermost);
}
