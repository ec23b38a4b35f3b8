import { mkdir, mkdtemp, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { broken, type Job, type Ran, type Runner } from './job.js';
import { runProcess } from './process.js';

async function gather(root: string, path: string, into: Map<string, Buffer>): Promise<void> {
  const stats = await stat(join(root, path)).catch(() => undefined);
  if (stats?.isFile()) into.set(path, await readFile(join(root, path)));
  if (!stats?.isDirectory()) return;
  for (const name of await readdir(join(root, path))) await gather(root, `${path}/${name}`, into);
}

async function runIn(cwd: string, job: Job, signal: AbortSignal | undefined): Promise<Ran> {
  for (const [path, content] of job.files) {
    await mkdir(dirname(join(cwd, path)), { recursive: true });
    await writeFile(join(cwd, path), content);
  }
  const { limit, watch } = job;
  const finished = await runProcess(job.command, { cwd, limit, watch, signal });
  const outputs = new Map<string, Buffer>();
  if (job.output) await gather(cwd, job.output, outputs);
  return { ...finished, stdout: finished.stdout.toString(), outputs };
}

/** Runs jobs on this machine, each in a temporary folder. */
export function localRunner(signal: AbortSignal | undefined): Runner {
  return async (job) => {
    let folder: string | undefined;
    try {
      folder = await mkdtemp(join(tmpdir(), 'impgen-'));
      return await runIn(folder, job, signal);
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      return broken(`cannot work in the temporary folder ${tmpdir()}: ${error.message}`);
    } finally {
      if (folder) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  };
}
