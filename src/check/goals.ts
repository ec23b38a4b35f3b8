import { createHash } from 'node:crypto';
import { wordsOf } from '../project/hand-files.js';
import type { HandFile } from '../project/hand-files.js';
import type { HandProof, Lines, Obligation, Theory, Unit } from '../project/types.js';
import { required } from '../syntax/diagnostic.js';
import { digest } from './cache.js';

/** A question for a prover. Its key covers all the text that the answer depends on. */
export type Goal = TheoryGoal | TheoremGoal | HandGoal;

/** Whether a theory is accepted, leaving its claims aside. */
export interface TheoryGoal {
  kind: 'theory';
  key: string;
  theory: Theory;
}

export interface TheoremGoal {
  kind: 'metatheory' | 'claim';
  key: string;
  theory: Theory;
  obligation: Obligation;
  /** The claims from which it is proved. */
  uses?: TheoremGoal[];
}

export interface HandGoal {
  kind: 'hand';
  key: string;
  /** The theory with the statement. */
  theory: Theory;
  proof: HandProof;
  /** The files of `proofs/` that it imports, and last its own. */
  files: HandFile[];
  /** The theories that the proof may import, and the claims in them that it names. */
  imports: Theory[];
  lemmas: TheoremGoal[];
}

export function within(lines: Lines, line: number | undefined): boolean {
  return line !== undefined && lines.from <= line && line <= lines.to;
}

export function claimsOf(theory: Theory): Obligation[] {
  return theory.source === undefined ? [] : theory.obligations;
}

/** The lines of a theory, with every claim but those kept made blank. */
export function linesWith(theory: Theory, kept: Obligation[]): string[] {
  const lines = theory.text.split('\n');
  const keep = new Set(kept);
  for (const claim of claimsOf(theory)) {
    if (!keep.has(claim)) lines.fill('', claim.from - 1, claim.to);
  }
  return lines;
}

export function theoryNamed(unit: Unit, module: string): Theory {
  const theory = unit.theories.find((candidate) => candidate.module === module);
  return required(theory, `theory ${module}`);
}

/** These theories and all that they import, each after its imports. */
export function withImports(unit: Unit, modules: string[]): Theory[] {
  const needed = new Set(modules);
  for (const theory of unit.theories.toReversed()) {
    if (needed.has(theory.module)) theory.imports.forEach((module) => needed.add(module));
  }
  return unit.theories.filter((theory) => needed.has(theory.module));
}

/** A claim's key covers its own lines and the definitions above it, but no claim that it does not use. */
function theoryGoals(theory: Theory, seed: string): [TheoryGoal, ...TheoremGoal[]] {
  if (theory.source === undefined) {
    const key = digest(seed, theory.text);
    const theorems = theory.obligations.map((obligation): TheoremGoal => {
      return { kind: 'metatheory', key: digest(key, obligation.proverName), theory, obligation };
    });
    return [{ kind: 'theory', key, theory }, ...theorems];
  }
  const lines = theory.text.split('\n');
  const above = createHash('sha256').update(seed);
  let read = 0;
  const readTo = (end: number): string => {
    for (const line of lines.slice(read, end)) if (line !== '') above.update(`${line}\n`);
    return above.copy().digest('hex');
  };
  const ordered = theory.obligations.toSorted((a, b) => a.from - b.from);
  const claims: TheoremGoal[] = [];
  for (const obligation of ordered) {
    const uses = claims.filter((claim) => obligation.uses?.includes(claim.obligation.name));
    const own = lines.slice(obligation.from - 1, obligation.to).join('\n');
    const key = digest(
      readTo(obligation.from - 1),
      own,
      obligation.proverName,
      uses.map((used) => used.key).join(),
    );
    read = obligation.to;
    claims.push({ kind: 'claim', key, theory, obligation, uses });
  }
  return [{ kind: 'theory', key: readTo(lines.length), theory }, ...claims];
}

/** These claims, each after those that it uses. */
export function withUsed(claims: TheoremGoal[]): TheoremGoal[] {
  return [...new Set(claims.flatMap((claim) => [...withUsed(claim.uses ?? []), claim]))];
}

function handGoal(unit: Unit, proof: HandProof, files: HandFile[], goals: Goal[]): HandGoal {
  const words = new Set(files.flatMap(({ text }) => wordsOf(text)));
  const named = unit.theories.map(({ module }) => module).filter((module) => words.has(module));
  const imports = withImports(unit, [proof.statement.module, ...named]);
  const visible = goals.filter((goal) => imports.includes(goal.theory));
  const lemmas = withUsed(
    visible.filter(
      (goal): goal is TheoremGoal => goal.kind === 'claim' && words.has(goal.obligation.proverName),
    ),
  );
  const keys = [...visible.filter((goal) => goal.kind === 'theory'), ...lemmas].map(
    ({ key }) => key,
  );
  const texts = files.flatMap(({ path, text }) => [path, text]);
  const key = digest(...keys, proof.proverName, proof.statement.name, ...texts, ...proof.without);
  const theory = theoryNamed(unit, proof.statement.module);
  return { kind: 'hand', key, theory, proof, files, imports, lemmas };
}

/** The key of each theory apart from its claims, by module. */
export function theoryKeys(goals: Goal[]): Map<string, string> {
  const theories = goals.filter((goal) => goal.kind === 'theory');
  return new Map(theories.map((goal) => [goal.theory.module, goal.key]));
}

export function goalsOf(unit: Unit, prover: string, hands: Map<HandProof, HandFile[]>): Goal[] {
  const keys = new Map<string, string>();
  const generated = unit.theories.flatMap((theory) => {
    const imports = theory.imports.map((module) => required(keys.get(module), `theory ${module}`));
    const goals = theoryGoals(theory, digest(prover, unit.library, theory.path, ...imports));
    keys.set(theory.module, goals[0].key);
    return goals;
  });
  return [
    ...generated,
    ...[...hands].map(([proof, files]) => handGoal(unit, proof, files, generated)),
  ];
}

/** The theories that these goals need. */
export function neededBy(unit: Unit, goals: Goal[]): Theory[] {
  const roots = goals.flatMap((goal) => (goal.kind === 'hand' ? goal.imports : [goal.theory]));
  return withImports(
    unit,
    roots.map(({ module }) => module),
  );
}

/** Whether a goal comes from a source, and not from the language. */
export function isOfSource({ theory }: Goal): boolean {
  return theory.source !== undefined;
}

/** The claims, and the theories that they need. */
export function goalsOfClaims(unit: Unit, goals: Goal[]): Goal[] {
  const needed = neededBy(unit, goals.filter(isOfSource));
  return goals.filter(({ kind, theory }) => kind !== 'metatheory' && needed.includes(theory));
}
