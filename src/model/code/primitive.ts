import { CURRENT, negation } from '../../syntax/formula.js';
import type { Command } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { cached } from '../cached.js';
import { clausesOf, guardsOf, runsOf } from '../clause.js';
import type { Clause } from '../clause.js';
import { same } from '../occurrences.js';
import { shapeOf } from '../shape.js';
import { effect, JMPND, OFFSET, ownName, STORE } from './opcode.js';
import type { Effect } from './opcode.js';
import { isStatic, Operands, pushing } from './operands.js';
import type { Operation, Part } from './operands.js';

/** The code that a command without an unfolding runs before it hands over to a sub-command. */
export type Head =
  /** Assignments, one after another. A sequence and `skip` have none. */
  | { kind: 'stores'; parts: Part[] }
  /** Goes on to the first arm, or jumps to the second if the expression's value is `jumpsOn`. */
  | { kind: 'test'; term: Term; jumpsOn: boolean }
  /** An instruction that has one effect for each rule, and an offset for each arm but the first. */
  | { kind: 'dispatch'; operands: Part[]; last: Operation };

function stores(command: Command, [clause, ...others]: Clause[]): Head | undefined {
  if (!clause || others.length > 0 || clause.steps.length > 0) return undefined;
  const parts: Part[] = [];
  let state = clause.result;
  for (; state.kind === 'update'; state = state.base) {
    const value = pushing(state.value, state.base, command);
    if (!value) return undefined;
    parts.unshift(value, { kind: 'instruction', opcode: STORE, args: [state.location] });
  }
  return same(state, CURRENT) ? { kind: 'stores', parts } : undefined;
}

function twoWay(command: Command, clauses: Clause[]): Head | undefined {
  const [first, second] = clauses.map(guardsOf);
  if (clauses.length !== 2 || !first || first.length !== second?.length) return undefined;
  const [[guard, another], [opposite]] = [first, second];
  if (!guard || !opposite) {
    const last: Operation = { kind: 'instruction', opcode: JMPND, args: [] };
    return { kind: 'dispatch', operands: [], last };
  }
  const jumpsOn = opposite.kind === 'evaluate';
  const [tested, denied] = jumpsOn ? [opposite, guard] : [guard, opposite];
  if (another || tested.kind !== 'evaluate' || !same(denied, negation(tested))) return undefined;
  const direct = same(tested.state, CURRENT) && isStatic(tested.term, command);
  return direct ? { kind: 'test', term: tested.term, jumpsOn } : undefined;
}

function dispatch(command: Command, clauses: Clause[], branches: boolean): Head {
  const operands = new Operands(
    command,
    clauses.flatMap((clause) => [...guardsOf(clause), clause.result]),
  );
  const offsetOf = (arm: number): string => `${OFFSET.name}${clauses.length > 2 ? arm : ''}`;
  const effects = clauses.map((clause, arm): Effect =>
    effect(ownName('DO', clause.rule), {
      pops: operands.pops,
      guards: guardsOf(clause).map((guard) => operands.formula(guard)),
      state: branches ? CURRENT : operands.state(clause.result),
      jump: branches && arm > 0 ? { kind: 'by', offset: offsetOf(arm) } : undefined,
      at: clause.rule.at,
    }),
  );
  const { parameters, args } = operands.carried(
    effects.flatMap(({ guards, state }) => [...guards, state]),
  );
  const offsets = effects.flatMap(({ jump }) =>
    jump?.kind === 'by' ? [{ ...OFFSET, name: jump.offset }] : [],
  );
  const opcode = {
    name: ownName('DO', command),
    parameters: [...parameters, ...offsets],
    effects,
    plain: false,
    at: command.at,
  };
  return {
    kind: 'dispatch',
    operands: operands.terms.map((term) => ({ kind: 'operand', term })),
    last: { kind: 'instruction', opcode, args },
  };
}

function derive(command: Command): Head {
  const clauses = clausesOf(command);
  const shape = shapeOf(command);
  if (shape === 'sequence') return { kind: 'stores', parts: [] };
  const branches = shape === 'branch';
  return (branches ? twoWay : stores)(command, clauses) ?? dispatch(command, clauses, branches);
}

/** For a command whose shape is `atomic`, `sequence` or `branch`. */
export const headOf = cached((command: Command): Head => derive(command));

/** The sub-commands of a sequence in order, or those of a branch, one for each rule. */
export function bodiesOf(command: Command): Term[] {
  return clausesOf(command).flatMap((clause) => runsOf(clause).map((run) => run.command));
}
