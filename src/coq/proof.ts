import { isAboutOutcome } from '../model/ways.js';
import type { Case, Equality, Fact, Reason } from '../prove/script.js';
import { negation } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import type { Helpers, Printer } from '../view/backend.js';
import type { Binder } from '../view/forms.js';
import { ATOM } from '../view/notation.js';
import { bracketed } from '../view/phrase.js';

const EQUALITIES: Record<Equality, string> = {
  same: 'reflexivity',
  equations: 'congruence',
  values: 'same_updates',
  pointwise: 'apply functional_extensionality; intros ?; arith',
};

function then(tactic: string, goals: string[]): string {
  if (goals.length === 0) return tactic;
  return goals.length === 1 ? `${tactic}; ${goals[0]}` : `${tactic}; [${goals.join(' | ')}]`;
}

function pattern({ binders, facts }: Case): string {
  const names = [...binders, ...facts].map(({ name }) => name);
  if (facts.length === 0) names.push('_');
  return names.length === 1 ? names.join() : `(${names.join(' & ')})`;
}

/** Helpers for the templates that write a `Proof`. */
export function proofHelpers(printer: Printer, language: Language): Helpers {
  function tactic(reason: Reason): string {
    switch (reason.kind) {
      case 'fact':
        return `exact ${reason.fact.name}`;
      case 'use':
        return then(`eapply ${reason.name}`, reason.premises.map(tactic));
      case 'apply': {
        const bindings = reason.values
          .filter(({ inResult }) => !inResult)
          .map(({ name, value }) => ` (${name} := ${printer.value(value).text})`);
        const rule = `${reason.intermediate ? 'e' : ''}apply ${reason.name}${bindings.length > 0 ? ' with' : ''}${bindings.join('')}`;
        return then(rule, reason.premises.map(tactic));
      }
      case 'evaluate': {
        const inner = reason.reason;
        if (language.expressions === 'functions')
          return inner.kind === 'compute' ? 'evaluate' : tactic(inner);
        const lemma = `apply ${reason.sort === 'aexp' ? 'aeval_aval' : 'beval_bval'}`;
        if (inner.kind === 'fact') return `${lemma}, ${inner.fact.name}`;
        return inner.kind === 'compute' ? 'evaluate' : `${lemma}; arith`;
      }
      case 'compute':
        return language.locations === 'abstract' ? 'repeat split; arith' : 'repeat split';
      case 'arithmetic':
        return 'arith';
      case 'restate':
        return then(`apply (same_states ${reason.fact.name})`, [
          EQUALITIES[reason.from],
          ...(reason.how ? [reason.how === 'same' ? 'reflexivity' : 'arith'] : []),
          EQUALITIES[reason.to],
        ]);
    }
  }

  return {
    tactic: (reason: Reason) => tactic(reason),
    bracketedTactic: (reason: Reason) => tactic(reason).replace(/.*;.*/, '($&)'),
    /** The pattern that names the facts of each case of an inversion. */
    casesPattern: (cases: Case[]) =>
      cases.length > 0 ? cases.map(pattern).reduceRight((rest, one) => `[${one} | ${rest}]`) : '[]',
    obtainPattern: (only: Case) => pattern(only),
    /** What to take apart to learn whether a guard holds, with the name of that fact. */
    decision(formula: Formula, name: string) {
      const sides = isAboutOutcome(formula) && printer.prop(formula).text;
      if (!sides) return `destruct ${bracketed(printer.value(formula), ATOM)} eqn:${name}`;
      return `assert ((${sides}) \\/ ${printer.prop(negation(formula)).text}) as [${name} | ${name}] by lia`;
    },
    holes: (count: number) => ' _'.repeat(count),
    bullet: (depth: number) => '-+*'.charAt(depth % 3).repeat(Math.floor(depth / 3) + 1),
    /** All the names that a case of an induction introduces. */
    introduced: (...groups: unknown[]) =>
      (groups.slice(0, -1) as (Binder | Fact)[][])
        .flatMap((group) => group.map(({ name }) => name))
        .join(' '),
  };
}
