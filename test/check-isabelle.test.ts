import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { beforeAll, expect, test, vi } from 'vitest';
import { check, describeIsabelle, statuses } from './support/provers.js';
import { byName, folders, handProof, toyProject } from './support/units.js';

const folder = folders();
const theorem = (name, statement, proof, more = {}) => ({
  name,
  text: `theorem ${name}: "${statement}"\n  ${proof}`,
  ...more,
});
const truth = (name) => theorem(name, 'size Leaf = 0', 'by simp');

const rules = {
  module: 'Rules',
  pieces: [
    'datatype tree = Leaf | Node tree tree',
    'fun depth :: "tree \\<Rightarrow> nat" where "depth Leaf = 0" | "depth (Node l r) = Suc (depth l)"',
    'inductive even :: "nat \\<Rightarrow> bool" where "even 0"',
    truth('before'),
    theorem('unrolling', '(1::nat) = 2', 'proof -\n  show ?thesis by simp\nqed', {
      line: 5,
      explanation: 'The rule is wrong.',
    }),
    theorem('consequence', '(2::nat) = 1', 'by (rule unrolling[symmetric])'),
    truth('after'),
  ],
};
const broken = {
  module: 'Broken',
  imports: ['Rules'],
  pieces: ['text \\<open>@{nonsense}\\<close>', truth('lost')],
};

const GOAL = '\\<forall>n::nat. n + 0 = n';
const hand = (name, body, stamp = '(* impgen statement 000001 *)') =>
  `theory Claims_${name} imports "Toy.Claims" begin\n${stamp}\n${body}\nend\n`;
const hands = {
  filled: hand('filled', `theorem filled: "${GOAL}" by (rule helpful)`),
  restated: hand('restated', 'theorem restated: "n + 0 = (n::nat)" by simp'),
  unfilled: hand('unfilled', `theorem unfilled: "${GOAL}" sorry`),
  other: hand('other', 'theorem other: "True" by simp'),
  renotated: hand(
    'renotated',
    `no_notation plus (infixl "+" 65)\ndefinition left (infixl "+" 65) where "left a (b::nat) = a"\ntheorem renotated: "${GOAL}" by (simp add: left_def)`,
  ),
  axiom: hand(
    'axiom',
    `axiomatization where cheat: False\ntheorem axiom: "${GOAL}" using cheat by blast`,
  ),
  cyclic: hand(
    'cyclic',
    `consts c :: bool\ndefinition "e = c"\noverloading d \\<equiv> c (unchecked) begin definition d :: bool where "d \\<equiv> \\<not> e" end\ntheorem cyclic: "${GOAL}" by simp`,
  ),
  wrong: hand('wrong', `theorem wrong: "${GOAL}"\n  by (rule refl)`),
  old: hand('old', 'theorem old: "(0::nat) = 0" sorry', '(* impgen statement 000000 *)'),
};

const claims = (pieces) => ({ module: 'Claims', source: 'claims.imp', imports: ['Rules'], pieces });
const evaluated = ['depth (Node Leaf Leaf) = 1', 'by eval'];
const pieces = [
  truth('first'),
  theorem('false_lemma', 'depth Leaf = 1', 'by simp', { line: 4 }),
  theorem('skipped', 'False', 'sorry'),
  { name: 'dirty', text: 'declare [[quick_and_dirty]]\ntheorem dirty: False sorry' },
  {
    name: 'assumed',
    text: 'axiomatization where planted: False\ntheorem assumed: False by (rule planted)',
  },
  theorem('permitted', ...evaluated, { permits: ['evaluation'] }),
  theorem('forbidden', ...evaluated),
  { name: 'garbled', text: 'theorem garbled: "True by simp' },
  theorem(
    'hangs',
    'True',
    'by (tactic \\<open>let fun spin n = spin (n + 1) in fn _ => spin 0 end\\<close>)',
  ),
  theorem('dependent', '(1::nat) = 2', 'by (rule unrolling)'),
  theorem('helpful', GOAL, 'by simp'),
  ...Object.keys(hands).map(
    (name) =>
      `definition ${name}_statement :: bool where "${name}_statement \\<longleftrightarrow> (${GOAL})"`,
  ),
  truth('last'),
];

describeIsabelle('a check with Isabelle', () => {
  const options = { cache: folder(), timeout: 5 };
  const home = folder();
  const proofs = Object.entries(hands).map(([name, text]) => handProof('isabelle', name, text));
  const project = toyProject('isabelle', [rules, broken, claims(pieces)], proofs);
  const told = [];
  let outcome;
  let results;
  beforeAll(async () => {
    outcome = await check(project, 'isabelle', {
      ...options,
      onProgress: (message) => told.push(message),
      onVerdict: (result) => told.push(result),
    });
    results = byName(outcome.results);
  });

  test('proves what rests on nothing, whatever fails around it', () => {
    for (const name of ['before', 'after', 'first', 'last']) {
      expect(results[name]).toMatchObject({ status: 'proved', axioms: [], message: '' });
    }
    expect(outcome.provers).toMatchObject([
      { runner: 'local', version: expect.stringMatching(/./) },
    ]);
  });

  test.each([
    ['false_lemma', 'Failed to finish proof'],
    ['skipped', 'quick_and_dirty'],
    ['dirty', ''],
    ['assumed', 'Claims.planted'],
    ['forbidden', 'holds_by_evaluation'],
    ['garbled', 'Outer syntax error'],
    ['hangs', 'timed out after 5 s'],
    ['dependent', 'depends on unrolling, which failed at toy.lang:5'],
    ['consequence', 'depends on unrolling'],
    ['lost', 'depends on the theory Broken'],
    ['other', 'does not state the claim'],
    ['renotated', 'does not state the claim'],
    ['axiom', 'Claims_axiom.cheat'],
    ['cyclic', 'assumed, not proved'],
    ['old', 'is for an old statement'],
  ])('fails %s: %s', (name, message) => {
    expect(results[name]).toMatchObject({
      status: 'failed',
      message: expect.stringContaining(message),
    });
  });

  test('tells each verdict as it arrives, before the rest of the metatheory is read', () => {
    const verdicts = told.filter(({ kind }) => kind);
    expect(byName(verdicts)).toEqual(
      byName(outcome.results.filter(({ kind }) => kind === 'claim')),
    );
    expect(told.indexOf(results.first)).toBeLessThan(told.indexOf('Isabelle, toy: hangs'));
    expect(told.indexOf(verdicts.at(-1))).toBeLessThan(told.indexOf('Isabelle, toy: Toy.Broken'));
  });

  test('lists evaluation where it is permitted', () => {
    expect(results.permitted).toMatchObject({
      status: 'proved',
      axioms: ['Code_Generator.holds_by_evaluation'],
    });
  });

  test('reports errors at the source, and in the hand file', () => {
    expect(results.false_lemma).toMatchObject({
      file: 'claims.imp',
      line: 4,
      generated: { line: 6 },
    });
    expect(results.unrolling).toMatchObject({
      file: 'toy.lang',
      line: 5,
      message: expect.stringMatching(/^The rule is wrong/),
    });
    expect(results.wrong).toMatchObject({
      status: 'failed',
      file: expect.stringMatching(/Claims_wrong\.thy$/),
      line: 4,
    });
  });

  test('hand proofs are open until filled', () => {
    const { filled, restated, unfilled } = results;
    expect(statuses([filled, restated, unfilled])).toEqual({
      filled: 'proved',
      restated: 'proved',
      unfilled: 'open',
    });
  });

  test('goes on from its heap after a claim kills Isabelle, and leaves the home folder alone', async () => {
    mkdirSync(home);
    const heaps = `${process.env.HOME}/.isabelle`;
    // A HOL heap that the user built is found only through the real home.
    const ownHeap =
      existsSync(heaps) &&
      readdirSync(heaps, { recursive: true }).some((path) => path.endsWith('/HOL'));
    if (!ownHeap) vi.stubEnv('HOME', home);
    const killer = theorem(
      'killer',
      'True',
      'by (tactic \\<open>fn _ => (Posix.Process.kill (Posix.Process.K_PROC (Posix.ProcEnv.getpid ()), Posix.Signal.kill); Seq.empty)\\<close>)',
    );
    const read = [];
    const onProgress = (message) => read.push(message);
    const edited = toyProject('isabelle', [
      rules,
      claims([truth('first'), truth('early'), killer, truth('late')]),
    ]);
    const { results } = await check(edited, 'isabelle', { ...options, onProgress }).finally(
      vi.unstubAllEnvs,
    );
    expect(statuses(results)).toMatchObject({
      first: 'proved',
      early: 'proved',
      killer: 'failed',
      late: 'proved',
    });
    expect(byName(results).killer.message).toContain('killed');
    expect(read.join('\n')).not.toMatch(/Rules|first/);
    expect(readdirSync(home)).toEqual([]);
  });
});

describeIsabelle('a check of only the claims', () => {
  test('audits through their imports, reads nothing else, and saves no claim in its heap', async () => {
    const read = [];
    const options = {
      cache: folder(),
      only: 'claims',
      onProgress: (message) => read.push(message),
    } as const;
    const lemma = theorem('helpful', GOAL, 'by simp');
    const dependent = theorem('dependent', '(2::nat) = 1', 'by (rule consequence)');
    const first = toyProject('isabelle', [rules, broken, claims([lemma, dependent])]);
    expect(statuses((await check(first, 'isabelle', options)).results)).toEqual({
      helpful: 'proved',
      dependent: 'failed',
    });
    expect(read.join()).not.toContain('Broken');

    read.length = 0;
    const stale = {
      module: 'Stale',
      source: 'stale.imp',
      imports: ['Rules'],
      pieces: [truth('lost')],
    };
    const second = toyProject('isabelle', [rules, stale]);
    const [, theory] = second.units[0].theories;
    theory.text = theory.text.replace('imports Rules', 'imports Claims');
    expect(statuses((await check(second, 'isabelle', options)).results).lost).toBe('failed');
    expect(read.join()).not.toContain('Rules');
  });
});
