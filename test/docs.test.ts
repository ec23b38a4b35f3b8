// Runs the examples of every page. A fenced block with `file=NAME` is written to that file. In a
// `console` block, each `$` line is run and must print the lines under it, where `...` stands for
// any lines, or for any text within a line. A command with no lines under it must only succeed.
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { CLI, OUTSIDE_ACTIONS, ROOT, scratch } from './support/cli.js';

const BUG = 70;

function blocksOf(page: string) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(/^( *)(`{3,})(.*)\n([^]*?)^\1\2$/gm)].map(
    ([, indent, , info, body]) => ({
      file: /\bfile=(\S+)/.exec(info)?.[1],
      console: /^console\b/.test(info),
      body: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    }),
  );
}

function commandsOf(body: string) {
  return body
    .split(/^\$ /m)
    .slice(1)
    .map((part) => part.trimEnd().split('\n'))
    .map(([command, ...shown]) => ({ command, shown }));
}

/** A page shows one version of Coq, and the tests may run with another. */
const evened = (line: string) => line.trimEnd().replace(/\b(Coq|Rocq) \d+(\.\d+)+/, 'Coq');

function shows(shown: string[], output: string) {
  const literal = (text: string) => text.replace(/[^\w\s]/g, (c) => (c < '\x80' ? `\\${c}` : c));
  const pattern = shown.map((line) =>
    line.trim() === '...' ? '(?:.*\n)*?' : `${evened(line).split('...').map(literal).join('.*')}\n`,
  );
  const lines = output.trimEnd().split('\n').map(evened);
  return new RegExp(`^${pattern.join('')}$`).test(`${lines.join('\n')}\n`);
}

async function runPage(page: string) {
  const folder = scratch();
  const tools = scratch({ impgen: `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(tools.path('impgen'), 0o755);
  mkdirSync(folder.path('node_modules'));
  symlinkSync(ROOT, folder.path('node_modules/impgen'));
  folder.shareCache();
  const env = { ...OUTSIDE_ACTIONS, PATH: tools.dir + delimiter + process.env.PATH };
  let cwd = '.';
  for (const block of blocksOf(page)) {
    if (block.file) folder.write({ [join(cwd, block.file)]: block.body });
    for (const { command, shown } of block.console ? commandsOf(block.body) : []) {
      if (/^cd \S+$/.test(command)) {
        cwd = join(cwd, command.slice(3));
        continue;
      }
      const options = { cwd: folder.path(cwd), env, reject: false };
      const { stdout, exitCode } = await execa('sh', ['-c', `exec 2>&1; ${command}`], options);
      const context = `$ ${command}\n${stdout}\n`;
      expect(exitCode, context).not.toBe(BUG);
      if (shown.length === 0) expect(exitCode, context).toBe(0);
      else if (!shows(shown, stdout)) expect(stdout, `$ ${command}`).toBe(shown.join('\n'));
    }
  }
}

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md') && existsSync(join(ROOT, page)))
  .filter((page) => blocksOf(page).some((block) => block.console));

describe('the manual', () => {
  it.each(pages)('shows what really happens in %s', runPage);

  it('would fail on a page that showed something else', () => {
    expect(shows(['a', '...', 'd (...)'], 'a\nb\nc\nd (1)')).toBe(true);
    expect(shows(['a', 'c'], 'a\nb\nc')).toBe(false);
    expect(shows(['a', '...'], 'b\na')).toBe(false);
    expect(shows(['a.c'], 'abc')).toBe(false);
  });
});
