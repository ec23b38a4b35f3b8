import { prepareBundle, writeBundle } from '../output/bundle.js';
import type { Bundled, BundleOptions } from '../output/bundle.js';
import { BACKENDS } from '../project/backends.js';
import type { Bundle } from '../project/bundle.js';
import type { Unit, Unproved } from '../project/types.js';
import { checkProject } from './index.js';
import type { CheckOptions, ProverUnavailable, Result } from './result.js';

export interface CheckedBundle extends Bundled {
  /** Why the prover was not run, if it was not. */
  unavailable: ProverUnavailable[];
}

function unprovedOf({ name, file, line, column, status, message }: Result): Unproved[] {
  return status === 'proved' ? [] : [{ name, at: { file, line, column }, status, message }];
}

/** The hand proofs that the prover accepts in their own files, but not in the bundle. */
async function misfits(
  { text, spans }: Bundle,
  unit: Unit,
  module: string,
  options: CheckOptions,
): Promise<Unproved[]> {
  if (spans.length === 0) return [];
  const path = module + BACKENDS[unit.target].extension;
  const theory = { module, path, text, imports: [], spans, obligations: [], source: path };
  const alone = { ...unit, theories: [theory], handProofs: [], unproved: [] };
  const [fault] = (await checkProject({ units: [alone], notes: [] }, options)).results;
  if (!fault) return [];
  const held = unit.handProofs.filter((proof) => spans.some(({ at }) => at === proof.at));
  const guilty = held.filter(({ at }) => at.file === fault.file && at.line === fault.line);
  return (guilty.length > 0 ? guilty : held).map(({ name, at, path }) => {
    const message = `${path} proves the claim, but cannot stand in one file with the rest.\n${fault.message}`;
    return { name, at, status: 'failed', message };
  });
}

/** Writes the bundle of those claims that `check` calls proved. */
export async function checkBundle(
  file: string,
  options: BundleOptions & CheckOptions,
): Promise<CheckedBundle> {
  const bundler = prepareBundle(file, options);
  const unit = bundler.unit();
  const { results, unavailable } = await checkProject(
    { units: [unit], notes: [] },
    { ...options, only: 'claims' },
  );
  if (unavailable.length > 0) {
    return { ...writeBundle(bundler.bundle(), options.output, false), unavailable };
  }
  const verdict = results.flatMap(unprovedOf);
  for (;;) {
    const bundle = bundler.bundle(verdict);
    const rejected = await misfits(bundle, unit, bundler.name, options);
    if (rejected.length === 0) return { ...writeBundle(bundle, options.output, true), unavailable };
    verdict.push(...rejected);
  }
}
