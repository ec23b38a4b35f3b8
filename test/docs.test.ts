// Runs the examples of every page, in order and in one folder. What a fenced block is for:
//   file=NAME, append=NAME  is written, or added, to that file
//   in=NAME                 is a piece of that file, with Isabelle's symbols as its editor shows them
//   console                 each `$` line is run, and must print the lines under it, or else succeed
//   imp, lang               with no file: impgen must accept it
//   sh                      make must know each line's target
// In a command's output, `...` stands for any lines, or for any text within a line.
import * as fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { spelt } from '../src/isabelle/symbols.js';
import { CLI, OUTSIDE_ACTIONS, ROOT, scratch } from './support/cli.js';
import { HAS_PDFLATEX } from './support/typesetters.js';

const BUG = 70;
const FENCED = /^( *)(`{3,})(.*)\n([^]*?)^\1\2$/gm;

const PAGES = fs
  .readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const MANUAL = ['README.md', ...PAGES];

const textOf = (page: string) => fs.readFileSync(join(ROOT, page), 'utf8');

function blocksOf(page: string) {
  return [...textOf(page).matchAll(FENCED)].map(([, indent, , info, body]) => {
    const [kind, use, name] = info.split(/[ =]/);
    return { kind, use, name, body: body.replace(new RegExp(`^${indent}`, 'gm'), '') };
  });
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

/** A reader's folder, and a shell in it that has `impgen`. */
function terminal() {
  const folder = scratch();
  const tool = (name: string, command: string) => {
    const tools = scratch({ [name]: `#!/bin/sh\nexec ${command} "$@"\n` });
    fs.chmodSync(tools.path(name), 0o755);
    return tools.dir;
  };
  fs.mkdirSync(folder.path('node_modules'));
  fs.symlinkSync(ROOT, folder.path('node_modules/impgen'));
  folder.shareCache();
  // The stand-in for coqc comes last, so it serves only a Rocq that has none.
  const PATH = [
    tool('impgen', `"${process.execPath}" "${CLI}"`),
    process.env.PATH,
    tool('coqc', 'rocq compile'),
  ].join(delimiter);
  const options = { cwd: folder.dir, env: { ...OUTSIDE_ACTIONS, PATH }, reject: false };

  async function run(command: string, shown: string[] = []) {
    if (command.startsWith('pdflatex ') && !HAS_PDFLATEX) {
      process.stderr.write(`SKIPPED for lack of pdflatex: ${command}\n`);
      return;
    }
    const { stdout, exitCode } = await execa('sh', ['-c', `exec 2>&1 <&-; ${command}`], options);
    const context = `$ ${command}\n${stdout}\n`;
    expect(exitCode, context).not.toBe(BUG);
    if (shown.length === 0) expect(exitCode, context).toBe(0);
    else if (!shows(shown, stdout)) expect(stdout, `$ ${command}`).toBe(shown.join('\n'));
  }
  return { folder, run };
}

async function runPage(page: string) {
  const { folder, run } = terminal();
  let isUntried = false;
  for (const { kind, use, name, body } of blocksOf(page)) {
    if (use === 'file' || use === 'append') {
      folder.write({ [name]: use === 'append' ? folder.read(name) + body : body });
      isUntried = true;
    } else if (use === 'in') {
      expect(folder.read(name), name).toContain(kind === 'isabelle' ? spelt(body) : body);
    } else if (kind === 'console') {
      for (const { command, shown } of commandsOf(body)) await run(command, shown);
      isUntried = false;
    } else if (kind === 'imp' || kind === 'lang') {
      const alone = scratch({ [`example.${kind}`]: body });
      const command = kind === 'imp' ? ['generate'] : ['doc', 'example.lang'];
      expect(await alone.impgen(...command), body).toMatchObject({ exitCode: 0 });
    } else {
      expect(kind, `nothing runs this block:\n${body}`).toBe('sh');
      await run(`set -e; ${body.replace(/^make\b/gm, `make -n -C "${ROOT}"`)}`);
    }
  }
  expect(isUntried, 'no command follows the last file').toBe(false);
}

/** The links of a page to files of the project. */
function linksOf(page: string) {
  const prose = textOf(page).replace(FENCED, '');
  return [...prose.matchAll(/\]\((?!\w+:)([\w./-]*)(?:#([\w-]+))?\)/g)].map(([, path, anchor]) => ({
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

function anchorsOf(page: string) {
  const headings =
    textOf(page)
      .replace(FENCED, '')
      .match(/^#+ .*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/^#+ |[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe('the manual', () => {
  it.each(MANUAL.filter((page) => blocksOf(page).length > 0))(
    'shows what really happens in %s',
    runPage,
  );

  it('would fail on a page that showed something else', () => {
    expect(shows(['a', '...', 'd (...)'], 'a\nb\nc\nd (1)')).toBe(true);
    expect(shows(['a', 'c'], 'a\nb\nc')).toBe(false);
    expect(shows(['a', '...'], 'b\na')).toBe(false);
    expect(shows(['a.c'], 'abc')).toBe(false);
  });

  it('links only to files and headings that exist', () => {
    const isDead = ({ file, anchor }) =>
      !fs.existsSync(join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor));
    const dead = MANUAL.flatMap((page) => linksOf(page).map((link) => ({ page, ...link })));
    expect(dead.filter(isDead)).toEqual([]);
  });

  it('has every page in its table of contents', () => {
    const contents = textOf('README.md').split('## The manual')[1];
    expect(PAGES.filter((page) => !contents.includes(`(${page})`))).toEqual([]);
  });

  it('mentions every flag of every command', async () => {
    const help = async (...args: string[]) => (await scratch().impgen(...args, '--help')).stdout;
    const commands = (await help()).match(/(?<=^ {2})(?!help)\w+(?= \[)/gm);
    expect(commands).toContain('check');
    const helps = await Promise.all(commands.map((command) => help(command)));
    const flags = helps.join('\n').match(/(?<=^ {2})-[\w-]+/gm);
    const manual = MANUAL.map(textOf).join('\n');
    expect(flags.filter((flag) => flag !== '-h' && !manual.includes(`\`${flag}`))).toEqual([]);
  });
});
