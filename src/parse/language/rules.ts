import { clauseOf, unfoldingRule } from '../../model/clause.js';
import { piecesOfRule, variablesOf } from '../../model/occurrences.js';
import { spareName } from '../../model/ways.js';
import { InputError, required } from '../../syntax/diagnostic.js';
import { CURRENT, operation } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Command, Premise, Rule } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { MAX_PARTS } from '../limits.js';
import type { Vocabulary } from '../terms/vocabulary.js';
import { attempted } from '../text/expectations.js';
import type { Text } from '../text/text.js';
import type { Judgement, RuleClause, Unfolds } from './declarations.js';
import { metavariable } from './metavariables.js';
import type { Metavariable } from './metavariables.js';
import { Patterns } from './patterns.js';
import { conditionsOf, premisesOf, withDefinitions } from './premises.js';
import type { Finding } from './premises.js';
import { outcomeIn } from './signals.js';
import { asStep, checkArrows, nameRests } from './step-judgements.js';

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
    first &&
    /\b(if|when|where|provided)\b/.test(between) &&
    !(attempted(() => scope.command(first.subject)) instanceof InputError);
  const conclusion = bar ? below : leads ? first : judgements.at(-1);
  if (conclusion) return conclusion;
  throw text.error(at, `the rule ${name.name} has no conclusion, such as \`<c, s> -> s'\``);
}

function metavariableName(arg: Term): string | undefined {
  if (arg.kind === 'meta') return arg.name;
  return arg.kind === 'number' && arg.value.kind === 'variable' ? arg.value.name : undefined;
}

/** Gives the conclusion's metavariables the names in `fixed`, and keeps the others clear of those. */
function renaming(
  { parameters }: Command,
  fixed: Map<string, string>,
): (meta: Metavariable) => string | undefined {
  const taken = new Set([...parameters.map(({ name }) => name), ...fixed.values()]);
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

/** Reads `n + 1` or `1 + n`, with any numeral. */
function successorIn(arg: Term): { name: string; step: Formula } | undefined {
  if (arg.kind !== 'number' || arg.value.kind !== 'operation' || arg.value.operator !== '+')
    return undefined;
  const variable = arg.value.args.find((one) => one.kind === 'variable');
  const step = arg.value.args.find((one) => one.kind === 'integer');
  return variable && step && { name: variable.name, step };
}

/** Reads the left of a conclusion: how to rename, and what its `0` and `n + 1` require. */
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
  const value = (name: string): Formula => ({ kind: 'variable', name, type: 'value' });
  const demand = (formula: Formula): number => premises.push({ kind: 'condition', formula });
  subject.args.forEach((arg, index) => {
    const parameter = required(command.parameters[index], 'parameter').name;
    const name = metavariableName(arg);
    const successor = successorIn(arg);
    if (name !== undefined && !names.has(name)) names.set(name, parameter);
    else if (arg.kind === 'number' && arg.value.kind === 'integer') {
      demand(operation('=', value(parameter), arg.value));
    } else if (successor && !names.has(successor.name)) {
      const { step } = successor;
      let smaller = spareName(command, parameter);
      while ([...names.values()].includes(smaller)) smaller = spareName(command, `${smaller}'`);
      names.set(successor.name, smaller);
      if (open.vocabulary.language.values === 'nat')
        demand(operation('<=', step, value(parameter)));
      demand(operation('=', value(smaller), operation('-', value(parameter), step)));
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
  checkArrows(text, clause, conclusion);
  if (clause.kind === 'step') nameRests(text, clause, conclusion, names);
  const scope = new Patterns(text, vocabulary, command, renaming(command, names));
  const final = scope.read('FinalState', conclusion.result);
  const reached = new Set<string>([CURRENT.name]);
  for (const part of clause.parts) {
    premises.push(
      ...(part === conclusion
        ? conditionsOf(scope, final.conditions)
        : findingsOf(scope, part, reached).map((found) =>
            clause.kind === 'step' ? asStep(scope, part, found) : found,
          )),
    );
    if (part.kind === 'judgement' && part.next)
      premises.push(...conditionsOf(scope, scope.read('Formulas', part.more)));
  }
  if (premises.length > MAX_PARTS) {
    throw text.error(clause.at, `a rule has at most ${MAX_PARTS} premises, impgen's limit`);
  }
  const outcome = final.outcome ? outcomeIn(scope, final.outcome) : undefined;
  const body = {
    ...withDefinitions(text, premises, scope.state(final.state), reached),
    ...(conclusion.next && { next: scope.command(conclusion.next.subject) }),
  };
  const rule = { name: clause.name.name, ...body, outcome, at: text.position(clause.at) };
  const unbound = variablesOf(...piecesOfRule(rule)).find(
    (one) => one.kind === 'variable' && one.type === 'outcome' && !reached.has(one.name),
  );
  if (!unbound) return rule;
  const cure = `name a signal, or let a premise end in it, as \`<c, s> -> ${unbound.name} s'\` does`;
  throw text.error(
    conclusion.at,
    `no premise of ${rule.name} binds the outcome \`${unbound.name}\`; ${cure}`,
  );
}

function findingsOf(
  scope: Patterns,
  part: RuleClause['parts'][number],
  reached: Set<string>,
): Finding[] {
  if (part.kind === 'judgement') return premisesOf(scope, part, reached);
  return part.kind === 'conditions' ? conditionsOf(scope, scope.read('Formulas', part.body)) : [];
}

/** `unfolds to COMMAND where PREMISES`, as the rule that it amounts to. */
export function unfoldingWhere(
  text: Text,
  vocabulary: Vocabulary,
  command: Command,
  { body, where, at }: Unfolds,
): Rule {
  const names = [CURRENT.name, ...command.parameters.map(({ name }) => name)];
  const scope = new Patterns(
    text,
    vocabulary,
    command,
    renaming(command, new Map(names.map((name) => [name, name]))),
  );
  const reached = new Set<string>([CURRENT.name]);
  const findings = (where ?? []).flatMap((part) => findingsOf(scope, part, reached));
  const rule = unfoldingRule({ ...command, outcomes: [] }, scope.command(body));
  const values = withDefinitions(text, findings, CURRENT, reached).premises;
  const whole = { ...rule, premises: [...values, ...rule.premises], at: text.position(at) };
  const { steps, chosen } = clauseOf(command, whole);
  if (steps.length === 1 && chosen.length === 0) return whole;
  const cause =
    '`where` gives each value of an unfolding, as in `<X, s> -> m`, and does nothing else';
  throw text.error(at, `${cause}; write a \`rule\` for this command`);
}
