import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { scratch } from './cli.js';

export function pathOf(program: string): string {
  return execFileSync('sh', ['-c', `command -v ${program}`], { encoding: 'utf8' }).trim();
}

/** Until the test ends, these shell scripts come first on the PATH, or are `alone` on it. */
export function standIn(scripts: Record<string, string>, { alone = false } = {}): string {
  const bin = scratch().path('bin');
  mkdirSync(bin);
  for (const [name, script] of Object.entries(scripts)) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  vi.stubEnv('PATH', alone ? bin : bin + delimiter + process.env.PATH);
  onTestFinished(() => void vi.unstubAllEnvs());
  return bin;
}

/** The real Coq, as a shell command. */
export function realCoq(): string {
  try {
    return pathOf('coqc');
  } catch {
    return `${pathOf('rocq')} compile`;
  }
}
