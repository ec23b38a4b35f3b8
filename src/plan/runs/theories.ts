import { treeOf } from '../../interpret/tree.js';
import { operation } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { OperatorView } from '../operators.js';
import type { TheoryPlan } from '../theory.js';
import type { LanguageView } from '../view.js';
import { formulaTokens, OPERATIONS, treeTokens } from './tokens.js';
import type { Token } from './tokens.js';

function variable(name: string): Formula {
  return { kind: 'variable', name, type: 'value' };
}

function decisionsView({ aexps, bexps, commands }: LanguageView): object {
  const operator = (view: OperatorView): OperatorView & { tokens: Token[] } => ({
    ...view,
    tokens: formulaTokens(view.meaning, () => ({ text: 'd' })),
  });
  const lowered = {
    aexps: aexps.map(operator),
    bexps: bexps.map(operator),
    commands: commands.map((view) => ({
      ...view,
      tokens: treeTokens(treeOf(view.form, 'rules'), view.pattern),
    })),
  };
  const powers = Object.values(lowered)
    .flat()
    .some(({ tokens }) =>
      tokens.some((token) => 'text' in token && token.text === OPERATIONS['^']),
    );
  return { lowered, power: powers && operation('^', variable('n'), variable('m')) };
}

export const decisions: TheoryPlan = {
  module: 'Decisions',
  imports: ['BigStep'],
  onDemand: true,
  view: decisionsView,
};

/** The kinds of node of a decision tree, for the templates that have a line for each. */
const NODES = {
  picks: ['PickValue', 'PickState'],
  nodes: [
    ...['Yield d', 'NoRule', 'Guard e k0 k1', 'Fork k0 k1', 'Write d X p e k', 'PickValue k'],
    ...['PickState k', 'Numeral e f', 'Push k0 k1', "RunPart d c' k", 'RunSelf d', "RunOther d c'"],
  ],
};

export const reflection: TheoryPlan = {
  module: 'Reflection',
  imports: ['Decisions'],
  onDemand: true,
  view: () => NODES,
};

export const divergence: TheoryPlan = {
  module: 'Divergence',
  imports: ['Reflection'],
  onDemand: true,
  view: () => NODES,
};
