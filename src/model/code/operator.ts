import { CURRENT } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Operator } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { cached } from '../cached.js';
import { FAMILIAR, FLAG, OFFSET, ownName, plainOpcode } from './opcode.js';
import type { Opcode } from './opcode.js';
import { Operands, pushing } from './operands.js';
import type { Operation } from './operands.js';

/** The code of an operator. It is read off the meaning, never off the name. */
export type OperatorCode =
  | { kind: 'constant'; value: boolean }
  | { kind: 'negation'; operand: Term }
  /** `and` and `or`: the second operand is passed over when the first has the value `settles`. */
  | { kind: 'shortcut'; settles: boolean; first: Term; second: Term }
  /** The operands go on the stack, and one instruction pushes the result or jumps on it. */
  | { kind: 'strict'; operands: Term[]; last: Operation };

function connective(meaning: Formula): OperatorCode | undefined {
  if (meaning.kind === 'truth') return { kind: 'constant', value: meaning.value };
  if (meaning.kind !== 'operation') return undefined;
  const [first, second] = meaning.args.map((arg) => arg.kind === 'evaluate' && arg.term);
  const { operator } = meaning;
  if (operator === 'not' && first) return { kind: 'negation', operand: first };
  if ((operator !== 'and' && operator !== 'or') || !first || !second) return undefined;
  return { kind: 'shortcut', settles: operator === 'or', first, second };
}

function familiar(result: Formula, { pops }: Operands): Opcode | undefined {
  if (result.kind !== 'operation') return undefined;
  const direct = result.args.every((arg, index) => arg === pops[index] && arg.type === 'value');
  return direct ? FAMILIAR.get(result.operator) : undefined;
}

function strict(operator: Operator): OperatorCode {
  const { meaning, sort, at } = operator;
  const leaf = pushing(meaning, CURRENT, operator);
  if (leaf?.kind === 'instruction') return { kind: 'strict', operands: [], last: leaf };
  const operands = new Operands(operator, [meaning]);
  const result = operands.formula(meaning);
  const { parameters, args } = operands.carried([result]);
  const { pops, terms } = operands;
  const opcode =
    familiar(result, operands) ??
    (sort === 'aexp'
      ? plainOpcode(ownName('OP', operator), parameters, { pops, pushes: [result], at })
      : plainOpcode(ownName('IF', operator), [...parameters, FLAG, OFFSET], {
          pops,
          jump: { kind: 'when', test: result },
          at,
        }));
  return { kind: 'strict', operands: terms, last: { kind: 'instruction', opcode, args } };
}

export const operatorCode = cached(
  (operator: Operator): OperatorCode => connective(operator.meaning) ?? strict(operator),
);
