import { describe, expect, it } from 'vitest';
import { buildProject } from '../src/project/index.js';
import { complaints } from './support/alone.js';
import { example, scratch } from './support/cli.js';
import { inLanguage, sourceAt } from './support/fixtures.js';
import { describeProvers, prove, statuses, unproved } from './support/provers.js';

const own = (lines: string) => inLanguage('own.lang', { 'own.lang': `language own ${lines}` });

describe('the settings of a language', () => {
  it('are inherited, and can be taken back', () => {
    const files = {
      'a.lang': 'language a extends imp\nexpressions functions\nlocations abstract',
      'b.lang': 'language b extends "a.lang"\nlocations names',
    };
    const { language } = inLanguage('b.lang', files);
    expect(language).toMatchObject({ expressions: 'functions', locations: 'names' });
  });

  it('may follow a rule', () => {
    const rule = 'command Nop: nop\n rule Nop:\n ---\n <nop, s> -> s';
    expect(own(`extends imp\n${rule}\nlocations abstract`).language.locations).toBe('abstract');
  });

  it.each([
    ['extends imp\nexpressions shallow', /expected `syntax` or `functions`/],
    ['extends imp\nlocations', /expected `names` or `abstract`/],
    ['extends imp\nlocations names\nlocations abstract', /already has `locations`/],
    ['extends scopes\nlocations abstract', /names the location clock/],
    ['extends procedures\nlocations abstract', /cannot be abstract/],
    ['extends parallel\nlocations abstract', /Par has `step` rules/],
  ])('refuse %j at its line', (lines, message) => {
    const at = expect.objectContaining({ line: lines.split('\n').length });
    expect(() => own(lines)).toThrow(message);
    expect(() => own(lines)).toThrow(expect.objectContaining({ at }));
  });

  it('leave out what needs the syntax of expressions, and say why', () => {
    const { notes } = buildProject([own('extends imp\nexpressions functions')], {
      targets: ['coq'],
    });
    expect(notes.map(({ message }) => message)).toEqual(
      ['Compiler', 'ExecutionLists', 'run_depends_on_vars', 'ConstantFolding'].map(
        (name) => `${name} is left out of own: its expressions are functions`,
      ),
    );
  });
});

it('the handout of a shallow language has no rules for expressions, as its theories have none', async () => {
  const folder = scratch({ 'shallow.lang': example('shallow.lang') });
  await folder.impgen('doc', 'shallow.lang', '-o', 'notes.html');
  expect(folder.read('notes.html')).toContain('APlus');
  expect(folder.read('notes.html')).not.toContain('EA_');
});

const HAND = {
  coq: (skeleton: string) =>
    skeleton.replace(
      /Proof\.[^]*Admitted\./,
      `Proof.
        Fail pose proof (eq_refl : loc = string).
        pose (any := CAssign x (fun s => N.sqrt (s y))).
        eexists. split; [apply E_Assign | arith].
      Qed.`,
    ),
  isabelle: (skeleton: string) =>
    skeleton.replace(
      /^proof[^]*^qed/m,
      `proof -
        let ?any = "CAssign x (%s. Suc (s y))"
        show ?thesis by (simp add: assign_inv)
      qed`,
    ),
};

describeProvers('a shallow language', (target) => {
  it('has its theories and its example proved, with no axiom', async () => {
    const results = await prove([sourceAt('examples/shallow.imp')], target);
    expect(unproved(results)).toEqual([]);
    expect(results.flatMap(({ axioms }) => axioms)).toEqual([]);
    expect(statuses(results)).toMatchObject({
      copies: 'proved',
      Cond_1: 'proved',
      semiD: 'proved',
    });
  });

  it('has each kind of claim proved for all distinct locations, by hand too', async () => {
    const sources = [sourceAt('test/fixtures/claims/abstract.imp')];
    const results = await prove(sources, target, {
      claimsOnly: true,
      proofs: { mine: HAND[target] },
    });
    expect(unproved(results)).toEqual([]);
    expect(statuses(results)).toMatchObject({ doubles: 'proved', mine: 'proved' });
  });

  it('gives a bundle that stands alone', async () => {
    const folder = scratch({
      'work.imp': example('shallow.imp'),
      'shallow.lang': example('shallow.lang'),
    });
    const file = target === 'coq' ? 'Work.v' : 'Work.thy';
    await folder.impgen('bundle', 'work.imp', '--target', target, '-o', file, '--no-check');
    expect(await complaints(folder, file)).toBe('');
  });
});
