import { describe, expect, it } from 'vitest';
import { complaints } from './support/alone.js';
import { scratch } from './support/cli.js';
import { describeCoq, describeIsabelle, statuses } from './support/provers.js';

const EXTENSIONS = { coq: '.v', isabelle: '.thy' };

/** A project with a claim for each of these proofs, whose text replaces its skeleton's theorem. */
async function filled(target: string, proofs: Record<string, string>, imports = '') {
  const claims = Object.keys(proofs).map((name) => `theorem ${name} (c: com): c ~ c by hand`);
  const folder = scratch({ 'work.imp': [...claims, 'theorem auto: skip; skip ~ skip'].join('\n') });
  folder.shareCache();
  await folder.impgen('generate', '--target', target);
  for (const [name, proof] of Object.entries(proofs)) {
    const path = `proofs/${target}/Work__${name}${EXTENSIONS[target]}`;
    const head = folder.read(path).replace(/^theorem[^]*/im, '');
    const own = proof.replaceAll('NAME', name);
    folder.write({
      [path]:
        target === 'coq'
          ? `${head}${imports}\n${own}\n`
          : `${head.replace(/^begin/m, `${imports} begin`)}${own}\nend\n`,
    });
  }
  const file = `Mine${EXTENSIONS[target]}`;
  const bundle = (...flags: string[]) =>
    folder.impgen('bundle', 'work.imp', '--target', target, '-o', file, ...flags);
  const check = async () => {
    const { stdout } = await folder.impgen('check', '--target', target, '--json');
    return statuses(JSON.parse(stdout).results.filter(({ kind }) => kind === 'claim'));
  };
  /** The claims that the bundle states at its top level. */
  const held = () =>
    Object.keys(proofs).filter((name) => folder.read(file).includes(`Work__${name}.${name}`));
  return { folder, file, bundle, check, held };
}

const STATED = 'Theorem NAME : forall c : com, cequiv c c.';
const EASY = `${STATED} Proof. easy. Qed.`;

describe('a bundle that no prover checks', () => {
  it('is written, and says which claims are unchecked', async () => {
    const { folder, held } = await filled('coq', { same: EASY });
    const args = ['bundle', 'work.imp', '--target', 'coq', '-o', 'Mine.v'];
    const { exitCode, stderr } = await folder.run(args, { env: { PATH: folder.dir } });
    expect(stderr).toMatch(
      /Coq was not run[^]*no prover has checked 2 claims of Mine.v: same, auto/,
    );
    expect(held()).toEqual(['same']);
    expect(exitCode).toBe(0);
  });

  it.each([
    ['is not finished', `${STATED} Admitted.`],
    ['is not finished', `Lemma gap : False. Admitted. ${STATED} Proof. destruct gap. Qed.`],
    ['has no theorem same', `${STATED} Abort.`],
    ['has no theorem same', ''],
    ['imports Other', `Require Import Impgen_imp.Other. ${EASY}`],
    ['loads a file', `Load more. ${EASY}`],
  ])('leaves out a hand proof that %s', async (reason, same) => {
    const { bundle, held } = await filled('coq', { same });
    const { exitCode, stderr } = await bundle('--no-check');
    expect(stderr).toContain(`Work__same.v ${reason}`);
    expect(held()).toEqual([]);
    expect(exitCode).toBe(1);
  });

  it('leaves out the proof of an old statement', async () => {
    const { folder, bundle } = await filled('coq', { same: EASY });
    folder.write({ 'work.imp': 'theorem same (c: com): c; skip ~ c by hand' });
    expect((await bundle('--no-check')).stderr).toContain('is for an old statement');
  });
});

/** The verdicts of `check` are these, and the bundle holds just the proofs that it accepts. */
async function expectVerdicts(target: string, cases: Record<string, [string, string]>) {
  const column = (n: number) =>
    Object.fromEntries(Object.entries(cases).map(([name, row]) => [name, row[n]]));
  const { folder, file, bundle, check, held } = await filled(target, column(1));
  expect(await check()).toEqual({ ...column(0), auto: 'proved' });
  const { exitCode, stderr } = await bundle();
  const proved = Object.keys(cases).filter((name) => cases[name][0] === 'proved');
  expect(held(), stderr).toEqual(proved);
  expect(exitCode).toBe(1);
  expect(await complaints(folder, file)).toBe('');
  return folder.read(file);
}

describeCoq('a bundle of hand proofs', () => {
  it('holds what check calls proved, and no proof disturbs another', async () => {
    const helped = (fact: string) =>
      `Lemma helper : ${fact}. Proof. reflexivity. Qed. Ltac mine := easy. ${EASY}`;
    const verbatim = `(* ${'$& Admitted. '.repeat(10)}*) pose proof com_det. pose proof stuck.`;
    const text = await expectVerdicts('coq', {
      aborted: ['failed', `${STATED} Abort.`],
      deleted: ['failed', ''],
      weaker: ['failed', 'Theorem NAME : True. Proof. exact I. Qed.'],
      axiom: ['failed', `Axiom all : False. ${STATED} Proof. destruct all. Qed.`],
      assumed: ['failed', `Section S. Hypothesis H : False. ${STATED} destruct H. Qed. End S.`],
      unguarded: [
        'failed',
        `Unset Guard Checking. Fixpoint spin (n : nat) : False := spin n.
         ${STATED} Proof. destruct (spin O). Qed.`,
      ],
      notation: ['failed', `Notation cequiv := (fun _ _ : com => True). ${EASY}`],
      hidden: [
        'open',
        `Module M. Lemma gap : False. Admitted. End M. ${STATED} Proof. destruct M.gap. Qed.`,
      ],
      scoped: ['proved', `Open Scope nat_scope. ${helped('1 = S O')}`],
      integers: ['proved', helped('Z.opp 1 = -1 /\\ True <-> Z.opp 1 = -1 /\\ True')],
      spare: ['proved', `Lemma later : False. Admitted. ${EASY}`],
      imports: [
        'proved',
        `Require Import Impgen_imp.SmallStep Lia. ${STATED} Proof. ${verbatim} easy. Qed.`,
      ],
    });
    expect(text).toContain(verbatim);
  });

  it('shares lemmas, which are audited and cached with it', async () => {
    const proof = `${STATED} Proof. exact itself. Qed.`;
    const imports = 'Require Import Lemmas.';
    const { folder, bundle, check } = await filled('coq', { one: proof, two: proof }, imports);
    const verdict = async (ending: string) => {
      const lemma = `Lemma itself : forall c, cequiv c c. ${ending}`;
      folder.write({ 'proofs/coq/Lemmas.v': `From Impgen_imp Require Import Work.\n${lemma}` });
      return (await check()).one;
    };
    expect(await verdict('Proof. easy. Qed.')).toBe('proved');
    expect((await bundle()).exitCode).toBe(0);
    expect(folder.read('Mine.v').match(/Lemma itself/g)).toHaveLength(1);
    expect(await complaints(folder, 'Mine.v')).toBe('');
    expect(await verdict('Admitted.')).toBe('open');
    expect(await verdict('Axiom all : False. destruct all. Qed.')).toBe('failed');
    expect(await verdict('Proof. easy. Qed. Require Work__one.')).toBe('failed');
  });

  it('is not trusted from the cache if it loads a file', async () => {
    const outside = scratch({ 'more.v': 'Ltac mine := easy.' });
    const same = `Load "${outside.path('more.v')}". ${STATED} Proof. mine. Qed.`;
    const { check } = await filled('coq', { same });
    expect((await check()).same).toBe('proved');
    outside.write({ 'more.v': 'Ltac mine := fail.' });
    expect((await check()).same).toBe('failed');
  });
});

describeIsabelle('a bundle of hand proofs', () => {
  const stated = 'theorem NAME: "\\<forall>c. cequiv c c"';
  const easy = `${stated} by (simp add: cequiv_def) (* no sorry *)`;

  it('holds what check calls proved, and no proof disturbs another', async () => {
    const helped = `definition mine :: nat where "mine = 1"\nlemma helper: True ..\n${easy}`;
    await expectVerdicts('isabelle', {
      skipped: ['open', `${stated} \\<proof>`],
      abandoned: ['failed', `${stated} oops`],
      weaker: ['failed', 'theorem NAME: True ..'],
      axiom: ['failed', `axiomatization where all: False\n${stated} using all ..`],
      first: ['proved', helped],
      second: ['proved', helped],
      spare: ['proved', `lemma later: False sorry\n${easy}`],
    });
  });

  it('shares lemmas, which are audited and cached with it', async () => {
    const proof = `${stated} using itself ..`;
    const { folder, bundle, check } = await filled(
      'isabelle',
      { one: proof, two: proof },
      'Lemmas',
    );
    const share = (ending: string) =>
      folder.write({
        'proofs/isabelle/Lemmas.thy': `theory Lemmas imports "Impgen_imp.Work" begin
          lemma itself: "cequiv c c" ${ending}\nend`,
      });
    share('by (simp add: cequiv_def)');
    const { exitCode, stderr } = await bundle();
    expect(exitCode, stderr).toBe(0);
    expect(folder.read('Mine.thy').match(/lemma itself/g)).toHaveLength(1);
    share('sorry');
    expect(await check()).toMatchObject({ one: 'open', two: 'open' });
  });
});
