import { expect, it } from 'vitest';
import { inLanguage } from '../support/fixtures.js';
import { expectMetatheory } from '../support/metatheory.js';
import { describeProvers, prove, statuses, unproved } from '../support/provers.js';

describeProvers('the metatheory', (target) => {
  it('of extended is proved', () => expectMetatheory('extended', target));

  it.each([
    ['invented/halfway', []],
    ['invented/registers', []],
    ['invented/bounded', []],
    ['invented/sorter', []],
    ['invented/kleene', ['com_det', 'no_stuck']],
    ['languages/growing', []],
    ['languages/recursion', []],
    ['languages/operators', []],
  ])('of %s is proved', (name, lacks) =>
    expectMetatheory(`test/fixtures/${name}.lang`, target, lacks),
  );

  it.each(['bare', 'chosen', 'counting', 'guarded', 'opaque', 'primitives', 'sparse'])(
    'is proved as far as %s has one',
    async (name) => {
      const results = await prove([inLanguage(`test/fixtures/languages/${name}.lang`)], target);
      expect(unproved(results)).toEqual([]);
      expect(statuses(results)).toMatchObject({ interp_correct: 'proved' });
    },
  );
});
