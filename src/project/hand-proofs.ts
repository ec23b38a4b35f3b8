// Takes the user's own proofs into a bundle.
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { HandText } from '../view/backend.js';
import { libraryName } from './modules.js';
import { isOutdated } from './stamp.js';
import type { HandProof, Unproved } from './types.js';
import type { Writer } from './writer.js';

export type Taken = HandText & { proof: HandProof };

/** The text of a hand proof, or why a bundle cannot have it. */
function take(writer: Writer, proof: HandProof, file: string | undefined): Taken | string {
  const { path, stamp, statement } = proof;
  if (file === undefined) return `its proof is by hand, and there is no ${path}`;
  if (isOutdated(file, stamp)) {
    return `${path} is for an old statement. Once it is updated, set its stamp to "${stamp}"`;
  }
  const text = writer.backend.readHandProof(file, libraryName(writer.language));
  if (!text.finished) return `${path} is not finished`;
  const known = [statement.module, ...writer.metatheory.theories.map(({ plan }) => plan.module)];
  const foreign = text.imports.find((module) => !known.includes(module));
  return foreign ? `${path} imports ${foreign}, which is not in the bundle` : { ...text, proof };
}

export function takeHandProofs(
  writer: Writer,
  proofs: HandProof[],
  read: (path: string) => string | undefined,
): { taken: Taken[]; unproved: Unproved[] } {
  const taken: Taken[] = [];
  const unproved: Unproved[] = [];
  for (const proof of proofs) {
    const found = take(writer, proof, read(proof.path));
    if (typeof found !== 'string') taken.push(found);
    else unproved.push({ name: proof.name, at: proof.at, status: 'failed', message: found });
  }
  return { taken, unproved };
}

/** A name that a file of its own may define again cannot be defined twice in one file. */
export function clashes({ backend }: Writer, generated: string, taken: Taken[]): Diagnostic[] {
  const defined = new Set(backend.definitionsIn(generated));
  return taken.flatMap(({ body, proof }) => {
    const own = [...new Set(backend.definitionsIn(body))];
    const twice = own.filter((name) => defined.has(name));
    for (const name of own) defined.add(name);
    return twice.map((name) => ({
      at: proof.at,
      message: `${proof.path} defines ${name}, which the bundle already has: rename it there`,
    }));
  });
}
