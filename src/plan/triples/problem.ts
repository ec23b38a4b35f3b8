import { piecesOf } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Theorem } from '../../syntax/source.js';
import { annotationsOf, walk } from '../../syntax/term.js';
import type { Assertion, Term } from '../../syntax/term.js';
import type { ProofPlan, Verdict } from '../claim.js';
import { programsOf } from '../proof/programs.js';
import { MOST_CONDITIONS, Walker } from './conditions.js';
import type { Condition } from './conditions.js';
import { lemmasOf, linesOf } from './layout.js';
import { Examiner, statementOf } from './lemmas.js';
import type { Finding } from './lemmas.js';
import { isTooLong, loopsIn, MOST_COMMANDS, outlineOf } from './outline.js';
import type { Outline } from './outline.js';
import { Summariser } from './summaries.js';
import { culpritOf, failureOf } from './words.js';

/** A triple, or a run that diverges, which is a partial triple with the postcondition `false`. */
export interface Problem {
  kind: 'partial' | 'total' | 'diverges';
  start: State;
  pre: Formula;
  command: Term;
  post: Assertion;
}

export interface Analysis {
  outline: Outline;
  conditions: Condition[];
  locations: Term[];
}

export const IMPORTS = ['Hoare'];

export function annotationsIn(command: Term): Formula[] {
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
export function analyse(problem: Problem, language: Language): Analysis | Verdict | InputError {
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
export function examine(conditions: Condition[], language: Language): Finding[] {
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

export function planOf(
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
export function skeletonOf(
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

export function failed(findings: Finding[], { locations }: Analysis): Verdict | undefined {
  const { condition, model } = findings.find((finding) => finding.model) ?? {};
  if (!condition || !model) return undefined;
  const message = failureOf(condition, model, locations);
  return { kind: 'failed', message, at: culpritOf(condition) };
}
