import { InputError, required } from '../syntax/diagnostic.js';
import { CURRENT, operation } from '../syntax/formula.js';
import type { Command, Premise, Rule } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import type { Judgement, RuleClause } from './declarations.js';
import { formulaOf } from './formulas.js';
import { metavariable } from './metavariables.js';
import type { Metavariable } from './metavariables.js';
import { Patterns } from './patterns.js';
import type { Expression } from './phrase.js';
import { naturalSort, termOf } from './terms.js';
import type { Text } from './text.js';
import type { Vocabulary } from './vocabulary.js';

/** The judgement under the bar. With no bar it is the last, or the first if `if` or `when` follows. */
function conclusionOf(text: Text, { parts, name, at }: RuleClause): Judgement {
  const judgements = parts.filter((part) => part.kind === 'judgement');
  const [bar, secondBar] = parts.filter((part) => part.kind === 'bar');
  if (secondBar) throw text.error(secondBar.at, 'a rule has one bar; start another with `rule`');
  const [below, extra] = judgements.filter((judgement) => bar && judgement.at > bar.at);
  if (extra) throw text.error(extra.at, 'a rule has one conclusion; premises go above the bar');
  const [first, second] = judgements;
  const between = first && second ? text.code.slice(first.result.at, second.at) : '';
  const leads = /\b(if|when|where|provided)\b/.test(between);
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

function conditionsOf(scope: Patterns, phrases: Expression[]): Premise[] {
  return phrases.map((phrase) => ({
    kind: 'condition',
    formula: formulaOf(scope, phrase, 'truth'),
  }));
}

/** The subject of a premise, if it is an expression and not a command. */
function expressionIn(scope: Patterns, { subject, result }: Judgement): Expression | undefined {
  const [word = ''] = /[^\s[(,]+/.exec(scope.text.code.slice(result.at, result.end)) ?? [];
  try {
    const phrase = scope.read('ExpressionPattern', subject);
    if (phrase.kind !== 'name') return phrase;
    const sort = metavariable(phrase.name)?.sort;
    const runs = sort ? sort === 'com' : scope.vocabulary.notation.openers.has(phrase.name);
    return runs ? undefined : phrase;
  } catch (error) {
    if (error instanceof InputError && metavariable(word)?.sort === 'state') return undefined;
    // A command with a wrong result is best reported at that result.
    if (error instanceof InputError && scope.isCommand(subject)) return undefined;
    throw error;
  }
}

function premisesOf(scope: Patterns, judgement: Judgement, reached: Set<string>): Premise[] {
  const { text } = scope;
  const expression = expressionIn(scope, judgement);
  const state = scope.state(scope.read('StatePattern', judgement.state));
  if (expression) {
    const sort = naturalSort(scope, expression);
    const term = termOf(scope, expression, sort);
    const [value, ...conditions] = scope.read('Formulas', judgement.result);
    if (!value) throw text.error(judgement.result.at, 'expected a value after the arrow');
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
  const conclusion = conclusionOf(text, clause);
  const open = new Patterns(text, vocabulary, command, ({ name }) => name);
  const { names, premises } = matchConclusion(open, command, conclusion);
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
  const result = scope.state(final.state);
  return { name: clause.name.name, premises, result, at: text.position(clause.at) };
}
