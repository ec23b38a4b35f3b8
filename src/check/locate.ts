import type { Target } from '../plan/backend.js';
import type { Installation, Prover } from './prover.js';
import type { CheckOptions, ProverUsed } from './result.js';
import type { Runner } from './run/job.js';
import { localRunner } from './run/local.js';

export interface Located {
  prover: Prover;
  installation: Installation;
  run: Runner;
  used: ProverUsed;
}

const PROVERS: Record<Target, () => Promise<Prover>> = {
  coq: async () => (await import('./coq/index.js')).coq,
  isabelle: async () => (await import('./isabelle/index.js')).isabelle,
};

/** A way to run a prover, or why there is none and how to get one. */
export async function locate(target: Target, options: CheckOptions): Promise<Located | string> {
  const prover = await PROVERS[target]();
  const run = localRunner(options.signal);
  const installation = await prover.probe(run);
  if (typeof installation === 'string') return `${installation} ${prover.howToInstall}`;
  return {
    prover,
    installation,
    run,
    used: { target, version: installation.version, runner: 'local' },
  };
}
