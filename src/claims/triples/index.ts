import { proceduresOf } from '../../model/procedures.js';
import { programsOf } from '../../model/programs.js';
import type { Model } from '../../solve/models.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Language } from '../../syntax/language.js';
import type { Triple } from '../../syntax/source.js';
import type { ClaimPlan, ProofPlan, Task, Verdict } from '../claim.js';
import { withCalls } from '../conditions/calls.js';
import type { Finding } from '../conditions/examiner.js';
import { goesRound, loopsIn } from '../conditions/outline.js';
import { analyse, backgroundOf, examine, problemOf } from '../conditions/problem.js';
import type { Analysis, Problem } from '../conditions/problem.js';
import { Inference } from '../inference/index.js';
import { refuteTriple } from './counterexample.js';
import type { Pursuit } from './counterexample.js';
import { planInferred } from './inferred.js';
import { failed, IMPORTS, planOf, planWith, skeletonOf, withCounterexample } from './plan.js';
import { isSchematic, withNamedInvariants } from './schematic.js';
import { planUnrolling } from './unrolling.js';

export { planDivergence } from './divergence.js';

const NO_NAMED_INVARIANT =
  'none of the assertions that this rule names is an invariant of its loop, and no counterexample was found. ' +
  'Give the loop an `invariant`, or add "by hand" to get a skeleton to fill.';

/** A loop with no invariant has the invariant `true`. It needs one if that is not enough. */
function missingInvariant(findings: Finding[], { post }: Triple): InputError | undefined {
  const broken = findings.filter(({ model }) => model);
  const unproved = broken.length > 0 ? broken : findings.filter(({ proof }) => !proof);
  const passed = unproved.flatMap(({ condition }) => condition.loops);
  const bare = passed.find(({ loop }) => loop.invariants.length === 0);
  if (!bare) return undefined;
  const message = `this loop needs an \`invariant\` for the triple of line ${post.at.line}`;
  return new InputError(bare.node.term.at, message);
}

/** A derived rule names its invariant, so its loops need none written. */
function planRule(
  problem: Problem,
  claim: Triple,
  task: Task,
  language: Language,
): ClaimPlan | undefined {
  for (const command of isSchematic(task) && !task.byHand ? withNamedInvariants(claim, task) : []) {
    const plan = planWith(command, problem, task, language);
    if (plan) return plan;
  }
  return undefined;
}

/** The stages of the search for a triple's proof or counterexample. */
class TriplePlanner {
  private readonly problem: Problem;

  constructor(
    private readonly claim: Triple,
    private readonly task: Task,
    private readonly language: Language,
  ) {
    const command = task.byHand
      ? claim.command
      : withCalls(claim.command, claim.total, task.contracts);
    this.problem = problemOf({ ...claim, command }, task);
  }

  plan(): ClaimPlan {
    const { problem, claim, task, language } = this;
    const rule = planRule(problem, claim, task, language);
    if (rule) return rule;
    const analysis = analyse(problem, language);
    if (task.byHand) return this.refuted([]) ?? this.skeleton(analysis);
    if ('outline' in analysis) return this.examined(analysis);
    if (!(analysis instanceof InputError)) return this.refuted([]) ?? analysis;
    // Where a variant is missing, the invariants can still be examined.
    const partial = analyse({ ...problem, kind: 'partial' }, language);
    if (!('outline' in partial)) throw analysis;
    return this.examined(partial, analysis);
  }

  private skeleton(analysis: ReturnType<typeof analyse>): ProofPlan {
    const { problem, claim, task, language } = this;
    const annotated =
      'outline' in analysis && !isSchematic(task) && !proceduresOf(claim.command)[0];
    if (annotated && loopsIn(analysis.outline).every(({ loop }) => loop.invariants[0]))
      return skeletonOf(problem, analysis, task, language);
    const view = { total: claim.total, programs: programsOf(claim.command) };
    return { kind: 'proof', template: 'triples/skeleton', view, imports: IMPORTS, permits: [] };
  }

  /** From the annotations that are written, and otherwise by a search. */
  private examined(written: Analysis, missingVariant?: InputError): ClaimPlan {
    const { problem, claim, task, language } = this;
    const findings = examine(written.conditions, backgroundOf(problem, language));
    const asWritten = (): ClaimPlan => planOf(problem, written, findings, task, language);
    if (!missingVariant && findings.every(({ proof }) => proof)) return asWritten();
    const models = findings.flatMap(({ model }) => model ?? []);
    const simple = this.unrolled(written, 'short') ?? (isSchematic(task) && this.refuted(models));
    if (simple) return simple;
    if (isSchematic(task) && withNamedInvariants(claim, task)[0])
      return { kind: 'failed', message: NO_NAMED_INVARIANT };
    const bare = missingInvariant(findings, claim);
    const lack = missingVariant ?? bare;
    const failure = bare ? undefined : failed(findings, written);
    const plan = this.searched(written, models, failure, !!(lack ?? failure));
    if (!plan && lack) throw lack;
    return plan ?? asWritten();
  }

  /** `failure` is what is wrong with the annotations, and `models` are the states that show it. */
  private searched(
    written: Analysis,
    models: Model[],
    failure: Verdict | undefined,
    infers: boolean,
  ): ClaimPlan | undefined {
    const { problem, claim, task, language } = this;
    const inference = infers ? Inference.of(problem, language) : undefined;
    const inferred = inference && planInferred(problem, inference, task, language);
    if (inferred?.kind === 'proof') return inferred;
    const { suspects = [], unfinished = [] } = inference ?? {};
    const unrolled = suspects[0] ? undefined : this.unrolled(written, 'long');
    if (unrolled) return unrolled;
    const found = this.refuted([...suspects, ...models]);
    if (failure) return found ? withCounterexample(failure, found) : failure;
    return (
      found ??
      this.refuted(suspects, 'certain') ??
      this.refuted(claim.total ? unfinished : [], 'endless') ??
      inferred
    );
  }

  private unrolled({ outline }: Analysis, length: 'short' | 'long'): ProofPlan | undefined {
    const { problem, task, language } = this;
    return goesRound(outline) && !proceduresOf(problem.command)[0]
      ? planUnrolling(problem, task, language, length)
      : undefined;
  }

  private refuted(suspects: Model[], pursuit?: Pursuit): Verdict | undefined {
    return refuteTriple(this.claim, this.language, suspects, this.task, pursuit);
  }
}

export function planTriple(claim: Triple, task: Task, language: Language): ClaimPlan {
  return new TriplePlanner(claim, task, language).plan();
}
