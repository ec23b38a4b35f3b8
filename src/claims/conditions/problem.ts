import { annotationsIn } from '../../model/claims.js';
import { locationsOwnedBy, piecesOf } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { printTerm } from '../../model/print.js';
import type { Background } from '../../solve/index.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Position } from '../../syntax/diagnostic.js';
import { truth } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Run, Triple } from '../../syntax/source.js';
import { walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import type { Task, Verdict } from '../claim.js';
import { factsGiven } from '../givens.js';
import { INITIAL, postconditionOf, postconditionsOf, startOf } from '../meaning.js';
import type { Postconditions } from '../meaning.js';
import { Examiner } from './examiner.js';
import type { Finding } from './examiner.js';
import { isTooLong, keepAcross, keptBy, loopsIn, MOST_COMMANDS, outlineOf } from './outline.js';
import type { Outline } from './outline.js';
import type { Condition } from './path.js';
import { Summariser } from './summaries.js';
import { MOST_CONDITIONS, Walker } from './walker.js';

/** A triple, or a run that diverges, which is a partial triple with the postcondition `false`. */
export interface Problem extends Postconditions {
  kind: 'partial' | 'total' | 'diverges';
  start: State;
  pre: Formula;
  command: Term;
  /** The theorem that states it, if one does. */
  task?: Task;
}

export interface Analysis {
  outline: Outline;
  conditions: Condition[];
  locations: Term[];
}

export function problemOf(claim: Triple, task?: Task): Problem {
  const { pre, command, post, signalled, total } = claim;
  const kind = total ? 'total' : 'partial';
  return { kind, start: INITIAL, pre: pre.formula, command, post, signalled, task };
}

/** For a run that is claimed, at a position, to diverge. */
export function endlessProblemOf(claim: Run, at: Position, task?: Task): Problem {
  const { command } = claim;
  const post = { formula: truth(false), at };
  const start = startOf(claim);
  return { kind: 'diverges', start, pre: truth(true), command, post, signalled: [], task };
}

export function backgroundOf({ task }: Pick<Problem, 'task'>, language: Language): Background {
  return { language, lemmas: task?.lemmas ?? [] };
}

/** What the contracts of a command's calls say. */
function promisedIn(command: Term): Formula[] {
  return [...walk(command)].flatMap((term) =>
    term.kind === 'procedure' && term.use?.kind === 'contract'
      ? [
          ...term.use.requires.map(({ formula }) => formula),
          ...term.use.ensures.map(({ relation }) => relation),
        ]
      : [],
  );
}

export function ownedLocations(language: Language): Term[] {
  return locationsOwnedBy(language).map((name) => ({ kind: 'location', name, at: language.at }));
}

/** The locations and the location parameters of a problem, in alphabetical order. */
export function locationsIn(problem: Problem, language: Language): Term[] {
  const { start, pre, command } = problem;
  const pieces: Piece[] = [
    ...walk(command),
    ...piecesOf(
      start,
      pre,
      ...postconditionsOf(problem),
      ...annotationsIn(command),
      ...promisedIn(command),
    ),
    ...ownedLocations(language),
  ];
  const found = pieces.flatMap((piece) =>
    piece.kind === 'location' || (piece.kind === 'meta' && piece.sort === 'loc') ? [piece] : [],
  );
  return distinctLocations(found);
}

export function distinctLocations(locations: Term[]): Term[] {
  const named = new Map(locations.map((term) => [`${term.kind} ${printTerm(term)}`, term]));
  return [...named].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, term]) => term);
}

function tooLarge(what: string): Verdict {
  const advice = 'State triples about its parts, or add "by hand" to get a skeleton to fill';
  return { kind: 'failed', message: `this claim has more than ${what}. ${advice}.` };
}

/** The conditions of a problem, or why there are none. */
export function analyse(problem: Problem, language: Language): Analysis | Verdict | InputError {
  const { kind, command, post, task = { givens: [] } } = problem;
  if (isTooLong(command)) return tooLarge(`${MOST_COMMANDS} commands`);
  const locations = locationsIn(problem, language);
  const framed = distinctLocations([...locations, ...(problem.task?.keeps ?? [])]);
  const written = outlineOf(command, framed, language, task);
  keepAcross(written, keptBy('assigned' in written ? written : {}, framed));
  const bare = kind === 'total' && loopsIn(written).find(({ loop }) => !loop.variant);
  if (bare) {
    const wanted = bare.loop.invariants.length > 0 ? 'a' : 'an `invariant` and a';
    const message = `this loop needs ${wanted} \`variant\` for the total triple of line`;
    return new InputError(bare.term.at, `${message} ${post.at.line}`);
  }
  const outline = new Summariser(framed, language).summarise(written);
  const conditions = conditionsOf(problem, outline, language);
  return conditions
    ? { outline, conditions, locations }
    : tooLarge(`${MOST_CONDITIONS} conditions`);
}

/** Nothing, if there are too many. */
export function conditionsOf(
  problem: Problem,
  outline: Outline,
  language: Language,
): Condition[] | undefined {
  const { kind, start, pre, post, task = { givens: [] } } = problem;
  const walker = new Walker(language, kind === 'total', factsGiven(task));
  const whole = walker.walk(outline, start, pre, (state, path, outcome) => {
    const wanted = kind === 'diverges' ? post : postconditionOf(problem, outcome);
    if (wanted) walker.require(kind === 'diverges' ? 'endless' : 'post', wanted, state, path);
    else
      walker.require('signal', { formula: truth(false), at: post.at }, state, { ...path, outcome });
  });
  return whole ? walker.conditions : undefined;
}

/** Stops at the first condition that is seen to fail. */
export function examine(conditions: Condition[], background: Background): Finding[] {
  const examiner = new Examiner(background);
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
