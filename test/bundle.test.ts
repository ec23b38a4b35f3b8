import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { example, scratch, type Scratch } from './support/cli.js';
import { describeCoq, describeIsabelle } from './support/provers.js';

const THEOREMS = ['while_unrolls', 'w_terminates', 'w_terminates_from_zero', 'w_result'];

async function bundled(source: string, target: string, file: string) {
  const folder = scratch({ 'work.imp': source });
  const { exitCode } = await folder.impgen('bundle', 'work.imp', '--target', target, '-o', file);
  expect(exitCode).toBe(0);
  return folder;
}

describe('the bundle of the assignment', () => {
  it('is short, narrow and in the order of the assignment', async () => {
    const text = (await bundled(example('assignment.imp'), 'coq', 'Work.v')).read('Work.v');
    const lines = text.trimEnd().split('\n');
    expect(lines.length).toBeLessThanOrEqual(265);
    expect(lines.filter((line) => line.length >= 100)).toEqual([]);
    expect(text.match(/^(Inductive evalc|Theorem w\w+)/gm)).toEqual([
      'Inductive evalc',
      ...['while_unfold', ...THEOREMS].map((name) => `Theorem ${name}`),
    ]);
  });
});

const CLAIMS = `theorem same (c: com): c ~ c by hand
  theorem longer: skip; skip ~ skip
  theorem again (c: com): c ~ c by hand`;

/** A folder whose two skeletons have their proofs replaced. */
async function filled(target: string, fill: (skeleton: string, name: string) => string) {
  const folder = scratch({ 'work.imp': CLAIMS });
  await folder.impgen('generate', '--target', target, '--out', 'out');
  const extension = target === 'coq' ? 'v' : 'thy';
  for (const name of ['same', 'again']) {
    const path = `out/proofs/${target}/Work__${name}.${extension}`;
    folder.write({ [path]: fill(folder.read(path), name) });
  }
  const flags = ['--target', target, '--out', 'out', '-o', `Mine.${extension}`];
  return { folder, bundle: () => folder.impgen('bundle', 'work.imp', ...flags) };
}

const inCoq = (proof: string) => (skeleton: string) =>
  skeleton.replace(/^Proof\.[^]*/m, () => `Proof. ${proof} Qed.\n`);

describe('a bundle of hand proofs', () => {
  it.each([
    ['is not finished', (skeleton: string) => skeleton],
    [
      'is for an old statement',
      (text: string) => inCoq('easy.')(text).replace(/(impgen statement) \w+/, '$1 000000'),
    ],
    [
      'imports Other',
      (text: string) => inCoq('easy.')(text).replace('Import Work', 'Import Work Other'),
    ],
  ])('leaves out one that %s', async (reason, fill) => {
    const { folder, bundle } = await filled('coq', fill);
    const { exitCode, stderr } = await bundle();
    expect(exitCode).toBe(1);
    expect(stderr).toContain(`Work__same.v ${reason}`);
    expect(folder.read('Mine.v')).not.toContain('Theorem same');
  });

  it('warns of a name that two of them define', async () => {
    const { bundle } = await filled('coq', (text) => `${inCoq('easy.')(text)}Ltac mine := easy.`);
    expect((await bundle()).stderr).toMatch(/^work\.imp:3:.*Work__again\.v defines mine/);
  });
});

describeCoq('a bundle', () => {
  it('has the hand proofs as they were written, with the theories that they import', async () => {
    const proof = `(* ${'$& Admitted. '.repeat(10)}*) pose proof com_det. pose proof stuck. easy.`;
    const { folder, bundle } = await filled('coq', (skeleton) =>
      inCoq(proof)(skeleton).replace(
        'Import Work.',
        'Import Work.\nRequire Import Impgen_imp.SmallStep Lia.',
      ),
    );
    expect(await bundle()).toMatchObject({ exitCode: 0, stderr: '' });
    expect(folder.read('Mine.v')).toContain(proof);
    folder.write({ 'Mine.v': `${folder.read('Mine.v')}Print Assumptions again.` });
    expect(await execa('coqc', ['Mine.v'], { cwd: folder.dir })).toMatchObject({
      stdout: 'Closed under the global context',
      stderr: '',
    });
  });

  async function compiled(source: string, questions: string[]) {
    const folder = await bundled(source, 'coq', 'Work.v');
    folder.write({ 'Work.v': folder.read('Work.v') + questions.join('\n') });
    return execa('coqc', ['Work.v'], { cwd: folder.dir });
  }

  it('compiles alone, with no warning and no axiom', async () => {
    const questions = THEOREMS.map((name) => `Print Assumptions ${name}.`);
    const { stdout, stderr } = await compiled(example('assignment.imp'), questions);
    expect(stderr).toBe('');
    expect(stdout.split('\n')).toEqual(THEOREMS.map(() => 'Closed under the global context'));
  });

  it('keeps the meaning of brackets and signs', async () => {
    const source = `program p { x := 1 - (2 - 3); y := (2 + 5) * 2; z := 1 - -1 }
      theorem ends: run p terminates`;
    const { stdout } = await compiled(source, [
      `Eval cbv in match p with
       | CSeq (CAssign _ a0) (CSeq (CAssign _ a1) (CAssign _ a2)) =>
           Some (aval a0 zero_state, aval a1 zero_state, aval a2 zero_state)
       | _ => None end.`,
    ]);
    expect(stdout).toContain('Some (2, 14, 2)');
  });

  it.each(['laws.imp', 'triples.imp'])('of %s has all that it needs', async (name) => {
    expect((await compiled(example(name), [])).stderr).toBe('');
  });
});

describeIsabelle('a bundle', () => {
  async function built(folder: Scratch, theory: string) {
    folder.write({ ROOT: `session Work = HOL + theories ${theory}` });
    const options = { cwd: folder.dir, env: { USER_HOME: folder.dir }, reject: false };
    return (await execa('isabelle', ['build', '-D', '.'], options)).stdout;
  }

  it('has the hand proofs', async () => {
    const { folder, bundle } = await filled('isabelle', (skeleton) =>
      skeleton.replace(/^proof[^]*/m, '  by (simp add: cequiv_def) (* no sorry *)\n\nend\n'),
    );
    expect(await bundle()).toMatchObject({ exitCode: 0, stderr: '' });
    expect(folder.read('Mine.thy')).toMatch(/^theorem same:[^]*^theorem again:/m);
    expect(await built(folder, 'Mine')).toContain('Finished Work');
  });

  it.each(['assignment.imp', 'laws.imp'])(
    'of %s builds alone, under its own name',
    async (name) => {
      const folder = await bundled(example(name), 'isabelle', 'Work.thy');
      expect(folder.read('Work.thy')).toMatch(/^theory Work\s+imports Main$/m);
      expect(await built(folder, 'Work')).toContain('Finished Work');
    },
  );
});
