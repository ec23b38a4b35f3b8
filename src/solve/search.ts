import { keyOf } from '../model/occurrences.js';
import { integer, negated, negation, operation, truth } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import { comparisonOf } from './atoms.js';
import type { Atoms } from './atoms.js';
import { Calls } from './calls.js';
import { Certificates } from './certificates.js';
import { partsOf } from './context.js';
import type { Choice, Context } from './context.js';
import { forcedCut, integerCut, multiplesOf } from './cuts.js';
import { Ideal } from './ideal.js';
import { theoryOf } from './instances.js';
import type { Theory } from './instances.js';
import { degree } from './polynomial.js';
import type { Budget, Polynomial } from './polynomial.js';
import { after, concluded, factOf, isLinear, shortened } from './proof.js';
import type { Fact, Proof } from './proof.js';
import { valueAt } from './simplex.js';
import type { Point } from './simplex.js';

/** How many more times a branch may split to round a fraction, and on a mere guess. */
interface Allowance {
  cuts: number;
  guesses: number;
}

export const ALLOWANCE: Allowance = { cuts: 10, guesses: 5 };

/**
 * A tableau for arithmetic. A branch closes on a certificate. Until then it uses the laws whose
 * premises it can prove, and splits into cases, guided by a point that satisfies what it knows.
 */
export class Search {
  /** Where a branch stayed open. If the problem is linear, this is a counterexample. */
  openAt?: Point;
  private readonly certificates: Certificates;

  constructor(
    private readonly atoms: Atoms,
    private readonly budget: Budget,
    private readonly calls?: Calls,
  ) {
    this.certificates = new Certificates(atoms, budget);
  }

  /** Without an allowance, it only adds up what is known and splits what the goal brings in. */
  prove(goal: Formula, context: Context, allowance?: Allowance): Proof | undefined {
    const suppose = { ...factOf(negation(goal)), stripped: negated(goal) !== undefined };
    const inner = context.copy();
    if (!allowance) inner.choices = [];
    const proof = this.refute(inner.assume(suppose), allowance);
    if (!proof) return undefined;
    const uses = new Set([...proof.uses].filter((fact) => fact !== suppose));
    return shortened(direct(proof, suppose, goal) ?? { ...proof, suppose, uses }, goal);
  }

  private refute(context: Context, allowance?: Allowance): Proof | undefined {
    const proof = this.close(context, allowance);
    return proof && shortened(after(context.steps, proof), truth(false));
  }

  private close(context: Context, allowance?: Allowance): Proof | undefined {
    this.budget.spend(200);
    if (context.clash) return concluded({ kind: 'logic', from: context.clash });
    const linear = this.certificates.linear(context.bounds, context.equations);
    if ('proof' in linear) return linear.proof;
    const { point } = linear;
    const nonlinear = [...context.bounds, ...context.equations, ...context.disequations].some(
      ({ gap }) => degree(gap) > 1,
    );
    if (!allowance) {
      const [choice] = context.choices;
      const equated = nonlinear && this.equate(context, this.idealOf(context));
      return equated || (choice && this.choose(context, choice));
    }
    // Were it left till later, a contradiction would prove the premises of laws that are not needed.
    const settled = this.calls && this.equate(context, this.idealOf(context));
    if (settled) return settled;
    const theory = theoryOf(context.formulas, this.atoms);
    this.calls?.extend(theory, [...context.formulas, ...context.literals], point);
    if (this.useLaws(context, theory, point)) return this.close(context, allowance);
    const open = context.choices.filter(({ cases }) => !cases.some((part) => context.find(part)));
    const forced = open.find((choice) => this.isForced(context, choice, point));
    const ideal = nonlinear ? this.idealOf(context) : undefined;
    const equated = ideal && this.equate(context, ideal);
    if (equated) return equated;
    if (nonlinear && this.findEquations(context, point)) return this.close(context, allowance);
    const settling = nonlinear && this.settling(context, theory, point);
    if (settling && allowance.cuts > 0)
      return this.split(context, settling, { ...allowance, cuts: allowance.cuts - 1 });
    // The newest choice is the one most likely to bear on the goal.
    const choice = forced ?? open.findLast(({ cases }) => !cases.some((c) => this.holds(c, point)));
    if (choice) return this.choose(context, choice, allowance);
    const { bounds, equations } = context;
    const test = theory.tests.find((formula) => this.isOpen(context, formula));
    const most = test || open.length > 0 ? 2 : 3;
    const certificate = ideal && this.certificates.nonlinear(bounds, equations, ideal, most);
    if (certificate) return certificate;
    if (test) return this.split(context, test, allowance);
    // A case that holds at the point may still fail, once the laws of what is in it are known.
    const isOpaque = nonlinear || theory.instances.length > 0;
    const last = open.findLast(({ fact }) => isOpaque || !isLinear(fact.formula));
    if (last) return this.choose(context, last, allowance);
    return this.guess(context, theory, point, allowance);
  }

  /** A test that brings whole numbers to bear on equations, which is much cheaper than multiplying bounds. */
  private settling(context: Context, { divisions }: Theory, point: Point): Formula | undefined {
    const linear = context.equations.map(({ gap }) => gap).filter((gap) => degree(gap) === 1);
    const cut = forcedCut(linear, point);
    if (cut) return operation('<=', ...this.atoms.sidesOf(cut));
    if (context.disequations.every(({ gap }) => degree(gap) < 2)) return undefined;
    return divisions
      .filter(([, by]) => by.kind === 'integer' && by.value === 2n)
      .map((operands) => operation('<', operation('mod', ...operands), integer(1n)))
      .find((test) => this.isOpen(context, test));
  }

  private guess(
    context: Context,
    theory: Theory,
    point: Point,
    left: Allowance,
  ): Proof | undefined {
    const gaps = [...context.equations, ...context.bounds].map(({ gap }) => gap);
    const tight = gaps.filter((gap) => valueAt(gap, point) === 0n);
    // Bounds that merely happen to be tight would hide what the equations say of the remainders.
    const remainders = theory.divisions.map((pair) =>
      this.atoms.unknownOf(operation('mod', ...pair)),
    );
    const pinned = tight.filter((gap) =>
      [...gap.keys()].every((name) => !name || remainders.includes(name)),
    );
    const equations = context.equations.map(({ gap }) => gap);
    const cut =
      left.cuts > 0
        ? (forcedCut([...equations, ...pinned], point) ?? integerCut(tight, point))
        : undefined;
    const multiples = this.multiples(context, theory);
    const factors = gaps.flatMap((gap) => [...gap.keys()].filter((name) => name.length > 1));
    const signs = [...new Set(factors.join(''))].map((name) => this.atoms.productOf(name));
    const isOpen = (formula: Formula): boolean => left.guesses > 0 && this.isOpen(context, formula);
    const guess =
      multiples.find(isOpen) ??
      (cut && degree(cut) === 1
        ? undefined
        : [
            ...theory.lateTests,
            ...signs.map((value) => operation('<', integer(0n), value)),
            ...signs.map((value) => operation('<', value, integer(0n))),
          ].find(isOpen));
    if (guess) return this.split(context, guess, { ...left, guesses: left.guesses - 1 });
    if (cut) {
      const test = operation('<=', ...this.atoms.sidesOf(cut));
      return this.split(context, test, { ...left, cuts: left.cuts - 1 });
    }
    this.openAt ??= point;
    return undefined;
  }

  /** Tests on the sign of what a divisor is multiplied by, when the divisor is not a number. */
  private multiples(context: Context, { divisions }: Theory): Formula[] {
    const { atoms } = this;
    return divisions.flatMap(([, by]) => {
      const divisor = [...atoms.polynomialOf(by).keys()].find((name) => name !== '');
      if (divisor === undefined) return [];
      const kept = divisions
        .filter(([, other]) => keyOf(other) === keyOf(by))
        .flatMap((pair) => [operation('div', ...pair), operation('mod', ...pair)])
        .map((formula) => atoms.unknownOf(formula))
        .join('');
      const rank = (gap: Polynomial): number =>
        Number(
          ![...gap.keys()].some((m) => m.includes(divisor) && [...m].some((u) => kept.includes(u))),
        );
      const gaps = context.equations.map(({ gap }) => gap).sort((p, q) => rank(p) - rank(q));
      return multiplesOf(divisor, gaps, kept).flatMap((multiple) => {
        const [plus, minus] = atoms.sidesOf(multiple);
        return [operation('<', plus, minus), operation('<', minus, plus)];
      });
    });
  }

  private idealOf({ equations }: Context): Ideal {
    return new Ideal(
      equations.map(({ gap }) => gap),
      this.budget,
    );
  }

  /** Closes a branch on its equations alone. */
  private equate({ equations, disequations }: Context, ideal: Ideal): Proof | undefined {
    const absurd = this.certificates.inconsistent(equations, ideal);
    if (absurd) return absurd;
    for (const { fact: denial, gap } of disequations.toReversed()) {
      const proof = this.certificates.combination(gap, equations, ideal);
      if (!proof) continue;
      const fact = factOf(negation(denial.formula));
      return after(
        [{ kind: 'proof', fact, proof }],
        concluded({ kind: 'logic', from: [fact, denial] }),
      );
    }
    return undefined;
  }

  /** Whether a formula is true at a point. What is not arithmetic is taken to be false. */
  private holds(formula: Formula, point: Point): boolean {
    const comparison = comparisonOf(formula);
    if (comparison) {
      const value = valueAt(this.atoms.gapOf(comparison), point);
      if (comparison.relation === 'eq') return value === 0n;
      const whole = value >= point.denominator || value <= -point.denominator;
      return comparison.relation === 'not_eq' ? whole : value >= 0n;
    }
    const [all, any] = [partsOf(formula, true), partsOf(formula, false)];
    if (any.length > 1) return any.some((part) => this.holds(part, point));
    return all[0] !== formula && all.every((part) => this.holds(part, point));
  }

  /** Whether at most one case of a choice agrees with the linear facts. */
  private isForced(context: Context, { cases }: Choice, point: Point): boolean {
    const possible = cases.filter((part) => {
      if (this.holds(part, point)) return true;
      const { clash, bounds, equations } = context.copy().assume(factOf(part));
      return !clash && 'point' in this.certificates.linear(bounds, equations);
    });
    return possible.length <= 1;
  }

  private isOpen(context: Context, test: Formula): boolean {
    return [test, operation('not', test)].every(
      (side) => !context.find(side) && !this.prove(side, context),
    );
  }

  /** A fact that states a formula, proved now if that is easy. */
  private establish(context: Context, formula: Formula, point: Point): Fact | undefined {
    const known = context.find(formula);
    if (known || this.holds(negation(formula), point)) return known;
    const proof = this.prove(formula, context);
    if (proof) context.record({ kind: 'proof', fact: factOf(formula), proof });
    return context.find(formula);
  }

  private useLaws(context: Context, { instances }: Theory, point: Point): boolean {
    const before = context.used.size;
    for (const { ground, key, premises, conclusion } of instances) {
      const possible = (premise: Formula): boolean =>
        context.find(premise) !== undefined || !this.holds(negation(premise), point);
      if (context.used.has(key) || !premises.every(possible)) continue;
      const from = premises.flatMap((premise) => this.establish(context, premise, point) ?? []);
      if (from.length < premises.length) continue;
      context.used.add(key);
      context.derive({ ...ground, fact: factOf(conclusion), from });
      if (this.calls && (ground.kind !== 'law' || ground.callee)) break;
    }
    return context.used.size > before;
  }

  /** Turns bounds that leave no room into equations, which the ideal can use. */
  private findEquations(context: Context, point: Point): boolean {
    const before = context.equations.length;
    let ideal = this.idealOf(context);
    for (const { comparison, gap } of [...context.bounds]) {
      if (valueAt(gap, point) !== 0n || ideal.reduce(gap).rest.size === 0) continue;
      const { low, high, strict } = comparison;
      const formula = operation('=', strict ? operation('+', low, integer(1n)) : low, high);
      const proof = this.prove(formula, context);
      if (!proof) continue;
      context.derive({ kind: 'proof', fact: factOf(formula), proof });
      ideal = this.idealOf(context);
    }
    return context.equations.length > before;
  }

  private choose(context: Context, choice: Choice, allowance?: Allowance): Proof | undefined {
    context.choices = context.choices.filter((other) => other !== choice);
    return this.cases(context, choice.cases, [choice.fact], allowance);
  }

  private split(context: Context, test: Formula, allowance: Allowance): Proof | undefined {
    return this.cases(context, [test, operation('not', test)], [], allowance);
  }

  private cases(
    context: Context,
    parts: Formula[],
    from: Fact[],
    left?: Allowance,
  ): Proof | undefined {
    const cases: { fact: Fact; proof: Proof }[] = [];
    for (const fact of parts.map(factOf)) {
      const proof = this.refute(context.copy().assume(fact), left);
      // A proof that does not use its case serves for all of them.
      if (!proof?.uses.has(fact)) return proof;
      cases.push({ fact, proof });
    }
    return concluded({ kind: 'cases', cases, from });
  }
}

/** A refutation that only derives the goal and then contradicts its denial is a proof as it is. */
function direct(proof: Proof, denial: Fact, goal: Formula): Proof | undefined {
  const { steps, conclusion } = proof;
  const other = conclusion.from.find((fact) => fact !== denial);
  if (conclusion.kind !== 'logic' || !other || keyOf(other.formula) !== keyOf(goal))
    return undefined;
  const last = steps.at(-1);
  const final = last?.fact === other && last.kind === 'proof' && !last.proof.suppose && last.proof;
  const found = final
    ? after(steps.slice(0, -1), final)
    : after(steps, concluded({ kind: 'logic', from: [other] }));
  return found.uses.has(denial) ? undefined : found;
}
