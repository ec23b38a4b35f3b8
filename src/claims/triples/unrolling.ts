// A triple whose loops go round a known number of times is proved round by round.
import { annotationsIn } from '../../model/claims.js';
import { isElementary } from '../../model/functions.js';
import { same } from '../../model/occurrences.js';
import { programsOf } from '../../model/programs.js';
import { bindingsAt, inFormula, inOutcome, withState, withValue } from '../../model/substitute.js';
import type { Bindings } from '../../model/substitute.js';
import { isStepped } from '../../model/transitions.js';
import { allowing } from '../../model/work.js';
import { attempt, EFFORT } from '../../solve/index.js';
import { conjunctsOf, negation, truth } from '../../syntax/formula.js';
import type { Formula, Outcome, State } from '../../syntax/formula.js';
import type { Command, Language } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import type { Demand } from '../../theories/Hoare/demand.js';
import { directDerivation, isCompound } from '../../theories/Hoare/derivation.js';
import { lemmaName } from '../../view/names.js';
import type { ProofPlan, Task } from '../claim.js';
import { followAll } from '../conditions/pending.js';
import type { Pending } from '../conditions/pending.js';
import { locationsIn } from '../conditions/problem.js';
import type { Problem } from '../conditions/problem.js';
import { statementOf } from '../conditions/statement.js';
import { chosenValue, Symbolic } from '../conditions/symbolic.js';
import { postconditionOf, postconditionsOf } from '../meaning.js';
import { IMPORTS } from './plan.js';

const MOST_STEPS = { short: 120, long: 3000 };
const ALLOWANCE = 30_000_000;
const MOST_ENDS = 64;
/** How many tests that could go either way one way may pass. */
const MOST_FORKS = 10;

/** One way through a command, with the tests that it has passed. */
interface Way {
  hypotheses: Formula[];
  chosen: number;
  forks: number;
}

type Next = (state: State, way: Way, outcome?: Formula) => Pending[];

function follows(hypotheses: Formula[], goal: Formula, language: Language): boolean {
  const statement = statementOf({ hypotheses, goal });
  return 'proof' in attempt(statement.hypotheses, statement.goal, language, EFFORT.quick);
}

/** Follows the rules of each command, and leaves out the ways that arithmetic closes. */
class Unroller {
  readonly used = new Set<Command>();
  /** Something was met that cannot be followed. */
  isStuck = false;
  private readonly symbolic = new Symbolic();

  constructor(private readonly language: Language) {}

  run(written: Term, state: State, way: Way, next: Next): Pending[] {
    let term = written;
    while (term.kind === 'program') term = term.program.body;
    if (term.kind !== 'apply' || term.form.sort !== 'com') return this.stuck();
    this.used.add(term.form);
    const { demand } = directDerivation(this.language, term.form);
    const by = bindingsAt(term, state);
    return [() => this.meet(demand, by, way, next)];
  }

  private stuck(): Pending[] {
    this.isStuck = true;
    return [];
  }

  private meet(demand: Demand, by: Bindings, way: Way, next: Next): Pending[] {
    const { symbolic } = this;
    switch (demand.kind) {
      case 'all':
        return demand.parts.map((part) => () => this.meet(part, by, way, next));
      case 'any': {
        if (demand.binders.some(({ sort }) => sort === 'state')) return this.stuck();
        const picked = demand.binders.reduce(
          (all, { name, sort }, index) =>
            withValue(all, name, chosenValue(`val${way.chosen + index}`, sort)),
          by,
        );
        const chosen = way.chosen + demand.binders.length;
        return this.meet(demand.body, picked, { ...way, chosen }, next);
      }
      case 'when': {
        if (demand.given.kind !== 'test') return this.stuck();
        const test = symbolic.value(demand.given.formula, by);
        const hypotheses = this.assuming(way.hypotheses, test);
        if (!hypotheses) return [];
        const forks = way.forks + Number(hypotheses !== way.hypotheses);
        return forks > MOST_FORKS
          ? this.stuck()
          : this.meet(demand.body, by, { ...way, hypotheses, forks }, next);
      }
      case 'ends': {
        const taken = same(inFormula(demand.outcome, by), demand.as) ? demand.yes : demand.no;
        return this.meet(taken, by, way, next);
      }
      case 'run': {
        const from = symbolic.state(demand.from, by);
        return this.run(symbolic.term(demand.command, by), from, way, (end, after, outcome) => {
          const ended = withValue(withState(by, demand.to, end), demand.outcome, outcome);
          return [() => this.meet(demand.body, ended, after, next)];
        });
      }
      case 'assertion':
        return next(symbolic.state(demand.state, by), way, inOutcome(demand.outcome, by));
      default:
        return this.stuck();
    }
  }

  /** The hypotheses with a test, unless they rule it out. One that they imply is not added. */
  private assuming(hypotheses: Formula[], test: Formula): Formula[] | undefined {
    if (follows(hypotheses, negation(test), this.language)) return undefined;
    return follows(hypotheses, test, this.language)
      ? hypotheses
      : [...hypotheses, ...conjunctsOf(test)];
  }
}

function unrolled(
  problem: Problem,
  { parameters, givens, auxiliary }: Task,
  language: Language,
  mostSteps: number,
): ProofPlan | undefined {
  const { kind, start, pre, command } = problem;
  if (parameters[0] || givens[0] || (!auxiliary && annotationsIn(command)[0])) return undefined;
  if (![pre, ...postconditionsOf(problem)].every(isElementary)) return undefined;
  const unroller = new Unroller(language);
  const symbolic = new Symbolic();
  let ends = 0;
  const first = { hypotheses: conjunctsOf(symbolic.in(start, pre)), chosen: 0, forks: 0 };
  const pending = unroller.run(command, start, first, (state, { hypotheses }, outcome) => {
    const wanted = postconditionOf(problem, outcome as Outcome | undefined);
    const goal = wanted ? symbolic.in(state, wanted.formula) : truth(false);
    if (!follows(hypotheses, goal, language) || ++ends > MOST_ENDS) unroller.isStuck = true;
    return [];
  });
  let steps = 0;
  if (!followAll(pending, () => unroller.isStuck || steps++ > mostSteps)) return undefined;
  const view = {
    kind,
    programs: programsOf(command),
    places: locationsIn(problem, language),
    steps: language.commands
      .filter((one) => !isStepped(one))
      .filter((form) => unroller.used.has(form))
      .map((form) => lemmaName(form, isCompound(language, form) ? "wp'" : 'wp')),
  };
  return { kind: 'proof', template: 'triples/unrolled', view, imports: IMPORTS, permits: [] };
}

/** There is no plan if a loop has annotations or does not end in time, or the postcondition fails. */
export function planUnrolling(
  problem: Problem,
  theorem: Task,
  language: Language,
  length: keyof typeof MOST_STEPS,
): ProofPlan | undefined {
  return allowing(ALLOWANCE, () => unrolled(problem, theorem, language, MOST_STEPS[length]));
}
