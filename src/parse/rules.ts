import { variablesOf } from '../model/occurrences.js';
import { inFormula, inState, inTerm } from '../model/substitute.js';
import { InputError, required } from '../syntax/diagnostic.js';
import { CURRENT, operation } from '../syntax/formula.js';
import type { State } from '../syntax/formula.js';
import type { Command, Premise, Rule } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import type { Judgement, RuleClause } from './declarations.js';
import { commonOperator } from './dialect.js';
import { formulaOf } from './formulas.js';
import { metavariable } from './metavariables.js';
import type { Metavariable } from './metavariables.js';
import { Patterns } from './patterns.js';
import type { Condition, Expression } from './phrase.js';
import { naturalSort, termOf } from './terms.js';
import type { Text } from './text.js';
import type { Vocabulary } from './vocabulary.js';

/** The judgement under the bar. With no bar it is the last, or the first if `if` or `when` follows. */
function conclusionOf(scope: Patterns, { parts, name, at }: RuleClause): Judgement {
  const { text } = scope;
  const judgements = parts.filter((part) => part.kind === 'judgement');
  const [bar, secondBar] = parts.filter((part) => part.kind === 'bar');
  if (secondBar) throw text.error(secondBar.at, 'a rule has one bar; start another with `rule`');
  const [below, extra] = judgements.filter((judgement) => bar && judgement.at > bar.at);
  if (extra) throw text.error(extra.at, 'a rule has one conclusion; premises go above the bar');
  const [first, second] = judgements;
  const between = first && second ? text.code.slice(first.result.at, second.at) : '';
  const leads =
    first && /\b(if|when|where|provided)\b/.test(between) && scope.isCommand(first.subject);
  const conclusion = bar ? below : leads ? first : judgements.at(-1);
  if (conclusion) return conclusion;
  throw text.error(at, `the rule ${name.name} has no conclusion, such as \`<c, s> -> s'\``);
}

function metavariableName(arg: Term): string | undefined {
  if (arg.kind === 'meta') return arg.name;
  return arg.kind === 'number' && arg.value.kind === 'variable' ? arg.value.name : undefined;
}

/** Gives the conclusion's metavariables the names in `fixed`, and keeps the others clear of those. */
function renaming(fixed: Map<string, string>): (meta: Metavariable) => string | undefined {
  const taken = new Set(fixed.values());
  return ({ name, sort }) => {
    if (!fixed.has(name) && (sort === 'num' || sort === 'truth' || sort === 'state')) {
      let fresh = name;
      while (taken.has(fresh)) fresh += "'";
      taken.add(fresh);
      fixed.set(name, fresh);
    }
    return fixed.get(name);
  };
}

/** Reads the left of a conclusion: how to rename, and what its literal numerals require. */
function matchConclusion(
  open: Patterns,
  command: Command,
  conclusion: Judgement,
): { names: Map<string, string>; premises: Premise[] } {
  const { text } = open;
  const subject = open.command(conclusion.subject);
  if (subject.kind !== 'apply' || subject.form !== command) {
    const other = subject.kind === 'apply' ? subject.form.name : 'any command';
    const message = `a rule of ${command.name} must conclude about ${command.name}, not ${other}`;
    throw text.error(conclusion.at, message);
  }
  const names = new Map<string, string>();
  const premises: Premise[] = [];
  subject.args.forEach((arg, index) => {
    const parameter = required(command.parameters[index], 'parameter').name;
    const name = metavariableName(arg);
    if (name !== undefined && !names.has(name)) names.set(name, parameter);
    else if (arg.kind === 'number' && arg.value.kind === 'integer') {
      const variable = { kind: 'variable', name: parameter, type: 'value' } as const;
      premises.push({ kind: 'condition', formula: operation('=', variable, arg.value) });
    } else {
      const message = `a conclusion needs a metavariable of its own here, such as \`${parameter}\``;
      throw new InputError(arg.at, `${message}; say the rest in a premise`);
    }
  });
  const { base, updates } = open.read('StatePattern', conclusion.state);
  open.state({ base, updates });
  if (updates.length > 0) throw text.error(base.at, 'a conclusion starts in a plain state, as `s`');
  names.set(required(metavariable(base.name), 'state').name, CURRENT.name);
  return { names, premises };
}

/** A rule's premises, and the states that its side conditions name. */
type Finding = Premise | { kind: 'definition'; name: string; state: State; at: number };

function conditionsOf(scope: Patterns, phrases: Condition[]): Finding[] {
  return phrases.map((phrase) => {
    if (phrase.kind !== 'definition') {
      return { kind: 'condition', formula: formulaOf(scope, phrase, 'truth') };
    }
    const named = scope.state({ base: phrase.name, updates: [] });
    const name = named.kind === 'state' ? named.name : CURRENT.name;
    return { kind: 'definition', name, state: scope.state(phrase.state), at: phrase.name.at };
  });
}

/** In `<a, s> -> n and 0 < n` the result is `n` alone. */
function splitResult(phrase: Expression, sort: 'aexp' | 'bexp'): [Expression, ...Expression[]] {
  if (phrase.kind !== 'application' || phrase.bracketed) return [phrase];
  const [left, right] = phrase.args;
  if (!left || !right || commonOperator(phrase.shape)?.notion !== 'and') return [phrase];
  const [result, ...conditions] = splitResult(left, sort);
  const alone = sort === 'aexp' || result.kind !== 'name' || right.kind !== 'name';
  return alone ? [result, ...conditions, right] : [phrase];
}

function withDefinitions(
  text: Text,
  findings: Finding[],
  result: State,
  reached: Set<string>,
): Pick<Rule, 'premises' | 'result'> {
  const states = new Map<string, State>();
  for (const { name, state, at } of findings.filter((found) => found.kind === 'definition')) {
    const value = inState(state, { states });
    if (
      reached.has(name) ||
      states.has(name) ||
      variablesOf(value).some((used) => used.name === name)
    ) {
      throw text.error(at, 'an equation can name a new state, but cannot compare two states');
    }
    const only = { states: new Map([[name, value]]) };
    for (const [earlier, defined] of states) states.set(earlier, inState(defined, only));
    states.set(name, value);
  }
  const premises = findings.flatMap((found): Premise[] => {
    if (found.kind === 'definition') return [];
    if (found.kind === 'condition')
      return [{ ...found, formula: inFormula(found.formula, { states }) }];
    const parts = { term: inTerm(found.term, { states }), state: inState(found.state, { states }) };
    if (found.kind === 'runs') return [{ ...found, ...parts }];
    return [{ ...found, ...parts, result: inFormula(found.result, { states }) }];
  });
  return { premises, result: inState(result, { states }) };
}

/** The subject of a premise, if it is an expression and not a command. */
function expressionIn(scope: Patterns, { subject, result }: Judgement): Expression | undefined {
  const [word = ''] = /[^\s[,]+/.exec(scope.text.code.slice(result.at, result.end)) ?? [];
  const endsInState = metavariable(word)?.sort === 'state';
  try {
    const phrase = scope.read('ExpressionPattern', subject);
    // `c0 or c1` is also the shape of an expression.
    if (phrase.kind !== 'name') return endsInState && scope.isCommand(subject) ? undefined : phrase;
    const sort = metavariable(phrase.name)?.sort;
    const runs = sort ? sort === 'com' : scope.vocabulary.notation.openers.has(phrase.name);
    return runs ? undefined : phrase;
  } catch (error) {
    if (error instanceof InputError && (endsInState || scope.isCommand(subject))) return undefined;
    throw error;
  }
}

function premisesOf(scope: Patterns, judgement: Judgement, reached: Set<string>): Finding[] {
  const { text } = scope;
  const expression = expressionIn(scope, judgement);
  const state = scope.state(scope.read('StatePattern', judgement.state));
  if (expression) {
    const sort = naturalSort(scope, expression);
    const term = termOf(scope, expression, sort);
    const [first, ...others] = scope.read('Formulas', judgement.result);
    if (!first || first.kind === 'definition') {
      throw text.error(judgement.result.at, 'expected a value after the arrow');
    }
    const [value, ...joined] = splitResult(first, sort);
    const conditions = [...joined, ...others];
    const result = formulaOf(scope, value, sort === 'bexp' ? 'truth' : 'value');
    return [{ kind: 'evaluates', term, state, result }, ...conditionsOf(scope, conditions)];
  }
  const term = scope.command(judgement.subject);
  const final = scope.read('FinalState', judgement.result);
  const result = scope.state(final.state);
  if (result.kind !== 'state' || reached.has(result.name)) {
    throw text.error(
      final.state.base.at,
      "a command among the premises must end in a state of its own, such as `s'` or `s''`",
    );
  }
  reached.add(result.name);
  const run = { kind: 'runs', term, state, result: result.name } as const;
  return [run, ...conditionsOf(scope, final.conditions)];
}

export function ruleOf(
  text: Text,
  vocabulary: Vocabulary,
  command: Command,
  clause: RuleClause,
): Rule {
  const open = new Patterns(text, vocabulary, command, ({ name }) => name);
  const conclusion = conclusionOf(open, clause);
  const { names, premises: literals } = matchConclusion(open, command, conclusion);
  const premises: Finding[] = literals;
  const scope = new Patterns(text, vocabulary, command, renaming(names));
  const final = scope.read('FinalState', conclusion.result);
  const reached = new Set<string>([CURRENT.name]);
  for (const part of clause.parts) {
    if (part === conclusion) premises.push(...conditionsOf(scope, final.conditions));
    else if (part.kind === 'judgement') premises.push(...premisesOf(scope, part, reached));
    else if (part.kind === 'conditions') {
      premises.push(...conditionsOf(scope, scope.read('Formulas', part.body)));
    }
  }
  const body = withDefinitions(text, premises, scope.state(final.state), reached);
  return { name: clause.name.name, ...body, at: text.position(clause.at) };
}
