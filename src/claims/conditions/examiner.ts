import { isElementary } from '../../model/functions.js';
import { keyOf, piecesOf, variablesOf } from '../../model/occurrences.js';
import { inFormula } from '../../model/substitute.js';
import { attempt, EFFORT, solve } from '../../solve/index.js';
import type { Background, Fact, Proof } from '../../solve/index.js';
import { findModel } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import { negation } from '../../syntax/formula.js';
import type { Condition } from './path.js';
import { statementOf } from './statement.js';
import type { Statement } from './statement.js';

/** A condition is proved, or fails in a model, or neither could be found. */
export interface Finding {
  condition: Condition;
  statement: Statement;
  proof?: Proof;
  model?: Model;
}

const TRIES = { hinted: 20, quick: 300, thorough: 5000 };

/** Whether a condition reads a location that may or may not be one that was assigned. */
export function isAliased({ hypotheses, goal }: Condition): boolean {
  return [...piecesOf(...hypotheses, goal)].some(
    (piece) => piece.kind === 'lookup' && piece.state.kind === 'update',
  );
}

/** Decides conditions. One that an earlier proof also covers gets that proof. */
export class Examiner {
  private readonly proved = new Map<string, Finding[]>();

  constructor(private readonly background: Background) {}

  /** With little effort, which is enough for most conditions, true or false. */
  glance(condition: Condition): Finding {
    const finding = { condition, statement: statementOf(condition) };
    return this.reuse(finding) ?? this.examine(finding, 'quick');
  }

  study(finding: Finding): Finding {
    if (finding.proof || finding.model) return finding;
    return this.reuse(finding) ?? this.focus(finding) ?? this.examine(finding, 'thorough');
  }

  /** Facts from earlier loops can swamp the search, so first it gets only the goal's variables. */
  private focus(finding: Finding): Finding | undefined {
    const { hypotheses, goal } = finding.statement;
    const wanted = new Set(variablesOf(goal).map(keyOf));
    const near = hypotheses.filter(({ formula }) =>
      variablesOf(formula).every((variable) => wanted.has(keyOf(variable))),
    );
    if (near.length === hypotheses.length || !isElementary(goal)) return undefined;
    const outcome = attempt(
      near.filter(({ formula }) => isElementary(formula)),
      goal,
      this.background.language,
      EFFORT.thorough,
    );
    return 'proof' in outcome ? this.keep(finding, outcome.proof, outcome.used) : undefined;
  }

  private keep({ condition, statement }: Finding, proof: Proof, used: Fact[]): Finding {
    const finding = { condition, statement: { ...statement, hypotheses: used }, proof };
    const key = keyOf(statement.goal);
    this.proved.set(key, [...(this.proved.get(key) ?? []), finding]);
    return finding;
  }

  private reuse({ condition, statement }: Finding): Finding | undefined {
    const known = new Set(statement.hypotheses.map(({ formula }) => keyOf(formula)));
    const earlier = this.proved
      .get(keyOf(statement.goal))
      ?.find(
        (other) =>
          other.condition.role === condition.role &&
          other.condition.subject === condition.subject &&
          other.statement.hypotheses.every(({ formula }) => known.has(keyOf(formula))),
      );
    const { meanings } = statement;
    return earlier && { ...earlier, condition, statement: { ...earlier.statement, meanings } };
  }

  private examine({ condition, statement }: Finding, care: keyof typeof EFFORT): Finding {
    const { language } = this.background;
    const { hypotheses, goal, meanings } = statement;
    const outcome = solve(hypotheses, goal, this.background, care);
    if ('proof' in outcome) return this.keep({ condition, statement }, outcome.proof, outcome.used);
    const failure = [...condition.hypotheses, negation(condition.goal)];
    const hints = outcome.suspect.map((hint) => inFormula(hint, { values: meanings }));
    const model =
      findModel(failure, language, TRIES[care]) ??
      findModel([...hints, ...failure], language, TRIES.hinted);
    return { condition, statement, model };
  }
}
