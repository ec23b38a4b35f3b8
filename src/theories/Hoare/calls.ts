// What the conditions make of a command that runs the body of a procedure.
import { distinct } from '../../model/occurrences.js';
import { ANY_OUTCOME, stateNamed } from '../../syntax/formula.js';
import type { Command } from '../../syntax/language.js';
import type { Body } from '../../syntax/term.js';
import { conjunction, forEveryState, partsOf } from './demand.js';
import type { Demand } from './demand.js';

/** An annotated command has one more operand for each body that it runs. */
export function operandFor({ of }: Body): string {
  return `c_${of.kind === 'meta' ? of.name : ''}`;
}

export function bodiesIn(demand: Demand): Body[] {
  const bodies = partsOf(demand).flatMap((part) =>
    part.kind === 'run' && part.command.kind === 'body' ? part.command : [],
  );
  return distinct(bodies);
}

/** The same demand, of those operands. */
export function ofOperands(demand: Demand): Demand {
  if (demand.kind === 'all') return { ...demand, parts: demand.parts.map(ofOperands) };
  if (demand.kind === 'ends')
    return { ...demand, yes: ofOperands(demand.yes), no: ofOperands(demand.no) };
  if (!('body' in demand)) return demand;
  const inner = { ...demand, body: ofOperands(demand.body) };
  if (inner.kind !== 'run' || inner.command.kind !== 'body') return inner;
  const { at } = inner.command;
  return { ...inner, command: { kind: 'meta', name: operandFor(inner.command), sort: 'com', at } };
}

/** The demand of a command of which nothing is known. */
export function ignorance({ outcomes }: Command): Demand {
  const outcome = outcomes[0] && ANY_OUTCOME;
  const body = forEveryState('s1', {
    kind: 'assertion',
    name: 'Q',
    state: stateNamed('s1'),
    outcome,
  });
  return conjunction([
    { kind: 'ending' },
    outcome ? { kind: 'each', outcome: outcome.name, body } : body,
  ]);
}
