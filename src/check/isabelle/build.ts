import { randomBytes } from 'node:crypto';
import { readAsset } from '../../assets.js';
import { digest } from '../cache.js';
import { Unusable, type Installation } from '../prover.js';
import { describeFault, lastLines } from '../run/faults.js';
import { isMissing, succeeded, type Job, type Ran, type Runner } from '../run/job.js';

const SCRIPT = 'isabelle.sh';
const DRIVER = 'Impgen';

/** The folder in which a build leaves the heap that it was asked to save. */
export const SAVED = 'saved';

function asset(name: string): string {
  return readAsset('templates', 'audit', name);
}

export async function probe(run: Runner): Promise<Installation | string> {
  const command = ['sh', SCRIPT];
  const ran = await run({
    files: new Map([[SCRIPT, asset(SCRIPT)]]),
    command: [...command, 'probe'],
    limit: 300,
  });
  if (isMissing(ran)) return 'isabelle is not on the PATH.';
  const version = /^version (.+)/m.exec(ran.stdout)?.[1];
  if (!succeeded(ran) || !version) return describeFault('isabelle', ran);
  if (!/^heap /m.test(ran.stdout))
    return `${version} has no HOL heap; \`isabelle build -b HOL\` makes one.`;
  return { version, identity: digest(ran.stdout, asset(`${DRIVER}.thy`)), command };
}

/** The driver uses Isabelle's ML library, which releases change. */
export function requireDriver(version: string, { stderr }: Ran): void {
  if (!/^\*\*\* At command "ML" .*\bImpgen\.thy/m.test(stderr)) return;
  throw new Unusable(
    `${version} cannot compile impgen's audit, which is written for Isabelle2024 to ` +
      `Isabelle2026. Use one of those, or --runner docker.\n${lastLines(stderr)}`,
  );
}

export function newSession(): string {
  return `${DRIVER}_${randomBytes(8).toString('hex')}`;
}

interface Session {
  name: string;
  /** Absent for a session whose heap is supplied. */
  steps?: string[];
}

/**
 * The job that builds a chain of sessions on top of HOL. Each has one theory, which follows the
 * session's steps. These are not among its sources, so a saved heap stays current without them.
 */
export function buildJob(
  command: string[],
  sessions: Session[],
  save = '',
): Pick<Job, 'files' | 'command' | 'output'> {
  const files = new Map([[SCRIPT, asset(SCRIPT)]]);
  const entries = sessions.map(({ name, steps }, index) => {
    const parent = sessions[index - 1]?.name;
    if (!parent) files.set(`sessions/${name}/${DRIVER}.thy`, asset(`${DRIVER}.thy`));
    if (steps) files.set(`plans/${name}`, steps.join('\n'));
    const imports = parent ? `"${parent}.${parent}"` : DRIVER;
    const setup = `setup \\<open>${DRIVER}.run "plans/${name}"\\<close>`;
    files.set(
      `sessions/${name}/${name}.thy`,
      `theory ${name} imports ${imports} begin ${setup} end\n`,
    );
    return `session ${name} in ${name} = ${parent ?? 'HOL'} + theories ${name}\n`;
  });
  files.set('sessions/ROOT', entries.join(''));
  return {
    files,
    command: [...command, 'build', sessions.at(-1)?.name ?? '', save],
    output: SAVED,
  };
}
