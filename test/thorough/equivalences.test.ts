import { expect, it } from 'vitest';
import { sourceAt } from '../support/fixtures.js';
import { describeProvers, prove, unproved } from '../support/provers.js';

describeProvers('harder equivalences', (target) => {
  it.each(['harder.imp', 'declared.imp'])('of %s are proved', async (name) => {
    const source = sourceAt(`test/fixtures/claims/${name}`);
    const results = await prove([source], target, { claimsOnly: true });
    expect(unproved(results)).toEqual([]);
    expect(results.filter(({ file }) => file === source.file)).toHaveLength(source.theorems.length);
  });
});
