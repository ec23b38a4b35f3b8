// The generator is not trusted. Here a copy of impgen has faults planted in its templates.
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { OUTSIDE_ACTIONS, ROOT, scratch } from './support/cli.js';
import { describeProvers } from './support/provers.js';

/** By claim, the template that writes its theorem. */
const PLANTS = {
  coq: {
    skipped: '{{> parts/heading}}\nAdmitted.',
    assumed: 'Axiom planted : False.\n{{> parts/heading}}\nProof. destruct planted. Qed.',
  },
  isabelle: {
    skipped: 'theorem skipped: "{{> parts/proposition}}" sorry',
    assumed:
      'axiomatization where planted: False\n' +
      'theorem assumed: "{{> parts/proposition}}" using planted ..',
  },
};

describeProvers('a fault planted in a template', (target) => {
  test('fails its own claim and no other, with exit 1', async () => {
    const names = ['skipped', 'assumed', 'miscounted', 'honest'];
    const folder = scratch({
      'a.imp': names
        .map((name, n) => `theorem ${name}: run x${n} := 12 gives x${n} = 12\n`)
        .join(''),
    });
    folder.shareCache();
    for (const part of ['dist', 'languages', 'templates']) {
      cpSync(join(ROOT, part), folder.path(`.copy/${part}`), { recursive: true });
    }
    symlinkSync(join(ROOT, 'node_modules'), folder.path('.copy/node_modules'));
    const plant = (template, name, change) => {
      const path = `.copy/templates/${target}/${template}.hbs`;
      const text = folder.read(path);
      folder.write({ [path]: `{{#if (eq name "${name}")}}${change(text)}{{else}}${text}{{/if}}` });
    };
    for (const [name, text] of Object.entries(PLANTS[target])) {
      plant('parts/theorem', name, () => `${text}\n`);
    }
    // The statement ends in the final value, which becomes 120.
    plant('statements/run', 'miscounted', (text) => `${text}0`);

    const args = ['.copy/dist/cli.js', 'check', '--target', target, '--runner', 'local', '--json'];
    const options = { cwd: folder.dir, env: OUTSIDE_ACTIONS, reject: false };
    const { exitCode, stdout, stderr } = await execa(process.execPath, args, options);
    expect(exitCode, stderr).toBe(1);
    expect(folder.read(`${target}-out/imp/A.${target === 'coq' ? 'v' : 'thy'}`)).toContain('= 120');
    expect(JSON.parse(stdout).results.filter(({ kind }) => kind === 'claim')).toMatchObject([
      { status: 'failed', message: expect.stringMatching(/assumed, not proved|quick_and_dirty/) },
      { status: 'failed', axioms: [expect.stringContaining('planted')] },
      { status: 'failed', file: 'a.imp', line: 3, generated: { line: expect.any(Number) } },
      { status: 'proved', axioms: [] },
    ]);
  });
});
