// Puts an assertion at each point of a command, from its end to its start, as the rules ask for them.
import { keyOf, same } from '../../../model/occurrences.js';
import { required } from '../../../syntax/diagnostic.js';
import { conjunctsOf, operation } from '../../../syntax/formula.js';
import type { Formula } from '../../../syntax/formula.js';
import type { Language } from '../../../syntax/language.js';
import type { Claim } from '../../../syntax/source.js';
import { assertedAt } from '../../../syntax/term.js';
import type { Apply, Term } from '../../../syntax/term.js';
import { partsOf } from '../../../theories/Hoare/demand.js';
import type { Demand } from '../../../theories/Hoare/demand.js';
import { hoareRule } from '../../../theories/HoareRules/rule.js';
import type { HoareRule, Premise } from '../../../theories/HoareRules/rule.js';
import { nameSupply } from '../../../view/names.js';
import { aboutInitial } from '../../conditions/symbolic.js';
import { givenName } from '../../givens.js';
import { bodyOf, commandOf, factsAfter, invariantsOf, untouched } from './frames.js';
import type { Implication, Judge, Tactic } from './implications.js';
import { conjunction, Instance, readable, Unfit } from './instance.js';

/** The implication is part of the way into a loop, round it, out of it, or of none of these. */
export type Role = 'entry' | 'preserved' | 'exit' | 'post';

interface Triple {
  pre: Formula;
  term: Term;
  post: Formula;
}

/** The proof of a triple. `weakest` is the precondition that an atomic command's rule gives. */
export type Step = Triple &
  (
    | { kind: 'atomic'; rule: HoareRule; weakest: Formula; implication: Tactic }
    | { kind: 'rule'; rule: HoareRule; instance: Instance; premises: Filled[] }
    | { kind: 'given'; name: string }
    | { kind: 'pre' | 'post'; inner: Step; implication: Implication; role: Role }
  );

/** A premise of a rule. `before` and `after` say that the step restates the rule's assertion. */
export type Filled =
  { step: Step; before: boolean; after: boolean; ghost: boolean } | { implication: Tactic };

interface Place {
  /** The precondition, if it is settled. Otherwise the step has the weakest that it can find. */
  pre?: Formula;
  /** What is likely to hold there. */
  facts: Formula[];
  role: Role;
}

export interface Setting {
  language: Language;
  total: boolean;
  judge: Judge;
  givens: Claim[];
  /** The names that the value of a variant must not be given. */
  taken: string[];
  /** Whether an invariant takes on a fact that is known before its loop, or wanted after it. */
  carries(fact: Formula, origin: 'before' | 'after'): boolean;
}

/** The assertion that a premise starts from, and the tests that it adds to it. */
function startOf(premise: Premise): { name: string; tests: Demand[] } {
  const { pre } = premise.kind === 'triple' ? premise : { pre: undefined };
  const all =
    premise.kind === 'implication' ? premise.givens : pre?.kind === 'all' ? pre.parts : [pre];
  const [first, ...tests] = all as Demand[];
  if (first?.kind !== 'assertion') throw new Unfit();
  return { name: first.name, tests };
}

export class Decorator {
  /** The facts that invariants have taken on. */
  readonly carried = new Set<string>();
  private readonly fresh: (stem: string) => string;

  constructor(private readonly setting: Setting) {
    this.fresh = nameSupply(setting.taken);
  }

  decorate(written: Term, post: Formula, place: Place): Step {
    const { language, total } = this.setting;
    const [assertion, ...others] = assertedAt(written);
    if (assertion) {
      const pre = readable(aboutInitial(assertion.formula));
      const inner = { ...written, asserted: others } as Term;
      return this.strengthened(this.decorate(inner, post, { ...place, pre, facts: [pre] }), place);
    }
    const given = this.given(written, post, place);
    if (given) return given;
    const term = bodyOf(written);
    const rule = hoareRule(language, term.form, total);
    if (!rule) throw new Unfit();
    const instance = new Instance(term, language);
    instance.assertions.set('Q', post);
    if (rule.loops) return this.loop(written, rule, instance, place);
    if (rule.premises.length === 0) return this.atomic(written, rule, instance, place);
    if (place.pre) instance.assertions.set('P', place.pre);
    return this.applied(written, rule, instance, place);
  }

  /** By a triple among the hypotheses, if exactly one is about the command. */
  private given(term: Term, post: Formula, place: Place): Step | undefined {
    const { givens, total, judge } = this.setting;
    const [triple, other] = givens.filter(
      (one) => one.kind === 'triple' && same(one.command, term),
    );
    if (triple?.kind !== 'triple' || other || triple.total !== total) return undefined;
    const name = givenName(this.setting, givens.indexOf(triple));
    const inner: Step = {
      kind: 'given',
      name,
      term,
      pre: aboutInitial(triple.pre.formula),
      post: aboutInitial(triple.post.formula),
    };
    if (same(inner.post, post)) return this.strengthened(inner, place);
    const implication = judge.implication(inner.post, post);
    return this.strengthened(
      { ...inner, kind: 'post', post, inner, implication, role: place.role },
      place,
    );
  }

  private strengthened(inner: Step, { pre, role }: Place): Step {
    if (!pre || same(pre, inner.pre)) return inner;
    const implication = this.setting.judge.implication(pre, inner.pre);
    return { kind: 'pre', pre, term: inner.term, post: inner.post, inner, implication, role };
  }

  private atomic(term: Term, rule: HoareRule, instance: Instance, place: Place): Step {
    const post = required(instance.assertions.get('Q'), 'postcondition');
    const weakest = readable(instance.formula(rule.pre));
    // An assertion has no quantifier for the chosen values, so what is known must do in its place.
    const pre = place.pre ?? (instance.chooses ? readable(conjunction(place.facts)) : weakest);
    const step = { kind: 'atomic', rule, term, post, weakest } as const;
    const tests = rule.pre.kind !== 'assertion';
    const exact: Step = { ...step, pre: weakest, implication: tests ? 'restated' : 'exact' };
    if (!instance.chooses && same(pre, weakest)) return exact;
    const implication = this.setting.judge.implication(pre, weakest);
    if (typeof implication === 'string') return { ...step, pre, implication };
    if (instance.chooses) throw new Unfit();
    return this.strengthened(exact, place);
  }

  private invariantOf(term: Apply, post: Formula, { facts }: Place): Formula {
    const { language, carries } = this.setting;
    const written = invariantsOf(term).flatMap(conjunctsOf);
    const frame = [
      ...untouched(facts, term, language).filter((fact) => carries(fact, 'before')),
      ...untouched([post], term, language).filter((fact) => carries(fact, 'after')),
    ].filter((fact) => !written.some((own) => same(own, fact)));
    for (const fact of frame) this.carried.add(keyOf(fact));
    return readable(conjunction([...written, ...frame]));
  }

  private loop(written: Term, rule: HoareRule, instance: Instance, place: Place): Step {
    const term = bodyOf(written);
    const post = required(instance.assertions.get('Q'), 'postcondition');
    const invariant = this.invariantOf(term, post, place);
    instance.assertions.set('Inv', invariant);
    if (this.setting.total) {
      if (term.annotations?.variant?.minor[0]) throw new Unfit();
      const variant = readable(
        aboutInitial(required(term.annotations?.variant, 'variant').formula),
      );
      const ghost: Formula = { kind: 'variable', name: this.fresh('v'), type: 'value' };
      instance.measure = { variant, ghost };
    }
    // A lemma needs both of its sides spelt out, so the loop then ends in what its exit knows.
    const exit = rule.premises
      .filter((premise) => premise.kind === 'implication')
      .find((premise) => startOf(premise).name === 'Inv');
    const known = exit && conjunction(exit.givens.map((given) => instance.formula(given)));
    const leaves =
      exit?.goal.kind === 'assertion' && exit.goal.name === 'Q' && exit.goal.state.kind === 'state';
    const implication = known && leaves && this.setting.judge.implication(known, post);
    const spelt = known && typeof implication === 'object';
    if (spelt) instance.assertions.set('Q', known);
    const round: Place = { facts: [invariant], role: 'preserved' };
    const inner = this.applied(written, rule, instance, round);
    const step: Step = spelt
      ? { ...inner, kind: 'post', post, inner, implication, role: 'exit' }
      : inner;
    return this.strengthened(step, { ...place, role: 'entry' });
  }

  /** By the name of each assertion that a premise starts from, what is likely to hold there. */
  private factsIn(
    term: Apply,
    rule: HoareRule,
    instance: Instance,
    place: Place,
  ): Map<string, Formula[]> {
    const facts = new Map([[rule.loops ? 'Inv' : 'P', place.pre ? [place.pre] : place.facts]]);
    for (const premise of rule.premises) {
      if (premise.kind !== 'triple' || premise.post.kind !== 'assertion') continue;
      if (facts.has(premise.post.name)) continue;
      const { name, tests } = startOf(premise);
      const before = [...(facts.get(name) ?? []), ...tests.map((test) => instance.formula(test))];
      facts.set(
        premise.post.name,
        factsAfter(commandOf(premise, term), before, this.setting.language),
      );
    }
    return facts;
  }

  /** Takes the premises last to first. An assertion that is not settled is what they need of it. */
  private applied(written: Term, rule: HoareRule, instance: Instance, place: Place): Step {
    const term = bodyOf(written);
    const { assertions } = instance;
    const facts = this.factsIn(term, rule, instance, place);
    const needs = new Map<string, Formula[]>();
    const settled = (name: string): Formula => {
      const parts = needs.get(name) ?? [];
      const needed = parts.length === 1 ? parts[0] : conjunction(parts);
      assertions.set(name, readable(required(assertions.get(name) ?? needed, name)));
      return required(assertions.get(name), name);
    };
    const fill = (premise: Premise): (() => Filled) => {
      const end = premise.kind === 'triple' ? premise.post : premise.goal;
      for (const part of partsOf(end)) if (part.kind === 'assertion') settled(part.name);
      const goal = readable(instance.formula(end));
      if (instance.chooses || ('chosen' in premise && premise.chosen.length > 0)) throw new Unfit();
      const { name, tests } = startOf(premise);
      const guards = tests.map((test) => readable(instance.formula(test)));
      const given = assertions.get(name);
      const pre = given && (guards.length > 0 ? conjunction([given, ...guards]) : given);
      const need = (formula: Formula): void => {
        const guarded =
          guards.length > 0 ? operation('==>', conjunction(guards), formula) : formula;
        if (!given) needs.set(name, [guarded, ...(needs.get(name) ?? [])]);
      };
      if (premise.kind === 'implication') {
        need(goal);
        const implication =
          pre && !same(pre, goal) ? this.setting.judge.implication(pre, goal) : 'restated';
        if (typeof implication === 'object') throw new Unfit();
        return () => ({ implication: pre ? implication : 'linear' });
      }
      const known = pre ? [pre] : [...(facts.get(name) ?? []), ...guards];
      const step = this.decorate(commandOf(premise, term), goal, { ...place, pre, facts: known });
      need(step.pre);
      return () => ({
        step,
        before: guards.length > 0 || !same(settled(name), step.pre),
        after: !premise.post.bare,
        ghost: premise.ghost,
      });
    };
    const filled = rule.premises.toReversed().map(fill).toReversed();
    const [pre, post] = [settled(rule.loops ? 'Inv' : 'P'), settled('Q')];
    const premises = filled.map((finish) => finish());
    return { kind: 'rule', pre, term: written, post, rule, instance, premises };
  }
}
