import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { keyOf } from '../src/model/occurrences.js';
import { printTerm } from '../src/model/print.js';
import { statements } from '../src/model/shape.js';
import { InputError } from '../src/syntax/diagnostic.js';
import { commandsOf } from './support/commands.js';
import { loaderOf, languageOf, sourceOf } from './support/load.js';
import { refusalOf } from './support/refusal.js';

const MENAGERIE = 'test/fixtures/menagerie.lang';
const numRuns = Number(process.env.IMPGEN_FUZZ_RUNS ?? 200);

/** Reads many texts with one loader, so that each language is read once. */
function reader(file, read) {
  const files = {};
  const loader = loaderOf(files);
  return (text) => {
    files[file] = text;
    return read(loader);
  };
}

describe('printing and parsing again gives the same tree', () => {
  test.each(['imp', 'choice', 'extended', MENAGERIE])('%s', (language) => {
    const read = reader('t.imp', (loader) => loader.source('t.imp', { language }));
    const roundTrip = (command) => {
      const text = printTerm(command);
      const again = read(text).programs[0].body;
      expect(printTerm(again)).toBe(text);
      expect(keyOf(again), text).toBe(keyOf(command));
    };
    const commands = commandsOf(languageOf(language));
    fc.assert(fc.property(commands, roundTrip), { seed: 1, numRuns });
  });

  test.each(['1 - (2 - 3)', '1 - 2 - 3', '(2 + 5) * 2', '1 - -1'])(
    '%s keeps just its brackets',
    (text) => {
      expect(printTerm(sourceOf(`x := ${text}`).programs[0].body)).toBe(`x := ${text}`);
    },
  );
});

describe('every input is read or gets a located error', () => {
  const split = (text) => text.match(/\w+|\s+|./gu);
  const extras = split('()(){}[]{{}};;,~-*/<>="#\n\t\0σ≤😀 end begin fi else or for int by hand');
  function mutants(file) {
    const tokens = split(readFileSync(file, 'utf8'));
    const edit = fc.tuple(
      fc.nat(tokens.length),
      fc.nat(3),
      fc.array(fc.constantFrom(...tokens, ...extras), { maxLength: 3 }),
    );
    return fc
      .array(edit, { minLength: 1, maxLength: 3 })
      .map((edits) =>
        edits.reduce((all, [at, cut, added]) => all.toSpliced(at, cut, ...added), tokens).join(''),
      );
  }

  function survives(read, inputs, runs = numRuns) {
    const check = (input) => {
      try {
        read(input);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).not.toMatch(/undefined|expected ,/);
        expect(Math.min(error.at.line, error.at.column)).toBeGreaterThan(0);
      }
    };
    fc.assert(fc.property(inputs, check), { seed: 2, numRuns: runs });
  }

  const readSource = reader('examples/t.imp', (loader) => loader.source('examples/t.imp'));

  test.each(['laws', 'triples', 'loops', 'havoc'])('edits of %s.imp', (name) => {
    survives(readSource, mutants(`examples/${name}.imp`));
  });

  test.each(['languages/imp.lang', 'examples/loops.lang', MENAGERIE])('edits of %s', (file) => {
    survives((text) => languageOf(`${text}\n`), mutants(file), numRuns / 4);
  });

  test('runs of keywords', () => {
    const words =
      'x := 1|x++|if x then|if (x)|else|while x do|while (x)|do|end|fi|od|begin|(|)|{|}|;|or|\n|\n  |\n\t|loop|repeat|until x|twice|unless x|int y|for (|for (;;)|invariant x';
    const soup = fc
      .array(fc.constantFrom(...words.split('|')), { maxLength: 12 })
      .map((all) => all.join(' '));
    for (const options of [{}, { language: MENAGERIE, layout: true }]) {
      survives(
        reader('t.imp', (loader) => loader.source('t.imp', options)),
        soup,
      );
    }
  });

  test('random bytes', () => survives(readSource, fc.uint8Array({ maxLength: 40 })));
});

describe('size', () => {
  test.each([
    ['x := x + 1;\n', 20_000],
    ['while x do y := 1\nif x then y := 2\n', 2000],
  ])('a long run of %j', (text, count) => {
    const { body } = sourceOf(text.repeat(count)).programs[0];
    expect(statements(body)).toHaveLength(count * text.match(/\n/g).length);
    expect(printTerm(body).length).toBeGreaterThan(count);
  });

  test.each(
    [
      `x := ${'('.repeat(990)}1${')'.repeat(990)}`,
      `x := ${'max(1, '.repeat(300)}1${')'.repeat(300)}`,
      `x := 1${' + 1'.repeat(990)}`,
      `${'while true do ('.repeat(990)}skip${')'.repeat(990)}`,
    ].map((text) => [text.slice(0, 20), text]),
  )('%s… is within the limit', (_, text) => {
    const { body } = sourceOf(text, {}, { language: 'examples/loops.lang' }).programs[0];
    expect(printTerm(body)).toMatch(/^(x :=|while)/);
  });

  test.each([
    ['x := ', '('],
    ['x := ', '1 + '],
    ['x := ', '- '],
    ['', '{'],
    ['', 'begin '],
    ['', 'if x then y := 1 else '],
    ['x := ', 'max(1, '],
  ])('%j then %j without end is refused', (start, unit) => {
    const last = start.startsWith('x') ? '1' : 'skip';
    const text = start + unit.repeat(5000) + last;
    expect(
      refusalOf(() => sourceOf(text, {}, { language: 'examples/loops.lang' })).message,
    ).toContain('1000 levels');
  });

  test.each([
    ['16 MiB', Buffer.alloc(16 * 2 ** 20 + 1, ' ')],
    ['100000 digits', `x := ${'9'.repeat(100_001)}`],
    [
      '100000 operations',
      `language "examples/loops.lang" theorem t: {{ ${'max(1, '.repeat(40)}x${')'.repeat(40)} }} skip {{ true }}`,
    ],
  ])('more than %s is refused', (limit, text) => {
    expect(refusalOf(() => sourceOf(text)).message).toContain(limit);
  });
});
