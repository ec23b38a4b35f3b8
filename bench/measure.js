import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');

const COQC = spawnSync('coqc', ['--version']).error ? ['rocq', 'compile'] : ['coqc'];

function median(times) {
  return times.toSorted((a, b) => a - b)[Math.floor(times.length / 2)];
}

/** The median times of two tasks. They take turns, so a change in load falls on both. */
export function compare(rounds, task, baseline) {
  const times = Array.from({ length: rounds }, (_, round) => [baseline(round), task(round)]);
  return { baseline: median(times.map(([t]) => t)), time: median(times.map(([, t]) => t)) };
}

/** A scratch folder. Each command must succeed, and gives the seconds that it took. */
export class Workspace {
  dir = mkdtempSync(join(tmpdir(), 'impgen-bench-'));

  read(name) {
    return readFileSync(join(this.dir, name), 'utf8');
  }

  write(name, text) {
    writeFileSync(join(this.dir, name), text);
  }

  removeOutput() {
    for (const name of ['coq-out', 'isabelle-out', '.impgen']) {
      rmSync(join(this.dir, name), { recursive: true, force: true });
    }
  }

  run(command, ...args) {
    const start = performance.now();
    const { status, stdout, stderr, error } = spawnSync(command, args, { cwd: this.dir });
    const time = (performance.now() - start) / 1000;
    if (status === 0) return time;
    throw new Error(`${command} ${args.join(' ')} failed:\n${error ?? `${stdout}${stderr}`}`);
  }

  node(...args) {
    return this.run(process.execPath, ...args);
  }

  impgen(...args) {
    return this.node(join(ROOT, 'dist/cli.js'), ...args);
  }

  /** The peak resident memory of a command, in bytes. */
  impgenMemory(...args) {
    const probe = `process.on('exit', () =>
      require('node:fs').writeFileSync('memory', String(process.resourceUsage().maxRSS)));`;
    this.write('probe.cjs', probe);
    this.node('--require', './probe.cjs', join(ROOT, 'dist/cli.js'), ...args);
    return Number(this.read('memory')) * 1024;
  }

  coqc(file) {
    return this.run(...COQC, '-q', '-noglob', '-Q', 'coq-out/imp', 'Impgen_imp', file);
  }

  /** Compiles all that a generated module imports. */
  compileImports(module, done = new Set()) {
    const { theories } = JSON.parse(this.read('.impgen/manifest.json')).units[0];
    for (const name of theories.find((theory) => theory.module === module).imports) {
      if (done.has(name)) continue;
      this.compileImports(name, done.add(name));
      this.coqc(`coq-out/imp/${name}.v`);
    }
  }
}
