import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';
import { inLanguage } from '../support/fixtures.js';
import { expectMetatheory, expectRandomLanguage, VARIANTS } from '../support/metatheory.js';
import { describeProvers, prove, statuses, unproved } from '../support/provers.js';

describeProvers('the metatheory', (target) => {
  it('of extended is proved', () => expectMetatheory('extended', target));

  it.each(VARIANTS)('of %s is proved', (name, lacks) => expectMetatheory(name, target, lacks));

  it.each([
    ['invented/halfway', []],
    ['invented/registers', []],
    ['invented/bounded', []],
    ['invented/sorter', []],
    ['invented/kleene', ['com_det', 'no_stuck']],
    ['languages/growing', []],
    ['languages/recursion', []],
    ['languages/operators', []],
    ['languages/connectives', []],
    ['languages/signalled', []],
  ])('of %s is proved, file by file', (name, lacks) =>
    expectMetatheory(`test/fixtures/${name}.lang`, target, lacks, {}, { fileByFile: true }),
  );

  it.each(Array.from({ length: 100 }, (_, index) => index + 1))(
    'of random language %i is proved',
    (seed) => expectRandomLanguage(seed, target),
  );

  it.each(readdirSync(join(ROOT, 'test/fixtures/courses')))('of %s is proved', async (name) => {
    const results = await prove([inLanguage(`test/fixtures/courses/${name}`)], target);
    expect(unproved(results)).toEqual([]);
    expect(statuses(results)).toMatchObject({ evalc_equiv_evalc1: 'proved', ccomp_exec: 'proved' });
  });

  it.each(['bare', 'chosen', 'counting', 'guarded', 'opaque', 'primitives', 'sparse'])(
    'is proved as far as %s has one',
    async (name) => {
      const results = await prove([inLanguage(`test/fixtures/languages/${name}.lang`)], target);
      expect(unproved(results)).toEqual([]);
      expect(statuses(results)).toMatchObject({ interp_correct: 'proved' });
    },
  );
});
