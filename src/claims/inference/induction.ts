import { keyOf } from '../../model/occurrences.js';
import { inFormula } from '../../model/substitute.js';
import { spend } from '../../model/work.js';
import { comparisonOf } from '../../solve/atoms.js';
import { solve } from '../../solve/index.js';
import type { Background } from '../../solve/index.js';
import { findModel, modelsOf } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import { isLinear } from '../../solve/proof.js';
import { negation } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Condition } from '../conditions/path.js';
import { statementOf } from '../conditions/statement.js';
import { mentionOf } from './loops.js';
// Keeps those candidates that are inductive together, as Houdini does, but examines only the ones
// that some goal needs.

export interface Candidate {
  loop: number;
  formula: Formula;
  /** It is assumed only once a counterexample calls for it, since there are many of its kind. */
  reserve?: boolean;
}

const TRIES = { first: 12, hinted: 3, last: 80 };
const MOST_RESERVES = 40;
const MOST_SHOWN = 12;
/** The solver keeps its own budget, which this stands for in the allowance. */
const WORK_OF_A_QUERY = { proved: 20_000, failed: 150_000 };

function isEquation(formula: Formula): boolean {
  return ['eq', 'not_eq'].includes(comparisonOf(formula)?.relation ?? '');
}

/** The keys of the hypotheses that a proof uses, or equations that may describe a counterexample. */
interface Answer {
  used?: string[];
  hints?: Formula[];
}

/** Decides implications, and remembers the hypotheses that each proof needed. */
export class Oracle {
  private readonly proofs = new Map<string, string[][]>();

  constructor(private readonly background: Background) {}

  /** The keys of the hypotheses that a proof uses, or else a counterexample if one is found. */
  decide(hypotheses: Map<string, Formula>, goal: Formula): { used?: string[]; model?: Model } {
    const { language } = this.background;
    const key = keyOf(goal);
    const known = [[key], ...(this.proofs.get(key) ?? [])].find((used) =>
      used.every((one) => hypotheses.has(one)),
    );
    if (known) return { used: known };
    const failure = [...hypotheses.values(), negation(goal)];
    const early = findModel(failure, language, TRIES.first);
    if (early) return { model: early };
    // Most linear goals need only linear facts, and most equations only equations.
    const kinds = [
      ...(isLinear(goal) ? [isLinear] : []),
      ...(isEquation(goal) ? [isEquation] : []),
    ];
    const isMixed = ![goal, ...hypotheses.values()].every(isLinear);
    const likely = (isMixed ? kinds : [])
      .map((bears) => new Map([...hypotheses].filter(([, formula]) => bears(formula))))
      .filter(({ size }) => size < hypotheses.size);
    const found = likely.reduce<Answer>(
      (last, some) => (last.used ? last : this.prove(some, goal)),
      {},
    );
    const { used, hints = [] } = found.used ? found : this.prove(hypotheses, goal);
    if (!used) {
      const hinted = [...modelsOf(hints, language, TRIES.hinted)].find((model) =>
        failure.every((one) => model.valueOf(one)),
      );
      return { model: hinted ?? findModel(failure, language, TRIES.last) };
    }
    this.proofs.set(key, [...(this.proofs.get(key) ?? []), used]);
    return { used };
  }

  private prove(hypotheses: Map<string, Formula>, goal: Formula): Answer {
    const statement = statementOf({ hypotheses: [...hypotheses.values()], goal });
    const outcome = solve(statement.hypotheses, statement.goal, this.background, 'quick');
    spend('proof' in outcome ? WORK_OF_A_QUERY.proved : WORK_OF_A_QUERY.failed);
    if (!('proof' in outcome))
      return {
        hints: outcome.suspect.map((hint) => inFormula(hint, { values: statement.meanings })),
      };
    return {
      used: [...hypotheses.keys()].filter((_, index) =>
        outcome.used.some((fact) => fact === statement.hypotheses[index]),
      ),
    };
  }
}

interface Instance {
  candidate: Candidate;
  formula: Formula;
  key: string;
}

export class Induction {
  private readonly live: Set<Candidate>;
  private readonly instances = new Map<Condition, Instance[]>();
  /** The goal that could not be reached, and the state that showed it. */
  stuck?: { condition: Condition; model?: Model };

  /** `steps` are the conditions whose goals are unknown invariants. */
  constructor(
    candidates: Candidate[],
    private readonly steps: Condition[],
    private readonly oracle: Oracle,
  ) {
    this.live = new Set(candidates);
  }

  /** Candidates that are inductive together and give all the goals. */
  supportOf(goals: Condition[]): Set<Candidate> | undefined {
    for (;;) {
      const support = new Set<Candidate>();
      for (const condition of goals) {
        const { needs, model } = this.needs(condition, condition.goal);
        if (!needs) {
          this.stuck = { condition, model };
          return undefined;
        }
        for (const candidate of needs) support.add(candidate);
      }
      const before = this.live.size;
      for (const candidate of support) this.examine(candidate, support);
      if (this.live.size === before) return support;
    }
  }

  /** A few of the plainest facts that hold at a loop. */
  establishedAt(loop: number): Formula[] {
    const plain = [...this.live]
      .filter((one) => one.loop === loop && !one.reserve)
      .slice(0, MOST_SHOWN);
    for (let before = -1; before !== this.live.size;) {
      before = this.live.size;
      const support = new Set(plain);
      for (const candidate of support) this.examine(candidate, support);
    }
    const shown = new Map<string, Formula>();
    for (const { formula } of plain.filter((one) => this.live.has(one)))
      if (!this.oracle.decide(shown, formula).used) shown.set(keyOf(formula), formula);
    return [...shown.values()];
  }

  /** Adds what a candidate rests on to the support, or drops it with all that fail in the same way. */
  private examine(candidate: Candidate, support: Set<Candidate>): void {
    for (const step of this.steps) {
      const head = mentionOf(step.goal);
      if (head?.loop !== candidate.loop || !this.live.has(candidate)) continue;
      const after = ({ formula }: Candidate): Formula => step.symbolic.in(head.state, formula);
      const { needs, model } = this.needs(step, after(candidate));
      for (const other of needs ?? []) support.add(other);
      if (!needs) this.live.delete(candidate);
      for (const other of model ? this.live : [])
        if (other.loop === head.loop && !model?.valueOf(after(other))) this.live.delete(other);
    }
  }

  private instancesIn(condition: Condition): Instance[] {
    const all =
      this.instances.get(condition) ??
      condition.hypotheses.flatMap((hypothesis) => {
        const { loop, state } = mentionOf(hypothesis) ?? {};
        return [...this.live].flatMap((candidate) => {
          const formula =
            state && candidate.loop === loop && condition.symbolic.in(state, candidate.formula);
          return formula ? { candidate, formula, key: keyOf(formula) } : [];
        });
      });
    this.instances.set(condition, all);
    return all.filter(({ candidate }) => this.live.has(candidate));
  }

  /** A `model` satisfies every live candidate, and not the goal. */
  private needs(condition: Condition, goal: Formula): { needs?: Candidate[]; model?: Model } {
    const given = new Map(
      condition.hypotheses.flatMap((one) => (mentionOf(one) ? [] : [[keyOf(one), one] as const])),
    );
    const instances = this.instancesIn(condition);
    const assumed = instances.filter(({ candidate }) => !candidate.reserve);
    for (let round = 0; round < MOST_RESERVES; round++) {
      const { used, model } = this.oracle.decide(
        new Map([...given, ...assumed.map(({ key, formula }) => [key, formula] as const)]),
        goal,
      );
      if (used)
        return {
          needs: used.flatMap((key) =>
            given.has(key) ? [] : (assumed.find((one) => one.key === key)?.candidate ?? []),
          ),
        };
      const broken =
        model &&
        instances.find(({ candidate, formula }) => candidate.reserve && !model.valueOf(formula));
      if (!broken) return { model };
      assumed.push(broken);
    }
    return {};
  }
}
