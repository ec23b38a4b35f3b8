// Proves a triple by the rules of Hoare logic, with an assertion at each point of its command.
import { annotationsIn, readsState } from '../../../model/claims.js';
import { isDecidable } from '../../../model/functions.js';
import { keyOf } from '../../../model/occurrences.js';
import { inlined, programsOf } from '../../../model/programs.js';
import { allowing } from '../../../model/work.js';
import { operation } from '../../../syntax/formula.js';
import type { Formula } from '../../../syntax/formula.js';
import type { Language } from '../../../syntax/language.js';
import { walk } from '../../../syntax/term.js';
import type { Term } from '../../../syntax/term.js';
import { isTextbook } from '../../../theories/theory.js';
import { needsFor } from '../../claim.js';
import type { ProofPlan, Task } from '../../claim.js';
import { backgroundOf } from '../../conditions/problem.js';
import type { Analysis, Problem } from '../../conditions/problem.js';
import { aboutInitial, Symbolic } from '../../conditions/symbolic.js';
import { factsGiven } from '../../givens.js';
import { INITIAL } from '../../meaning.js';
import { isSchematic } from '../schematic.js';
import { Decorator } from './decorator.js';
import type { Setting, Step } from './decorator.js';
import { Judge } from './implications.js';
import { inductionView } from './induction.js';
import { conjunction, readable, Unfit } from './instance.js';
import { Viewer } from './view.js';

/** A longer command is left to the generator of conditions: nobody would read its decoration. */
const MOST_COMMANDS = 60;
const ALLOWANCE = 100_000_000;
/** Where the facts that invariants take on come from, in the order in which these are tried. */
const ORIGINS = [[], ['before'], ['before', 'after'], ['after']];

/** The precondition, with what the start state of a run says. */
function preOf({ pre, start }: Problem, { locations }: Analysis): Formula {
  if (start.kind === 'state') return aboutInitial(pre);
  return conjunction(
    locations.flatMap((location) => {
      const value = new Symbolic().read(location, start);
      return readsState(value)
        ? []
        : operation('=', { kind: 'lookup', location, state: INITIAL }, value);
    }),
  );
}

/** The command with its annotations. Where these were guessed, its programs are written out. */
function commandOf({ outline }: Analysis): Term {
  if (outline.kind === 'specified') return outline.term;
  if (!('written' in outline)) throw new Unfit();
  return outline.written;
}

/** The decoration whose invariants take on the fewest facts. */
function search(
  problem: Problem,
  analysis: Analysis,
  common: Omit<Setting, 'carries'>,
): Step | undefined {
  const attempt = (origins: string[], dropped: string[]): [Step, string[]] | undefined => {
    const decorator = new Decorator({
      ...common,
      carries: (fact, origin) => origins.includes(origin) && !dropped.includes(keyOf(fact)),
    });
    try {
      const [pre, post] = [preOf(problem, analysis), aboutInitial(problem.post.formula)].map(
        readable,
      ) as [Formula, Formula];
      const step = decorator.decorate(commandOf(analysis), post, {
        pre,
        facts: [pre],
        role: 'post',
      });
      return [step, [...decorator.carried]];
    } catch (error) {
      if (error instanceof Unfit) return undefined;
      throw error;
    }
  };
  for (const origins of ORIGINS) {
    const found = attempt(origins, []);
    if (!found) continue;
    let [step] = found;
    const dropped: string[] = [];
    for (const fact of found[1]) {
      const leaner = attempt(origins, [...dropped, fact]);
      if (leaner) dropped.push(fact);
      step = leaner?.[0] ?? step;
    }
    return step;
  }
  return undefined;
}

/** The proof by rules, if there is one to be had. `otherwise` proves the same from its conditions. */
export function decorated(
  problem: Problem,
  analysis: Analysis,
  theorem: Task,
  language: Language,
  otherwise: ProofPlan,
): ProofPlan {
  const whole = inlined(problem.command);
  const commands = whole
    ? [...walk(whole)].filter((t) => t.kind === 'apply' && t.form.sort === 'com')
    : [];
  if (!whole || commands.length > MOST_COMMANDS) return otherwise;
  const schematic = isSchematic(theorem);
  if (!schematic && theorem.parameters.some(({ sort }) => sort !== 'value')) return otherwise;
  if (!isTextbook(language)) return otherwise;
  const total = problem.kind === 'total';
  const programs = programsOf(problem.command);
  const taken = [
    ...analysis.locations,
    ...programs,
    ...theorem.parameters,
    ...theorem.functions,
  ].flatMap((one) => ('name' in one ? one.name : []));
  const given = factsGiven(theorem);
  if (!schematic && given.some(({ always }) => always)) return otherwise;
  const judge = new Judge(
    backgroundOf(problem, language),
    given,
    schematic ? 'schematic' : theorem.byHand && 'open',
  );
  const step = allowing(ALLOWANCE, () =>
    search(problem, analysis, { language, total, judge, taken, givens: theorem.givens }),
  );
  if (!step) return otherwise;

  const diverges = problem.kind === 'diverges';
  const induction =
    diverges && !theorem.parameters[0] && !given[0] && inductionView(step, language);
  const stated = [
    problem.pre,
    problem.post.formula,
    ...annotationsIn(problem.command),
    ...given.map(({ formula }) => formula),
  ];
  const logical = schematic || !stated.every(isDecidable);
  const viewer = new Viewer(language, total, { logical, schematic, given });
  const view = induction
    ? { ...induction, programs }
    : {
        diverges,
        inlined: step.term === problem.command ? [] : programs,
        step: viewer.step(step),
        lemmas: [...viewer.lemmas.values()],
      };
  const template = induction ? 'decoration/induction' : 'decoration/claim';
  const needs = needsFor([...viewer.lemmas.keys()].map(({ proof }) => proof));
  const imports = ['HoareRules', ...(logical ? ['FirstOrder'] : needs.imports)];
  return { kind: 'proof', template, view, ...needs, imports, otherwise };
}
