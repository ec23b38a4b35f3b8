import type { Target } from '../view/backend.js';
import type { Installation, Prover } from './prover.js';
import type { CheckOptions, ProverUsed } from './result.js';
import type { Runner } from './run/job.js';
import { localRunner } from './run/local.js';

export interface Located {
  prover: Prover;
  installation: Installation;
  run: Runner;
  used: Omit<ProverUsed, 'target'>;
}

const PROVERS: Record<Target, () => Promise<Prover>> = {
  coq: async () => (await import('./coq/index.js')).coq,
  isabelle: async () => (await import('./isabelle/index.js')).isabelle,
};

async function locally(prover: Prover, { signal }: CheckOptions): Promise<Located | string> {
  const run = localRunner(signal);
  const installation = await prover.probe(run, true);
  if (typeof installation === 'string') return `${installation} ${prover.howToInstall}`;
  return { prover, installation, run, used: { version: installation.version, runner: 'local' } };
}

async function inDocker(prover: Prover, options: CheckOptions): Promise<Located | string> {
  const { signal, image: name = prover.defaultImage(process.arch) } = options;
  const { findImage } = await import('./run/image.js');
  const image = await findImage(name, signal, (message) => options.onProgress?.(message));
  if (typeof image === 'string') return image;
  const run = (await import('./run/docker.js')).dockerRunner(name, image, signal);
  const found = await prover.probe(run, false);
  if (typeof found === 'string') return `In the image ${name}: ${found}`;
  const installation = { ...found, identity: `${image.id} ${found.identity}` };
  return {
    prover,
    installation,
    run,
    used: { version: found.version, runner: 'docker', image: name },
  };
}

const WAYS = { auto: [locally, inDocker], local: [locally], docker: [inDocker] };

/** A way to run a prover, or why there is none and how to get one. */
export async function locate(target: Target, options: CheckOptions): Promise<Located | string> {
  const prover = await PROVERS[target]();
  const reasons: string[] = [];
  for (const way of WAYS[options.runner]) {
    const located = await way(prover, options);
    if (typeof located !== 'string') return located;
    reasons.push(located);
  }
  return reasons.join('\nNor can Docker run it. ');
}
