import { piecesOf } from '../../model/occurrences.js';
import { CURRENT, stateNamed } from '../../syntax/formula.js';
import type { Operation } from '../../syntax/formula.js';
import type { Premise } from '../../syntax/language.js';
import type { Judgement, LanguageView } from '../../view/language.js';
import { LEVEL } from '../../view/mathematics.js';
import { ruleName } from '../../view/names.js';
import { paragraph } from './document.js';
import type { Entry, Inference, Section } from './document.js';
import { configuration, ending, formula } from './notation.js';
import { code, listed, math, name, prose } from './rich.js';
import type { Rich } from './rich.js';

function judgement({ command, from, to, outcome }: Judgement): Rich {
  return math`${configuration(command, from)} → ${ending(to, outcome)}`;
}

function premise(given: Premise, shallow: boolean): Rich {
  if (given.kind === 'condition') return formula(given.formula).rich;
  const { term, state } = given;
  if (given.kind === 'evaluates') {
    const { rich, level } = formula(given.result);
    const isRelation = level === LEVEL.comparison || level === LEVEL.implication;
    const result = isRelation ? math`(${rich})` : rich;
    return shallow
      ? math`${formula({ kind: 'evaluate', term, state }).rich} = ${result}`
      : math`${configuration(term, state)} → ${result}`;
  }
  const { result, outcome } = given;
  return judgement({ command: term, from: state, to: stateNamed(result), outcome });
}

function inference(
  rule: { name: string; premises: Premise[] },
  conclusion: Rich,
  shallow = false,
): Inference {
  return {
    name: rule.name,
    premises: rule.premises.map((one) => premise(one, shallow)),
    conclusion,
  };
}

export function expressionSection({ aexps, bexps, naturals, shallow }: LanguageView): Section {
  const meanings = [...piecesOf(...[...aexps, ...bexps].map(({ meaning }) => meaning))];
  const uses = (...operators: Operation[]): boolean =>
    meanings.some((piece) => piece.kind === 'operation' && operators.includes(piece.operator));
  const rules = [...aexps, ...bexps].map((operator) =>
    operator.rules.map((rule) => inference(rule, premise(rule.conclusion, false))),
  );
  const equations = [...aexps, ...bexps].map(({ constructorName, pattern, meaning }): Entry => ({
    key: constructorName,
    head: [code(constructorName)],
    body: [premise({ kind: 'evaluates', term: pattern, state: CURRENT, result: meaning }, true)],
  }));
  return {
    key: 'expressions',
    title: 'Expressions',
    blocks: [
      paragraph(
        prose`A state $s$ gives each location $X$ a value $s(X)$, and $s[n/X]$ is $s$ with $n$ stored
          at $X$.`,
        shallow
          ? prose`An expression is any function on states, and its value in $s$ is written $⟦a⟧s$ or $⟦b⟧s$.
            The operators abbreviate the functions below.`
          : prose`The judgement $⟨a, s⟩ → n$ says that $a$ has the value $n$ in $s$, and $⟨b, s⟩ → t$ that $b$ has
            the truth value $t$. Each expression has just one value, which is also written $⟦a⟧s$ or $⟦b⟧s$.`,
        naturals && uses('-') && prose`Subtraction stops at 0.`,
        uses('div', 'mod') && prose`Division rounds down, $n div 0 = 0$ and $n mod 0 = n$.`,
      ),
      shallow ? { entries: equations } : { rules },
    ],
  };
}

export function bigStepSection({ commands, stepped, signals, shallow }: LanguageView): Section {
  const rules = commands.map((command) =>
    command.rules.map((rule) => inference(rule, judgement(rule.conclusion), shallow)),
  );
  const bySteps = stepped.map(({ pattern, ...command }): Inference => {
    const start = configuration(pattern, CURRENT);
    const premises = [math`${start} →_1^* ⟨s'⟩`];
    return { name: ruleName(command), premises, conclusion: math`${start} → s'` };
  });
  const names = listed(signals.map(({ signal }) => math`${name(signal)}`));
  return {
    key: 'big-steps',
    title: 'Big steps',
    blocks: [
      paragraph(
        prose`The judgement $⟨c, s⟩ → s'$ says that $c$, started in $s$, can end in $s'$.`,
        signals.length > 0 &&
          prose`That is a normal end. In $⟨c, s⟩ → o s'$ the outcome $o$ is either $ok$, which is the
            normal end again, or ${signals[1] ? prose`one of the signals` : prose`the signal`} ${names}.`,
        stepped.length > 0 && prose`A command that is given by small steps ends wherever those do.`,
      ),
      { rules: [...rules, ...bySteps.map((rule) => [rule])] },
    ],
  };
}
