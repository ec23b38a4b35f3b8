import { describe, expect, it } from 'vitest';
import { Bundler } from '../src/project/bundle.js';
import { buildProject } from '../src/project/index.js';
import { columns } from '../src/view/prose.js';
import { complaints } from './support/alone.js';
import { example, scratch } from './support/cli.js';
import { sourceOf } from './support/load.js';
import { describeIsabelle, describeProvers, prove, statuses, unproved } from './support/provers.js';
import { byName } from './support/units.js';

/** Textbook claims, each with the most lines of its bundle in Coq and in Isabelle. */
const CLAIMS = {
  Swap: [220, 240, 'theorem t: {{ p = m and q = n }} h := p; p := q; q := h {{ p = n and q = m }}'],
  Triangle: [
    280,
    320,
    `theorem t: {{ 0 <= n }} s := 0; k := 0;
      while k < n invariant 2 * s = k * (k + 1) and k <= n do (k := k + 1; s := s + k)
      {{ 2 * s = n * (n + 1) }}`,
  ],
  Repeated: [
    320,
    360,
    `theorem t: {{ 0 <= b }} p := 0; i := 0;
      while i < b invariant p = i * a and i <= b variant b - i do (p := p + a; i := i + 1)
      {{ p = a * b }} total`,
  ],
  Spin: [190, 215, 'theorem t: run while true do skip diverges'],
  Grow: [260, 300, 'theorem t: run x := 1; while 0 < x do x := x + 1 diverges'],
  Fact: [
    210,
    235,
    'theorem t: run f := 1; while 1 <= n do (f := f * n; n := n - 1) from n = 6 gives f = 720',
  ],
  Count: [210, 235, 'theorem t: run while 1 <= n do n := n - 1 from n = 3000 gives n = 0'],
  Assignment: [240, 290, example('assignment.imp')],
};

const fileOf = (name: string, target) => name + (target === 'coq' ? '.v' : '.thy');

const bundleOf = (name: string, target) =>
  new Bundler(sourceOf(CLAIMS[name][2]), target, fileOf(name, target)).bundle().text;

const claimsOf = (text: string, target) =>
  buildProject([sourceOf(text)], { targets: [target] }).units[0].theories.at(-1).text;

describe.each(['coq', 'isabelle'])('a bundle for %s', (target) => {
  it.each(Object.keys(CLAIMS))('of %s is short and narrow', (name) => {
    // The command adds a line, with the checksum.
    const lines = bundleOf(name, target).split('\n');
    expect(lines.length).toBeLessThanOrEqual(CLAIMS[name][target === 'coq' ? 0 : 1]);
    expect(lines.filter((line) => columns(line) >= 100)).toEqual([]);
  });

  it('has the rules that its triple applies, and no others', () => {
    const rules = bundleOf('Swap', target).match(/(?<=^lemma )(hoare|total)_\w+/gim);
    expect(rules).toEqual(['hoare_assign', 'hoare_seq', 'hoare_pre']);
  });

  it('derives the run of the assignment once', () => {
    const text = bundleOf('Assignment', target);
    expect(text.match(/H9 ?:/g)).toHaveLength(1);
    expect(text.match(/w_result/g)).toHaveLength(3);
  });

  it('says in an invariant only as much of the other locations as is needed', () => {
    const text = claimsOf(
      `theorem t: {{ 0 <= k and u = 7 }} while i < n do i := i + 1; r := k + 1 {{ 0 < r }}`,
      target,
    );
    const loop = text.slice(text.search(/hoare_while/));
    expect(loop).toMatch(/0 (<=|\\<le>) (st )?k/);
    expect(loop).not.toContain('u = 7');
  });
});

describeProvers('the bundles of textbook claims', (target) => {
  it('are accepted alone, with no warning', async () => {
    const names = Object.keys(CLAIMS);
    const folder = scratch(
      Object.fromEntries(names.map((name) => [fileOf(name, target), bundleOf(name, target)])),
    );
    expect(await complaints(folder, ...names.map((name) => fileOf(name, target)))).toBe('');
  });
});

describeProvers('proofs by the rules', (target) => {
  const options = { claimsOnly: true };

  it('give way to a source that has a use for their names', async () => {
    const source = sourceOf(`program hoare_seq { execute := 1; arithmetic := 2 }
      theorem hoare_pre: {{ true }} hoare_seq {{ execute < arithmetic }}
      theorem counts: run while 0 < execute do execute := execute - 1 from execute = 30 terminates`);
    const project = buildProject([source], { targets: [target] });
    expect(project.units[0].theories.at(-1).text).toMatch(/^theorem hoare_pre ?:/im);
    expect(unproved(await prove(project, target, options))).toEqual([]);
  });

  it('of a weaker claim stand and fall with the stronger', async () => {
    const text = `theorem ends: run x := 77 from zero terminates
      theorem weak: {{ true }} y := 1 {{ y = 1 }}
      theorem gives: run x := 77 gives x = 77
      theorem strong: {{ true }} y := 1 {{ y = 1 }} total`;
    const project = buildProject([sourceOf(text)], { targets: [target] });
    const claims = async () =>
      (await prove(project, target, options)).filter(({ kind }) => kind === 'claim');
    const results = await claims();
    expect(results.map(({ name }) => name)).toEqual(['ends', 'weak', 'gives', 'strong']);
    expect(unproved(results)).toEqual([]);

    const theory = project.units[0].theories.at(-1);
    theory.text = theory.text.replace(/(st' (x|''x'') = )77/, '$178');
    expect(statuses(await claims())).toEqual({
      ends: 'failed',
      weak: 'proved',
      gives: 'failed',
      strong: 'proved',
    });
  });

  it('are at hand for a proof that turns them on', async () => {
    const source = sourceOf('theorem t: run x := 1; while x < 2 do x := 2 gives x = 2 by hand');
    const t = (skeleton: string) =>
      target === 'coq'
        ? skeleton.replace(/^Proof[^]*/m, 'Proof. eexists. split; eauto 20 with imp_rules. Qed.')
        : skeleton.replace(/^proof[^]*/m, '  including imp_rules by auto\nend');
    expect(statuses(await prove([source], target, { ...options, proofs: { t } })).t).toBe('proved');
  });
});

describeIsabelle('concrete syntax', () => {
  it('is printed back in goals', async () => {
    const source = sourceOf(`language extended
      theorem t: {{ x' = 0 or sum = -2 }} for i := 0 to 9 do sum := sum + -1 {{ true }} by hand
      theorem u: {{ sum = -2 }} repeat sum := sum % 3 until not sum = 1 and true {{ true }} by hand`);
    const giveUp = (text: string) =>
      text.replace(/^(lemma|text)[^]*?(?=^theorem)/m, '').replace(/^proof[^]*/m, '  by -\nend');
    const proofs = { t: giveUp, u: giveUp };
    const { t, u } = byName(await prove([source], 'isabelle', { claimsOnly: true, proofs }));
    const flat = ({ message }) => message.replace(/\s+/g, ' ');
    expect(flat(t)).toContain('«FOR i := 0 TO 9 DO sum := sum + -1»');
    expect(flat(u)).toContain('⦃sum = - 2⦄ «REPEAT sum := sum % 3 UNTIL ¬ sum = 1 ∧ TRUE» ⦃True⦄');
  });
});
