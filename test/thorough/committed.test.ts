import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { ROOT, scratch } from '../support/cli.js';
import { describeCoq, describeIsabelle } from '../support/provers.js';

function copyOf(output: string) {
  const folder = scratch();
  cpSync(join(ROOT, output), folder.path(output), { recursive: true });
  return folder;
}

describeCoq('the committed output', () => {
  it('builds and renders without impgen', async () => {
    const folder = copyOf('coq-out');
    const cwd = folder.path('coq-out');
    const { all } = await execa('make', ['-j2', 'all', 'html'], { cwd, all: true });
    expect(all).not.toMatch(/warning/i);
    expect(Object.values(folder.snapshot('coq-out/html')).join()).toContain(
      'Multiplies y by 2 to the power x.',
    );
  });
});

describeIsabelle('the committed output', () => {
  it('builds without impgen', async () => {
    const { dir } = copyOf('isabelle-out');
    const options = { cwd: dir, env: { USER_HOME: dir } };
    const { stdout } = await execa('isabelle', ['build', '-D', 'isabelle-out'], options);
    expect(stdout.match(/^Finished Impgen/gm)).toHaveLength(10);
  });
});
