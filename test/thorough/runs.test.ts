import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import type { Target } from '../../src/view/backend.js';
import type { Source } from '../../src/syntax/source.js';
import { loaderOf, sourceOf } from '../support/load.js';
import { describeCoq, describeIsabelle, describeProvers } from '../support/provers.js';
import { prove, statuses, unproved } from '../support/provers.js';
import { randomRuns, straightLine } from '../support/runs.js';

const FIXTURES = 'test/fixtures/languages';
const LANGUAGES = [
  ...['imp', 'choice', 'naturals', 'extended', 'examples/loops.lang', 'examples/havoc.lang'],
  ...readdirSync(FIXTURES).map((name) => `${FIXTURES}/${name}`),
];

async function expectProved(source: Source, target: Target, name: string) {
  const results = await prove([source], target, { claimsOnly: true });
  expect(unproved(results)).toEqual([]);
  expect(statuses(results)[name]).toBe('proved');
}

function loop(rounds: number): Source {
  const program = 'while 1 <= x do (y := y + 2; x := x - 1)';
  return sourceOf(`theorem t: run ${program} from x = ${rounds}, y = 0 gives y = ${2 * rounds}`);
}

describeProvers('runs', (target) => {
  it.each(LANGUAGES)('confirms the interpreter on random programs of %s', (language) => {
    const diverges = language.endsWith('bare.lang') ? 0 : 2;
    return expectProved(sourceOf(randomRuns(language, { gives: 8, diverges })), target, 'run7');
  });

  it('proves a program of 20,000 statements', () =>
    expectProved(sourceOf(straightLine(20_000)), target, 'test_result'));

  it('proves a program of 500 locations', () =>
    expectProved(sourceOf(straightLine(1000, 500)), target, 'test_result'));
});

describeCoq('long runs', () => {
  it('proves ten million iterations', () => expectProved(loop(1e7), 'coq', 't'));
});

describeIsabelle('long runs', () => {
  it('proves a million iterations', () => expectProved(loop(1e6), 'isabelle', 't'));

  it.each(['naturals', 'shapes'])('proves %s.imp', (name) => {
    const source = loaderOf().source(`test/fixtures/runs/${name}.imp`, {});
    return expectProved(source, 'isabelle', source.theorems[0].name);
  });
});
