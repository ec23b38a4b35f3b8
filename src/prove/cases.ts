import { FINAL } from '../model/clause.js';
import { argumentsOf, inFormula, inState, inTerm } from '../model/substitute.js';
import type { Substitution } from '../model/substitute.js';
import { CURRENT, stateNamed } from '../syntax/formula.js';
import type { State } from '../syntax/formula.js';
import type { Apply } from '../syntax/term.js';
import type { Binder } from '../view/forms.js';
import { hypothesisStem } from '../view/language.js';
import type { ClauseView, Judgement } from '../view/language.js';
import type { Case, Fact } from './script.js';

export function inJudgement({ command, from, to }: Judgement, by: Substitution): Judgement {
  return { command: inTerm(command, by), from: inState(from, by), to: inState(to, by) };
}

export function inFact({ name, run, guard }: Fact, by: Substitution): Fact {
  return { name, run: run && inJudgement(run, by), guard: guard && inFormula(guard, by) };
}

export interface Naming {
  fresh(stem: string): string;
  /** What the names of states start with. */
  stem: string;
}

/**
 * The premises of a clause for a given command. `known` says what some of its states are; the
 * others, and the values that it chooses, get new names.
 */
export function caseOf(
  view: ClauseView,
  term: Apply,
  known: { from?: State; to?: State },
  { fresh, stem }: Naming,
): Case & { from: State; result: State } {
  const by = { ...argumentsOf(term), states: new Map<string, State>() };
  if (known.from) by.states.set(CURRENT.name, known.from);
  if (known.to) by.states.set(FINAL, known.to);
  const binders: Binder[] = [];
  for (const { name, sort } of view.binders.slice(term.args.length)) {
    if (by.states.has(name)) continue;
    const binder = { name: fresh(sort === 'state' ? stem : 'val'), sort };
    if (sort === 'state') by.states.set(name, stateNamed(binder.name));
    else
      by.values.set(name, {
        kind: 'variable',
        name: binder.name,
        type: sort === 'truth' ? sort : 'value',
      });
    binders.push(binder);
  }
  const facts = view.steps.map((step): Fact => {
    const { run, guard } = inFact(step, by);
    return { name: fresh(hypothesisStem(run?.command ?? guard ?? term)), run, guard };
  });
  const [from, result] = [inState(CURRENT, by), inState(view.conclusion.to, by)];
  if (known.to && !view.endsInFinal) {
    facts.push({ name: fresh('Heq'), equation: { left: known.to, right: result } });
  }
  return { rule: view.name, at: view.at, binders, facts, from, result };
}
