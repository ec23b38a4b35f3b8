// Each folder of fixtures/releases/ is a project as that release left it. Never edit one.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, scratch } from './support/cli.js';
import { describeProvers, unproved } from './support/provers.js';

const RELEASES = join(ROOT, 'test/fixtures/releases');

function projectOf(release: string) {
  const folder = scratch();
  cpSync(join(RELEASES, release), folder.dir, { recursive: true });
  return folder;
}

describe.each(readdirSync(RELEASES))('a project made with %s', (release) => {
  it('keeps its files, and the stamps of its statements', async () => {
    const folder = projectOf(release);
    const proofs = folder.snapshot('proofs');
    expect(await folder.impgen('generate')).toMatchObject({ exitCode: 0, stderr: '' });
    expect(folder.snapshot('proofs')).toEqual(proofs);

    folder.remove('proofs');
    await folder.impgen('generate');
    const stamps = (files) =>
      Object.entries(files).map(([path, text]) => [path, /impgen statement \w+/.exec(text)[0]]);
    expect(stamps(folder.snapshot('proofs'))).toEqual(stamps(proofs));
  });

  describeProvers('has every claim proved', (target) => {
    it('as it is', async () => {
      const folder = projectOf(release);
      folder.shareCache();
      const { stdout, exitCode } = await folder.impgen('check', '--target', target, '--json');
      const { results } = JSON.parse(stdout);
      expect(unproved(results)).toEqual([]);
      const claims = results.filter(({ kind }) => kind === 'claim');
      expect(claims.length).toBeGreaterThan(readdirSync(folder.path(`proofs/${target}`)).length);
      expect(exitCode).toBe(0);
    });

    it('in its bundles', async () => {
      const folder = projectOf(release);
      folder.shareCache();
      const output = target === 'coq' ? 'Mine.v' : 'Mine.thy';
      for (const source of readdirSync(folder.dir).filter((name) => name.endsWith('.imp'))) {
        const bundled = await folder.impgen('bundle', source, '--target', target, '-o', output);
        expect(bundled.stderr).not.toMatch(/no prover|no proof/);
        expect(bundled.exitCode).toBe(0);
      }
    });
  });
});
