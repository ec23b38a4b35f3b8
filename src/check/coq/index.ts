import type { Theory, Unit } from '../../project/types.js';
import { isOfSource, withImports, type Goal } from '../goals.js';
import { ACCEPTED, type Context, type Prover } from '../prover.js';
import { checkClaims, shared } from './claims.js';
import { checkHandProof } from './hand.js';
import { isJoinable } from './joining.js';
import { Library } from './library.js';
import { checkMetatheory } from './metatheory.js';
import { Parts } from './parts.js';
import { probe } from './probe.js';

function goalsIn(goals: Goal[], theory: Theory): Goal[] {
  return goals.filter((goal) => goal.kind !== 'hand' && goal.theory === theory);
}

/** Checks the generated claims of these theories, on imports that are joined into parts. */
async function checkJoined(
  library: Library,
  parts: Parts,
  sources: Theory[],
  goals: Goal[],
): Promise<void> {
  const { context, unit } = library;
  const modules = sources.flatMap(({ imports }) => imports);
  const imported = withImports(unit, modules);
  const unread = goals.filter(({ kind, theory }) => kind === 'theory' && imported.includes(theory));
  const [first] = sources;
  const runs = sources.flatMap((theory) => shared(goalsIn(goals, theory), context.jobs));
  // The first verdicts in a language come soonest if one run reads the imports and the claims.
  if (first && runs.length === 1 && unread.length === imported.length) {
    const read = await checkClaims(library, first, goalsIn(goals, first), parts.preludeOf(first));
    for (const goal of unread)
      if (read && !context.findings.get(goal)) context.report(goal, ACCEPTED);
    return;
  }
  await Promise.all([
    ...parts.divide(modules).map((branch) => parts.compile(branch)),
    ...sources.map(async (theory) =>
      checkClaims(library, theory, goalsIn(goals, theory), await parts.importsOf(theory)),
    ),
  ]);
}

/** Checks the claims, generated or by hand. `inFiles` is what the hand proofs import. */
async function checkSources(
  library: Library,
  parts: Parts | undefined,
  goals: Goal[],
  inFiles: Set<Theory>,
): Promise<void> {
  const sources = library.unit.theories.filter((one) => one.source && goalsIn(goals, one)[0]);
  const joined = sources.filter((one) => parts && one.imports[0] && !inFiles.has(one));
  const generated = Promise.all([
    parts && checkJoined(library, parts, joined, goals),
    ...sources
      .filter((theory) => !joined.includes(theory))
      .map((theory) => checkClaims(library, theory, goalsIn(goals, theory), undefined)),
  ]);
  const hands = goals
    .filter((goal) => goal.kind === 'hand')
    .map(async (goal) => {
      if (goal.lemmas.length > 0) await generated;
      library.context.report(goal, await checkHandProof(library, goal));
    });
  await Promise.all([generated, ...hands]);
}

async function check(unit: Unit, goals: Goal[], context: Context): Promise<void> {
  const library = new Library(unit, context);
  const parts = !context.fileByFile && isJoinable(unit) ? new Parts(unit, context) : undefined;
  await parts?.recall(goals.map(({ theory }) => theory.module));
  const inFiles = new Set(goals.flatMap((goal) => (goal.kind === 'hand' ? goal.imports : [])));
  const claims = checkSources(library, parts, goals, inFiles);

  const metatheory = goals.filter((goal) => goal.kind !== 'hand').filter((one) => !isOfSource(one));
  const audited = metatheory.some(({ kind }) => kind === 'metatheory');
  // With no theorem to audit, the claims' own runs may leave nothing to do.
  if (!audited) await claims;
  const worthJoining = audited || metatheory.some(({ theory }) => !inFiles.has(theory));
  await Promise.all([
    claims,
    checkMetatheory(library, worthJoining ? parts : undefined, metatheory, claims),
  ]);
}

export const coq: Prover = {
  name: 'Coq',
  defaultImage: () => 'coqorg/coq:8.20.1',
  howToInstall:
    'Install Coq 8.16 or later, or Rocq: `apt install coq`, `brew install rocq`, or see https://rocq-prover.org/install.',
  probe,
  check,
};
