import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';
import { SHARED_CACHE } from './provers.js';

export const ROOT = resolve(import.meta.dirname, '../..');

export const CLI = join(ROOT, 'dist/cli.js');

/** The text of a file in examples/. */
export const example = (name: string) => fs.readFileSync(join(ROOT, 'examples', name), 'utf8');

type Files = Record<string, string | Uint8Array>;
type Env = Record<string, string | undefined>;

/** Keeps the commands under test from writing to the workflow that runs the tests. */
export const OUTSIDE_ACTIONS = { GITHUB_ACTIONS: undefined, GITHUB_STEP_SUMMARY: undefined };

/** A folder in which to run the built command line. */
export class Scratch {
  readonly dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'impgen-test-')));

  constructor(files: Files = {}) {
    this.write(files);
  }

  path(name: string) {
    return join(this.dir, name);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  has(name: string) {
    return fs.existsSync(this.path(name));
  }

  remove(name = '.') {
    fs.rmSync(this.path(name), { recursive: true, force: true });
  }

  /** Lets `check` reuse what other tests have proved. */
  shareCache(out = '.') {
    fs.mkdirSync(SHARED_CACHE, { recursive: true });
    fs.mkdirSync(this.path(`${out}/.impgen`), { recursive: true });
    fs.symlinkSync(SHARED_CACHE, this.path(`${out}/.impgen/cache`));
  }

  /** Every file under a folder, by its path from that folder, with its text. */
  snapshot(folder = '.') {
    const paths = fs
      .readdirSync(this.path(folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .sort();
    return Object.fromEntries(
      paths.map((path) => [relative(this.path(folder), path), fs.readFileSync(path, 'utf8')]),
    );
  }

  /** Starts `impgen`. Await it for `exitCode`, `stdout` and `stderr`; it never rejects. */
  run(args: string[], options: { env?: Env; cwd?: string } = {}) {
    return execa(process.execPath, [CLI, ...args], {
      cwd: this.path(options.cwd ?? '.'),
      env: { ...OUTSIDE_ACTIONS, ...options.env },
      reject: false,
    });
  }

  impgen(...args: string[]) {
    return this.run(args);
  }
}

/** A scratch folder that goes when the current test ends. In a hook, use `new Scratch`. */
export function scratch(files: Files = {}) {
  const folder = new Scratch(files);
  onTestFinished(() => folder.remove());
  return folder;
}
