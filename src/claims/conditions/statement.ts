// A condition without its states: each value that it reads gets a variable.
import {
  distinct,
  keyOf,
  lacksBoundNames,
  piecesOf,
  variablesOf,
} from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { named } from '../../solve/attempt.js';
import type { Fact } from '../../solve/index.js';
import { factOf } from '../../solve/proof.js';
import { mapOperands, operandsIn, typeOf } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import { isConventional, nameSupply } from '../../view/names.js';
import type { Condition } from './path.js';

type Variable = Extract<Formula, { kind: 'variable' }>;

/** A condition as a statement about numbers alone. */
export interface Statement {
  hypotheses: Fact[];
  goal: Formula;
  /** By the name of each variable, what it stands for in the condition. */
  meanings: Map<string, Formula>;
  /** It speaks of states as they are, since it has an assertion or a location that may be any. */
  phrased?: boolean;
}

function unknownsIn(formula: Formula): Formula[] {
  const isUnknown = ['variable', 'lookup', 'evaluate'].includes(formula.kind);
  return isUnknown ? [formula] : operandsIn(formula).flatMap(unknownsIn);
}

/** `st0` is later than `st`, and an update of a state is just after it. */
function ageOf(state: State): number {
  if (state.kind === 'update') return ageOf(state.base) + 0.001;
  return state.kind === 'state' ? Number(state.name.slice(2) || -1) : -1;
}

/** The latest value of `x` is called `x`, and the earlier ones `x_0`, `x_1`. */
function variablesFor(unknowns: Formula[]): Map<string, Variable> {
  const groups = new Map<string, { unknown: Formula; age: number }[]>();
  for (const unknown of distinct(unknowns)) {
    const term = 'location' in unknown ? unknown.location : 'term' in unknown && unknown.term;
    const own = unknown.kind === 'variable' && !isConventional(unknown.name) && unknown;
    const named = own || term;
    const stem = named && 'name' in named ? named.name : 'chosen';
    const age = 'state' in unknown ? ageOf(unknown.state) : 0;
    groups.set(stem, [...(groups.get(stem) ?? []), { unknown, age }]);
  }
  const fresh = nameSupply(groups.keys());
  const variables = new Map<string, Variable>();
  for (const [stem, group] of groups) {
    for (const [index, { unknown }] of group.sort((p, q) => p.age - q.age).entries()) {
      const name = index + 1 === group.length ? stem : fresh(`${stem}_${index}`);
      variables.set(keyOf(unknown), {
        kind: 'variable',
        name,
        type: typeOf(unknown),
        user: true,
        namesake:
          name === stem && unknown.kind === 'lookup' && unknown.location.kind === 'location',
      });
    }
  }
  return variables;
}

export function statementOf({
  hypotheses,
  goal,
}: Pick<Condition, 'hypotheses' | 'goal'>): Statement {
  const known = distinct(hypotheses);
  const isPhrased = (piece: Piece): boolean =>
    piece.kind === 'holds' ||
    piece.kind === 'apart' ||
    (piece.kind === 'update' && !lacksBoundNames(piece));
  if ([...piecesOf(...known, goal)].some(isPhrased))
    return { hypotheses: named(known.map(factOf)), goal, meanings: new Map(), phrased: true };
  const variables = variablesFor([...known, goal].flatMap(unknownsIn));
  const meanings = new Map<string, Formula>();
  const abstract = (formula: Formula): Formula => {
    if (operandsIn(formula)[0]) return mapOperands(formula, abstract);
    const variable = variables.get(keyOf(formula));
    if (variable) meanings.set(variable.name, formula);
    return variable ?? formula;
  };
  const facts = known.map((formula) => factOf(abstract(formula)));
  return { hypotheses: named(facts), goal: abstract(goal), meanings };
}

function variablesIn({ hypotheses, goal }: Statement): Variable[] {
  const all = variablesOf(...hypotheses.map(({ formula }) => formula), goal) as Variable[];
  return all.sort((one, other) => (one.name < other.name ? -1 : 1));
}

/** A statement with its variables by sort, and the `values` that they stand for. */
export function aboutNumbers(statement: Statement): Record<string, unknown> {
  const { hypotheses, goal, meanings } = statement;
  const variables = variablesIn(statement);
  const groups = (['value', 'truth'] as const)
    .map((sort) => ({ sort, members: variables.filter(({ type }) => type === sort) }))
    .filter(({ members }) => members.length > 0);
  const values = groups.flatMap(({ members }) => members.map(({ name }) => meanings.get(name)));
  return { groups, hypotheses, goal, values };
}
