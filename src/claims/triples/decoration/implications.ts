// Finds how the provers can show one assertion from another, and prefers the shortest way.
import { isDecidable, isElementary } from '../../../model/functions.js';
import { keyOf, piecesOf, same, variablesOf } from '../../../model/occurrences.js';
import { about, inFormula, replaced } from '../../../model/substitute.js';
import { comparisonOf } from '../../../solve/atoms.js';
import { attempt, EFFORT, factOf, solve } from '../../../solve/index.js';
import type { Background, Proof } from '../../../solve/index.js';
import { findModel } from '../../../solve/models.js';
import { isByRing, isLinear } from '../../../solve/proof.js';
import type { Ground } from '../../../solve/proof.js';
import {
  conjunctsOf,
  integer,
  negation,
  operandsOf,
  operation,
  truth,
  typeOf,
} from '../../../syntax/formula.js';
import type { Formula } from '../../../syntax/formula.js';
import type { Language } from '../../../syntax/language.js';
import { statementOf } from '../../conditions/statement.js';
import type { Statement } from '../../conditions/statement.js';
import type { GivenFact } from '../../givens.js';
import { INITIAL } from '../../meaning.js';
import { conjunction, Unfit } from './instance.js';

/**
 * The tactics that close an implication, each stronger than the one before: for one whose sides
 * compute to the same formula, for one that restates its premise, for orders between single values, for linear arithmetic, for the same with division
 * by numerals, and for the same once products are multiplied out.
 */
export const TACTICS = ['exact', 'restated', 'order', 'linear', 'division', 'ring'] as const;

export type Tactic = (typeof TACTICS)[number];

/** An implication that needs a lemma. With no more than its statement, it is left to the user. */
export interface StatedLemma {
  statement: Statement;
  proof?: Proof;
  /** Its linear premises give these, and once they are substituted the tactic `ring` will do. One that is `scaled` takes more than `order`. */
  equations?: { variable: Formula; value: Formula; formula: Formula; scaled: boolean }[];
  /** A shorter way than its `proof`: once these replacements are made, the tactic `ring` will do. */
  rewrites?: (Ground & { old: Formula; by: Formula })[];
  /** With them, its conclusion is among its premises. */
  restates?: boolean;
  /** It is about numerals alone. */
  numeric?: boolean;
  /** What closes each conjunct of the implication's goal, if the lemma is about just one. */
  parts?: (Tactic | 'lemma')[];
}

export type Implication = Tactic | StatedLemma;

/** Isabelle decides division by eliminating quantifiers, which is quick only for little of it. */
const LARGEST_DIVISOR = 4n;
const MOST_DIVIDED = 3;

function isOrder(formula: Formula): boolean {
  const { low, high, relation } = comparisonOf(formula) ?? {};
  if (!low || !high || relation === 'not_eq') return formula.kind === 'truth';
  const scaled = [...piecesOf(formula)].some((p) => p.kind === 'operation' && p.operator === '*');
  const unknowns = (side: Formula): number =>
    [...piecesOf(side)].filter(({ kind }) => kind === 'variable').length;
  return !scaled && unknowns(low) <= 1 && unknowns(high) <= 1;
}

/** A formula with each division by a small numeral left out. */
function undivided(formula: Formula): Formula {
  if (formula.kind !== 'operation') return formula;
  const [dividend, divisor] = formula.args;
  const small =
    divisor?.kind === 'integer' && divisor.value > 0n && divisor.value <= LARGEST_DIVISOR;
  if (dividend && small && ['div', 'mod'].includes(formula.operator)) return undivided(dividend);
  return { ...formula, args: formula.args.map(undivided) };
}

function divisionsIn(formulas: Formula[]): number {
  const divisions = [...piecesOf(...formulas)].filter(
    (piece) => piece.kind === 'operation' && ['div', 'mod'].includes(piece.operator),
  );
  return new Set(divisions.map(keyOf)).size;
}

/** Isabelle's arithmetic splits every case about a division, needed or not. A lemma leaves those out. */
function isCluttered(hypotheses: Formula[]): boolean {
  return hypotheses.filter((one) => !comparisonOf(one) && divisionsIn([one]) > 0).length > 1;
}

/** Whether a goal is among the facts, once conjunctions are split and implications used. */
function isImmediate(facts: Formula[], goal: Formula): boolean {
  const has = (formula: Formula): boolean =>
    conjunctsOf(formula).every(
      (part) => (part.kind === 'truth' && part.value) || facts.some((fact) => same(fact, part)),
    );
  for (const [premise, conclusion] of facts.map((fact) => operandsOf(fact, '==>') ?? [])) {
    if (premise && conclusion && has(premise) && !has(conclusion))
      return isImmediate([...facts, ...conjunctsOf(conclusion)], goal);
  }
  if (has(truth(false)) || facts.some((fact) => has(operation('not', fact)))) return true;
  return conjunctsOf(goal).every((part) => {
    const [premise, conclusion] = operandsOf(part, '==>') ?? [];
    return (
      has(part) ||
      (premise && conclusion && isImmediate([...facts, ...conjunctsOf(premise)], conclusion))
    );
  });
}

/** Decides implications, each only once. */
export class Judge {
  private readonly judged = new Map<string, Implication | undefined>();

  private readonly language: Language;

  /**
   * In an `open` proof nothing is proved: whatever is not seen to be false is left to the user.
   * In a `schematic` one, each implication must hold by logic alone.
   */
  constructor(
    private readonly background: Background,
    private readonly given: GivenFact[],
    private readonly mode: 'open' | 'schematic' | false,
  ) {
    this.language = background.language;
  }

  implication(premise: Formula, goal: Formula): Implication {
    const key = keyOf(operation('==>', premise, goal));
    if (!this.judged.has(key)) this.judged.set(key, this.decide(conjunctsOf(premise), goal));
    const implication = this.judged.get(key);
    if (!implication) throw new Unfit();
    return implication;
  }

  private decide(premises: Formula[], goal: Formula): Implication | undefined {
    const given = this.given.flatMap(({ formula }) => conjunctsOf(about(INITIAL, formula)));
    if (this.mode === 'schematic')
      return isImmediate([...premises, ...given], goal) ? 'restated' : undefined;
    const hypotheses = [...given, ...premises].filter(
      (part) => part.kind !== 'truth' || !part.value,
    );
    const isFalse = (): boolean => !!findModel([...hypotheses, negation(goal)], this.language);
    const statement = statementOf({ hypotheses, goal });
    if (this.mode) return isFalse() ? undefined : { statement };

    const isRestated = (part: Formula): boolean => {
      const { low, high, relation } = comparisonOf(part) ?? {};
      const reflexive = low && high && (relation === 'eq' || relation === 'le') && same(low, high);
      return reflexive || hypotheses.some((known) => same(known, part));
    };
    const news = conjunction(conjunctsOf(goal).filter((part) => !isRestated(part)));
    if (news.kind === 'truth' && news.value) return 'restated';
    const tactic = isDecidable(goal) && this.tactic(statementOf({ hypotheses, goal: news }));
    if (tactic) return (isCluttered(hypotheses) && this.byCertificate(statement)) || tactic;
    if (isFalse()) return undefined;
    return this.forOnePart(hypotheses, goal, isRestated) ?? this.lemma(statement);
  }

  /** If only one conjunct of the goal is beyond the tactics, the lemma is about that one. */
  private forOnePart(
    hypotheses: Formula[],
    whole: Formula,
    isRestated: (part: Formula) => boolean,
  ): StatedLemma | undefined {
    const conjuncts = conjunctsOf(whole);
    const parts = conjuncts.map((goal) => {
      const tactic = isRestated(goal) ? 'restated' : this.tactic(statementOf({ hypotheses, goal }));
      return tactic === undefined || tactic === 'division' ? 'lemma' : tactic;
    });
    const [goal, ...others] = conjuncts.filter((_, index) => parts[index] === 'lemma');
    if (!goal || others.length > 0 || parts.length === 1) return undefined;
    const lemma = this.lemma(statementOf({ hypotheses, goal }));
    return lemma && { ...lemma, parts };
  }

  private lemma(statement: Statement): StatedLemma | undefined {
    const { goal } = statement;
    const isNumeric = [...piecesOf(goal)].every((piece) =>
      piece.kind === 'operation'
        ? piece.operator !== '^' || piece.args[1]?.kind === 'integer'
        : piece.kind === 'integer',
    );
    if (isNumeric && comparisonOf(goal) && findModel([goal], this.language)) {
      return { statement: { ...statement, hypotheses: [] }, numeric: true };
    }
    const isPlain = [goal, ...statement.hypotheses.map(({ formula }) => formula)].every(
      isElementary,
    );
    return (isPlain ? this.bySubstitution(statement) : undefined) ?? this.byCertificate(statement);
  }

  private tactic({ hypotheses, goal }: Pick<Statement, 'hypotheses' | 'goal'>): Tactic | undefined {
    if (!isDecidable(goal)) return undefined;
    const known = hypotheses.map(({ formula }) => formula).filter(isDecidable);
    const formulas = [...known, ...conjunctsOf(goal)];
    const outcome = attempt(known.map(factOf), goal, this.language, EFFORT.quick);
    if (!('proof' in outcome)) return undefined;
    const used = [...outcome.used.map(({ formula }) => formula), ...conjunctsOf(goal)];
    const { steps, conclusion } = outcome.proof;
    if (conclusion.kind === 'linear' && steps.length === 0) {
      return this.language.values === 'int' && used.every(isOrder) ? 'order' : 'linear';
    }
    if (isByRing(outcome.proof, goal, this.language)) return 'ring';
    const few =
      variablesOf(...formulas).length <= MOST_DIVIDED && divisionsIn(formulas) <= MOST_DIVIDED;
    const divides =
      few &&
      known.length === hypotheses.length &&
      formulas.every(isElementary) &&
      formulas.map(undivided).every(isLinear) &&
      !formulas.every(isLinear);
    return divides ? 'division' : undefined;
  }

  /** At the end of a counting loop, two bounds give the counter's value. */
  private bySubstitution(statement: Statement): StatedLemma | undefined {
    let hypotheses = statement.hypotheses.map(({ formula }) => formula);
    let { goal } = statement;
    const linear = hypotheses.filter(isLinear);
    const equations: NonNullable<StatedLemma['equations']> = [];
    for (const { low, high } of linear.flatMap((formula) => comparisonOf(formula) ?? [])) {
      const [variable, value] = low.kind === 'variable' ? [low, high] : [high, low];
      const formula = operation('=', variable, value);
      const involved = [...variablesOf(value), ...equations.flatMap((e) => variablesOf(e.formula))];
      const gone = variablesOf(value).some((one) => equations.some((e) => same(e.variable, one)));
      if (variable.kind !== 'variable' || gone || involved.some((one) => same(one, variable)))
        continue;
      const tactic = this.tactic({ hypotheses: linear.map(factOf), goal: formula });
      if (tactic !== 'order' && tactic !== 'linear') continue;
      const by = { values: new Map([[variable.name, value]]) };
      [hypotheses, goal] = [hypotheses.map((one) => inFormula(one, by)), inFormula(goal, by)];
      equations.push({ variable, value, formula, scaled: tactic === 'linear' });
      const last = this.tactic({ hypotheses: hypotheses.map(factOf), goal });
      const restates = conjunctsOf(goal).every((part) => hypotheses.some((one) => same(one, part)));
      if (restates || (last && last !== 'division')) return { statement, equations, restates };
    }
    return undefined;
  }

  private byCertificate(statement: Statement): StatedLemma | undefined {
    for (const care of ['quick', 'thorough'] as const) {
      const outcome = solve(statement.hypotheses, statement.goal, this.background, care);
      if (!('proof' in outcome)) continue;
      const used = { ...statement, hypotheses: outcome.used };
      return {
        statement: used,
        proof: outcome.proof,
        rewrites: this.rewritesFor(used, outcome.proof),
      };
    }
    return undefined;
  }

  /** The steps of a proof that give a variable or a call its value, if replacing by those is enough. */
  private rewritesFor(statement: Statement, { steps, suppose }: Proof): StatedLemma['rewrites'] {
    const rewrites: NonNullable<StatedLemma['rewrites']> = [];
    const now = (formula: Formula): Formula =>
      rewrites.reduce((whole, { old, by }) => replaced(whole, old, by), formula);
    const closes = (goal: Formula): boolean => {
      const hypotheses = statement.hypotheses.map(({ formula }) => factOf(now(formula)));
      return (this.tactic({ hypotheses, goal: now(goal) }) ?? 'division') !== 'division';
    };
    for (const found of suppose ? [] : steps) {
      const step = found.kind === 'proof' ? { ...found, kind: 'linear' as const } : found;
      const [old, by] = operandsOf(now(step.fact.formula), '=') ?? [];
      if (!old || !by || typeOf(old) !== 'value') continue;
      const isSound =
        step.kind === 'linear'
          ? old.kind === 'variable' && closes(step.fact.formula)
          : old.kind === 'call' &&
            (step.kind === 'computed' ||
              (step.kind === 'law' && step.from.every(({ formula }) => closes(formula))));
      const occurs = (whole: Formula): boolean => !same(replaced(whole, old, integer(0n)), whole);
      const stated = [statement.goal, ...statement.hypotheses.map(({ formula }) => formula)];
      if (isSound && !occurs(by) && stated.map(now).some(occurs))
        rewrites.push({ ...step, old, by });
    }
    return rewrites[0] && closes(statement.goal) ? rewrites : undefined;
  }
}
