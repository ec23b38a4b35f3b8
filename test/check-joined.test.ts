// Coq reads several theories in one run. Nothing may pass from one to another that its file would not see.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isJoinable } from '../src/check/coq/joining.js';
import { sharesOf } from '../src/check/coq/shares.js';
import { generate } from '../src/index.js';
import { ROOT, scratch } from './support/cli.js';
import { check, describeCoq, statuses } from './support/provers.js';
import { realCoq, standIn } from './support/stand-ins.js';
import {
  byName,
  claims,
  coqTheorem as theorem,
  ENDLESS_TACTIC,
  folders,
  handProof,
  toyProject,
} from './support/units.js';

const folder = folders();
const base = { module: 'Base', pieces: ['Definition one := 1.', theorem('basic')] };
const above = (module, ...pieces) => ({ module, imports: ['Base'], pieces });
const FAR = 'Lemma far : 0 < 20. repeat constructor. Qed.';
const isOne = theorem('is_one', 'one = 1', 'reflexivity');
const run = (sketches, options = {}, hands = []) =>
  check(toyProject('coq', sketches, hands), 'coq', { cache: folder(), ...options });

/** Gives a function that tells how often Coq has been started on a file since it last told. */
function countRuns() {
  const log = folder();
  standIn({ coqc: `[ "$1" != -q ] || echo >> ${log}\nexec ${realCoq()} "$@"` });
  let told = 0;
  return () => -told + (told = readFileSync(log, 'utf8').length);
}

describeCoq('theories in one run', () => {
  const sketches = (...pieces) => [
    base,
    above('Left', theorem('left')),
    above('Right', theorem('right')),
    claims(pieces, ['Base', 'Left']),
  ];

  test('take one start for the claims, which come first, and one for the rest', async () => {
    const runs = countRuns();
    const [cache, told] = [folder(), []];
    const tell = (what) => told.push(what.name ?? what);
    const { results } = await run(sketches(isOne), { cache, onVerdict: tell, onProgress: tell });
    expect(results).toMatchObject(Array(4).fill({ status: 'proved' }));
    expect(runs()).toBe(2);
    expect(told.slice(told.indexOf('is_one'))).toContain('Coq, toy: Right');

    told.length = 0;
    await run(sketches(isOne, theorem('added')), { cache, onProgress: tell });
    expect([runs(), told]).toEqual([1, ['Coq, toy: added']]);
  });

  test('take one start for only the claims, and a later check audits the rest', async () => {
    const runs = countRuns();
    const cache = folder();
    const withAxiom = [above('Left', { name: 'left', text: 'Theorem left : False. Admitted.' })];
    const project = [
      base,
      ...withAxiom,
      above('Right', 'Nonsense.'),
      claims([isOne], ['Base', 'Left']),
    ];
    const only = await run(project, { cache, only: 'claims' });
    expect([runs(), only.only, statuses(only.results)]).toEqual([
      1,
      'claims',
      { is_one: 'proved' },
    ]);
    expect(statuses((await run(project, { cache })).results)).toEqual({
      basic: 'proved',
      left: 'failed',
      is_one: 'proved',
      Right: 'failed',
    });
  });

  test('do so in containers too, whose script is run here with no engine', async () => {
    const runs = countRuns();
    standIn({
      docker: `[ "$1" = run ] || exec echo '[{"Id": "sha256:1"}]'
        until [ "$1" = sha256:1 ]; do shift; done; shift; TMPDIR=${scratch().dir} exec sh "$@"`,
    });
    const { results, provers } = await run(sketches(isOne), { runner: 'docker' });
    expect(results).toMatchObject(Array(4).fill({ status: 'proved' }));
    expect([provers[0].runner, runs()]).toEqual(['docker', 2]);
  });

  test('take a start each if asked to', async () => {
    const runs = countRuns();
    await run([base, above('Left')], { fileByFile: true });
    expect(runs()).toBe(3);
  });

  test.each([
    ['a name', 'Lemma secret : 0 < 1. auto. Qed.', '0 < 1', 'exact secret'],
    ['a qualified name', 'Lemma secret : 0 < 1. auto. Qed.', '0 < 1', 'exact Left.secret'],
    ['a notation', 'Notation "a == b" := True (at level 70).', '0 == 1', 'exact I'],
    ['an exported hint', `${FAR} #[export] Hint Resolve far : core.`, '0 < 20', 'solve [auto]'],
    ['a global hint', `${FAR} #[global] Hint Resolve far : core.`, '0 < 20', 'solve [auto]'],
    ['a global tactic', 'Global Ltac finish ::= exact I.', 'True', 'finish'],
    ['a library', 'From Coq Require Bool.', 'Bool.eqb true true = true', 'reflexivity'],
    ['a check turned off', 'Unset Guard Checking.', 'False', 'exact ((fix f n := f (S n)) 0)'],
  ])('do not share %s', async (_, planted, statement, proof) => {
    const { results } = await run([
      { module: 'Base', pieces: ['Ltac finish := fail.'] },
      above('Left', theorem('left'), planted),
      above('Right', theorem('right', statement, proof)),
    ]);
    expect(results).toMatchObject([
      { status: 'proved' },
      { status: 'failed', generated: { file: expect.stringMatching(/Right\.v$/) } },
    ]);
  });

  test('do not mend one that ends in the middle, or lend each other a theorem', async () => {
    const { results } = await run([
      base,
      above('Left', theorem('twin'), 'Section Unclosed.'),
      above('Middle', 'End Unclosed.', theorem('middle')),
      above('Right', { name: 'basic', text: '(* It is not stated here. *)' }),
    ]);
    expect(results.map(({ status }) => status)).toEqual(['proved', 'failed', 'failed', 'failed']);
  });

  test('locate a warning, and stop a claim at its own time limit', async () => {
    const { results, warnings } = await run(
      [
        base,
        above('Left', '#[deprecated(since="1")] Notation old := 1.', 'Definition new := old.'),
        claims([theorem('hangs', 'True', ENDLESS_TACTIC), isOne], ['Base']),
      ],
      { timeout: 1 },
    );
    expect(byName(results)).toMatchObject({
      hangs: { message: expect.stringContaining('timed out after 1 s'), generated: { line: 2 } },
      is_one: { status: 'proved' },
    });
    expect(warnings).toMatchObject([{ at: { file: expect.stringMatching(/Left\.v$/), line: 4 } }]);
  });

  test('under `only`, show what a claim or a hand proof rests on in its imports', async () => {
    const proof = (name, from, lemma) =>
      handProof(
        'coq',
        name,
        `From Toy Require Import Claims ${from}.\nTheorem ${name} : 0 < 1. exact ${lemma}. Qed.`,
      );
    const statements = ['fair', 'foul'].map((name) => `Definition ${name}_statement := 0 < 1.`);
    const project = [
      { module: 'Base', pieces: [{ name: 'unsound', text: 'Theorem unsound : 0 < 1. Admitted.' }] },
      above(
        'Right',
        theorem('sound', '0 < 1', 'auto'),
        theorem('derived', '0 < 1', 'exact unsound'),
      ),
      claims([theorem('leaning', '0 < 1', 'exact unsound'), ...statements], ['Base']),
    ];
    const foul = { status: 'failed', axioms: [expect.stringContaining('unsound')] };
    expect((await run(project, { only: 'claims' })).results).toMatchObject([foul]);
    const hands = [proof('fair', 'Right', 'sound'), proof('foul', 'Right', 'derived')];
    const { results } = await run(project, { only: 'claims' }, hands);
    expect(results).toMatchObject([foul, { name: 'fair', status: 'proved' }, foul]);
  });
});

describe('the theories of the examples', () => {
  test('can all be joined, and are divided so that each branch needs only the trunk', async () => {
    const options = { target: 'coq', diff: true, out: folder() };
    const { project } = await generate([join(ROOT, 'examples')], options);
    for (const unit of project.units) {
      expect(isJoinable(unit), unit.language).toBe(true);
      const theories = unit.theories.filter(({ source }) => !source);
      expect(sharesOf(unit, theories, 1)).toEqual({ trunk: [], branches: [theories] });
      const { trunk, branches } = sharesOf(unit, theories, 2);
      expect([...trunk, ...branches.flat()]).toHaveLength(theories.length);
      for (const branch of branches) {
        const seen = [...trunk, ...branch];
        const imports = seen.flatMap((theory) => theory.imports);
        expect(seen.map(({ module }) => module)).toEqual(expect.arrayContaining(imports));
      }
    }
  });
});
