// A hand proof records which source it is for. Two sources of one name then keep their own proofs
// even where the manifest is lost, or was never committed.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import { moduleName } from '../project/index.js';
import type { HandProof } from '../project/types.js';
import { TARGETS } from '../view/backend.js';
import { readText } from './files.js';
import { follow } from './sources.js';

const OWNER = /\bimpgen source (\S+)/;
const HAND_FILE = /^([A-Z]\w*?)__\w+\.(?:v|thy)$/;

/** No character is left that means something in a comment of either prover. */
function escape(key: string): string {
  return key.replace(/[^\w./-]/gu, (character) =>
    Buffer.from(character).toString('hex').replace(/../g, '%$&'),
  );
}

/** The skeleton, with the key of its source above its stamp. */
export function ownedSkeleton({ skeleton, stamp }: HandProof, key: string): string {
  return skeleton.replace(stamp, `impgen source ${escape(key)}\n   ${stamp}`);
}

function stemOf(module: string): string {
  return module.replace(/_[\da-f]{6}$/, '');
}

/** Keys of sources, each with the module that a hand proof of its claims is named after. */
export function provedModules(out: string): [key: string, module: string][] {
  const owners = TARGETS.flatMap((target) => {
    const folder = join(out, 'proofs', target);
    const names = follow(folder)?.isDirectory() ? readdirSync(folder).sort() : [];
    return names.flatMap((name): [string, string][] => {
      const module = HAND_FILE.exec(name)?.[1];
      const owner = module && OWNER.exec(readText(join(folder, name)) ?? '')?.[1];
      return module && owner ? [[unescape(owner), module]] : [];
    });
  });
  // A proof that began as a copy of another still names the other's source.
  return owners
    .filter(([key, module]) => stemOf(module) === stemOf(moduleName(key)))
    .sort(([, a], [, b]) => a.length - b.length);
}
