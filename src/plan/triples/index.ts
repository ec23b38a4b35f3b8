import { piecesOf } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { InputError } from '../../syntax/diagnostic.js';
import { truth } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Run, Theorem, Triple } from '../../syntax/source.js';
import { annotationsOf, walk } from '../../syntax/term.js';
import type { Assertion, Term } from '../../syntax/term.js';
import { INITIAL, startOf } from '../claim.js';
import type { ClaimPlan, Planner, ProofPlan, Verdict } from '../claim.js';
import { programsOf } from '../proof/programs.js';
import { MOST_CONDITIONS, Walker } from './conditions.js';
import type { Condition } from './conditions.js';
import { refuteTriple } from './counterexample.js';
import { aboutInitial, lemmasOf, linesOf } from './layout.js';
import { Examiner, statementOf } from './lemmas.js';
import type { Finding } from './lemmas.js';
import { isTooLong, loopsIn, MOST_COMMANDS, outlineOf } from './outline.js';
import type { Outline } from './outline.js';
import { Summariser } from './summaries.js';
import { culpritOf, failureOf } from './words.js';

/** A triple, or a run that diverges, which is a partial triple with the postcondition `false`. */
interface Problem {
  kind: 'partial' | 'total' | 'diverges';
  start: State;
  pre: Formula;
  command: Term;
  post: Assertion;
}

interface Analysis {
  outline: Outline;
  conditions: Condition[];
  locations: Term[];
}

const IMPORTS = ['Hoare'];

function annotationsIn(command: Term): Formula[] {
  return [...walk(command)].flatMap(annotationsOf);
}

/** The locations and the location parameters of a problem, in alphabetical order. */
function locationsIn({ start, pre, command, post }: Problem): Term[] {
  const pieces: Piece[] = [
    ...walk(command),
    ...piecesOf(start, pre, post.formula, ...annotationsIn(command)),
  ];
  const found = pieces.flatMap((piece) =>
    piece.kind === 'location' || (piece.kind === 'meta' && piece.sort === 'loc') ? [piece] : [],
  );
  const distinct = new Map(found.map((term) => [`${term.kind} ${term.name}`, term]));
  return [...distinct].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, term]) => term);
}

function tooLarge(what: string): Verdict {
  const advice = 'State triples about its parts, or add "by hand" to get a skeleton to fill';
  return { kind: 'failed', message: `this claim has more than ${what}. ${advice}.` };
}

/** The conditions of a problem, or why there are none. */
function analyse(problem: Problem, language: Language): Analysis | Verdict | InputError {
  const { kind, start, pre, command, post } = problem;
  if (isTooLong(command)) return tooLarge(`${MOST_COMMANDS} commands`);
  const locations = locationsIn(problem);
  const written = outlineOf(command, locations, language);
  const bare = kind === 'total' && loopsIn(written).find(({ loop }) => !loop.variant);
  if (bare) {
    const wanted = bare.loop.invariants.length > 0 ? 'a' : 'an `invariant` and a';
    const message = `this loop needs ${wanted} \`variant\` for the total triple of line`;
    return new InputError(bare.term.at, `${message} ${post.at.line}`);
  }
  const outline = new Summariser(locations, language).summarise(written);
  const walker = new Walker(language, kind === 'total');
  const whole = walker.walk(outline, start, pre, (state, path) =>
    walker.require(kind === 'diverges' ? 'endless' : 'post', post, state, path),
  );
  const { conditions } = walker;
  return whole ? { outline, conditions, locations } : tooLarge(`${MOST_CONDITIONS} conditions`);
}

/** Stops at the first condition that is seen to fail. */
function examine(conditions: Condition[], language: Language): Finding[] {
  const examiner = new Examiner(language);
  const findings: Finding[] = [];
  for (const condition of conditions) {
    findings.push(examiner.glance(condition));
    if (findings.at(-1)?.model) return findings;
  }
  for (const [index, finding] of findings.entries()) {
    findings[index] = examiner.study(finding);
    if (findings[index].model) break;
  }
  return findings;
}

function planOf(
  { kind, command }: Problem,
  { outline, locations }: Analysis,
  findings: Finding[],
  { parameters }: Theorem,
): ProofPlan {
  const view = {
    kind,
    outline: linesOf(outline, kind === 'total'),
    ...lemmasOf(findings, parameters, locations),
    programs: programsOf(command),
    places: locations.filter((term) => term.kind === 'location'),
    phrases: parameters,
  };
  return { kind: 'proof', template: 'triples/claim', view, imports: IMPORTS, permits: [] };
}

/** Every condition is left open, with a warning where it is seen to fail. */
function skeletonOf(
  problem: Problem,
  analysis: Analysis,
  theorem: Theorem,
  language: Language,
): ProofPlan {
  const examiner = new Examiner(language);
  const findings = analysis.conditions.map((condition) => {
    const { model } = examiner.glance(condition);
    return { condition, statement: statementOf(condition), model };
  });
  return planOf(problem, analysis, findings, theorem);
}

function failed(findings: Finding[], { locations }: Analysis): Verdict | undefined {
  const { condition, model } = findings.find((finding) => finding.model) ?? {};
  if (!condition || !model) return undefined;
  const message = failureOf(condition, model, locations);
  return { kind: 'failed', message, at: culpritOf(condition) };
}

/** A loop with no invariant has the invariant `true`. It needs one if that is not enough. */
function requireInvariants(findings: Finding[], { post }: Triple): void {
  const broken = findings.filter(({ model }) => model);
  const unproved = broken.length > 0 ? broken : findings.filter(({ proof }) => !proof);
  const passed = unproved.flatMap(({ condition }) => condition.loops);
  const bare = passed.find(({ loop }) => loop.invariants.length === 0);
  if (!bare) return;
  const message = `this loop needs an \`invariant\` for the triple of line ${post.at.line}`;
  throw new InputError(bare.node.term.at, message);
}

function planConditions(claim: Triple, theorem: Theorem, language: Language): ClaimPlan {
  const { pre, command, post, total } = claim;
  const kind = total ? 'total' : 'partial';
  const problem: Problem = { kind, start: INITIAL, pre: pre.formula, command, post };
  const analysis = analyse(problem, language);
  const refuted = (findings: Finding[], cause?: Verdict): Verdict | undefined => {
    const suspects = findings.flatMap(({ model }) => model ?? []);
    const found = refuteTriple(claim, theorem, language, suspects);
    const message = cause ? `${cause.message}\n${found}` : found;
    return found && message ? { ...cause, kind: 'refuted', message } : undefined;
  };
  if (theorem.byHand) {
    const annotated = 'outline' in analysis;
    if (annotated && loopsIn(analysis.outline).every(({ loop }) => loop.invariants[0])) {
      return refuted([]) ?? skeletonOf(problem, analysis, theorem, language);
    }
    const view = { total, programs: programsOf(command) };
    const template = 'triples/skeleton';
    return refuted([]) ?? { kind: 'proof', template, view, imports: IMPORTS, permits: [] };
  }
  if (analysis instanceof InputError) throw analysis;
  if (!('outline' in analysis)) return refuted([]) ?? analysis;
  const findings = examine(analysis.conditions, language);
  if (findings.every(({ proof }) => proof)) return planOf(problem, analysis, findings, theorem);
  requireInvariants(findings, claim);
  const failure = failed(findings, analysis);
  return refuted(findings, failure) ?? failure ?? planOf(problem, analysis, findings, theorem);
}

export const planTriple: Planner<Triple> = (claim, theorem, language) => {
  const plan = planConditions(claim, theorem, language);
  if (plan.kind !== 'proof') return plan;
  const [pre, post] = [claim.pre, claim.post].map(({ formula }) => aboutInitial(formula));
  return { ...plan, view: { ...plan.view, pre, post } };
};

/**
 * Proves that a run diverges from the invariants of its loops, if it has any. They may have been
 * written for another claim, so where they do not serve, `otherwise` has its turn.
 */
export function planDivergence(
  claim: Run,
  theorem: Theorem,
  language: Language,
  otherwise: () => ClaimPlan,
): ClaimPlan {
  const { command } = claim;
  const post = { formula: truth(false), at: theorem.at };
  const start = startOf(claim);
  const problem: Problem = { kind: 'diverges', start, pre: truth(true), command, post };
  const analysis = annotationsIn(command).length > 0 && analyse(problem, language);
  if (!analysis || !('outline' in analysis)) return otherwise();
  const findings = examine(analysis.conditions, language);
  const failure = failed(findings, analysis);
  if (theorem.byHand) {
    return failure ? otherwise() : skeletonOf(problem, analysis, theorem, language);
  }
  if (findings.every(({ proof }) => proof)) return planOf(problem, analysis, findings, theorem);
  const other = otherwise();
  if (other.kind === 'proof') return other;
  if (other.kind === 'failed') return failure ?? planOf(problem, analysis, findings, theorem);
  return failure
    ? { ...failure, ...other, message: `${failure.message}\n${other.message}` }
    : other;
}
