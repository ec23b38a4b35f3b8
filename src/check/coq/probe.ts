import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { digest } from '../cache.js';
import type { Installation } from '../prover.js';
import { describeFault } from '../run/faults.js';
import { isMissing, succeeded, type Ran, type Runner } from '../run/job.js';

const COMMANDS = [['coqc'], ['rocq', 'compile']];

/** Where Coq and Rocq keep a file that holds the digests of much of their standard library. */
const LANDMARKS = ['theories/ZArith/ZArith.vo', 'user-contrib/Stdlib/ZArith/ZArith.vo'];

/** Two builds of one version do not load each other's `.vo` files, so the library is identified too. */
export async function probe(run: Runner, onThisMachine: boolean): Promise<Installation | string> {
  for (const command of COMMANDS) {
    const ask = (flag: string): Promise<Ran> =>
      run({ files: new Map(), command: [...command, flag], limit: 120 });
    const [ran, where] = await Promise.all([ask('--version'), onThisMachine && ask('-where')]);
    if (isMissing(ran)) continue;
    const version = /version (\d\S*)/.exec(ran.stdout)?.[1];
    if (!succeeded(ran) || !version) return describeFault(command.join(' '), ran);
    const paths = where ? LANDMARKS.map((path) => join(where.stdout.trim(), path)) : [];
    const landmarks = await Promise.all(paths.map((path) => readFile(path).catch(() => '')));
    return { version, identity: digest(ran.stdout, ...landmarks), command };
  }
  return 'Neither coqc nor rocq is on the PATH.';
}
