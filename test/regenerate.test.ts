import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { example, ROOT, scratch, type Scratch } from './support/cli.js';

const MANIFEST = '.impgen/manifest.json';
const claim = (n: number) => `theorem t: run x := ${n} gives x = ${n}\n`;
const language = (body: string) =>
  `language mine extends imp\ncommand Bump: bump X\n  unfolds to X := X + ${body}\n`;

async function generate(folder: Scratch, ...args: string[]) {
  const ran = await folder.impgen('generate', ...args);
  expect(ran.exitCode, ran.stderr).toBe(0);
  return ran;
}

async function generated(files: Record<string, string>, ...args: string[]) {
  const folder = scratch(files);
  await generate(folder, ...args);
  return folder;
}

/** Expects a run to exit 2 having touched nothing, and gives what it said. */
async function refusal(folder: Scratch, ...args: string[]) {
  const before = folder.snapshot();
  const { exitCode, stderr } = await folder.impgen('generate', ...args);
  expect(exitCode, stderr).toBe(2);
  expect(folder.snapshot()).toEqual(before);
  return stderr;
}

/** Expects a folder to be just as one run on its present sources would leave an empty one. */
async function expectAsFresh(folder: Scratch) {
  const files = folder.snapshot();
  const sources = Object.entries(files).filter(([path]) => /\.(imp|lang)$/.test(path));
  expect(files).toEqual((await generated(Object.fromEntries(sources))).snapshot());
}

describe('generating', () => {
  it('gives the same bytes whatever the order, spelling and grouping of the runs', async () => {
    const files = {
      'a.imp': claim(1),
      'b.imp': example('triples.imp'),
      'c.imp': example('choice.imp'),
    };
    await expectAsFresh(await generated(files, 'c.imp', './a.imp', 'b.imp', 'a.imp'));
    const stepwise = await generated(files, 'b.imp');
    await generate(stepwise, stepwise.path('c.imp'), '--target', 'isabelle');
    await generate(stepwise, 'a.imp');
    await generate(stepwise, 'c.imp', '--target', 'coq');
    await expectAsFresh(stepwise);
  });

  it('writes only the files that change', async () => {
    const folder = await generated({ 'a.imp': claim(1), 'b.imp': claim(2) });
    const identities = () =>
      Object.keys(folder.snapshot()).map(
        (path) => `${path} ${fs.statSync(folder.path(path), { bigint: true }).mtimeNs}`,
      );
    const before = identities();
    expect((await generate(folder)).stdout).toBe('The output is up to date.');
    expect(identities()).toEqual(before);
    folder.write({ 'b.imp': claim(3) });
    expect((await generate(folder)).stdout).toBe(
      'updated coq-out/imp/B.v\nupdated isabelle-out/imp/B.thy',
    );
  });

  it('searches folders, but not dependencies, hidden folders or its own output', async () => {
    const junk = ['node_modules/p/n.imp', '.git/g.imp', 'coq-out/o.imp', '.#lock.imp', 'a.txt'];
    const folder = scratch(Object.fromEntries(junk.map((path) => [path, '(('])));
    folder.write({ 'deep/er/a.imp': claim(1) });
    fs.symlinkSync('..', folder.path('deep/loop'));
    await generate(folder, '--target', 'coq', '--out', 'build/here');
    expect(folder.read('build/here/coq-out/_CoqProject')).toContain('imp/A.v');
    expect(folder.has('build/here/isabelle-out')).toBe(false);
  });

  it('never renames a source when another of its name arrives or leaves', async () => {
    const folder = await generated({ 'z/a.imp': claim(1) });
    const first = folder.read('coq-out/imp/A.v');
    folder.write({ 'b/a.imp': claim(2) });
    await generate(folder);
    expect(folder.read('coq-out/imp/A.v')).toBe(first);
    const [second] = /imp\/A_\w+\.v/.exec(folder.read('coq-out/_CoqProject')) ?? [];
    folder.remove('z');
    await generate(folder);
    expect([folder.has('coq-out/imp/A.v'), folder.has(`coq-out/${second}`)]).toEqual([false, true]);
  });

  it('warns at the line of a false claim', async () => {
    const folder = scratch({ 'a.imp': '\ntheorem wrong: run x := 1 gives x = 2\n' });
    const { stderr } = await generate(folder);
    expect(stderr.match(/^a\.imp:2:\d+: warning: wrong is refuted/gm)).toHaveLength(1);
  });

  it('takes an edited template without a rebuild', async () => {
    const folder = scratch({ 'a.imp': claim(1) });
    fs.cpSync(join(ROOT, 'templates'), folder.path('.templates'), { recursive: true });
    fs.appendFileSync(folder.path('.templates/coq/Syntax.hbs'), '\n(* {{module}} edited *)\n');
    const library = await import(join(ROOT, 'dist/lib/index.js'));
    await library.generate([folder.dir], { out: folder.dir, templates: folder.path('.templates') });
    expect(folder.read('coq-out/imp/Syntax.v')).toContain('(* Syntax edited *)');
  });
});

describe('output whose source has gone', () => {
  it('goes even in a run on other sources, and so does what only it needed', async () => {
    const files = {
      'a.imp': claim(1),
      'b.imp': example('triples.imp'),
      'c.imp': example('choice.imp'),
    };
    const folder = await generated(files);
    folder.remove('b.imp');
    await generate(folder, 'c.imp');
    await expectAsFresh(folder);
    folder.remove('c.imp');
    await generate(folder, 'a.imp');
    await expectAsFresh(folder);
    expect(folder.has('coq-out/choice')).toBe(false);
  });

  it('follows a source into another language', async () => {
    const folder = await generated({ 'a.imp': claim(1), 'b.imp': claim(2) });
    folder.write({ 'a.imp': `language choice\n${claim(1)}` });
    await generate(folder, 'a.imp');
    await expectAsFresh(folder);
  });

  it('goes from the chosen prover only, and leaves what impgen did not write', async () => {
    const folder = await generated({ 'a.imp': claim(1) });
    const isabelle = folder.snapshot('isabelle-out');
    folder.write({ 'coq-out/imp/Notes.v': 'mine' });
    folder.remove('a.imp');
    await generate(folder, '--target', 'coq', '--force');
    expect(folder.snapshot('coq-out')).toEqual({ 'imp/Notes.v': 'mine' });
    expect(folder.snapshot('isabelle-out')).toEqual(isabelle);
  });

  it('is no longer listed once its folder has been deleted', async () => {
    const folder = await generated({
      'a.imp': claim(1),
      'b.imp': claim(2),
      'c.imp': example('choice.imp'),
    });
    folder.remove('coq-out');
    await generate(folder, 'a.imp');
    expect(folder.read('coq-out/_CoqProject')).not.toMatch(/B\.v|choice/);
    await generate(folder);
    await expectAsFresh(folder);
  });
});

describe('what the user wrote', () => {
  it('is neither overwritten nor removed without --force', async () => {
    const folder = await generated({ 'a.imp': claim(1), 'b.imp': claim(2) });
    fs.appendFileSync(folder.path('coq-out/imp/B.v'), '(* mine *)\n');
    expect(await refusal(folder)).toMatch(/B\.v was edited by hand[^]*--force/);
    await generate(folder, 'a.imp');
    folder.remove('b.imp');
    expect(await refusal(folder)).toContain('B.v was edited by hand');
    await generate(folder, '--force');
    await expectAsFresh(folder);
  });

  it('is not touched even with --force if impgen never wrote it', async () => {
    const folder = scratch({ 'a.imp': claim(1), 'coq-out/Makefile': 'all:\n' });
    expect(await refusal(folder, '--force')).toContain('coq-out/Makefile is in the way');
  });

  it('stays in proofs/ through every change', async () => {
    const byHand = (n: number) => `language "my.lang"\ntheorem t: bump x ~ x := x + ${n} by hand\n`;
    const folder = await generated({ 'a.imp': byHand(1), 'my.lang': language('1') });
    const paths = Object.keys(folder.snapshot('proofs'));
    expect(paths).toHaveLength(2);
    const filled = Object.fromEntries(paths.map((path) => [path, 'my proof']));
    for (const path of paths) folder.write({ [`proofs/${path}`]: 'my proof' });
    folder.write({ 'a.imp': byHand(2), 'my.lang': language('2') });
    await generate(folder, '--force');
    folder.remove('coq-out');
    folder.remove('.impgen');
    await generate(folder, '--force', '--skeletons');
    folder.write({ 'a.imp': 'skip' });
    await generate(folder, '--force');
    expect(folder.snapshot('proofs')).toEqual(filled);
  });

  it.each(['coq-out/imp', 'coq-out/imp/A.v', '.impgen'])(
    'is safe behind a link at %s',
    async (path) => {
      const folder = await generated({ 'a.imp': claim(1) });
      fs.renameSync(folder.path(path), folder.path('elsewhere'));
      fs.symlinkSync(folder.path('elsewhere'), folder.path(path));
      folder.write({ 'a.imp': claim(2) });
      expect(await refusal(folder, '--force')).toContain(path);
    },
  );

  it('does not include line endings that a checkout changed', async () => {
    const folder = await generated({ 'a.imp': claim(1) });
    for (const [path, text] of Object.entries(folder.snapshot())) {
      folder.write({ [path]: text.replaceAll('\n', '\r\n') });
    }
    await generate(folder, '--diff');
    folder.write({ 'a.imp': claim(2) });
    expect((await generate(folder, '--target', 'coq')).stdout).toBe('updated coq-out/imp/A.v');
  });
});

describe('languages', () => {
  const source = `language "my.lang"\n${claim(1)}`;
  const files = {
    'p/a.imp': source,
    'p/my.lang': language('1'),
    'q/b.imp': source,
    'q/my.lang': language('2'),
  };

  it('cannot share a name, in one run or across runs', async () => {
    const folder = await generated(files, 'p');
    expect(await refusal(folder)).toMatch(/my\.lang:1:\d+: error: .*another language/);
    expect(await refusal(folder, 'q')).toMatch(/^q\/my\.lang:1:\d+: error: .*p\/my\.lang/);
    folder.remove('p');
    await generate(folder, 'q');
    await expectAsFresh(folder);
  });

  it('show their effect under --diff, which writes nothing', async () => {
    const folder = await generated(files, 'p');
    folder.write({ 'p/my.lang': language('77') });
    const before = folder.snapshot();
    const { exitCode, stdout } = await folder.impgen('generate', 'p', '--diff');
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(/^--- a\/coq-out\/mine\/\w+\.v\n\+\+\+ b\/.*\n@@ [^]*^\+.*77/m);
    expect(folder.snapshot()).toEqual(before);
  });
});

describe('the manifest', () => {
  it.each([undefined, '{"version": 1, "fi', '[]'])('is rebuilt when it is %s', async (text) => {
    const folder = await generated({ 'a.imp': claim(1) });
    if (text === undefined) folder.remove(MANIFEST);
    else folder.write({ [MANIFEST]: text });
    folder.write({ 'a.imp': claim(2) });
    expect(await refusal(folder)).toContain('A.v may have been edited');
    folder.write({ 'a.imp': claim(1) });
    await generate(folder);
    await expectAsFresh(folder);
  });

  it.each(['notes.v', 'coq-out/../notes.v', 'coq-out/imp/../../notes.v'])(
    'cannot have %s removed',
    async (path) => {
      const folder = await generated({ 'a.imp': claim(1) });
      const manifest = JSON.parse(folder.read(MANIFEST));
      manifest.files[path] = manifest.files['coq-out/imp/A.v'];
      folder.write({
        [MANIFEST]: JSON.stringify(manifest),
        'notes.v': folder.read('coq-out/imp/A.v'),
      });
      expect((await generate(folder, '--force')).stderr).toContain('damaged');
      expect(folder.has('notes.v')).toBe(true);
    },
  );

  it('is left alone if a newer impgen wrote it', async () => {
    const folder = scratch({ 'a.imp': claim(1), [MANIFEST]: '{"version": 2}' });
    expect(await refusal(folder, '--force')).toContain('newer impgen');
  });
});

describe('a run that is cut short', () => {
  const fault = (at: number, kind = 'kill') => ({
    env: {
      NODE_OPTIONS: `--require "${join(ROOT, 'test/fixtures/faulty-disk.cjs')}"`,
      FAULT_AT: String(at),
      FAULT: kind,
    },
  });

  // The lock, the first manifest, A.v, _CoqProject, A.thy, ROOT, the last manifest.
  it.each([1, 2, 3, 5, 7])('at write %i is repaired by the next, on new input', async (at) => {
    const folder = await generated({ 'a.imp': claim(1), 'b.imp': claim(1) });
    folder.write({ 'a.imp': claim(2) });
    folder.remove('b.imp');
    expect((await folder.run(['generate'], fault(at))).signal).toBe('SIGKILL');
    folder.write({ 'a.imp': claim(3) });
    await generate(folder);
    await expectAsFresh(folder);
  });

  it('by a full disk says so', async () => {
    const folder = scratch({ 'a.imp': claim(1) });
    const { exitCode, stderr } = await folder.run(['generate'], fault(4, 'full'));
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/^impgen: cannot write coq-out.*: the disk is full/);
    await generate(folder);
    await expectAsFresh(folder);
  });
});

describe('runs side by side', () => {
  it('lose none of each other’s output', async () => {
    const names = [...'abcdef'].map((letter) => `${letter}.imp`);
    const folder = scratch(Object.fromEntries(names.map((name, n) => [name, claim(n)])));
    await Promise.all(names.map((name) => generate(folder, name)));
    await expectAsFresh(folder);
  });
});

describe('--watch', () => {
  it('follows sources and languages, and survives errors', async () => {
    const folder = scratch({ 'a.imp': `language "my.lang"\n${claim(1)}` });
    const watcher = folder.impgen('generate', '--watch', '--target', 'coq');
    onTestFinished(() => void watcher.kill());
    let said = '';
    watcher.stderr.on('data', (chunk) => (said += chunk));
    const soon = (test: () => boolean) => vi.waitUntil(test, { timeout: 60_000 });
    const output = (text: string) =>
      folder.has('coq-out/mine/A.v') && folder.read('coq-out/mine/Unfolding.v').includes(text);

    await soon(() => said.includes('my.lang'));
    folder.write({ 'my.lang': language('41') });
    await soon(() => output('41'));
    folder.write({ 'my.lang': 'language' });
    await soon(() => said.includes('my.lang:1:'));
    folder.write({ 'my.lang': language('42'), 'new/b.imp': claim(2) });
    await soon(() => output('42') && folder.has('coq-out/imp/B.v'));
    folder.remove('new');
    await soon(() => !folder.has('coq-out/imp'));
    watcher.kill('SIGINT');
    expect((await watcher).signal).toBe('SIGINT');
  });
});
