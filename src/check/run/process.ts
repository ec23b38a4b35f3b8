import { StringDecoder } from 'node:string_decoder';
import { execa } from 'execa';
import { onExit } from 'signal-exit';
import which from 'which';
import { NOT_FOUND, type Ending, type Job } from './job.js';
import { killAll } from './kill.js';

const MAX_OUTPUT = 64 * 1024 ** 2;
const MAX_DELAY = 2 ** 31 - 1;

export interface ProcessOptions extends Pick<Job, 'limit' | 'watch'> {
  cwd?: string;
  /** Standard input stays open after this, until the process ends. */
  input?: Uint8Array;
  /** In bytes. */
  maxOutput?: number;
  signal?: AbortSignal | undefined;
}

export interface Finished {
  ending: Ending;
  stdout: Buffer;
  stderr: string;
}

function splitLines(onLine: (line: string) => void): (chunk: Buffer) => void {
  const decoder = new StringDecoder();
  let rest = '';
  return (chunk) => {
    const [first = '', ...others] = decoder.write(chunk).split('\n');
    const lines = [rest + first, ...others];
    rest = lines.pop() ?? '';
    lines.forEach(onLine);
  };
}

/** Runs a program under a time limit. Neither it nor a child of it outlives the call. */
export async function runProcess(command: string[], options: ProcessOptions): Promise<Finished> {
  const { input, signal, watch, maxOutput = MAX_OUTPUT } = options;
  signal?.throwIfAborted();
  const [program = '', ...args] = command;
  const windows = process.platform === 'win32';
  // There a missing program is handed to cmd.exe, which exits with 1 like any other failure.
  if (windows && !which.sync(program, { nothrow: true })) {
    return { ending: { kind: 'exited', code: NOT_FOUND }, stdout: Buffer.alloc(0), stderr: '' };
  }
  const child = execa(program, args, {
    cwd: options.cwd,
    stdin: input ? 'pipe' : 'ignore',
    detached: !windows,
    buffer: false,
    reject: false,
  });

  const kill = (): void => killAll(child);
  let stopped: Ending | undefined;
  const stop = (ending: Ending): void => {
    stopped ??= ending;
    kill();
  };
  let timer: NodeJS.Timeout | undefined;
  const allow = (seconds: number | undefined): void => {
    if (seconds === undefined) return;
    clearTimeout(timer);
    timer = setTimeout(stop, Math.min(seconds * 1000, MAX_DELAY), { kind: 'timed-out', seconds });
  };

  let size = 0;
  const collect = (stream: NodeJS.ReadableStream | null): Buffer[] => {
    const chunks: Buffer[] = [];
    stream?.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > maxOutput) stop({ kind: 'flooded' });
      else chunks.push(chunk);
    });
    return chunks;
  };
  const stdout = collect(child.stdout);
  const stderr = collect(child.stderr);
  if (watch)
    child.stdout.on(
      'data',
      splitLines((line) => allow(watch(line))),
    );
  if (input) child.stdin?.on('error', () => undefined).write(input);

  allow(options.limit);
  child.once('exit', kill);
  signal?.addEventListener('abort', kill);
  const forget = onExit(kill);
  const result = await child;
  forget();
  signal?.removeEventListener('abort', kill);
  clearTimeout(timer);
  signal?.throwIfAborted();

  let ending: Ending = { kind: 'broken', reason: `cannot start ${program}: ${result.code}` };
  if (result.code === 'ENOENT') ending = { kind: 'exited', code: NOT_FOUND };
  if (result.signal) ending = { kind: 'killed', signal: result.signal };
  if (result.exitCode !== undefined) ending = { kind: 'exited', code: result.exitCode };
  return {
    ending: stopped ?? ending,
    stdout: Buffer.concat(stdout),
    stderr: Buffer.concat(stderr).toString(),
  };
}
