import { expect, it } from 'vitest';
import { sourceAt } from '../support/fixtures.js';
import { describeProvers, prove, unproved } from '../support/provers.js';

describeProvers('the claims', (target) => {
  it.each([
    'claims/harder',
    'claims/declared',
    'triples/classics',
    'triples/features',
    'triples/naturals',
    'triples/shapes',
    'triples/awkward',
  ])('of %s.imp are proved', async (name) => {
    const source = sourceAt(`test/fixtures/${name}.imp`);
    const results = await prove([source], target, { claimsOnly: true });
    expect(unproved(results)).toEqual([]);
    expect(results.filter(({ file }) => file === source.file)).toHaveLength(source.theorems.length);
  });
});
