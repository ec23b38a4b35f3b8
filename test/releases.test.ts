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
  });
});
