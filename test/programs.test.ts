import { expect, it } from 'vitest';
import { randomClaims } from './support/claims.js';
import { sourceOf } from './support/load.js';
import { describeProvers, prove, unproved } from './support/provers.js';

const TWINS = `program a { x := x + 1 }
  program b { x := x + 1 }
  program other { a }
  theorem both: run a; b from x = 0 gives x = 2
  theorem renamed: run other from x = 2, y = 1 gives x = 3, y = 1
  theorem alike: other; b ~ b; a
  theorem adds: {{ x = 0 }} other; b {{ x = 2 }}`;

describeProvers('claims about named programs', (target) => {
  it.each([
    ['that have one body', TWINS],
    ['that are random', randomClaims('imp', 1, 3)],
  ])('%s are proved', async (_, text) => {
    const source = sourceOf(text);
    const results = await prove([source], target, { claimsOnly: true });
    expect(unproved(results)).toEqual([]);
    expect(results.filter(({ file }) => file === source.file)).toHaveLength(source.theorems.length);
  });
});
