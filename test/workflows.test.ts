import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createLinter } from 'actionlint';
import { describe, expect, it } from 'vitest';
import { ROOT, scratch } from './support/cli.js';

const WORKFLOW = '.github/workflows/proofs.yml';

async function faultsOf(text: string) {
  return (await createLinter())(text, 'workflow.yml').map(({ message }) => message);
}

describe('workflows', () => {
  const own = readFileSync(join(ROOT, '.github/workflows/ci.yml'), 'utf8');

  it('of this repository and of a new project satisfy actionlint', async () => {
    const folder = scratch();
    await folder.impgen('init');
    expect(await faultsOf(own)).toEqual([]);
    expect(await faultsOf(folder.read(WORKFLOW))).toEqual([]);
  });

  it('of a new project save the cache when a claim is open', async () => {
    const folder = scratch();
    await folder.impgen('init');
    expect(folder.read(WORKFLOW)).toMatch(/if: always\(\).*\n\s+uses: actions\/cache\/save@/);
  });

  it('with a slip do not', async () => {
    expect(await faultsOf(own.replace('matrix.target', 'matrix.prover'))).toHaveLength(1);
  });
});

describe('init', () => {
  it('overwrites nothing', async () => {
    const mine = { 'sum.imp': 'mine', 'README.md': 'mine', [WORKFLOW]: 'mine' };
    const folder = scratch(mine);
    const { exitCode, stdout } = await folder.impgen('init');
    expect(exitCode).toBe(0);
    expect(stdout).toContain('kept sum.imp');
    expect(folder.snapshot()).toMatchObject({ ...mine, 'course.lang': expect.any(String) });
  });
});
