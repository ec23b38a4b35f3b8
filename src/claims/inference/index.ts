// Finds the invariants and variants that a problem's loops lack: it guesses from runs, keeps the
// guesses that are inductive, and drops those that the proof can do without.
import { isElementary, parameter } from '../../model/functions.js';
import { distinct, piecesOf } from '../../model/occurrences.js';
import { inlined } from '../../model/programs.js';
import { inFormula } from '../../model/substitute.js';
import { allowing } from '../../model/work.js';
import type { Model } from '../../solve/models.js';
import { isLinear } from '../../solve/proof.js';
import { required } from '../../syntax/diagnostic.js';
import { CURRENT, integer, mapOperands, operandsOf, operation } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { assertedAt, walk } from '../../syntax/term.js';
import type { Apply, Assertion, Term } from '../../syntax/term.js';
import type { Inferred } from '../claim.js';
import type { Condition } from '../conditions/path.js';
import { analyse, backgroundOf, locationsIn } from '../conditions/problem.js';
import type { Problem } from '../conditions/problem.js';
import { INITIAL } from '../meaning.js';
import { stagesFor } from './candidates.js';
import { Induction, Oracle } from './induction.js';
import type { Candidate } from './induction.js';
import { annotated, loopsOf, mentionOf, unknownInvariant } from './loops.js';
import { Observations } from './observations.js';
import { segmentsOf } from './segments.js';
import { Traces } from './traces.js';
import type { Row } from './traces.js';
import { Variants } from './variants.js';

const ALLOWANCE = { search: 160_000_000, stage: 45_000_000, tidying: 40_000_000 };

/** How many variants are tried for a loop. Each that fails teaches the search a round. */
const MOST_VARIANTS = 16;

export interface Found {
  /** The problem's command with its programs written out and its loops annotated. */
  command: Term;
  inferred: Inferred[];
}

/** Guesses that are inductive together and give the goals, among which are those of the variants. */
interface Solution {
  support: Set<Candidate>;
  goals: Condition[];
  variants: Formula[][];
}

/** How far a search came. */
export interface Shortfall {
  loop: Apply;
  /** What was proved to hold at that loop. */
  established: Formula[];
  /** What does not follow. Without it, it is the loop's variant that is missing. */
  missing?: Assertion;
}

function sizeOf({ formula }: Candidate): number {
  return [...piecesOf(formula)].length;
}

/** A run's start, said of the state `INITIAL`. */
function asInitial(start: Model): Model {
  const states = new Map([[INITIAL.name, CURRENT]]);
  return {
    valueOf: (formula) => start.valueOf(inFormula(formula, { states })),
    locationOf: (location) => start.locationOf(location),
  };
}

/** Whether all that keeps a formula from being linear is division by numerals. */
function isPeriodic(formula: Formula): boolean {
  const undivided = (part: Formula): Formula => {
    const [dividend, divisor] = operandsOf(part, 'mod') ?? operandsOf(part, 'div') ?? [];
    return mapOperands(dividend && divisor?.kind === 'integer' ? dividend : part, undivided);
  };
  return isLinear(undivided(formula));
}

export class Inference {
  readonly loops: Apply[];
  private readonly oracle: Oracle;
  private readonly steps: Condition[];
  private readonly goals: Condition[];
  shortfall?: Shortfall;

  private constructor(
    private readonly problem: Problem,
    readonly traces: Traces,
    private readonly hints: Formula[],
  ) {
    this.loops = loopsOf(problem.command);
    this.oracle = new Oracle(backgroundOf(problem, traces.language));
    const conditions = this.conditions();
    this.steps = conditions.filter(({ goal }) => mentionOf(goal));
    this.goals = conditions.filter((one) => !mentionOf(one.goal) && this.measuredBy(one) < 0);
  }

  /** Runs the program. Nothing, if it has no loop, or has parts that cannot be run. `hints` are further guesses. */
  static of(problem: Problem, language: Language, hints: Formula[] = []): Inference | undefined {
    const command = inlined(problem.command);
    const loses = [...walk(problem.command)].some(
      (term) => term.kind === 'program' && assertedAt(term)[0],
    );
    const loops = command && !loses ? loopsOf(command).length : 0;
    const { parameters = [] } = problem.task ?? {};
    const numbers = parameters.filter(({ sort }) => sort === 'value');
    const isRunnable = problem.kind === 'diverges' || numbers.length === parameters.length;
    if (!command || loops === 0 || !isRunnable) return undefined;
    const slots = [
      ...numbers.map(({ name }) => parameter(name)),
      ...locationsIn(problem, language).map((location): Formula => ({
        kind: 'lookup',
        location,
        state: CURRENT,
      })),
    ];
    const open = annotated(command, (loop) => ({ invariant: unknownInvariant(loop) }));
    const segments = segmentsOf({ ...problem, command: open }, slots, language);
    return (
      segments &&
      new Inference({ ...problem, command }, new Traces(segments, slots, loops, language), hints)
    );
  }

  /** The starts of runs that broke the claim or one of its annotations. */
  get suspects(): Model[] {
    return this.traces.suspects.map(asInitial);
  }

  /** The starts of runs that were not seen to end. */
  get unfinished(): Model[] {
    return this.traces.unfinished.map(asInitial);
  }

  search(): Found | undefined {
    const found = allowing(ALLOWANCE.search, () => {
      const first = this.inStages();
      const lacksVariant = this.shortfall && !this.shortfall.missing;
      return (
        first ??
        (!this.suspects[0] && !lacksVariant && this.traces.deepen() ? this.inStages() : undefined)
      );
    });
    return found && this.written(this.smallest(found.support, found.goals), found.variants);
  }

  private inStages(): Solution | undefined {
    if (this.suspects[0]) return undefined;
    const seen = this.loops.map((_, loop) => new Observations(this.traces, loop));
    const isCurved = seen.some(({ goals }) =>
      goals.some((goal) => !isPeriodic(goal) || !isElementary(goal)),
    );
    const candidates: Candidate[] = [];
    for (const [index, { guess, reserve }] of stagesFor(isCurved, this.hints).entries()) {
      const found = allowing(ALLOWANCE.stage, () => {
        const count = candidates.length;
        for (const [loop, rows] of seen.entries()) {
          const own = candidates.flatMap((one) => (one.loop === loop ? one.formula : []));
          const added = distinct([...own, ...guess(rows)]).slice(own.length);
          candidates.push(...added.map((formula) => ({ loop, formula, reserve })));
        }
        return index === 0 || candidates.length > count ? this.among(candidates, seen) : undefined;
      });
      if (found) return found;
    }
    return undefined;
  }

  /** With unknown invariants. A loop that lacks a variant has the one given, or else 0. */
  private conditions(variant: Formula[] = [integer(0n)]): Condition[] {
    const command = annotated(this.problem.command, (loop) => ({
      invariant: unknownInvariant(loop),
      variant,
    }));
    const analysis = analyse({ ...this.problem, command }, this.traces.language);
    return 'outline' in analysis ? analysis.conditions : [];
  }

  /** The loop whose missing variant a condition is about, or -1. */
  private measuredBy({ role, subject, loops, before }: Condition): number {
    const round =
      loops.findLast(({ loop, state }) => loop.variant === subject && state === before) ??
      loops.findLast(({ loop }) => loop.variant === subject);
    const unknown = round?.loop.invariants.at(-1);
    const loop = (unknown && mentionOf(unknown.formula)?.loop) ?? -1;
    return (role === 'nonnegative' || role === 'decreases') &&
      !this.loops[loop]?.annotations?.variant
      ? loop
      : -1;
  }

  private among(candidates: Candidate[], seen: Observations[]): Solution | undefined {
    const induction = new Induction(candidates, this.steps, this.oracle);
    const goals = [...this.goals];
    if (!induction.supportOf(goals)) {
      const condition = induction.stuck?.condition;
      const { loop = 0 } = condition?.hypotheses.map(mentionOf).findLast(Boolean) ?? {};
      return this.fallShort(loop, induction, condition);
    }
    const variants: Formula[][] = [];
    for (const [loop, rows] of seen.entries()) {
      if (this.problem.kind !== 'total' || this.loops[loop]?.annotations?.variant) continue;
      const variant = this.variantOf(loop, new Variants(rows), induction);
      if (!variant) return this.fallShort(loop, induction);
      variants[loop] = variant;
      goals.push(...this.descents(loop, variant));
    }
    const support = induction.supportOf(goals);
    return support && { support, goals, variants };
  }

  private descents(loop: number, variant: Formula[]): Condition[] {
    return this.conditions(variant).filter((one) => this.measuredBy(one) === loop);
  }

  private variantOf(loop: number, guesses: Variants, induction: Induction): Formula[] | undefined {
    for (let count = 0; count < MOST_VARIANTS; count++) {
      const variant = guesses.next();
      if (!variant) break;
      const goals = this.descents(loop, variant);
      if (induction.supportOf(goals)) return variant;
      const { condition, model } = required(induction.stuck, 'a goal that failed');
      const round = goals.slice(goals.indexOf(condition)).find(({ role }) => role === 'decreases');
      if (model && round?.before) {
        const rowIn = (state: State): Row =>
          this.traces.slots.map((slot) => model.valueOf(round.symbolic.in(state, slot)) as bigint);
        guesses.learn([rowIn(round.before), rowIn(round.state)]);
      } else guesses.bar(variant.at(-1) as Formula);
    }
    return undefined;
  }

  private fallShort(loop: number, induction: Induction, condition?: Condition): undefined {
    const established =
      this.shortfall?.loop === this.loops[loop] ? this.shortfall?.established : undefined;
    this.shortfall = {
      loop: this.loops[loop] as Apply,
      established: established ?? induction.establishedAt(loop),
      missing: condition?.subject,
    };
    return undefined;
  }

  /** Without each conjunct that the rest can do without, the longest first. */
  private smallest(support: Set<Candidate>, goals: Condition[]): Candidate[] {
    let kept = [...support]
      .map((one) => ({ ...one, reserve: false }))
      .sort((one, other) => sizeOf(one) - sizeOf(other));
    allowing(ALLOWANCE.tidying, () => {
      for (const candidate of kept.toReversed()) {
        const rest = kept.filter((other) => other !== candidate);
        const enough =
          rest.length < kept.length &&
          new Induction(rest, this.steps, this.oracle).supportOf(goals);
        if (enough) kept = rest.filter((other) => enough.has(other));
      }
    });
    return kept;
  }

  private written(kept: Candidate[], variants: Formula[][]): Found {
    const additions = this.loops.map((loop, index): Inferred => {
      const own = kept.flatMap((one) => (one.loop === index ? one.formula : []));
      return {
        loop,
        invariant: own[0] && own.reduce((all, one) => operation('and', all, one)),
        variant: variants[index],
      };
    });
    return {
      command: annotated(this.problem.command, (loop) => additions[loop] as Inferred),
      inferred: additions.filter(({ invariant, variant }) => invariant ?? variant),
    };
  }
}
