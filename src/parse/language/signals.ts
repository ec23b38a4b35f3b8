import { chain, negation, OK, operation } from '../../syntax/formula.js';
import type { Formula, Outcome } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { OutcomeTest } from '../reader/phrase.js';
import type { Scope } from '../terms/scope.js';
import type { Text } from '../text/text.js';
import type { Label } from './declarations.js';
import { metavariable } from './metavariables.js';

const MAX_SIGNALS = 20;

export function isOutcomeVariable(name: string): boolean {
  return /^o_?[\d₀-₉]*'*$/.test(name);
}

/** The outcomes of a language that inherits some, and declares some more signals. */
export function outcomesOf(text: Text, inherited: Outcome[], declared: Label[]): Outcome[] {
  const outcomes = inherited.length > 0 || declared.length === 0 ? [...inherited] : [OK];
  for (const { name, at } of declared) {
    if (name === OK.signal || isOutcomeVariable(name) || metavariable(name) || name.endsWith('_')) {
      throw text.error(
        at,
        `\`${name}\` cannot name a signal: ${name === OK.signal ? 'it is the normal end' : 'it reads as a metavariable, or ends in `_`'}; choose another word`,
      );
    }
    if (outcomes.some(({ signal }) => signal === name)) {
      throw text.error(at, `there is already a signal \`${name}\`; declare each one once`);
    }
    if (outcomes.length > MAX_SIGNALS) {
      throw text.error(at, `a language has at most ${MAX_SIGNALS} signals, impgen's limit`);
    }
    outcomes.push({ kind: 'integer', value: BigInt(outcomes.length), signal: name });
  }
  return outcomes;
}

function refusal({ name, outcomes }: Language, word: string, inRule: boolean): string {
  const signals = outcomes.slice(1).map(({ signal }) => signal);
  const named = isOutcomeVariable(word) || word === OK.signal ? 'break' : word;
  if (signals.length > 0) {
    return `unknown signal \`${word}\`: the language ${name} has ${signals.join(', ')}; use one of those, or add it to \`signals\``;
  }
  const cure = inRule
    ? 'add the line'
    : 'use the language `control`, or a language file with the line';
  return `\`${word}\` is an outcome, but the language ${name} declares no signals; ${cure} \`signals ${named}\``;
}

function outcomeNamed({ text, vocabulary, mathematical }: Scope, { name, at }: Label): Outcome {
  const { language } = vocabulary;
  const outcome = language.outcomes.find(({ signal }) => signal === name);
  if (outcome) return outcome;
  throw text.error(at, refusal(language, name, mathematical));
}

export function signalNamed(scope: Scope, label: Label): Outcome {
  if (label.name !== OK.signal) return outcomeNamed(scope, label);
  throw scope.text.error(
    label.at,
    '`ok` is no signal but the normal end; name a signal, or leave this out',
  );
}

/** An outcome as a rule writes it. */
export function outcomeIn(scope: Scope, label: Label): Formula {
  const open = isOutcomeVariable(label.name) && scope.vocabulary.language.outcomes.length > 0;
  return open
    ? { kind: 'variable', name: label.name, type: 'outcome' }
    : outcomeNamed(scope, label);
}

export function outcomeTest(scope: Scope, { differs, tests }: OutcomeTest): Formula {
  const equations = tests.map(({ name, outcome }) => {
    if (isOutcomeVariable(outcome.name) || name.name !== tests[0]?.name.name) {
      const cause = 'a condition compares one outcome with signals, as in `o != break`';
      throw scope.text.error(name.at, `${cause}; write a rule for each signal`);
    }
    return operation('=', outcomeIn(scope, name), outcomeNamed(scope, outcome));
  });
  const either = chain('or', equations);
  return differs ? negation(either) : either;
}
