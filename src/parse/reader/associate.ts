import type { Powers } from '../../model/binding.js';
import { required } from '../../syntax/diagnostic.js';
import { MAX_NESTING, TOO_DEEP } from '../limits.js';
import type { Text } from '../text/text.js';
import type { Application, Expression } from './phrase.js';

/** An operator with the operands that its tokens enclose, still without those at its ends. */
export interface Pending {
  kind: 'prefix' | 'infix' | 'postfix';
  shape: string;
  args: Expression[];
  powers: Powers;
  at: number;
}

export function application(
  text: Text,
  shape: string,
  args: Expression[],
  tokenAt: number,
): Application {
  let depth = 1;
  for (const arg of args) if (arg.kind === 'application') depth = Math.max(depth, arg.depth + 1);
  if (depth > MAX_NESTING) throw text.error(tokenAt, TOO_DEEP);
  const at = Math.min(tokenAt, args[0]?.at ?? tokenAt);
  return { kind: 'application', shape, args, at, tokenAt, depth };
}

/** Builds the tree of a run of operands and operators, by their binding powers. */
export function associate(text: Text, items: (Expression | Pending)[]): Expression {
  const operands: Expression[] = [];
  const waiting: Pending[] = [];
  const pop = (): Expression => required(operands.pop(), 'operand');
  const apply = ({ kind, shape, args, at }: Pending): void => {
    const right = kind === 'postfix' ? [] : [pop()];
    const left = kind === 'prefix' ? [] : [pop()];
    operands.push(application(text, shape, [...left, ...args, ...right], at));
  };
  for (const item of items) {
    if (!('powers' in item)) operands.push(item);
    else if (item.kind === 'prefix') waiting.push(item);
    else {
      for (let top; (top = waiting.at(-1)) && top.powers.right >= item.powers.left; waiting.pop()) {
        apply(top);
      }
      if (item.kind === 'infix') waiting.push(item);
      else apply(item);
    }
  }
  waiting.reverse().forEach(apply);
  return pop();
}
