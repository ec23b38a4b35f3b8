import { atCall, isDecidable } from '../../model/functions.js';
import { keyOf, piecesOf, same, variablesOf } from '../../model/occurrences.js';
import { bodyAt } from '../../model/substitute.js';
import {
  chain,
  conjunctsOf,
  integer,
  negated,
  negation,
  operandsOf,
  operation,
  truth,
} from '../../syntax/formula.js';
import type { Formula, Quantified } from '../../syntax/formula.js';
import { comparisonOf } from '../atoms.js';
import { closedValue } from '../evaluator.js';
import { factOf } from '../proof.js';
import type { Fact } from '../proof.js';
import { candidatesFor } from './candidates.js';
import { ended, preceded, proved } from './deduction.js';
import type { Deduction } from './deduction.js';
import { Knowledge } from './knowledge.js';
import { byArithmetic, byCongruence, fails, restatement } from './leaves.js';
import type { Setting } from './leaves.js';
import { instancesFor } from './matching.js';

type Found = Deduction | undefined;

const FALSE = truth(false);
const MOST = { witnesses: 6, values: 40n, steps: 5 };

/**
 * Takes the goal apart, then tries to end. If it cannot, it draws one more consequence from what is
 * known and tries again, as many times as are `left`.
 */
class Deducer {
  constructor(private readonly setting: Setting) {}

  prove(goal: Formula, knowledge: Knowledge, left: number): Found {
    const fact = knowledge.find(goal);
    if (fact) return ended(goal, { kind: 'known', from: [fact] });
    const opened = !isDecidable(goal) && this.opening(goal, knowledge, left);
    if (opened) return opened();
    const direct = this.ending(goal, knowledge, left);
    if (direct || left === 0) return direct;
    // The premise may bound a variable, whose values can then be taken one by one.
    return knowledge.variables.size > 0 && operandsOf(goal, '==>')
      ? this.opening(goal, knowledge, left)?.()
      : this.forwards(goal, knowledge, left - 1);
  }

  /** Goes on with a copy of what is known, once `learn` has added to it. */
  private given(
    goal: Formula,
    knowledge: Knowledge,
    left: number,
    learn: (inner: Knowledge) => unknown,
  ): Found {
    const inner = knowledge.copy();
    learn(inner);
    const proof = this.prove(goal, inner, left);
    return proof && preceded(inner.moves, proof);
  }

  private supposing(
    formula: Formula,
    goal: Formula,
    knowledge: Knowledge,
    left: number,
  ): (Deduction & { fact: Fact }) | undefined {
    const fact = factOf(formula);
    const proof = this.given(goal, knowledge, left, (inner) => inner.assume(fact));
    return proof && { ...proof, fact };
  }

  /** The step that loses nothing, if the goal has one. */
  private opening(goal: Formula, knowledge: Knowledge, left: number): (() => Found) | undefined {
    const parts = operandsOf(goal, 'and');
    if (parts) {
      return () => {
        const first = this.prove(parts[0], knowledge, left);
        const second = first && this.prove(parts[1], knowledge, left);
        return second && ended(goal, { kind: 'both', branches: [first, second] });
      };
    }
    const denied = negated(goal);
    const [premise, conclusion] = denied ? [denied, FALSE] : (operandsOf(goal, '==>') ?? []);
    if (premise && conclusion) {
      return () => {
        const rest = this.supposing(premise, conclusion, knowledge, left);
        return rest && ended(goal, { kind: 'suppose', stripped: !!denied, branches: [rest] });
      };
    }
    if (goal.kind === 'quantified' && goal.quantifier === 'forall') {
      return () => {
        const inner = knowledge.copy();
        const value = inner.fix(goal);
        const rest = this.prove(bodyAt(goal, value), inner, left);
        return rest && ended(goal, { kind: 'fix', value, branches: [rest] });
      };
    }
    return goal.kind === 'call' && !goal.callee.recursive
      ? () => this.unfolding(goal, knowledge, left)
      : undefined;
  }

  private unfolding(goal: Formula & { kind: 'call' }, knowledge: Knowledge, left: number): Found {
    const rest = this.given(atCall(goal), knowledge, left, ({ met }) => met.push(goal));
    return rest && ended(goal, { kind: 'unfold', callee: goal.callee, branches: [rest] });
  }

  private ending(goal: Formula, knowledge: Knowledge, left: number): Found {
    const { setting } = this;
    const restated = restatement(goal, knowledge, setting);
    const again = restated && this.prove(restated.goal, knowledge, 0);
    if (again) return ended(goal, { kind: 'rewrite', ...restated, branches: [again] });
    if (isDecidable(goal)) return byArithmetic(goal, knowledge, setting);
    const absurd = byArithmetic(FALSE, knowledge, setting);
    if (absurd) return ended(goal, { kind: 'absurd', branches: [absurd] });
    if (goal.kind === 'quantified') return this.witness(goal, knowledge, Math.min(left, 1));
    if (goal.kind === 'call') {
      // With numerals for arguments, the unfolding comes to an end.
      const rest = variablesOf(goal)[0] ? left - 1 : left;
      return (
        byCongruence(goal, knowledge, setting) ??
        (rest >= 0 ? this.unfolding(goal, knowledge, rest) : undefined)
      );
    }
    const both = operandsOf(goal, 'or') ?? [];
    const sides = both.filter((side) => !fails(side, knowledge.facts, setting.language));
    for (const side of sides) {
      const rest = this.prove(side, knowledge, sides[1] ? Math.min(left, 1) : left);
      if (rest) return ended(goal, { kind: 'side', left: side === both[0], branches: [rest] });
    }
    return undefined;
  }

  private witness(goal: Quantified, knowledge: Knowledge, left: number): Found {
    const { language } = this.setting;
    const { facts, variables } = knowledge;
    const known = facts.map(({ formula }) => formula).filter(isDecidable);
    let tries = 0;
    for (const value of candidatesFor(goal, known, [...variables.keys()], language)) {
      const body = bodyAt(goal, value);
      if (fails(body, facts, language)) continue;
      const rest = this.prove(body, knowledge, left);
      if (rest)
        return ended(goal, {
          kind: 'witness',
          value,
          from: knowledge.originsOf([value]),
          branches: [rest],
        });
      if (++tries === MOST.witnesses) break;
    }
    return undefined;
  }

  /** Each step here only adds to what is known, so the first that applies is not taken back. */
  private forwards(goal: Formula, knowledge: Knowledge, left: number): Found {
    const inner = knowledge.copy();
    const { done } = inner;
    const isNew = (key: string): boolean => !done.has(key) && !!done.add(key);
    const open = (): Fact[] =>
      inner.facts.filter(({ formula }) => !isDecidable(formula) && !done.has(keyOf(formula)));
    const found = (proof: Found): Found => proof && preceded(inner.moves, proof);
    if (isNew(`instances ${keyOf(goal)}`)) {
      const moves = instancesFor(goal, inner, this.setting, { depth: 1, decidable: false });
      for (const move of moves) inner.derive(move);
    }
    for (const fact of open()) {
      const [premise, conclusion] = operandsOf(fact.formula, '==>') ?? [];
      const proof = premise && this.prove(premise, inner, 0);
      if (!proof || !conclusion) continue;
      const move = proof.end.kind === 'known' ? undefined : proved(proof);
      if (move) inner.moves.push(move);
      done.add(keyOf(fact.formula));
      inner.derive({
        kind: 'follows',
        fact: factOf(conclusion),
        from: [fact, ...(move ? [move.fact] : proof.uses)],
      });
    }
    if (inner.moves.length > 0) return found(this.prove(goal, inner, left));
    const disjunction = open().find(({ formula }) => operandsOf(formula, 'or'));
    if (disjunction && isNew(keyOf(disjunction.formula))) {
      return this.cases(
        goal,
        disjunction,
        operandsOf(disjunction.formula, 'or') ?? [],
        inner,
        left,
      );
    }
    const parts = this.distinctions(goal, inner).find((some) => isNew(some.map(keyOf).join()));
    const whole = parts && chain('or', parts);
    const covered = whole && byArithmetic(whole, inner, this.setting);
    if (parts && covered) {
      const move = proved(covered);
      inner.moves.push(move);
      return found(this.cases(goal, move.fact, parts, inner, left));
    }
    const calls = open().filter(
      ({ formula }) => formula.kind === 'call' && formula.callee.recursive,
    );
    for (const fact of calls) if (isNew(keyOf(fact.formula))) inner.unfold(fact);
    return calls[0] && found(this.prove(goal, inner, left));
  }

  /** Cases that are worth telling apart: both sides of a test, or each value of a variable that has few. */
  private distinctions(goal: Formula, { facts, variables }: Knowledge): Formula[][] {
    const { language } = this.setting;
    const formulas = facts.map(({ formula }) => formula);
    const ranges = [...variables.keys()].flatMap((variable) => {
      const bounds = formulas
        .flatMap(conjunctsOf)
        .flatMap((formula) => comparisonOf(formula) ?? []);
      const orders = bounds.filter(({ relation }) => relation !== 'eq' && relation !== 'not_eq');
      const end = (own: 'low' | 'high', other: 'low' | 'high'): unknown =>
        orders
          .map((one) => same(one[own], variable) && closedValue(one[other], language))
          .find((n) => typeof n === 'bigint');
      const [low = language.values === 'nat' ? 0n : undefined, high] = [
        end('high', 'low'),
        end('low', 'high'),
      ] as (bigint | undefined)[];
      if (low === undefined || high === undefined || high <= low || high - low > MOST.values)
        return [];
      return [
        Array.from({ length: Number(high - low) + 1 }, (_, index) =>
          operation('=', variable, integer(low + BigInt(index))),
        ),
      ];
    });
    const premises = formulas.flatMap((formula) =>
      isDecidable(formula) ? [] : (operandsOf(formula, '==>')?.[0] ?? []),
    );
    const ground = facts.filter(({ formula }) => isDecidable(formula));
    const tests = [
      ...(isDecidable(goal) ? [] : (operandsOf(goal, 'or') ?? [])),
      ...premises.flatMap(conjunctsOf),
    ]
      .filter(isDecidable)
      .filter((test) => fails(test, ground, language) && fails(negation(test), ground, language));
    return [...tests.map((test) => [test, negation(test)]), ...ranges];
  }

  private cases(
    goal: Formula,
    fact: Fact,
    parts: Formula[],
    knowledge: Knowledge,
    left: number,
  ): Found {
    const branches = [];
    for (const part of parts) {
      const branch = this.supposing(part, goal, knowledge, left);
      // A proof that does not use its case serves for all of them.
      if (!branch?.uses.has(branch.fact))
        return branch && ({ ...branch, fact: undefined } as Deduction);
      branches.push(branch);
    }
    return ended(goal, { kind: 'cases', from: [fact], branches });
  }
}

export function deduce(hypotheses: Fact[], goal: Formula, setting: Setting): Found {
  const pieces = [...piecesOf(...hypotheses.map(({ formula }) => formula), goal)];
  const names = pieces.flatMap((piece) =>
    piece.kind !== 'bound' && piece.kind !== 'quantified' && 'name' in piece ? piece.name : [],
  );
  const knowledge = new Knowledge(new Set(names));
  for (const fact of hypotheses) knowledge.assume(fact);
  const proof = new Deducer(setting).prove(goal, knowledge, MOST.steps);
  return proof && preceded(knowledge.moves, proof);
}
