import { slotOfLocation } from '../../interpret/expression.js';
import type { Evaluator, Store } from '../../interpret/expression.js';
import { Flow } from '../../interpret/flow.js';
import { Thread } from '../../interpret/thread.js';
import { operationOn, sameDatum } from '../../interpret/values.js';
import type { Binary, Datum, Domain } from '../../interpret/values.js';
import { findModel } from '../../solve/models.js';
import { negation, operation } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Run } from '../../syntax/source.js';
import { endsAsClaimed, numeralOf } from '../meaning.js';
import type { Setting } from './cases.js';
import {
  formulaOfFact,
  locationsIn,
  opened,
  symbolicDomain,
  termsOf,
  UNKNOWN,
} from './symbolic.js';
import type { Decided, Expression, Open } from './symbolic.js';

interface Path {
  thread: Thread;
  /** A number for each choice of a way, and a symbol for each choice of a value. */
  choices: Expression[];
  /** What it needs of them. */
  conditions: Decided[];
}

const MAX_PATHS = 2000;
const MAX_GUESSES = 5000;
/** What it costs to test a solution on start states, in guesses. */
const TEST_COST = 50;

/** No location of a program has this name. */
const SYMBOL = '?';

function isSymbol(expression: Expression): expression is Open {
  return (
    typeof expression !== 'bigint' &&
    'location' in expression &&
    expression.location.name === SYMBOL
  );
}

function mentions(expression: Expression, symbol: Open): boolean {
  if (typeof expression === 'bigint') return false;
  if ('location' in expression) return expression.key === symbol.key;
  return expression.args.some((arg) => mentions(arg, symbol));
}

/** Finds values for symbols, one after the other, where the two sides of some test meet. */
class Solver {
  private guesses = MAX_GUESSES;

  constructor(
    private readonly language: Language,
    private readonly setting: Setting,
    private readonly domain: Domain,
  ) {}

  /** The choices, with formulas of the start state in place of their symbols. */
  solve(choices: Expression[], conditions: Decided[]): Expression[] | undefined {
    if (conditions.some(({ test, holds }) => typeof test === 'bigint' && (test !== 0n) !== holds))
      return undefined;
    const pending = conditions.filter(({ test }) => typeof test !== 'bigint');
    const symbol = choices.find(isSymbol);
    if (!symbol) return this.areImplied(pending) ? choices : undefined;
    const roots = pending.flatMap(({ test }) => this.rootsIn(test, symbol));
    const around = roots.flatMap((root) => [this.apply('+', root, 1n), this.apply('-', root, 1n)]);
    for (const value of [...roots, ...around, 0n, 1n]) {
      if (this.guesses-- <= 0) break;
      const put = (expression: Expression): Expression => this.put(expression, symbol, value);
      const rest = pending.map(({ test, holds }) => ({ test: put(test), holds }));
      const solved = this.solve(choices.map(put), rest);
      if (solved) return solved;
    }
    return undefined;
  }

  apply(operator: Binary, left: Expression, right: Expression): Expression {
    const { values, at } = this.language;
    return typeof left === 'bigint' && typeof right === 'bigint'
      ? operationOn(operator, values, at)(left, right)
      : (this.domain.apply(operator, left, right) as Expression);
  }

  private areImplied(conditions: Decided[]): boolean {
    if (conditions.length === 0) return true;
    this.guesses -= TEST_COST;
    const all = conditions.map(formulaOfFact).reduce((one, other) => operation('and', one, other));
    return !findModel([...this.setting.facts.map(formulaOfFact), negation(all)], this.language);
  }

  private put(expression: Expression, symbol: Open, value: Expression): Expression {
    if (typeof expression === 'bigint' || !mentions(expression, symbol)) return expression;
    if ('location' in expression) return value;
    const args = expression.args.map((arg) => this.put(arg, symbol, value));
    const [first, second, third] = args as [Expression, Expression, Expression];
    if (expression.operator !== 'if') return this.apply(expression.operator, first, second);
    if (typeof first === 'bigint') return first === 0n ? third : second;
    return this.domain.conditional(first, second, third) as Expression;
  }

  /** For each comparison that is linear in a symbol, the value at which its sides are equal. */
  private rootsIn(test: Expression, symbol: Open): Expression[] {
    if (typeof test === 'bigint' || 'location' in test) return [];
    const inner = test.args.flatMap((arg) => this.rootsIn(arg, symbol));
    if (!['=', '<=', '<'].includes(test.operator)) return inner;
    const terms = termsOf({ key: '', operator: '-', args: test.args }, true);
    const slope = terms.find(({ atom }) => sameDatum(atom, symbol))?.factor;
    const others = terms.filter(({ atom }) => !sameDatum(atom, symbol));
    if (!slope || others.some(({ atom }) => mentions(atom, symbol))) return inner;
    // Gains and losses are summed apart, since a difference of naturals stops at 0.
    const sum = (sign: bigint): Expression =>
      others
        .filter(({ factor }) => factor * sign > 0n)
        .map(({ factor, atom }) => this.apply('*', factor * sign, atom))
        .reduce((total, term) => this.apply('+', total, term), 0n);
    const sign = slope > 0n ? 1n : -1n;
    const gap = this.apply('-', sum(-sign), sum(sign));
    return [slope === sign ? gap : this.apply('div', gap, slope * sign), ...inner];
  }
}

/**
 * Choices that should make a run end as claimed. It follows the paths of the program with a symbol
 * for each chosen value, and solves the tests of each path and the claim's equations for them.
 */
export function solvedChoices(
  claim: Run,
  language: Language,
  setting: Setting,
): Datum[] | undefined {
  const { start, budget } = setting;
  const known = symbolicDomain(language, setting.facts);
  const isChosen = (test: Datum): boolean =>
    test !== UNKNOWN && locationsIn(test as Open).includes(SYMBOL);
  const domain: Domain = {
    ...known,
    decide: (test) => (isChosen(test) ? undefined : known.decide(test)),
  };
  const flow = new Flow(language, setting.flow.locations, 'rules', domain);
  const solver = new Solver(language, setting, domain);
  const goalsIn = (store: Store): Decided[] =>
    claim.gives.map((binding) => {
      const found = store[slotOfLocation(flow, binding.location)] as Expression;
      return {
        test: found === UNKNOWN ? 0n : solver.apply('=', found, numeralOf(binding)),
        holds: true,
      };
    });
  const first = new Thread(flow, flow.enter(claim.command, flow.halt), start.slice());
  const paths: Path[] = [{ thread: first, choices: [], conditions: [] }];
  for (const { thread, choices, conditions } of paths) {
    const before = thread.steps;
    const stop = thread.advance(before + budget.steps);
    budget.steps -= thread.steps - before;
    const go = (choice: Datum, more: Partial<Path>): void => {
      const copy = thread.copy();
      copy.choose(choice);
      if (paths.length < MAX_PATHS) paths.push({ thread: copy, choices, conditions, ...more });
    };
    if (stop === 'halt') {
      if (!endsAsClaimed(claim, flow.outcomeIn(thread.store))) continue;
      const solved = solver.solve(choices, [...goalsIn(thread.store), ...conditions]);
      if (solved) return solved;
    } else if (stop === 'undecided') {
      const test = (thread.point.value as Evaluator)(thread) as Open;
      if (test === UNKNOWN) {
        thread.merge();
        paths.push({ thread, choices, conditions });
        continue;
      }
      go(0n, { conditions: [...conditions, { test, holds: true }] });
      go(1n, { conditions: [...conditions, { test, holds: false }] });
    } else if (stop === 'choice') {
      const location = { kind: 'location', name: SYMBOL, at: language.at } as const;
      const symbol = opened(location, start.length + choices.length);
      for (const choice of thread.point.kind === 'either' ? [0n, 1n] : [symbol])
        go(choice, { choices: [...choices, choice] });
    }
  }
  return undefined;
}
