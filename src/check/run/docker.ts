import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { readAsset } from '../../assets.js';
import { archive, unarchive } from './archive.js';
import { describeEngineFault, ENGINE_LIMIT, type Image } from './image.js';
import { broken, succeeded, type Ran, type Runner } from './job.js';
import { runProcess, type Finished } from './process.js';

/** An Isabelle heap leaves through standard output. */
const MAX_OUTPUT = 1024 ** 3;

const CONFINEMENT = [
  ['--network', 'none'],
  ['--cap-drop', 'ALL'],
  ['--security-opt', 'no-new-privileges'],
  ['--log-driver', 'none'],
].flat();

/** The statuses with which `docker run` tells that the job never started. */
const NOT_STARTED = [1, 125, 126, 127];

async function remove(container: string): Promise<void> {
  const attempt = (): Promise<Finished> =>
    runProcess(['docker', 'rm', '--force', container], { limit: ENGINE_LIMIT });
  if ((await attempt()).stdout.length > 0) return;
  // The engine may still have been creating it.
  await sleep(500);
  await attempt();
}

async function readAnswer(finished: Finished, token: string, name: string): Promise<Ran> {
  const { ending, stdout, stderr } = finished;
  const mark = stdout.indexOf(`\n${token} `);
  const end = stdout.indexOf('\n', mark + 1);
  if (mark >= 0 && end >= 0 && succeeded(finished)) {
    return {
      ending: {
        kind: 'exited',
        code: Number(stdout.toString('utf8', mark + token.length + 2, end)),
      },
      stdout: stdout.toString('utf8', 0, mark),
      stderr,
      outputs: await unarchive(stdout.subarray(end + 1)),
    };
  }
  if (ending.kind === 'exited' && NOT_STARTED.includes(ending.code)) {
    return broken(describeEngineFault(finished, name));
  }
  return { ending, stdout: stdout.toString(), stderr, outputs: new Map() };
}

/** Runs each job in a container of its own, with no network and nothing mounted. */
export function dockerRunner(name: string, image: Image, signal: AbortSignal | undefined): Runner {
  const script = readAsset('templates', 'audit', 'container.sh');
  return async ({ files, command, output = '', limit, watch: onLine }) => {
    signal?.throwIfAborted();
    const container = `impgen-${randomBytes(8).toString('hex')}`;
    const input = await archive(files);
    const start = image.passesOn ? [image.id, 'sh'] : ['--entrypoint', 'sh', image.id];
    const job = [
      '-c',
      script,
      'sh',
      container,
      String(input.length),
      image.path,
      output,
      ...command,
    ];
    const run = [
      'docker',
      'run',
      '--rm',
      '--interactive',
      '--name',
      container,
      ...CONFINEMENT,
      ...start,
      ...job,
    ];
    // The job's own output ends at the line with the container's name, and an archive follows.
    let ended = false;
    const watch = (line: string): number | undefined => {
      ended ||= line.startsWith(`${container} `);
      return ended ? undefined : onLine?.(line);
    };
    let finished: Finished | undefined;
    try {
      finished = await runProcess(run, { input, limit, watch, signal, maxOutput: MAX_OUTPUT });
      return await readAnswer(finished, container, name);
    } finally {
      if (finished?.ending.kind !== 'exited') await remove(container);
    }
  };
}
