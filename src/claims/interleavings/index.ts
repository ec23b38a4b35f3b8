// Claims that use a command which is given by small steps.
import { phrasesOf, piecesOfClaim } from '../../model/claims.js';
import { keyOf, piecesOf, present } from '../../model/occurrences.js';
import { inlined, programsOf } from '../../model/programs.js';
import { steppedIn } from '../../model/transitions.js';
import { allowing } from '../../model/work.js';
import { findModel } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import { CURRENT, truth } from '../../syntax/formula.js';
import type { State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Claim, Validity } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import { TRY_BY_HAND } from '../claim.js';
import type { ClaimPlan, ProofPlan, Task, Verdict } from '../claim.js';
import { tidied } from '../conditions/symbolic.js';
import { givesOf, INITIAL, startOf } from '../meaning.js';
import { Finite } from './finite.js';
import { Stuck } from './setting.js';
import { parametersOf, simulation } from './simulation.js';

type AboutCommands = Exclude<Claim, Validity>;

const FOR_A_SIMULATION = 20_000_000;
const FOR_A_PROOF = 200_000_000;
const FOR_A_COUNTEREXAMPLE = 40_000_000;

export function isInterleaved(claim: Claim): boolean {
  return steppedIn(...phrasesOf(claim)) !== undefined;
}

function writtenOut(command: Term): Term {
  const whole = inlined(command);
  if (whole) return whole;
  throw new Stuck('its programs are too large to follow step by step');
}

function bySimulation(left: Term, right: Term, language: Language): ProofPlan | undefined {
  const directions = [];
  for (const [label, own, other] of [
    ['forth', left, right],
    ['back', right, left],
  ] as const) {
    const found = allowing(FOR_A_SIMULATION, () => simulation(own, other, language));
    if (!found) return undefined;
    const pairs = found.map((pair) => {
      const variables = parametersOf(pair.left, ...present(pair.right)).map((one) =>
        one.kind === 'meta' ? { term: one, sort: one.sort } : { number: one, sort: 'value' },
      );
      const answers = new Map(pair.answers.map((one) => [JSON.stringify(one), one]));
      return { ...pair, variables, answers: [...answers.values()] };
    });
    directions.push({ label, pairs });
  }
  const [forth, back] = directions.map(({ pairs }) =>
    pairs.flatMap((pair) => [pair.left, ...present(pair.right)].map(keyOf)).join(),
  );
  const lemmas = directions.slice(0, forth === back ? 1 : 2);
  const view = { lemmas, directions: [lemmas[0], lemmas.at(-1)] };
  const template = 'interleavings/simulation';
  return { kind: 'proof', template, view, imports: ['AllInterleavings'], permits: [] };
}

function refuseParameters(claim: Claim): void {
  const pieces = [...piecesOf(...piecesOfClaim(claim))];
  if (!pieces.some(({ kind }) => kind === 'meta' || kind === 'holds')) return;
  throw new Stuck(
    claim.kind === 'equivalence'
      ? 'neither side was seen to answer each step of the other'
      : 'its interleavings can be followed only if its parameters are numbers',
  );
}

function prove(claim: AboutCommands, task: Task, language: Language): ProofPlan {
  if (claim.kind === 'equivalence') {
    const [left, right] = [writtenOut(claim.left), writtenOut(claim.right)];
    const simulated = bySimulation(left, right, language);
    if (simulated) return simulated;
    refuseParameters(claim);
    const finite = new Finite(task, language, [left, right], INITIAL);
    const roots = [finite.includes(left, right), finite.includes(right, left)];
    return finite.plan('interleavings/equivalence', { roots }, true);
  }
  refuseParameters(claim);
  const command = writtenOut(claim.command);
  if (claim.kind === 'triple') {
    // The proof ends in the very postcondition that is stated.
    const [pre, post] = [claim.pre.formula, tidied(claim.post.formula)];
    const finite = new Finite(task, language, [command], INITIAL, { pre, read: [post] });
    return finite.plan('interleavings/triple', {
      root: finite.satisfies(command, post, claim.total),
    });
  }
  const read = givesOf(claim, CURRENT);
  const finite = new Finite(task, language, [command], startOf(claim), { read });
  return claim.outcome === 'diverges'
    ? finite.plan('interleavings/divergence', {
        root: finite.satisfies(command, truth(false), false),
      })
    : finite.gives(command, claim.gives);
}

function attempted<T>(search: () => T): T | Stuck {
  try {
    const found = allowing(FOR_A_PROOF, search);
    return (
      found ?? new Stuck("following its interleavings takes more than impgen's allowance of work")
    );
  } catch (error) {
    if (error instanceof Stuck) return error;
    throw error;
  }
}

/** `refute` looks for a counterexample, first where the proof got stuck. */
export function planInterleavings(
  claim: AboutCommands,
  task: Task,
  language: Language,
  refute: (suspects: Model[]) => Verdict | undefined,
): ClaimPlan {
  const programs = programsOf(...phrasesOf(claim));
  const found = attempted(() => prove(claim, task, language));
  if (found instanceof Stuck) {
    const model = found.suspect[0] && findModel(found.suspect, language);
    const refuted = allowing(FOR_A_COUNTEREXAMPLE, () => refute(model ? [model] : []));
    if (refuted) return refuted;
  }
  if (task.byHand) {
    const template = 'interleavings/skeleton';
    return {
      kind: 'proof',
      template,
      view: { programs },
      imports: ['AllInterleavings'],
      permits: [],
    };
  }
  if (found instanceof Stuck) {
    const message = `neither a proof nor a counterexample was found: ${found.message}. ${TRY_BY_HAND}`;
    return { kind: 'failed', message };
  }
  return { ...found, view: { ...found.view, programs } };
}

/** What `interleavings/endless` needs to show that some execution from a state goes on for ever. */
export function endlessFrom(command: Term, start: State, language: Language): object | undefined {
  const found = attempted(() => {
    const whole = writtenOut(command);
    const finite = new Finite({ parameters: [], givens: [], lemmas: [] }, language, [whole], start);
    return finite.plan('', { ...finite.endless(whole), command, programs: programsOf(command) })
      .view;
  });
  return found instanceof Stuck ? undefined : found;
}
