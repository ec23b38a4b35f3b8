import { describe, expect, it } from 'vitest';
import { buildProject } from '../src/project/index.js';
import { inLanguage } from './support/fixtures.js';
import { sourceOf } from './support/load.js';

function generated(module: string, language: string, files = {}) {
  const { units, notes } = buildProject([inLanguage(language, files)], { targets: ['coq'] });
  const text = units[0].theories.find((theory) => theory.module === module)?.text;
  return { text: text?.replace(/\s+/g, ' '), notes: notes.map(({ message }) => message) };
}

const declaring = (module: string, command: string) =>
  generated(module, 'own.lang', { 'own.lang': `language own extends imp\n${command}` });

describe('the denotation', () => {
  it('of a declared loop is the least fixed point of its unfolding', () => {
    expect(generated('DenotationalSemantics', 'extended').text).toContain(
      'lfp (fun dw => seq_den dc (if_den b skip_den dw))',
    );
  });

  it('of a command that recurs in its own argument is left out', () => {
    const command = 'command Deep: deep c\n unfolds to if 0 <= 1 then skip else deep deep c';
    const { text, notes } = declaring('DenotationalSemantics', command);
    expect(text).toBeUndefined();
    expect(notes).toContain(
      'denotational_is_big_step is left out of own: Deep recurs in its own argument',
    );
  });
});

describe('completeness', () => {
  it.each(['imp', 'extended', 'examples/loops.lang'])('in %s is about hoare_partial', (name) => {
    expect(generated('HoareCompleteness', name).text).toContain(
      'Theorem hoare_complete P c Q : partial_triple P c Q -> hoare_partial P c Q.',
    );
  });

  it.each(['control', 'scopes'])('in %s is about rules that do not mention wp', (name) => {
    const { text } = generated('HoareCompleteness', name);
    const [rules] = /Inductive hoare_derivable .*?(?= Theorem)/.exec(text);
    expect(rules).toContain('HD_While');
    expect(rules).not.toMatch(/\bwp\b|partial_triple|==>/);
    expect(text).toContain('partial_triple P c Q -> hoare_derivable P c Q.');
  });

  it('is left out where a command has more to do after itself', () => {
    const command = 'command Nest: nest b in c\n unfolds to if b then (nest b in c; c) else skip';
    const { text, notes } = declaring('HoareCompleteness', command);
    expect(text).toBeUndefined();
    expect(notes).toContainEqual(expect.stringMatching(/^hoare_complete is left out of own: Nest/));
  });
});

it('a source keeps the names that these theories use', () => {
  const source = sourceOf('program denote { skip }\ntheorem from_wp: run denote terminates');
  const [{ theories }] = buildProject([source], { targets: ['coq'] }).units;
  expect(theories.at(-1).text).toMatch(/Definition denote :[^]*Theorem from_wp /);
});
