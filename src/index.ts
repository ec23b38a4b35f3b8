import { availableParallelism } from 'node:os';
import type { CheckedBundle } from './check/bundle.js';
import type { CheckOptions as ProverOptions, CheckOutcome } from './check/result.js';
import type { BundleOptions } from './output/bundle.js';
import { UsageError } from './output/errors.js';
import { generate, noSources, type Generated, type GenerateOptions } from './output/generate.js';

export type { CheckedBundle } from './check/bundle.js';
export type { ProverUnavailable, ProverUsed, Result, Status } from './check/result.js';
export { bundle, type Bundled, type BundleOptions } from './output/bundle.js';
export type { Change } from './output/changes.js';
export { derive, type DeriveOptions } from './output/derive.js';
export { doc, type DocOptions } from './output/doc.js';
export { EnvironmentError, UsageError } from './output/errors.js';
export { generate, type Generated, type GenerateOptions } from './output/generate.js';
export { infer, type Annotated, type InferOptions } from './output/infer.js';
export { run, type RunOptions } from './output/run.js';
export type { Target } from './view/backend.js';
export type { Annotation, Project, Theory, Unit, Unproved } from './project/types.js';
export type { Derived } from './show/derive/index.js';
export type { RunResult } from './show/run.js';
export type { MachineRow, StepRow, Trace } from './show/trace.js';
export { InputError, type Diagnostic, type Position } from './syntax/diagnostic.js';

/** The time limit of each claim, in seconds, unless another is given. */
export const DEFAULT_TIMEOUT = 120;

export interface CheckOptions extends Omit<GenerateOptions, 'diff'>, Partial<ProverOptions> {
  /** Called once the output is written, before any prover starts. */
  onGenerated?: (generated: Generated) => void;
}

export type Checked = CheckOutcome;

/**
 * Generates, then has the provers check the output. A prover that cannot be reached is listed
 * under `unavailable`, so look there before taking a lack of failures for success.
 */
export async function check(paths: string[], options: CheckOptions = {}): Promise<Checked> {
  if (![undefined, 'claims'].includes(options.only))
    throw new UsageError(
      `The option \`only\` takes "claims", not ${JSON.stringify(options.only)}.`,
    );
  const generated = await generate(paths, { ...options, diff: false });
  if (generated.project.units.length === 0) throw noSources(paths);
  options.onGenerated?.(generated);
  const { checkProject } = await import('./check/index.js');
  return checkProject(generated.project, withDefaults(options));
}

/** Like `bundle`, but with only the claims that `check` calls proved, if the prover can be run. */
export async function checkedBundle(
  file: string,
  options: BundleOptions & Partial<ProverOptions>,
): Promise<CheckedBundle> {
  const { checkBundle } = await import('./check/bundle.js');
  return checkBundle(file, withDefaults(options));
}

function withDefaults<T extends Partial<ProverOptions>>(options: T): T & ProverOptions {
  return {
    ...options,
    out: options.out ?? '.',
    runner: options.runner ?? (options.image === undefined ? 'auto' : 'docker'),
    timeout: options.timeout ?? DEFAULT_TIMEOUT,
    jobs: options.jobs ?? availableParallelism(),
  };
}
