import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** ROUNDS=1 gives a first impression. */
const ROUNDS = Number(process.env.ROUNDS);

export const ROOT = join(import.meta.dirname, '..');

export const COQC = spawnSync('coqc', ['--version']).error ? ['rocq', 'compile'] : ['coqc'];

function median(times) {
  return times.toSorted((a, b) => a - b)[Math.floor(times.length / 2)];
}

/** The median times of two tasks. They take turns, so a change in load falls on both. */
export function compare(rounds, task, baseline) {
  const times = Array.from({ length: ROUNDS || rounds }, (_, round) => [
    baseline(round),
    task(round),
  ]);
  return { baseline: median(times.map(([t]) => t)), time: median(times.map(([, t]) => t)) };
}

/** A scratch folder. Each command must succeed, and gives the seconds that it took. */
export class Workspace {
  dir = mkdtempSync(join(tmpdir(), 'impgen-bench-'));

  read(name) {
    return readFileSync(join(this.dir, name), 'utf8');
  }

  write(name, text) {
    mkdirSync(dirname(join(this.dir, name)), { recursive: true });
    writeFileSync(join(this.dir, name), text);
  }

  removeOutput() {
    for (const name of ['coq-out', 'isabelle-out', '.impgen']) {
      rmSync(join(this.dir, name), { recursive: true, force: true });
    }
  }

  /** Gives what the command printed, too. */
  spawn([command, ...args], env = {}) {
    const start = performance.now();
    const options = { cwd: this.dir, env: { ...process.env, ...env } };
    const { status, stdout, stderr, error } = spawnSync(command, args, options);
    const time = (performance.now() - start) / 1000;
    if (status === 0) return { time, printed: String(stdout) };
    throw new Error(`${command} ${args.join(' ')} failed:\n${error ?? `${stdout}${stderr}`}`);
  }

  run(...command) {
    return this.spawn(command).time;
  }

  /** Builds some theories of a folder afresh, as a session on HOL. `own` is the session's time. */
  isabelleBuild(folder, theories) {
    this.write(`${folder}/ROOT`, `session Bench = HOL + theories ${theories.join(' ')}\n`);
    const command = ['isabelle', 'build', '-c', '-v', '-o', 'threads=2', '-d', folder, 'Bench'];
    const { time, printed } = this.spawn(command, { USER_HOME: this.dir });
    return { time, own: Number(/^Timing Bench .*?([\d.]+)s elapsed/m.exec(printed)[1]) };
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
