import { execa } from 'execa';
import { expect, it } from 'vitest';
import { bundle } from '../../src/project/index.js';
import { scratch } from '../support/cli.js';
import { sourceAt } from '../support/fixtures.js';
import { describeCoq, describeIsabelle, describeProvers } from '../support/provers.js';
import { prove, unproved } from '../support/provers.js';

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

const BUNDLED = [
  'runs/integers',
  'runs/shapes',
  'claims/equivalences',
  'claims/declared',
  'triples/features',
  'triples/naturals',
];

describeCoq('a bundle', () => {
  it.each(BUNDLED)('of %s.imp compiles alone', async (name) => {
    const folder = scratch();
    folder.write({ 'Work.v': bundle(sourceAt(`test/fixtures/${name}.imp`), 'coq', 'Work.v').text });
    expect((await execa('coqc', ['Work.v'], { cwd: folder.dir })).stderr).toBe('');
  });
});

describeIsabelle('a bundle', () => {
  it.each(BUNDLED)('of %s.imp builds alone', async (name) => {
    const { text } = bundle(sourceAt(`test/fixtures/${name}.imp`), 'isabelle', 'Work.thy');
    const { dir } = scratch({ 'Work.thy': text, ROOT: 'session Work = HOL + theories Work' });
    const options = { cwd: dir, env: { USER_HOME: dir }, reject: false };
    expect((await execa('isabelle', ['build', '-D', '.'], options)).stdout).toContain(
      'Finished Work',
    );
  });
});
