import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { generate } from '../src/output/generate.js';
import { example, ROOT, scratch, type Scratch } from './support/cli.js';
import { describeProvers, prove, statuses } from './support/provers.js';
import { byName } from './support/units.js';

const IMP = readFileSync(join(ROOT, 'languages/imp.lang'), 'utf8');
const BUMP = '\ncommand Bump: bump X\n  unfolds to X := X + 1\n';

/** Ways to finish the skeleton of a claim that `p`, which is `skip`, terminates. */
const FILLS = {
  coq: {
    honestly: (text) => text.replace('admit.', 'apply E_Skip.').replace('Admitted.', 'Qed.'),
    otherwise: (text) => text.replace(/^Theorem (\w+)[^]*/m, 'Theorem $1 : True. exact I. Qed.\n'),
    byAxiom: (text) =>
      text
        .replace(/^Theorem/m, 'Axiom cheat : False.\nTheorem')
        .replace(/^Proof\.[^]*/m, 'Proof. destruct cheat. Qed.\n'),
  },
  isabelle: {
    honestly: (text) => text.replace('sorry', 'by (blast intro: E_Skip)'),
    otherwise: (text) => text.replace(/^theorem (\w+)[^]*/m, 'theorem $1: True ..\nend\n'),
    byAxiom: (text) =>
      text
        .replace(/^theorem/m, 'axiomatization where cheat: False\ntheorem')
        .replace('sorry', 'using cheat by blast'),
  },
};

const byHand = (name, claim = 'run p terminates') => `theorem ${name}: ${claim} by hand\n`;

describeProvers('a skeleton', (target) => {
  test('is open until it is filled with a proof of the claim, and outlives every change', async () => {
    const head = 'language "imp.lang"\nprogram p { skip }\n';
    const others = ['blank', 'other', 'axiom'].map((name) => byHand(name)).join('');
    const folder = scratch({
      'imp.lang': IMP,
      'a.imp': head + byHand('same') + byHand('restated') + others,
      'b.imp': head + byHand('same'),
    });
    const regenerate = async () =>
      (await generate([folder.dir], { out: folder.dir, target, force: true })).project;
    const checked = async () => {
      const options = { out: folder.dir, claimsOnly: true };
      const results = await prove(await regenerate(), target, options);
      return results.filter(({ kind }) => kind === 'claim');
    };

    const { honestly, otherwise, byAxiom } = FILLS[target];
    const fills = { same: honestly, restated: honestly, other: otherwise, axiom: byAxiom };
    for (const { name, path } of (await regenerate()).units[0].handProofs) {
      if (fills[name]) folder.write({ [path]: fills[name](folder.read(path)) });
    }
    const filled = folder.snapshot('proofs');
    expect(await checked()).toMatchObject([
      { name: 'same', status: 'proved', axioms: [], file: folder.path('a.imp') },
      { name: 'restated', status: 'proved' },
      { name: 'blank', status: 'open' },
      { name: 'other', status: 'failed', message: expect.stringMatching(/other does not state/) },
      { name: 'axiom', status: 'failed', axioms: [expect.stringContaining('cheat')] },
      { name: 'same', status: 'proved', file: folder.path('b.imp') },
    ]);

    folder.remove(`${target}-out`);
    folder.write({
      'imp.lang': IMP + BUMP,
      'a.imp': head + byHand('restated', 'run p from x = 1 gives x = 1') + byHand('same'),
      'b.imp': head.replace('skip', 'bump x') + byHand('same'),
    });
    const old = { status: 'failed', message: expect.stringContaining('for an old statement') };
    expect(await checked()).toMatchObject([
      { name: 'restated', ...old },
      { name: 'same', status: 'proved' },
      { name: 'same', ...old },
    ]);
    expect(folder.snapshot('proofs')).toEqual(filled);
  });
});

describeProvers('--skeletons', (target) => {
  test('leaves every claim open, in a file that the prover reads', async () => {
    const folder = scratch({
      'assignment.imp': example('assignment.imp'),
      'more.imp': `program p { skip }
        theorem spin: run while true do p diverges
        theorem twice (a: aexp): a + a ~ 2 * a
        theorem wrong: run p from x = 1 gives x = 2`,
    });
    const options = { out: folder.dir, target, skeletons: true };
    const { project } = await generate([folder.dir], options);
    const results = await prove(project, target, { out: folder.dir, claimsOnly: true });
    const { wrong, ...rest } = byName(results.filter(({ kind }) => kind === 'claim'));
    expect(wrong.status).toBe('refuted');
    expect(Object.values(statuses(Object.values(rest)))).toEqual(Array(6).fill('open'));
    expect(Object.keys(folder.snapshot('proofs'))).toHaveLength(6);
    expect(Object.values(folder.snapshot(`${target}-out`)).join()).not.toMatch(/Admitted|sorry/);
  });
});

describe('the files of hand proofs', () => {
  /** The source of each hand proof, by its path. */
  async function owners(folder: Scratch, path = '.') {
    const { project } = await generate([folder.path(path)], { out: folder.dir, target: 'coq' });
    const proofs = project.units.flatMap((unit) => unit.handProofs);
    return Object.fromEntries(proofs.map((proof) => [proof.path, proof.source]));
  }
  const claim = (name) => byHand(name, 'skip ~ skip');

  test('differ for each source, language and claim, even where case does not count', async () => {
    const folder = scratch({
      'a.imp': claim('t') + claim('T') + claim('b_t'),
      'a_b.imp': claim('t'),
      'A.imp': claim('t'),
      'other/a.imp': `language choice\n${claim('t')}`,
    });
    const paths = Object.keys(await owners(folder));
    expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(6);
  });

  test('keep their names when a source of the same name arrives, even with no manifest', async () => {
    const first = 'week 2 (*é*)/sheet.imp';
    const folder = scratch({ [first]: claim('t') });
    const before = await owners(folder);
    expect(folder.read('proofs/coq/Sheet__t.v')).not.toContain('é');
    folder.write({ 'week 10/sheet.imp': claim('t') });
    folder.remove('coq-out');
    folder.remove('.impgen');
    const newcomer = await owners(folder, 'week 10');
    expect(Object.keys(newcomer)).not.toEqual(Object.keys(before));
    folder.remove('coq-out');
    folder.remove('.impgen');
    expect(await owners(folder)).toEqual({ ...before, ...newcomer });
  });
});
