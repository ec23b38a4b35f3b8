import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildProject } from '../src/project/index.js';
import { ROOT } from './support/cli.js';
import { inLanguage, templatesWith } from './support/fixtures.js';
import type { sourceOf } from './support/load.js';
import { describeCoq, describeProvers, prove, statuses, unproved } from './support/provers.js';

const fixture = (name: string) => `test/fixtures/languages/${name}.lang`;
const declared = (text: string) => inLanguage('my.lang', { 'my.lang': text });

function generated(source: ReturnType<typeof sourceOf>, module: string) {
  const { units, notes } = buildProject([source], { targets: ['coq', 'isabelle'] });
  const theories = units.map((unit) => unit.theories.find((theory) => theory.module === module));
  return {
    texts: theories.map((theory) => theory?.text),
    names: theories.map((theory) => theory?.obligations.map(({ name }) => name)),
    notes: notes.map(({ at, message }) => `${at.line}: ${message}`),
  };
}

describe('what is generated', () => {
  it('gives imp its seven rules, and the same theorems in both provers', () => {
    const { texts, names } = generated(inLanguage('imp'), 'SmallStep');
    for (const text of texts) {
      expect([...new Set(text?.match(/\bS_\w+/g))].join(' ')).toBe(
        'S_Skip S_Assign S_Seq1 S_Seq2 S_IfTrue S_IfFalse S_While',
      );
    }
    expect(names[1]).toEqual(names[0]);
    expect(names[0]).toEqual(
      expect.arrayContaining(['no_stuck', 'stuck', 'evalc_None_0', 'SKIP_n', 'semiD', 'semiI']),
    );
  });

  it('computes the example from the language', () => {
    const stepsOf = (source: ReturnType<typeof sourceOf>) =>
      generated(source, 'SmallStep').texts[1]?.match(/also have/g)?.length;
    const padded = declared(`language padded extends imp
      command While: while b do c
        unfolds to if b then skip; c; while b do c else skip`);
    expect(stepsOf(inLanguage('imp'))).toBe(6);
    expect(stepsOf(padded)).toBe(7);
    expect(stepsOf(declared('language loopless extends imp\nremove While'))).toBeUndefined();
  });

  it('puts what holds in place of no_stuck where a command blocks', () => {
    const { names, notes } = generated(inLanguage('examples/havoc.lang'), 'SmallStep');
    expect(names[0]).not.toContain('no_stuck');
    expect(names[0]).toContain('no_stuck_if_enabled');
    expect(notes).toContain('9: no_stuck is left out of havoc: Assume is blocking');
  });

  it('gives a command that remembers a value a frame, and one that can be written its phrase', () => {
    const { texts, notes } = generated(inLanguage(fixture('opaque')), 'SmallStep');
    for (const text of texts) expect(text).toMatch(/\bF_Local\b/);
    for (const text of texts) expect(text).not.toMatch(/\bF_Repeat/);
    expect(notes).toEqual([]);
  });

  it('leaves out the interpreter of a rule that leaves a state open, but not its small steps', () => {
    const source = declared(`language wild extends imp
      command Chaos: chaos
        nondeterministic
        rule Chaos:
          <chaos, s> -> s'`);
    const { texts, notes } = generated(source, 'Interpreter');
    expect(texts).toEqual([undefined, undefined]);
    expect(notes).toContainEqual(expect.stringMatching(/^4: Interpreter .*rule Chaos of Chaos/));
    expect(generated(source, 'SmallStep').names[0]).toContain('no_stuck');
  });
});

describeProvers('small steps', (target) => {
  it('fail when a rule drops its state', async () => {
    // The fault is in the rules and in their inversion lemmas, so only the big steps can expose it.
    const forgetting = (text: string) =>
      text.replace(
        /(\{\{> premises .*)\{\{> config to\}\}/g,
        '$1{{#if inner}}{{> config to}}{{else}}{{> forgetful to}}{{/if}}',
      );
    const templates = templatesWith(`${target}/SmallStep.hbs`, (text) =>
      forgetting(text)
        .replace(/(\{\{#\*inline "config"[^]*?\{\{\/inline\}\})\n/, (_, config: string) => {
          const forgetful = config.replace(/\{\{state\w* this\.state\}\}/g, 's');
          return `${config}\n${forgetful.replace('"config"', '"forgetful"')}\n`;
        })
        .replace('{{#if example}}', '{{#if false}}'),
    );
    const rules = join(templates, target, 'steps/relation.hbs');
    writeFileSync(rules, forgetting(readFileSync(rules, 'utf8')));
    const results = await prove([inLanguage('imp')], target, { modules: ['SmallStep'], templates });
    expect(statuses(results)).toMatchObject({
      assign_1: 'proved',
      evalc_imp_evalc1: 'failed',
      evalc_equiv_evalc1: 'failed',
    });
  });
});

describeCoq('small steps and the interpreter, further', () => {
  it('report a missing case at its command', async () => {
    const source = declared(`language gap extends imp
      command Down: down X
        rule Down:
          <X, s> -> m    0 < m
          ---
          <down X, s> -> s[m - 1/X]`);
    const results = await prove([source], 'coq', { modules: ['SmallStep'] });
    expect(results.filter(({ status }) => status !== 'proved')).toMatchObject([
      { name: 'no_stuck', line: 2, message: expect.stringContaining('mark Down `blocking`') },
    ]);
  });

  it('interpret commands that have only rules, and compute', async () => {
    const templates = templatesWith(
      'coq/Interpreter.hbs',
      (text) => `${text}
        {{#theorem "computes" language.at}}
        Example computes (X : loc := "x"%string) :
          option_map (fun s => s X) (interp 20 <{ REPEAT X := X + 2 UNTIL 5 <= X }> zero_state)
          = Some 6.
        Proof. reflexivity. Qed.
        {{/theorem}}\n`,
    );
    const options = { modules: ['Interpreter'], templates };
    const results = await prove([inLanguage(fixture('opaque'))], 'coq', options);
    expect(unproved(results)).toEqual([]);
    expect(statuses(results)).toMatchObject({ interp_correct: 'proved', computes: 'proved' });
  });
});

describe('the manual', () => {
  const page = ['theorems', 'transitions', 'compiler']
    .map((name) => readFileSync(join(ROOT, `docs/${name}.md`), 'utf8'))
    .join('');
  const MODULES =
    'Semantics Expressions BigStep Equivalence Unfolding SmallStep Interpreter Compiler';

  it.each(['imp', 'choice', 'examples/havoc.lang'])('names all of %s', (language) => {
    const names = MODULES.split(' ').flatMap((module) =>
      generated(inLanguage(language), module).names.flatMap((found) => found ?? []),
    );
    expect(names).toContain('evalc_equiv_evalc1');
    expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });
});
