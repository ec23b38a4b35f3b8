import { spawnSync } from 'node:child_process';
import { describeIf } from './provers.js';

/** The local images that docs/ci.md describes, and the version of the prover in each. */
export const COQ_IMAGES = { 'coq:8.16': '8.16', 'coq:8.20': '8.20', 'rocq:9.2': '9.2' };
export const ISABELLE_IMAGE = 'isabelle:local';

/** Tests that need an image of the engine's own. None is ever pulled. */
export function describeImage(
  name: string,
  body: (options: { runner: 'docker'; image: string }) => void,
): void {
  const image = `impgen-test/${name}`;
  const present =
    spawnSync('docker', ['image', 'inspect', image], { timeout: 60_000 }).status === 0;
  describeIf(present, `a Docker engine with the image ${image}`, image, () =>
    body({ runner: 'docker', image }),
  );
}
