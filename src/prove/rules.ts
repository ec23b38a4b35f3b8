import {
  clauseOf,
  clausesOf,
  guardsOf,
  isTailCall,
  runsOf,
  withValuesInPlace,
} from '../model/clause.js';
import type { Clause } from '../model/clause.js';
import { piecesOf, same, variablesOf } from '../model/occurrences.js';
import { isRecursive } from '../model/shape.js';
import { inFormula, patternOf } from '../model/substitute.js';
import { arrivalOf } from '../model/ways.js';
import { required } from '../syntax/diagnostic.js';
import { chain, CURRENT, OK } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Command, Language, Premise, Rule } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import { languageView } from '../view/language.js';
import type { ClauseView, CommandView } from '../view/language.js';
import { ruleName } from '../view/names.js';
import type { Setting } from './context.js';

export function commandOf(term: Term): Command | undefined {
  return term.kind === 'apply' && term.form.sort === 'com' ? term.form : undefined;
}

export function viewOf(command: Command, language: Language): CommandView {
  const view = languageView(language).commands.find(({ form }) => form === command);
  return required(view, `command ${command.name}`);
}

/** The cases of a command's inversion lemma. */
export function casesOf(command: Command, { language, relation }: Setting): ClauseView[] {
  const { clauses, kernel } = viewOf(command, language);
  return relation === 'evalc' ? clauses : kernel;
}

/** The rules by which the relation concludes about a command. Those of `evalu` are clauses. */
export function introductionsOf(command: Command, setting: Setting): Clause[] {
  if (setting.relation === 'evalc') return clausesOf(command);
  return casesOf(command, setting).map(({ clause }) => {
    const premises = clause.steps.map((step): Premise =>
      step.kind === 'guard'
        ? { kind: 'condition', formula: step.formula }
        : {
            kind: 'runs',
            term: step.command,
            state: step.from,
            result: step.to,
            outcome: step.outcome,
          },
    );
    return clauseOf(command, { ...clause.rule, premises, result: clause.result });
  });
}

/** What applies one of those rules with the premises that it is declared with. */
export function introductionName(rule: Rule, { language, relation }: Setting): string {
  if (relation === 'evalu') return ruleName(rule, 'U');
  const isLemma = language.expressions === 'functions' && withValuesInPlace(rule) !== rule;
  return ruleName(rule) + (isLemma ? "'" : '');
}

export function mentions(term: Term, command: Command): boolean {
  return [...piecesOf(term)].some((piece) => piece.kind === 'apply' && piece.form === command);
}

function ownRuns(command: Command): Term[] {
  return clausesOf(command)
    .flatMap(runsOf)
    .map((step) => step.command)
    .filter((term) => mentions(term, command));
}

/** Whether inverting a command can lead back to it. */
export function repeats(command: Command): boolean {
  return isRecursive(command) || ownRuns(command).length > 0;
}

/** Whether a command has an induction lemma: its rules refer to it, and only as it is. */
export function isInductive(command: Command): boolean {
  const own = ownRuns(command);
  return own.length > 0 && own.every((term) => same(term, patternOf(command)));
}

function mayEndNormally(clause: Clause): boolean {
  const { outcome } = clause;
  const about = guardsOf(clause).filter(
    (guard) => outcome && variablesOf(guard).some((one) => same(one, outcome)),
  );
  return !outcome || arrivalOf(outcome, about, [OK]).takes.length > 0;
}

/** What holds in the state `CURRENT` when a loop has ended there normally, if its rules say so. */
export function exitCondition(command: Command): Formula | undefined {
  if (!isInductive(command)) return undefined;
  const pattern = patternOf(command);
  const exits: Formula[] = [];
  for (const clause of clausesOf(command)) {
    const { result, steps, outcome } = clause;
    if (!mayEndNormally(clause)) continue;
    if (result.kind !== 'state') return undefined;
    if (
      runsOf(clause).some(
        (step) =>
          step.to === result.name &&
          same(step.command, pattern) &&
          same(step.outcome ?? OK, outcome ?? OK),
      )
    )
      continue;
    const known = [result.name, ...command.parameters.map(({ name }) => name)];
    const guards = steps.flatMap((step) =>
      step.kind === 'guard' && variablesOf(step.formula).every(({ name }) => known.includes(name))
        ? [inFormula(step.formula, { states: new Map([[result.name, CURRENT]]) })]
        : [],
    );
    if (guards.length === 0) return undefined;
    exits.push(chain('and', guards));
  }
  return exits.length > 0 ? chain('or', exits) : undefined;
}

/** Whether a command only runs a parameter, so that both sides of its inversion lemma fit any run. */
export function isBare(command: Command): boolean {
  const [only, ...others] = clausesOf(command);
  const [step] = only?.steps ?? [];
  if (!only || others.length > 0 || step?.kind !== 'run') return false;
  return step.command.kind === 'meta' && isTailCall(only, step);
}
