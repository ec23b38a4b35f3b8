import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runProcess } from '../src/check/run/process.js';
import { NOT_FOUND } from '../src/check/run/job.js';
import { ROOT, scratch } from './support/cli.js';
import { check, describeIsabelle, prove, statuses } from './support/provers.js';
import { pathOf, standIn } from './support/stand-ins.js';
import { claims, folders, toyProject } from './support/units.js';

const folder = folders();

function pretend(property: 'platform' | 'arch', value: string) {
  const real = process[property];
  Object.defineProperty(process, property, { value });
  onTestFinished(() => void Object.defineProperty(process, property, { value: real }));
}

describe('on Windows', () => {
  it('a missing program is not handed to the shell', async () => {
    pretend('platform', 'win32');
    standIn({ 'cmd.exe': 'exit 1' });
    const { ending } = await runProcess(['no-such-prover'], { limit: 60 });
    expect(ending).toEqual({ kind: 'exited', code: NOT_FOUND });
  });

  it('a time-out ends the whole tree of processes', async () => {
    const log = folder();
    standIn({ 'slow.exe': 'exec sleep 600', taskkill: `echo "$@" >> ${log}; kill -9 $2` });
    pretend('platform', 'win32');
    await runProcess(['slow.exe'], { limit: 0.1 });
    expect(readFileSync(log, 'utf8')).toMatch(/^\/pid \d+ \/t \/f$/m);
  });

  it('scripts reach the shell without carriage returns', async () => {
    const copy = scratch({ 'a.imp': 'skip' });
    for (const name of ['dist', 'templates', 'languages', 'package.json']) {
      cpSync(join(ROOT, name), copy.path(`impgen/${name}`), { recursive: true });
    }
    symlinkSync(join(ROOT, 'node_modules'), copy.path('impgen/node_modules'));
    const script = 'impgen/templates/audit/container.sh';
    copy.write({ [script]: copy.read(script).replaceAll('\n', '\r\n') });
    standIn({ docker: `[ "$1" = image ] && echo '[{"Id": "1"}]' || echo "$@" >> log` });
    const args = ['impgen/dist/cli.js', 'check', 'a.imp', '--target', 'coq', '--runner', 'docker'];
    await execa(process.execPath, args, { cwd: copy.dir, reject: false });
    expect(copy.read('log')).toContain('tar ');
    expect(copy.read('log')).not.toContain('\r');
  });
});

describe('an image', () => {
  it.each([
    ['x64', undefined, 'docker.io/makarius/isabelle:Isabelle2025-2'],
    ['arm64', undefined, 'docker.io/makarius/isabelle:Isabelle2025-2_ARM'],
    ['x64', 'localhost:5000/mine', 'localhost:5000/mine'],
  ])('on %s, asked for as %s, is pulled as %s', async (arch, image, pulled) => {
    const log = folder();
    pretend('arch', arch);
    standIn({ docker: `[ "$1" = pull ] && echo "$3" > ${log}; echo 'No such image' >&2; exit 1` });
    await check(toyProject('isabelle', [claims([])]), 'isabelle', { runner: 'docker', image });
    expect(readFileSync(log, 'utf8')).toBe(`${pulled}\n`);
  });
});

describeIsabelle('another release', () => {
  /** The real Isabelle, with these ML declarations put before the audit. */
  function withLibrary(declarations: string) {
    const { dir } = scratch({ prelude: `ML \\<open>${declarations}\\<close>\n` });
    standIn({
      isabelle: `for audit in $(find . -name Impgen.thy); do
          [ -e $audit.old ] || sed -i.old '/^begin$/r ${dir}/prelude' $audit
        done
        exec ${pathOf('isabelle')} "$@"`,
    });
  }

  it('with the ML library of Isabelle2026 runs the audit', async () => {
    withLibrary(`
      val running = Unsynchronized.ref false;
      structure Interactive = struct fun setmp flag f x = (running := flag; f x) end;
      structure Build = struct val get_theory = Thy_Info.get_theory end;
      structure Thy_Info = struct end;
      val keywords = Thy_Header.get_keywords \\<^theory>;
      structure Toplevel = struct
        open Toplevel;
        fun command_exception tr st = Toplevel.command_exception (! running) tr st;
        fun kind_of tr = if Keyword.is_theory keywords (name_of tr) then "theory" else "proof";
      end;
      structure Keyword = struct val theory_kinds = Symset.make ["theory"] end;
      structure Outer_Syntax = struct
        fun parse_text thy (init: unit -> {skipped: bool, theory: theory}) =
          Outer_Syntax.parse_text thy (#theory o init);
      end;`);
    const pieces = [
      { name: 'bad', text: 'theorem bad: False by simp' },
      { name: 'good', text: 'theorem good: True by simp' },
    ];
    const project = toyProject('isabelle', [{ module: 'Rules', pieces }, claims(pieces)]);
    const results = await prove(project, 'isabelle', { cache: folder() });
    expect(results).toHaveLength(4);
    expect(statuses(results)).toEqual({ bad: 'failed', good: 'proved' });
  });

  it('that cannot compile the audit is exit 3, and no claim has failed', async () => {
    withLibrary('structure Thm_Deps = struct end');
    const project = scratch({ 'a.imp': 'skip' });
    const { exitCode, stdout, stderr } = await project.impgen('check', '--target', 'isabelle');
    expect(stdout + stderr).toMatch(/Isabelle\S* cannot compile impgen's audit/);
    expect(stdout).not.toContain('failed');
    expect(exitCode).toBe(3);
  });
});
