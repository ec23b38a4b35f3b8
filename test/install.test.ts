// Installs impgen as users do. Each way of installing must give a command that proves the assignment.
import * as fs from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { parse } from 'yaml';
import { example, OUTSIDE_ACTIONS, ROOT, Scratch, scratch } from './support/cli.js';
import { describeCoq } from './support/provers.js';

const BUILT = /^(node_modules|dist|\.git|\.impgen)$|\/generated$/;
const NPM = ['--no-audit', '--no-fund', '--prefer-offline'];

function inFolder(folder: Scratch, env = {}) {
  return execa({ cwd: folder.dir, env: { ...OUTSIDE_ACTIONS, ...env } });
}

function unproved(json: string) {
  return JSON.parse(json).results.filter(({ status }) => status !== 'proved');
}

describeCoq('an installed impgen', () => {
  const clone = new Scratch();
  afterAll(() => clone.remove());

  beforeAll(async () => {
    fs.cpSync(ROOT, clone.dir, { recursive: true, filter: (p) => !BUILT.test(relative(ROOT, p)) });
    const git = inFolder(clone);
    await git`git init -q`;
    await git`git add -A`;
    await git`git -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -qm test`;
  });

  /** The cache is keyed on content, so an install is checked afresh wherever its output differs. */
  async function expectProves(spec: string) {
    const user = scratch({ 'package.json': '{}', 'assignment.imp': example('assignment.imp') });
    user.shareCache();
    await inFolder(user)`npm install ${NPM} ${spec}`;
    const { stdout } = await inFolder(user)`node_modules/.bin/impgen check --target coq --json`;
    expect(unproved(stdout)).toEqual([]);
    expect(stdout).toContain('"w_result"');
    return user;
  }

  it('works from a git URL', async () => {
    await expectProves(`git+${pathToFileURL(clone.dir)}`);
  });

  it('works from an `npm pack` tarball, also as a typed library', async () => {
    fs.symlinkSync(join(ROOT, 'node_modules'), clone.path('node_modules'));
    await inFolder(clone)`npm pack`;
    const tarball = fs.readdirSync(clone.dir).find((name) => name.endsWith('.tgz'));
    const user = await expectProves(clone.path(tarball));

    user.write({
      'use.mts': `import { check, type Result } from 'impgen';
        const results: Result[] = (await check(['assignment.imp'], { target: 'coq' })).results;
        // @ts-expect-error: there is no such prover
        void (() => check([], { target: 'lean' }));
        console.log(results.find((result) => result.name === 'w_result')?.status);`,
    });
    const tsc = join(ROOT, 'node_modules/.bin/tsc');
    await inFolder(user)`${tsc} --strict --module nodenext --skipDefaultLibCheck use.mts`;
    expect((await inFolder(user)`node use.mjs`).stdout).toBe('proved');
  });

  it('works from the workflow that `init` writes, and proves the starter', async () => {
    const course = scratch();
    const prefix = scratch();
    await course.impgen('init');
    await course.impgen('generate');
    const { steps } = parse(course.read('.github/workflows/proofs.yml')).jobs.prove;
    const script = steps
      .flatMap((step) => step.run ?? [])
      .join('\n')
      .replaceAll('${{ matrix.target }}', 'coq')
      .replace('--runner docker', '--runner local');
    const env = {
      npm_config_prefix: prefix.dir,
      npm_config_prefer_offline: 'true',
      npm_config_audit: 'false',
      PATH: `${prefix.path('bin')}:${process.env.PATH}`,
    };
    const { stdout } = await inFolder(course, env)`sh -ec ${script}`;
    expect(stdout).toMatch(/proved +sum_of_three/);
  });
});
