import { keyOf } from '../model/occurrences.js';
import { negated, negation, operandsOf, operation, typeOf } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import { comparisonOf } from './atoms.js';
import type { Atoms } from './atoms.js';
import type { Known } from './certificates.js';
import { instanceOf } from './instances.js';
import { LAWS } from './laws.js';
import { factOf } from './proof.js';
import type { Fact, Step } from './proof.js';

/** A fact that says that one of several cases holds. */
export interface Choice {
  fact: Fact;
  cases: Formula[];
}

/** A truth value that depends on a test: a conditional, or an equation of two truth values. */
function branchesOf(formula: Formula): [test: Formula, yes: Formula, no: Formula] | undefined {
  if (formula.kind !== 'operation') return undefined;
  const [test, yes, no] = formula.args;
  if (!test || !yes || typeOf(yes) !== 'truth') return undefined;
  if (formula.operator === '=') return [test, yes, negation(yes)];
  return no && [test, yes, no];
}

/** Reads a formula as a conjunction or as a disjunction, one level deep. */
function junction(formula: Formula): { all: boolean; parts: Formula[] } | undefined {
  const inner = negated(formula);
  const twice = inner && negated(inner);
  if (twice) return { all: true, parts: [twice] };
  const subject = inner ?? formula;
  const branches = branchesOf(subject);
  if (branches) {
    const [test, ...results] = branches;
    const parts = results.map((result, index) =>
      operation('and', index === 0 ? test : negation(test), inner ? negation(result) : result),
    );
    return { all: false, parts };
  }
  const [and, or, implies] = ['and', 'or', '==>'].map((name) => operandsOf(subject, name));
  const parts = and ?? or ?? (implies && [negation(implies[0]), implies[1]]);
  return parts && { all: !and === Boolean(inner), parts: inner ? parts.map(negation) : parts };
}

/** The conjuncts of a formula or, if `all` is false, its disjuncts. */
export function partsOf(formula: Formula, all: boolean): Formula[] {
  const read = junction(formula);
  const opens = read && (read.all === all || read.parts.length === 1);
  return opens ? read.parts.flatMap((part) => partsOf(part, all)) : [formula];
}

/** What is known at one point of a proof. A branch of the proof works on a copy. */
export class Context {
  bounds: Known[] = [];
  equations: Known[] = [];
  disequations: Known[] = [];
  choices: Choice[] = [];
  /** The predicates that are known to hold, or not to. */
  literals: Formula[] = [];
  /** Facts that contradict each other by logic alone. */
  clash?: Fact[];
  /** The keys of the instances that have been used. */
  used = new Set<string>();
  /** The steps that led here from the context that this one is a copy of. */
  readonly steps: Step[] = [];
  private facts = new Map<string, Fact>();
  private recorded = new Map<string, Fact>();

  constructor(private readonly atoms: Atoms) {}

  copy(): Context {
    const copy = new Context(this.atoms);
    copy.bounds = [...this.bounds];
    copy.equations = [...this.equations];
    copy.disequations = [...this.disequations];
    copy.choices = [...this.choices];
    copy.literals = [...this.literals];
    copy.clash = this.clash;
    copy.used = new Set(this.used);
    copy.facts = new Map(this.facts);
    copy.recorded = new Map(this.recorded);
    return copy;
  }

  find(formula: Formula): Fact | undefined {
    const key = keyOf(formula);
    return this.facts.get(key) ?? this.recorded.get(key);
  }

  /** The comparisons that are known outright. */
  get formulas(): Formula[] {
    return [...this.bounds, ...this.equations, ...this.disequations].map(
      ({ fact }) => fact.formula,
    );
  }

  derive(step: Step): void {
    this.steps.push(step);
    this.assume(step.fact);
  }

  /** Keeps a consequence of the linear facts by name, without making it one more of them. */
  record(step: Step): void {
    this.steps.push(step);
    this.recorded.set(keyOf(step.fact.formula), step.fact);
  }

  assume(fact: Fact): this {
    const { formula } = fact;
    if (this.facts.has(keyOf(formula))) return this;
    this.facts.set(keyOf(formula), fact);
    const opposite = this.find(negation(formula));
    const constant = negated(formula) ?? formula;
    if (opposite) this.clash ??= [fact, opposite];
    if (constant.kind === 'truth' && constant.value !== (constant === formula))
      this.clash ??= [fact];
    const comparison = comparisonOf(formula);
    const read = junction(formula);
    if (comparison) this.compare({ fact, comparison, gap: this.atoms.gapOf(comparison) });
    else if (read?.all) {
      for (const part of partsOf(formula, true)) {
        this.derive({ kind: 'logic', fact: factOf(part), from: [fact] });
      }
    } else if (read) this.choices.push({ fact, cases: partsOf(formula, false) });
    else if (constant.kind === 'call') this.literals.push(constant);
    return this;
  }

  private compare(known: Known): void {
    const { relation, low, high } = known.comparison;
    if (relation !== 'not_eq') {
      (relation === 'eq' ? this.equations : this.bounds).push(known);
      return;
    }
    this.disequations.push(known);
    const { conclusion } = instanceOf(LAWS.order, { a: low, b: high });
    this.derive({
      kind: 'law',
      law: LAWS.order.name,
      fact: factOf(conclusion),
      from: [known.fact],
    });
  }
}
