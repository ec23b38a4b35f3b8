import { describe, expect, test } from 'vitest';
import { deriveProgram } from '../src/show/derive/index.js';
import { example, scratch } from './support/cli.js';
import { startOf } from './support/load.js';
import { describeIf } from './support/provers.js';
import { refusalOf } from './support/refusal.js';
import { CHROMIUM, HAS_PDFLATEX, inChromium, pdflatex } from './support/typesetters.js';

const derived = (text, format = 'text', options = {}) =>
  deriveProgram(startOf(text, options), format, new Map()).text;
const inFixture = (name, text) =>
  derived(`language "test/fixtures/languages/${name}.lang" ${text}`);
const count = (text, word) => text.split(word).length - 1;

const LOOP = 'x := 3; y := 1; while 1 <= x do (y := 2 * y; x := x - 1)';
const AWKWARD = {
  text:
    `été_1' := ${'9'.repeat(5000)}; σ := -été_1' % 7; 变量 := σ * σ; c₁ := 1; ` +
    `${'long_'.repeat(900)} := c₁; if c₁ <= 1 and not σ = 0 then Ørsted := 1`,
  file: '<img src=x onerror=alert(1)> \\end{document} $&#^_%~`"{{😀.imp',
};

describe('as text', () => {
  test('premises follow the rule, with the states that it makes', () => {
    expect(inFixture('opaque', 'local x := 2 in y := x end').split('\n')).toEqual([
      '⟨local x := 2 in y := x end, {x = 0, y = 0}⟩ → {x = 0, y = 2}  [Local]',
      '├─ ⟨x, {x = 0, y = 0}⟩ → 0  [Var]',
      '├─ ⟨2, {x = 0, y = 0}⟩ → 2  [Num]',
      '└─ ⟨y := x, {x = 2, y = 0}⟩ → {x = 2, y = 2}  [Assign]',
      '   └─ ⟨x, {x = 2, y = 0}⟩ → 2  [Var]',
      '',
    ]);
  });

  test('a side condition shows its values', () => {
    expect(inFixture('chosen', 'raise x above 1')).toContain('├─ 1 < 2\n└─ 2 mod 2 = 0\n');
  });

  test('a deep tree is cut into parts, and loses no rule', () => {
    const text = derived('while x <= 499 do x := x + 1');
    expect([count(text, '[WhileTrue]'), count(text, '[WhileFalse]')]).toEqual([500, 1]);
    expect(text.match(/(?<=see )D\S+/g)).toEqual(text.match(/^D\S+(?=:)/gm));
    expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThan(160);
  });

  test('a name for a phrase is never that of a variable', () => {
    const text = derived(`c₁ := 1; ${'y := y + 1000000; '.repeat(5)}`);
    expect(text).toMatch(/^⟨c₁ := 1; c₂, /);
    expect(text).toMatch(/^ {2}c₂ = y := /m);
  });

  test('a tree of more than 200,000 rules is refused', () => {
    const wide = `while x <= 999 do x := x + 1${' + 0'.repeat(100)}`;
    expect(refusalOf(() => derived(wide)).message).toContain('200,000 rules');
  });
});

describe('impgen derive', () => {
  const files = { 'coin.imp': example('choice.imp'), 'spin.imp': 'while true do skip' };

  test('--gives picks an execution', async () => {
    const derive = (value) => scratch(files).impgen('derive', 'coin.imp', '--gives', `x=${value}`);
    expect((await derive(1)).stdout).toContain('[ChoiceRight]');
    expect(await derive(2)).toMatchObject({ stdout: '', exitCode: 1 });
  });

  test('a run that does not end has no derivation', async () => {
    const folder = scratch(files);
    const { stderr, exitCode } = await folder.impgen('derive', 'spin.imp', '-o', 'spin.html');
    expect([stderr, exitCode]).toEqual([expect.stringContaining('never ends'), 1]);
    expect(folder.has('spin.html')).toBe(false);
  });

  test.each([
    ['tree.tex', '\\documentclass'],
    ['tree.html', '<!doctype html>'],
    ['tree', '⟨x := 0 or'],
  ])('-o %s replaces its own output, and no edit', async (name, start) => {
    const folder = scratch(files);
    const derive = async (...flags) =>
      (await folder.impgen('derive', 'coin.imp', '-o', name, ...flags)).exitCode;
    expect([await derive(), await derive('--set', 'x=7')]).toEqual([0, 0]);
    expect(folder.read(name).slice(0, start.length)).toBe(start);
    const edited = folder.read(name).replace('x = 7', 'x = 8');
    folder.write({ [name]: edited });
    expect([await derive(), folder.read(name)]).toEqual([2, edited]);
  });
});

describeIf(HAS_PDFLATEX, 'pdflatex', 'as LaTeX', () => {
  test.each([
    ['a loop', LOOP, 1],
    ['awkward names and numbers', AWKWARD.text, 3],
    ['300 rounds', 'while x <= 299 do x := x + 1', 20],
    ['a deep expression', `x := 1${' + 1'.repeat(400)}`, 5],
  ])('%s compiles, and fits the page', async (_, text, pages) => {
    const log = await pdflatex(derived(text, 'latex', { file: AWKWARD.file }));
    expect(log).not.toMatch(/Overfull|Missing character|Warning/);
    expect(Number(/\((\d+) pages?/.exec(log)[1])).toBeGreaterThanOrEqual(pages);
  });
});

/** Runs in the page. It clicks what lies at a point of the window, as a mouse would. */
async function useThePage() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const shown = () => all('section b').filter((rule) => rule.checkVisibility()).length;
  const click = async (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    document.elementFromPoint(x + width / 2, y + height / 2).click();
    await new Promise((resolve) => setTimeout(resolve, 100));
    return shown();
  };
  // A part is laid out in the first frame that shows it, and virtual time does not wait for frames.
  for (const part of all('article')) part.style.contentVisibility = 'visible';
  const [root, premise] = all('summary');
  const above = () => premise.getBoundingClientRect().y < root.getBoundingClientRect().y;
  return {
    title: document.querySelector('h1').textContent,
    images: document.images.length,
    fetched: performance.getEntriesByType('resource').length,
    shown: [shown(), await click(premise), await click(root), await click(root)],
    buttons: [await click(all('#fold')[0]), await click(all('#unfold')[0])],
    above: [above(), (await click(all('#outline')[0])) && above()],
  };
}

describeIf(CHROMIUM !== undefined, 'Chromium', 'as a page', () => {
  test('subtrees fold, and names stay text', async () => {
    const page = derived(LOOP, 'html', { file: AWKWARD.file });
    const rules = count(derived(LOOP), '  [');
    expect(await inChromium(page, useThePage, 1400)).toEqual({
      title: `Derivation of ${AWKWARD.file.slice(0, -4)} in imp`,
      images: 0,
      fetched: 0,
      shown: [rules, rules - 1, 1, rules - 1],
      buttons: [1, rules],
      above: [true, false],
    });
  });
});
