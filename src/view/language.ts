import { cached } from '../model/cached.js';
import {
  clauseOf,
  clausesOf,
  FINAL,
  kernelOf,
  piecesOfStep,
  rulesOf,
  withValuesInPlace,
} from '../model/clause.js';
import type { Clause } from '../model/clause.js';
import { locationsOwnedBy, piecesOf, piecesOfRule, variablesOf } from '../model/occurrences.js';
import type { Piece } from '../model/occurrences.js';
import { fallbackOf, hasCalls } from '../model/procedures.js';
import { hasFrames, shapeOf } from '../model/shape.js';
import type { Shape } from '../model/shape.js';
import { patternOf } from '../model/substitute.js';
import { isStepped } from '../model/transitions.js';
import type { Position } from '../syntax/diagnostic.js';
import { ANY_OUTCOME, CURRENT, stateNamed } from '../syntax/formula.js';
import type { Formula, Outcome, State } from '../syntax/formula.js';
import type { Command, Language, Premise, Rule } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import { bindersOf, formView } from './forms.js';
import type { Binder, FormView } from './forms.js';
import { congruenceOf, lemmaName, nameSupply, ruleName, unfoldingLemmaOf } from './names.js';
import { operatorView } from './operators.js';
import type { OperatorView } from './operators.js';
import { movingCommand } from './transitions.js';
import type { MovingCommand } from './transitions.js';

export interface Judgement {
  command: Term;
  from: State;
  to: State;
  outcome?: Formula;
}

/** A premise, with the names that proofs give to it and to its induction hypothesis. */
export type PremiseView = Premise & { name: string; ih?: string };

/** A rule as it is written, with relations for expressions. */
export interface RuleView {
  rule: Rule;
  /** `E_WhileTrue`. */
  name: string;
  at: Position;
  binders: Binder[];
  /** The binders other than the command's parameters and the start state. */
  locals: Binder[];
  premises: PremiseView[];
  /** Whether a premise runs a command. */
  inductive: boolean;
  /** Whether it has a variable that no premise determines. */
  chooses: boolean;
  conclusion: Judgement;
  /** The rule as it is declared, if it has values in place. That is then a lemma: `E_Assign'`. */
  declared?: RuleView;
}

export interface StepView {
  name: string;
  ih?: string;
  guard?: Formula;
  run?: Judgement;
}

/** A rule in executable form, with `aval` and `bval`. */
export interface ClauseView {
  clause: Clause;
  /** `WhileTrue`: each relation puts its own letter in front, with the `rule` helper. */
  name: string;
  at: Position;
  binders: Binder[];
  /** The binders other than the command's parameters, `s` and `s'`. */
  locals: Binder[];
  steps: StepView[];
  conclusion: Judgement;
  /** Whether the clause ends in the `s'` of one of its steps, so that no equation is needed. */
  endsInFinal: boolean;
  /** What `o` must be, unless it is the outcome of one of its steps. */
  fixedOutcome?: Formula;
}

export interface CommandView extends FormView {
  form: Command;
  shape: Shape;
  /** The rules of `evalc`, and the same rules in executable form. */
  rules: RuleView[];
  clauses: ClauseView[];
  /** The rules of `evalu`: the unfolding if there is one, and otherwise the clauses. */
  kernel: ClauseView[];
  unfolding?: Term;
  /** `while_inv`, `while_unfold`, `while_cong`. */
  lemmas: { inversion: string; unfolding: string; congruence: string };
}

/** What every template is given. */
export interface LanguageView {
  language: Language;
  /** Values are naturals, not integers. */
  naturals: boolean;
  /** Expressions are functions on states. */
  shallow: boolean;
  /** The type of locations is unspecified. */
  abstract: boolean;
  /** Some arithmetic operator has a boolean operand, so the two sorts are defined together. */
  mutual: boolean;
  deterministic: boolean;
  /** `ok` and the signals, and the signals alone. Both are empty in a language that has none. */
  outcomes: Outcome[];
  signals: Outcome[];
  /** Small steps and machine code need frames. */
  framed: boolean;
  /** Some command calls a procedure. A name that the table lacks then stands for this command. */
  procedures?: { fallback?: Term };
  /** The locations that belong to the language. */
  ownLocations: string[];
  aexps: OperatorView[];
  bexps: OperatorView[];
  /** Those that have big-step rules or an unfolding, and those that have `step` rules. */
  commands: CommandView[];
  stepped: MovingCommand[];
  everyCommand: FormView[];
}

/** `Hb` for a hypothesis about `b`, `Hwhile` for one about a loop. */
export function hypothesisStem(subject: Piece): string {
  if (subject.kind === 'apply' && subject.form.sort === 'com') {
    return `H${subject.form.name
      .toLowerCase()
      .replace(/[^a-z]/g, '')
      .slice(0, 6)}`;
  }
  if (subject.kind === 'body') return 'Hbody';
  const meta = [...piecesOf(subject)].find(
    (piece) => piece.kind === 'meta' && piece.sort !== 'loc',
  );
  return meta?.kind === 'meta' && /^[a-z]\d?$/.test(meta.name) ? `H${meta.name}` : 'Htest';
}

function ruleView(command: Command, rule: Rule): RuleView {
  const fresh = nameSupply();
  const premises = rule.premises.map((premise): PremiseView => {
    const name = fresh(
      hypothesisStem(premise.kind === 'condition' ? premise.formula : premise.term),
    );
    return { ...premise, name, ih: premise.kind === 'runs' ? `I${name}` : undefined };
  });
  const pieces = piecesOfRule(rule);
  const { binders, locals } = bindersOf(command, pieces);
  const numerals = variablesOf(...[...piecesOf(...pieces)].filter(({ kind }) => kind === 'number'));
  const isNumeral = (binder: Binder): boolean =>
    binder.sort === 'value' && numerals.some(({ name }) => name === binder.name);
  return {
    rule,
    name: ruleName(rule),
    at: rule.at,
    binders: binders.map((binder) => (isNumeral(binder) ? { ...binder, sort: 'num' } : binder)),
    locals,
    premises,
    chooses: clauseOf(command, rule).chosen.length > 0,
    inductive: premises.some(({ ih }) => ih),
    conclusion: {
      command: patternOf(command),
      from: CURRENT,
      to: rule.result,
      outcome: rule.outcome,
    },
  };
}

function shallowRuleView(command: Command, rule: Rule): RuleView {
  const [stated, declared] = [withValuesInPlace(rule), ruleView(command, rule)];
  if (stated === rule) return declared;
  const premises = declared.premises.filter((_, index) =>
    stated.premises.includes(rule.premises[index] as Premise),
  );
  return {
    ...ruleView(command, stated),
    premises,
    declared: { ...declared, name: `${declared.name}'` },
  };
}

export function clauseView(command: Command, clause: Clause): ClauseView {
  const fresh = nameSupply();
  const steps = clause.steps.map((step): StepView => {
    if (step.kind === 'guard')
      return { name: fresh(hypothesisStem(step.formula)), guard: step.formula };
    const name = fresh(hypothesisStem(step.command));
    return { name, ih: `I${name}`, run: { ...step, to: stateNamed(step.to) } };
  });
  const { result, outcome } = clause;
  const { binders, locals } = bindersOf(command, [...clause.steps.flatMap(piecesOfStep), result]);
  return {
    clause,
    name: clause.rule.name,
    at: clause.rule.at,
    binders,
    locals: locals.filter(({ name }) => name !== FINAL && name !== ANY_OUTCOME.name),
    steps,
    conclusion: { command: patternOf(command), from: CURRENT, to: result, outcome },
    fixedOutcome: outcome?.kind === 'integer' ? outcome : undefined,
    endsInFinal: clause.result.kind === 'state' && clause.result.name === FINAL,
  };
}

function commandView(command: Command, shallow: boolean): CommandView {
  const { unfolding } = command;
  const clauses = clausesOf(command).map((clause) => clauseView(command, clause));
  return {
    ...formView(command),
    form: command,
    shape: shapeOf(command),
    rules: rulesOf(command).map((rule) => (shallow ? shallowRuleView : ruleView)(command, rule)),
    clauses,
    kernel: unfolding ? kernelOf(command).map((clause) => clauseView(command, clause)) : clauses,
    unfolding,
    lemmas: {
      inversion: lemmaName(command, 'inv'),
      unfolding: unfoldingLemmaOf(command),
      congruence: congruenceOf(command),
    },
  };
}

export const languageView = cached((language: Language): LanguageView => {
  const operators = language.operators.map(operatorView);
  const aexps = operators.filter(({ form }) => form.sort === 'aexp');
  const shallow = language.expressions === 'functions';
  const commands = language.commands
    .filter((one) => !isStepped(one))
    .map((one) => commandView(one, shallow));
  const stepped = language.commands.filter(isStepped).map(movingCommand);
  return {
    language,
    naturals: language.values === 'nat',
    shallow,
    abstract: language.locations === 'abstract',
    mutual:
      !shallow && aexps.some(({ parameters }) => parameters.some(({ sort }) => sort === 'bexp')),
    deterministic: !stepped[0] && !language.commands.some((command) => command.nondeterministic),
    outcomes: language.outcomes,
    signals: language.outcomes.slice(1),
    framed: hasFrames(language),
    procedures: hasCalls(language) ? { fallback: fallbackOf(language) } : undefined,
    ownLocations: locationsOwnedBy(language),
    aexps,
    bexps: operators.filter(({ form }) => form.sort === 'bexp'),
    commands,
    stepped,
    everyCommand: [...commands, ...stepped],
  };
});
