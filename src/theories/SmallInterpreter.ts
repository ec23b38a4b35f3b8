import { isEnd, treeOf } from '../interpret/tree.js';
import type { Tree } from '../interpret/tree.js';
import { rulesOf } from '../model/clause.js';
import { piecesOfPremise, variablesOf } from '../model/occurrences.js';
import { inFormula, inOutcome, inTerm } from '../model/substitute.js';
import { isAboutOutcome } from '../model/ways.js';
import { repeats } from '../prove/rules.js';
import { isLinear } from '../solve/proof.js';
import { required } from '../syntax/diagnostic.js';
import { ANY_OUTCOME, CURRENT, stateNamed } from '../syntax/formula.js';
import type { Formula, State } from '../syntax/formula.js';
import type { Command, Rule } from '../syntax/language.js';
import { walk } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import { isComputable } from './theory.js';
import type { TheoryPlan } from './theory.js';

/** How the interpreter runs one command. A call with no `next` is the last thing that it does. */
type Code =
  | { kind: 'result'; state: State; outcome?: Formula }
  | { kind: 'blocked' }
  | { kind: 'test'; formula: Formula; yes: Code; no: Code }
  | { kind: 'call'; command: Term; from: State; to: string; outcome?: string; next?: Code };

const BLOCKED: Code = { kind: 'blocked' };

/** `stack` holds the state at each level of the tree, and `values` its numerals. */
function codeOf(tree: Tree, stack: State[], values = new Map<string, Formula>()): Code {
  const by = { values, states: new Map(stack.map((state, level) => [String(level), state])) };
  const state = (level: number): State => required(stack[level], 'state');
  switch (tree.kind) {
    case 'return':
      return { kind: 'result', state: state(tree.level), outcome: inOutcome(tree.outcome, by) };
    case 'test': {
      const [yes, no] = [codeOf(tree.yes, stack, values), codeOf(tree.no, stack, values)];
      return { kind: 'test', formula: inFormula(tree.formula, by), yes, no };
    }
    case 'update': {
      const [base, value] = [state(tree.level), inFormula(tree.value, by)];
      const updated: State = { kind: 'update', base, location: tree.location, value };
      return codeOf(tree.next, [...stack, updated], values);
    }
    case 'fix':
      return codeOf(tree.next, stack, new Map(values).set(tree.name, inFormula(tree.value, by)));
    case 'call': {
      const to = `s${stack.length}`;
      const last = isEnd(tree.next, stack.length);
      const outcome = `o${stack.length}`;
      const known = new Map(values).set(String(stack.length), { ...ANY_OUTCOME, name: outcome });
      const next = last ? undefined : codeOf(tree.next, [...stack, stateNamed(to)], known);
      return {
        kind: 'call',
        command: inTerm(tree.command, by),
        from: state(tree.level),
        to,
        outcome,
        next,
      };
    }
    default:
      return BLOCKED;
  }
}

function chooses(tree: Tree): boolean {
  if (tree.kind === 'test') return chooses(tree.yes) || chooses(tree.no);
  return (
    ['either', 'pick', 'scramble'].includes(tree.kind) || ('next' in tree && chooses(tree.next))
  );
}

/** Whether each premise, as it comes, runs a command, computes a new value or makes a test. */
function isInOrder({ premises }: Rule, { parameters }: Command): boolean {
  const known = new Set([CURRENT.name, ...parameters.map(({ name }) => name)]);
  return premises.every((premise) => {
    const fresh = variablesOf(...piecesOfPremise(premise)).filter(({ name }) => !known.has(name));
    for (const { name } of fresh) known.add(name);
    if (premise.kind === 'condition')
      return fresh.length === 0 && (isLinear(premise.formula) || isAboutOutcome(premise.formula));
    const { result } = premise;
    const [only, ...others] = fresh
      .filter((one) => !isAboutOutcome(one as Formula))
      .map(({ name }) => name);
    if (typeof result === 'string') return only === result && others.length === 0;
    if (result.kind === 'truth') return only === undefined;
    return (
      result.kind === 'variable' && result.type === 'value' && only === result.name && !others[0]
    );
  });
}

function isExecutable(command: Command): boolean {
  const ordered = rulesOf(command).every((rule) => isInOrder(rule, command));
  return ordered && !chooses(treeOf(command, 'rules'));
}

/** Whether the interpreter knows each command that running this one may come to. */
export function canExecute(root: Term): boolean {
  const commands = new Set<Command>();
  const add = (phrase: Term): void => {
    for (const term of walk(phrase)) {
      if (term.kind === 'apply' && term.form.sort === 'com') commands.add(term.form);
    }
  };
  add(root);
  for (const command of commands) {
    const premises = rulesOf(command).flatMap((rule) => rule.premises);
    for (const premise of premises) if (premise.kind === 'runs') add(premise.term);
  }
  return [...commands].every(isExecutable);
}

export const smallInterpreter: TheoryPlan = {
  module: 'SmallInterpreter',
  imports: ['Expressions', 'StepRules'],
  onDemand: true,
  yields: true,
  appliesTo: isComputable,
  view({ commands }) {
    const known = commands.filter(({ form }) => isExecutable(form));
    const premises = known.flatMap(({ rules }) => rules.flatMap((rule) => rule.premises));
    return {
      commands: commands.map((view) => ({
        ...view,
        repeating: repeats(view.form),
        code: known.includes(view) ? codeOf(treeOf(view.form, 'rules'), [CURRENT]) : BLOCKED,
      })),
      conditions: premises.some(({ kind }) => kind === 'condition'),
    };
  },
};
