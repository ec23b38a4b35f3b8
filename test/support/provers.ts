import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { describe } from 'vitest';
import { withImports } from '../../src/check/goals.js';
import { checkProject } from '../../src/check/index.js';
import type { CheckOptions, CheckOutcome, Result } from '../../src/check/result.js';
import type { Target } from '../../src/view/backend.js';
import { buildProject } from '../../src/project/index.js';
import type { Project, ProjectOptions } from '../../src/project/types.js';
import type { Source } from '../../src/syntax/source.js';

const PROGRAMS = { coq: ['coqc', 'rocq'], isabelle: ['isabelle'] };

/** Shared by all test files. It is keyed on content, so it may also outlive a run of the suite. */
export const SHARED_CACHE =
  process.env.IMPGEN_TEST_CACHE ?? join(tmpdir(), `impgen-test-cache-${userInfo().uid}`);

export function hasProver(target: Target): boolean {
  return PROGRAMS[target].some(
    (name) => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0,
  );
}

/** A `describe` block that says so on standard error when it is skipped for lack of something. */
export function describeIf(present: boolean, needed: string, name: string, body: () => void): void {
  if (!present) process.stderr.write(`SKIPPED for lack of ${needed}: ${name}\n`);
  describe.skipIf(!present)(name, body);
}

export function describeProver(target: Target, name: string, body: () => void): void {
  describeIf(hasProver(target), target, `${name} (${target})`, body);
}

export function describeCoq(name: string, body: () => void): void {
  describeProver('coq', name, body);
}

export function describeIsabelle(name: string, body: () => void): void {
  describeProver('isabelle', name, body);
}

export function describeProvers(name: string, body: (target: Target) => void): void {
  describeCoq(name, () => body('coq'));
  describeIsabelle(name, () => body('isabelle'));
}

export interface ProveOptions
  extends Partial<CheckOptions>, Pick<ProjectOptions, 'skeletons' | 'templates'> {
  /** Check only these modules and their imports. */
  modules?: string[];
  /** Check only the theories of the sources and their imports. */
  claimsOnly?: boolean;
  /** The text of hand proofs, by claim. The others stay skeletons. Unused if `out` is given. */
  proofs?: Record<string, string | ((skeleton: string) => string)>;
}

function select(project: Project, target: Target, { modules, claimsOnly }: ProveOptions): Project {
  const units = project.units
    .filter((unit) => unit.target === target)
    .map((unit) => {
      if (!modules && !claimsOnly) return unit;
      const claims = unit.theories.filter(({ source }) => claimsOnly && source);
      const theories = withImports(unit, [
        ...(modules ?? []),
        ...claims.map(({ module }) => module),
      ]);
      const handProofs = unit.handProofs.filter(({ statement }) =>
        theories.some(({ module }) => module === statement.module),
      );
      return { ...unit, theories, handProofs };
    });
  return { ...project, units };
}

/** The whole outcome of a real prover's check, with its warnings. */
export async function check(
  input: Source[] | Project,
  target: Target,
  options: ProveOptions = {},
): Promise<CheckOutcome & Required<Pick<CheckOutcome, 'warnings'>>> {
  const { skeletons, templates, proofs = {} } = options;
  const whole = Array.isArray(input)
    ? buildProject(input, { targets: [target], skeletons, templates })
    : input;
  const project = select(whole, target, options);
  const out = mkdtempSync(join(tmpdir(), 'impgen-out-'));
  try {
    for (const { name, path, skeleton } of project.units.flatMap((unit) => unit.handProofs)) {
      const proof = Object.hasOwn(proofs, name) ? proofs[name] : skeleton;
      mkdirSync(dirname(join(out, path)), { recursive: true });
      writeFileSync(join(out, path), typeof proof === 'function' ? proof(skeleton) : proof);
    }
    const defaults = { out, cache: SHARED_CACHE, runner: 'local', timeout: 300, jobs: 1 } as const;
    const settings = { ...defaults, ...options };
    return { warnings: [], ...(await checkProject(project, settings)) };
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

/** The results of a real prover's check. Throws if it cannot be run, or warns of generated text. */
export async function prove(
  input: Source[] | Project,
  target: Target,
  options: ProveOptions = {},
): Promise<Result[]> {
  const { results, unavailable, warnings } = await check(input, target, options);
  const complaints = [
    ...unavailable.map(({ reason }) => reason),
    ...warnings.map(({ at, message }) => `${at.file}:${at.line}: warning: ${message}`),
  ];
  if (complaints.length > 0) throw new Error(complaints.join('\n'));
  return results;
}

export function statuses(results: Result[]): Record<string, string> {
  return Object.fromEntries(results.map(({ name, status }) => [name, status]));
}

/** A line for each result that is not proved, so that `toEqual([])` shows what went wrong. */
export function unproved(results: Result[]): string[] {
  return results
    .filter(({ status }) => status !== 'proved')
    .map(({ name, status, message, generated }) => {
      const where = generated ? ` (${generated.file}:${generated.line})` : '';
      return `${name} is ${status}${where}: ${message}`;
    });
}
