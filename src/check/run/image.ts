import { posix } from 'node:path';
import { describeFault, lastLines, shortage } from './faults.js';
import { isMissing, succeeded } from './job.js';
import { runProcess, type Finished } from './process.js';

/** In seconds: for an answer from the engine, and for a pull to show some progress. */
export const ENGINE_LIMIT = 60;
const PULL_LIMIT = 1800;

const PROVER = /(^|\/)(isabelle|coqc|coqtop|rocq)$/;
const SHELL_WORD = /^-|(^|\/)(ba|da)?sh$/;

export interface Image {
  id: string;
  /** Whether the entry point runs the command that follows it, as `opam exec --` does. */
  passesOn: boolean;
  /** Where the prover is, if it is not on the image's PATH. */
  path: string;
}

interface Inspection {
  Id?: string;
  Config?: { Entrypoint?: string[] | null; WorkingDir?: string };
}

/** Why the `docker` command failed, and what to do about it. */
export function describeEngineFault(finished: Finished, image: string): string {
  const said = lastLines(finished.stderr, 3);
  if (isMissing(finished) && said === '') {
    return 'The docker command is not on the PATH; see https://docs.docker.com/get-docker/.';
  }
  if (finished.ending.kind === 'timed-out') return 'The Docker engine does not answer.';
  if (/permission denied.*(docker\.sock|daemon|docker API)/is.test(said)) {
    return `Permission to use the Docker engine is denied; join the docker group or use rootless Docker. (${said})`;
  }
  if (/cannot connect to|(failed to|error during) connect|daemon running/i.test(said)) {
    return `The Docker engine cannot be reached; start it or set DOCKER_HOST. (${said})`;
  }
  if (
    /no such image|access denied|manifest|not found|does not exist|invalid reference/i.test(said) &&
    !said.includes('exec')
  ) {
    return `Docker knows no image ${image}; check the name given to --image. (${said})`;
  }
  if (said !== '')
    return shortage('Docker', said) ?? `Docker failed on the image ${image}: ${said}`;
  return describeFault('Docker', finished);
}

function readInspection(stdout: Buffer): Image | undefined {
  let inspection: Inspection | undefined;
  try {
    [inspection] = JSON.parse(stdout.toString()) as Inspection[];
  } catch {
    return undefined;
  }
  if (!inspection?.Id) return undefined;
  const entry = inspection.Config?.Entrypoint ?? [];
  const prover = entry.find((word) => PROVER.test(word));
  const home = inspection.Config?.WorkingDir || '/';
  return {
    id: inspection.Id,
    passesOn: !prover && !entry.every((word) => SHELL_WORD.test(word)),
    path: posix.resolve(home, posix.dirname(prover ?? 'Isabelle/bin/isabelle')),
  };
}

/** Docker takes a name with no registry to be on its hub, but Podman would ask which is meant. */
function withRegistry(name: string): string {
  return /^(localhost|[^/]*[.:][^/]*)\//.test(name) ? name : `docker.io/${name}`;
}

/** The image of this name, pulled if the engine lacks it, or why it cannot be had. */
export async function findImage(
  name: string,
  signal: AbortSignal | undefined,
  progress: (message: string) => void,
): Promise<Image | string> {
  const inspect = (): Promise<Finished> =>
    runProcess(['docker', 'image', 'inspect', '--', name], { limit: ENGINE_LIMIT, signal });
  let inspected = await inspect();
  if (!succeeded(inspected) && /no such (image|object)|image not known/i.test(inspected.stderr)) {
    progress(`Pulling ${name}`);
    const watch = (line: string): number => {
      progress(`Pulling ${name}: ${line.trim()}`);
      return PULL_LIMIT;
    };
    const pulled = await runProcess(['docker', 'pull', '--', withRegistry(name)], {
      limit: PULL_LIMIT,
      watch,
      signal,
    });
    if (!succeeded(pulled)) return describeEngineFault(pulled, name);
    inspected = await inspect();
  }
  return (
    (succeeded(inspected) && readInspection(inspected.stdout)) ||
    describeEngineFault(inspected, name)
  );
}
