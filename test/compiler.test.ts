import { columns } from '../src/view/prose.js';
import { describe, expect, it } from 'vitest';
import { buildProject } from '../src/project/index.js';
import { expectCompilerFault } from './support/faults.js';
import { inLanguage } from './support/fixtures.js';
import { describeProvers } from './support/provers.js';

function compilerOf(language: string, target) {
  const { units, notes } = buildProject([inLanguage(language)], { targets: [target] });
  return { text: units[0].theories.find(({ module }) => module === 'Compiler')?.text, notes };
}

describe('the proof from machine to source', () => {
  const COMMENTS = {
    coq: /\(\*[^]*?\*\)/g,
    isabelle: /^(text|section) \\<open>[^]*?\\<close>$/gm,
  };

  it.each(['coq', 'isabelle'] as const)('has at most 173 lines for choice in %s', (target) => {
    const { text } = compilerOf('choice', target);
    const part = text.slice(text.lastIndexOf('\n', text.indexOf('From machine to source')));
    const lines = part.replace(COMMENTS[target], '').split('\n');
    expect(part).toContain('ccomp_exec');
    expect(part).not.toContain('com_det');
    expect(lines.filter((line) => line.trim()).length).toBeLessThanOrEqual(173);
    expect(lines.filter((line) => columns(line) >= 100)).toEqual([]);
  });
});

describe('a command whose unfolding never repeats', () => {
  it('is interpreted by one instruction, and impgen says so', () => {
    const { text, notes } = compilerOf('test/fixtures/languages/growing.lang', 'coq');
    expect(text).toContain('<{ TIMES a DO c }> => [EXEC <{ TIMES a DO c }>]');
    expect(notes[0]).toMatchObject({ at: { line: 4 }, message: expect.stringContaining('EXEC') });
    expect(compilerOf('imp', 'coq').text).not.toContain('EXEC');
  });
});

describeProvers('a fault in the compiler', (target) => {
  it('is found if a jump is off by one', () =>
    expectCompilerFault(target, 'distance', (text) =>
      text.replace('{{constant}}', '{{constant}} + 1'),
    ));
});
