import { SaxesParser } from 'saxes';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { searchingFor, spend, watchWork } from '../src/model/work.js';
import { formatDiagnostic } from '../src/report/diagnostic.js';
import { annotations, stepSummary } from '../src/report/github.js';
import { junitReport } from '../src/report/junit.js';
import { searchProgress, startProgress } from '../src/report/progress.js';
import { problems } from '../src/report/results.js';
import { plain, printable } from '../src/report/terminal.js';
import { textReport } from '../src/report/text.js';

const AWKWARD = '<b>&"]]> | `x` 100%\n::error::forged ##[error]forged';

const result = (name, status, more = {}) => ({
  name,
  status,
  language: 'imp',
  file: 'a.imp',
  line: 3,
  column: 1,
  target: 'coq',
  axioms: [],
  message: '',
  kind: 'claim',
  ...more,
});

const outcome = {
  results: [
    result('com_det', 'proved', { kind: 'metatheory' }),
    result('while_unfold', 'proved', { kind: 'metatheory' }),
    result('reorder', 'proved', { axioms: ['functional_extensionality_dep'] }),
    result('later', 'open', { line: 4 }),
    result('bad', 'failed', { file: 'a,b:c.imp', message: AWKWARD }),
  ],
  provers: [{ target: 'coq', version: '9.2.0', runner: 'docker', image: 'my/rocq' }],
  unavailable: [{ target: 'isabelle', reason: 'it is not installed' }],
};

function elementsOf(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
  parser.write(xml).close();
  return elements;
}

afterEach(() => vi.unstubAllEnvs());

describe('the text report', () => {
  it('names the prover, each claim, what it rests on, and what was not run', () => {
    expect(textReport(outcome, plain).split('\n')).toEqual([
      'Rocq 9.2.0, run in Docker (my/rocq)',
      '  proved   the metatheory of imp: 2 theorems',
      '           com_det while_unfold',
      '  proved   reorder  a.imp:3  (rests on functional_extensionality_dep)',
      '  open     later    a.imp:4',
      '  failed   bad      a,b:c.imp:3',
      '',
      'Coq: 3 proved, 1 open, 1 failed. Isabelle: not run.',
      '',
    ]);
  });

  it('tells of one fault once, with the generated place second', () => {
    const fault = { message: 'No such goal.', generated: { file: 'A.v', line: 9 } };
    const results = [...'abcde'].map((name, line) =>
      result(name, 'failed', { ...fault, kind: 'metatheory', line }),
    );
    expect(problems(results, false).map(({ message }) => message)).toEqual([
      'a, b, c and 2 more failed in Coq: No such goal.\n  (generated at A.v:9)',
    ]);
  });

  it('names the prover once', () => {
    const [{ message }] = problems([result('bad', 'failed', { message: 'Coq: No.' })], false);
    expect(message).toBe('bad failed in Coq: No.');
  });

  it('lets no text drive a terminal or a workflow', () => {
    vi.stubEnv('GITHUB_ACTIONS', 'true');
    expect(printable('\x1b[2J\r\u202e')).toBe('\uFFFD[2J\uFFFD\uFFFD');
    expect(printable(AWKWARD)).not.toMatch(/^\s*::|##\[/m);
  });

  it('frames only the neighbourhood of a column in a very long line', () => {
    const at = { file: 'a.imp', line: 1, column: 5001 };
    const text = `${'x'.repeat(5000)}!${'y'.repeat(5000)}`;
    const [, line, mark] = formatDiagnostic('error', { at, message: '' }, text, plain).split('\n');
    expect(line.length).toBeLessThan(120);
    expect(line.indexOf('!')).toBe(mark.indexOf('^'));
  });
});

describe('progress', () => {
  it.each([
    [false, /^one\ntwo\n$/],
    [true, /^\r[^\n]*one\r[^\n]*two\r.\[K$/],
  ])('on a terminal (%s) keeps to one line, and erases it', (isTTY, expected) => {
    vi.stubEnv('TERM', 'xterm');
    let written = '';
    const progress = startProgress({ isTTY, write: (text) => (written += text) });
    progress.update('one');
    progress.update('two');
    progress.stop();
    expect(written).toMatch(expected);
  });

  it('on a terminal puts a line that stays above the one that changes', () => {
    vi.stubEnv('TERM', 'xterm');
    let written = '';
    const progress = startProgress({ isTTY: true, write: (text) => (written += text) });
    progress.update('busy');
    progress.say('done');
    progress.stop();
    expect(written.split('\r\x1b[K').slice(2)).toEqual([
      'done\n',
      expect.stringMatching(/busy$/),
      '',
    ]);
  });
});

describe('JUnit', () => {
  it('is well formed, and gives text back as it was', () => {
    const elements = elementsOf(junitReport(outcome, false));
    expect(elements[0]).toMatchObject({ tests: '6', failures: '2', errors: '0', skipped: '1' });
    expect(elements.find(({ type }) => type === 'failed').message).toBe(AWKWARD);
  });

  it('replaces what XML cannot hold, and skips open claims when they are allowed', () => {
    const results = [result('a\0\ud800', 'open')];
    const elements = elementsOf(junitReport({ ...outcome, results, unavailable: [] }, true));
    expect(elements.slice(2)).toMatchObject([{ name: 'a\uFFFD\uFFFD' }, { tag: 'skipped' }]);
  });
});

describe('GitHub', () => {
  it('gets one line for each annotation', () => {
    vi.stubEnv('GITHUB_WORKSPACE', process.cwd());
    expect(annotations(outcome, true).split('\n')).toEqual([
      expect.stringMatching(/^::error file=a%2Cb%3Ac\.imp,line=3,col=1::bad failed.*100%25%0A/),
      '::warning::Isabelle was not run: it is not installed',
      '::warning file=a.imp,line=4,col=1::later is open in Coq',
      '',
    ]);
  });

  it('gets no more annotations than it shows, and the whole report in the summary', () => {
    const message = `${'a long goal '.repeat(50)}ends here`;
    const results = Array.from({ length: 400 }, (_, n) =>
      result(`claim${n}`, 'failed', { line: n + 1, message }),
    );
    const errors = annotations({ ...outcome, results }, false).match(/^::error.*/gm);
    expect(errors).toHaveLength(10);
    expect(errors[9]).toBe('::error::The job summary lists 391 more.');
    expect(stepSummary({ ...outcome, results }).match(/ends here/g)).toHaveLength(400);
  });

  it('gets a summary whose cells hold only text', () => {
    const summary = stepSummary(outcome);
    const row = summary.split('\n').find((line) => line.includes('bad'));
    expect(row.split('|')).toHaveLength(6);
    expect(row.replace('<br>', '')).not.toMatch(/[<>`[\]]/);
    expect(summary).toContain('The metatheory of imp: 2 proved.');
  });
});

it('shows a long search on a terminal alone, and erases it', () => {
  const shown = (isTTY: boolean, work: number) => {
    let written = '';
    watchWork(searchProgress({ isTTY, write: (text) => (written += text) }));
    searchingFor('a proof of t', () => spend(work));
    watchWork(undefined);
    return written;
  };
  vi.stubEnv('TERM', 'xterm');
  expect(shown(true, 1e8)).toContain('Searching for a proof of t\r\x1b[K');
  expect(shown(true, 1e6) + shown(false, 1e8)).toBe('');
});
