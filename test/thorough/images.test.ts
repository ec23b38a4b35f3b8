// Proves examples/ in each image. IMPGEN_TEST_EXAMPLES names one file of it to prove instead.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../support/cli.js';
import { COQ_IMAGES, describeImage, ISABELLE_IMAGE } from '../support/images.js';
import { statuses, unproved } from '../support/provers.js';

const EXAMPLES = join(ROOT, 'examples', process.env.IMPGEN_TEST_EXAMPLES ?? '');
const TWO_HOURS = 7_200_000;

for (const name of [...Object.keys(COQ_IMAGES), ISABELLE_IMAGE]) {
  describeImage(name, ({ image }) => {
    async function check(path: string, files = {}) {
      const folder = scratch(files);
      folder.shareCache();
      const target = name === ISABELLE_IMAGE ? 'isabelle' : 'coq';
      const flags = ['--target', target, '--runner', 'docker', '--image', image, '--json'];
      const { exitCode, stdout, stderr } = await folder.impgen('check', path, ...flags);
      expect(stdout, stderr).not.toBe('');
      return { exitCode, stderr, ...JSON.parse(stdout) };
    }

    test('proves the examples, with no warning', { timeout: TWO_HOURS }, async () => {
      const { exitCode, results, provers, warnings, stderr } = await check(EXAMPLES);
      expect(provers).toMatchObject([{ runner: 'docker', image }]);
      expect(unproved(results)).toEqual([]);
      expect(warnings).toEqual([]);
      expect(stderr).not.toContain('file by file');
      expect(statuses(results)).toMatchObject({ evalc_equiv_evalc1: 'proved' });
      expect(results.some(({ kind }) => kind === 'claim')).toBe(true);
      expect(exitCode).toBe(0);
    });

    test('exits 1 on a false claim', async () => {
      const claims = 'theorem right: skip; skip ~ skip\ntheorem wrong: run x := 1 gives x = 2\n';
      const { exitCode, results } = await check('a.imp', { 'a.imp': claims });
      expect(statuses(results)).toMatchObject({ right: 'proved', wrong: 'refuted' });
      expect(exitCode).toBe(1);
    });
  });
}
