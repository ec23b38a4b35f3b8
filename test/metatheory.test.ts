import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/cli.js';
import { inLanguage } from './support/fixtures.js';
import { expectMetatheory, expectRandomLanguage, VARIANTS } from './support/metatheory.js';
import { buildProject } from '../src/project/index.js';
import { describeCoq, describeProvers, prove, unproved } from './support/provers.js';

// Isabelle has these in test/thorough/.
describeCoq('the metatheory', () => {
  it.each(VARIANTS)('of %s is proved', async (language, lacks) => {
    expect(await expectMetatheory(language, 'coq', lacks)).toContain('hoare_complete');
  });

  it.each([1, 9])('of random language %i is proved', (seed) => expectRandomLanguage(seed, 'coq'));
});

describeProvers('the metatheory', (target) => {
  it.each([
    ['imp', []],
    ['scopes', ['no_stuck']],
    ['control', []],
    ['examples/loops.lang', []],
  ])('of %s is proved', async (language, lacks) => {
    expect(await expectMetatheory(language, target, lacks)).toContain('hoare_complete');
  });

  it('of a misprinted language fails at the rule', async () => {
    const results = await prove([inLanguage('examples/misprint.lang')], target, {
      modules: ['BigStep'],
    });
    expect(results.find(({ name }) => name === 'while_unfold')).toMatchObject({
      status: 'failed',
      file: expect.stringMatching(/misprint\.lang$/),
      line: 6,
    });
  });

  it('follows a rule that is renamed', async () => {
    const text = readFileSync(join(ROOT, 'languages/imp.lang'), 'utf8');
    const source = inLanguage('my.lang', { 'my.lang': text.replace('WhileTrue', 'GoRound') });
    const project = buildProject([source], { targets: [target] });
    const all = project.units.flatMap(({ theories }) => theories.map(({ text }) => text)).join();
    expect(all).toContain('E_GoRound');
    expect(all).not.toContain('E_WhileTrue');
    expect(unproved(await prove(project, target, { modules: ['BigStep'] }))).toEqual([]);
  });
});
