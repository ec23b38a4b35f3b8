import * as fs from 'node:fs';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { example, Scratch, scratch } from './support/cli.js';
import { describeCoq } from './support/provers.js';

describe('bad input', () => {
  it('is shown at its line, and touches nothing', async () => {
    const files = { 'a.imp': 'skip', 'b.imp': 'x := 1;\n\ty := * 2\n' };
    const folder = scratch(files);
    const { exitCode, stdout, stderr } = await folder.impgen('check', '--json');
    expect([exitCode, stdout]).toEqual([2, '']);
    const [head, ...frame] = stderr.split('\n');
    expect(head).toMatch(/^b\.imp:2:7: error: /);
    expect(frame).toEqual(['  1 | x := 1;', '  2 | \ty := * 2', '    | \t     ^']);
    expect(fs.readdirSync(folder.dir)).toEqual(Object.keys(files));
  });

  it.each([
    ['generate missing.imp', /^missing\.imp:1:1: error: /],
    ['generate empty', /no \.imp file in empty/],
    ['check empty', /no \.imp file in empty/],
    ['generate a.imp --out a.imp', /needs a folder/],
    ['generate a.imp --out a.imp/below', /a\.imp\/below/],
    ['generate --target lean', /coq, isabelle/],
    ['generate --language nonesuch', /nonesuch/],
    ['generate empty/my.lang', /--language empty\/my\.lang/],
    ['check --jobs 0', /whole number/],
    ['check --timeout soon', /seconds/],
    ['check --junit a.imp', /not an XML report/],
    ['check --runner local --image x', /--image/],
    ['bundle a.imp -o A.v', /--target/],
    ['bundle a.imp --target coq -o a.imp', /a\.imp/],
    ['bundle a.imp --target coq -o my-work.v', /letters, digits/],
    ['init a.imp', /needs a folder/],
    ['genrate', /Did you mean generate/],
    ['', /Usage/],
  ])('`impgen %s` exits 2', async (line, message) => {
    const files = { 'a.imp': 'skip', 'empty/my.lang': 'language my extends imp\n' };
    const folder = scratch(files);
    const { exitCode, stderr } = await folder.impgen(...line.split(' ').filter(Boolean));
    expect(exitCode).toBe(2);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(folder.snapshot()).toEqual(files);
  });
});

describe('bundle', () => {
  const bundle = ['bundle', 'a.imp', '--target', 'coq', '-o', 'Mine.v'];

  it('replaces its own file, but not one that was edited', async () => {
    const folder = scratch({ 'a.imp': 'x := 1' });
    await folder.impgen(...bundle);
    folder.write({ 'a.imp': 'x := 4711' });
    expect((await folder.impgen(...bundle)).exitCode).toBe(0);
    const text = folder.read('Mine.v');
    expect(text).toContain('4711');
    folder.write({ 'Mine.v': `${text}(* my name *)\n` });
    expect((await folder.impgen(...bundle)).exitCode).toBe(2);
    expect(folder.read('Mine.v')).toContain('my name');
    await folder.impgen(...bundle, '--force');
    expect(folder.read('Mine.v')).toBe(text);
  });

  it('never replaces its source', async () => {
    const folder = scratch({ 'Mine.v': 'x := 1' });
    const { exitCode } = await folder.impgen(...bundle.with(1, './Mine.v'), '--force');
    expect([exitCode, folder.read('Mine.v')]).toEqual([2, 'x := 1']);
  });

  it('names each claim that it leaves out, and exits 1', async () => {
    const folder = scratch({
      'a.imp': 'theorem wrong: run x := 1 gives x = 2\ntheorem later: skip ~ skip by hand\n',
    });
    const { exitCode, stderr } = await folder.impgen(...bundle);
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/^a\.imp:1:.*wrong[^]*^a\.imp:2:.*later[^]*no proof of 2 claims/m);
  });
});

describe('check without a prover', () => {
  it.each([[[]], [['--target', 'isabelle']]])('exits 3 given %j', async (flags) => {
    const folder = scratch({ 'a.imp': 'skip' });
    const args = ['check', '--runner', 'local', '--json', '--junit', 'r.xml', ...flags];
    const { exitCode, stdout, stderr } = await folder.run(args, { env: { PATH: folder.dir } });
    expect(exitCode).toBe(3);
    expect(stderr).toContain('Isabelle was not run');
    expect(JSON.parse(stdout).results).toEqual([]);
    expect(folder.read('r.xml')).toContain('<error');
  });
});

describeCoq('the check command', () => {
  const folder = new Scratch({
    'assignment.imp': example('assignment.imp'),
    'wrong.imp': '\ntheorem wrong: run x := 1 gives x = 2\n',
    'later.imp': 'theorem later: skip; skip ~ skip by hand\n',
  });
  afterAll(() => folder.remove());
  folder.shareCache();
  const check = (args: string[], env = {}) =>
    folder.run(['check', '--target', 'coq', ...args], { env });

  it('proves the assignment, with JSON alone on standard output', async () => {
    const { exitCode, stdout, stderr } = await check(['assignment.imp', '--json'], {
      GITHUB_ACTIONS: 'true',
    });
    expect(exitCode, stderr).toBe(0);
    expect(stderr).not.toContain('file by file');
    const { results } = JSON.parse(stdout);
    const proved = { status: 'proved', axioms: [], target: 'coq', language: 'imp' };
    expect(results.filter((result) => result.file === 'assignment.imp')).toMatchObject(
      [7, 10, 11, 12].map((line) => ({ ...proved, line })),
    );
    expect(results.find(({ name }) => name === 'while_unfold')).toMatchObject(proved);
  });

  it('reports a false claim in every form, and exits 1', async () => {
    const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: folder.path('summary.md') };
    const { exitCode, stdout, stderr } = await check(['wrong.imp', '--junit', 'out/r.xml'], env);
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(/^(Coq|Rocq) \d+\.\d+.*, run locally$/m);
    expect(stdout).toMatch(
      /^ {2}refuted {2}wrong {2}wrong\.imp:2\n +the counterexample is certified$/m,
    );
    expect(stdout).toMatch(/^::error file=wrong\.imp,line=2,/m);
    expect(stderr).toMatch(/^wrong\.imp:2:\d+: error: wrong is refuted/m);
    expect(folder.read('out/r.xml')).toContain('<failure type="refuted"');
    expect(folder.read('summary.md')).toContain('refuted | wrong');
  });

  it('checks only the claims if asked to, and says so in every form', async () => {
    const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: folder.path('only.md') };
    const only = ['assignment.imp', '--only', 'claims'];
    const { exitCode, stdout, stderr } = await check([...only, '--junit', 'only.xml'], env);
    expect(exitCode, stderr).toBe(0);
    const said = 'The metatheory was not checked';
    expect(stdout).toMatch(new RegExp(`^${said}.*\nCoq: 4 proved\\.\n::notice::${said}`, 'm'));
    expect(folder.read('only.xml')).toContain(`<skipped type="unchecked" message="${said}`);
    expect(folder.read('only.md')).toContain(said);
    expect(JSON.parse((await check([...only, '--json'])).stdout)).toMatchObject({
      only: 'claims',
      results: Array(4).fill({ kind: 'claim', status: 'proved' }),
    });
  });

  it('shows a verdict as it arrives, and says if there is no claim', async () => {
    const own = scratch({
      'a.imp': `theorem fresh: run x := ${Date.now()} gives x = 0`,
      'none.imp': 'program idle { skip }',
    });
    own.shareCache();
    const only = ['check', '--target', 'coq', '--only', 'claims'];
    expect((await own.impgen(...only, 'a.imp')).stderr).toMatch(/^Coq, imp: fresh: refuted$/m);
    expect(await own.impgen(...only, 'none.imp')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('no claim to check'),
    });
  });

  it('exits 1 on an open skeleton, unless that is allowed', async () => {
    const { exitCode, stdout } = await check(['later.imp']);
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(/open +later/);
    expect((await check(['later.imp', '--allow-open'])).exitCode).toBe(0);
    expect((await check(['later.imp', 'wrong.imp', '--allow-open'])).exitCode).toBe(1);
  });

  it('stops at Ctrl-C, and claims nothing', async () => {
    const cold = scratch({ 'a.imp': 'skip' });
    const running = cold.impgen('check', '--target', 'coq', '--json');
    let said = '';
    running.stderr.on('data', (chunk) => (said += chunk));
    await vi.waitUntil(() => said !== '', { timeout: 60_000 });
    running.kill('SIGINT');
    const { exitCode, stdout, stderr } = await running;
    expect([exitCode, stdout]).toEqual([130, '']);
    expect(stderr).toContain('interrupted');
  });
});
