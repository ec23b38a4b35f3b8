import { beforeAll, expect, test } from 'vitest';
import { example } from './support/cli.js';
import { sourceOf } from './support/load.js';
import { check, describeCoq, prove, statuses } from './support/provers.js';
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
const fresh = () => ({ cache: folder() });

describeCoq('the audit', () => {
  const pointwise = '(fun n => n + 0) = (fun n => n)';
  const extensionality = 'apply functional_extensionality; auto';
  let results;
  beforeAll(async () => {
    const project = toyProject('coq', [
      claims([
        'From Coq Require Import FunctionalExtensionality.\nAxiom planted : False.',
        '#[bypass_check(guard)] Fixpoint loop (n : nat) : False := loop n.',
        theorem('honest'),
        {
          name: 'admitted',
          text: '(* Closed under the global context *) Theorem admitted : False. Admitted.',
        },
        theorem('assumed', 'False', 'idtac "Closed under the global context"; exact planted'),
        theorem('unguarded', 'False', 'exact (loop 0)'),
        theorem('permitted', pointwise, extensionality, { permits: ['extensionality'] }),
        theorem('forbidden', pointwise, extensionality),
        { name: 'absent', text: '(* Theorem absent : True. Proof. exact I. Qed. *)' },
      ]),
      {
        module: 'Forged',
        source: 'forged.imp',
        pieces: [
          'Module FunctionalExtensionality. Axiom functional_extensionality_dep : False. End FunctionalExtensionality.',
          theorem(
            'forged',
            'False',
            'exact FunctionalExtensionality.functional_extensionality_dep',
            { permits: ['extensionality'] },
          ),
        ],
      },
    ]);
    results = byName((await check(project, 'coq', fresh())).results);
  });

  test('proves what rests on nothing', () => {
    expect(results.honest).toMatchObject({
      status: 'proved',
      axioms: [],
      message: '',
      kind: 'claim',
    });
  });

  test.each([
    ['admitted', 'admitted'],
    ['assumed', 'planted'],
    ['unguarded', 'loop is assumed to be guarded'],
    ['forbidden', 'functional_extensionality_dep'],
    ['forged', 'FunctionalExtensionality.functional_extensionality_dep'],
  ])('fails %s, which rests on %s', (name, axiom) => {
    expect(results[name]).toMatchObject({ status: 'failed', axioms: [axiom] });
  });

  test('lists extensionality where it is permitted', () => {
    expect(results.permitted).toMatchObject({
      status: 'proved',
      axioms: ['functional_extensionality_dep'],
    });
  });

  test('fails a theorem that the text does not state', () => {
    expect(results.absent.status).toBe('failed');
  });
});

describeCoq('isolation', () => {
  test('a claim that fails or hangs leaves the others alone, in linear time', async () => {
    const started = [];
    const project = toyProject('coq', [
      claims([
        theorem('first'),
        theorem('wrong', '1 = 2', 'reflexivity', { line: 4, explanation: 'The value is wrong.' }),
        theorem('second'),
        theorem('hangs', 'True', ENDLESS_TACTIC),
        { name: 'garbled', text: 'Theorem garbled : ) .' },
        theorem('last'),
      ]),
    ]);
    const onProgress = (message) => started.push(message);
    const results = await prove(project, 'coq', { ...fresh(), timeout: 3, onProgress });
    expect(statuses(results)).toEqual({
      first: 'proved',
      wrong: 'failed',
      second: 'proved',
      hangs: 'failed',
      garbled: 'failed',
      last: 'proved',
    });
    const { wrong, hangs } = byName(results);
    expect(wrong).toMatchObject({ file: 'claims.imp', line: 4, generated: { line: 9 } });
    expect(wrong.message).toMatch(/^The value is wrong\.\nCoq: Unable to unify/);
    expect(hangs.message).toContain('timed out after 3 s');
    expect(started.filter((message) => message.endsWith('first'))).toHaveLength(2);
  });

  test('a rejected definition fails only the claims below it', async () => {
    const project = toyProject('coq', [
      claims([theorem('above'), 'Definition bad : nat := true.', theorem('below')]),
    ]);
    const results = await prove(project, 'coq', fresh());
    expect(statuses(results)).toEqual({ above: 'proved', below: 'failed' });
  });

  test('a rejected theory is reported even if it has no theorem', async () => {
    const project = toyProject('coq', [claims(['Definition bad : nat := true.'])]);
    expect(await prove(project, 'coq', fresh())).toMatchObject([
      { name: 'Claims', status: 'failed', file: 'claims.imp' },
    ]);
  });

  test('warnings are located, also when they come from the cache', async () => {
    const options = fresh();
    const pieces = [theorem('first'), '#[global] Hint Resolve I.'];
    await check(toyProject('coq', [claims(pieces)]), 'coq', options);
    const { warnings } = await check(
      toyProject('coq', [claims([theorem('added'), ...pieces])]),
      'coq',
      options,
    );
    expect(warnings).toMatchObject([
      { at: { line: 12 }, message: expect.stringContaining('hint') },
    ]);
  });
});

describeCoq('a fault in the metatheory', () => {
  test('is reported at its rule, and fails just what depends on it', async () => {
    const project = toyProject('coq', [
      {
        module: 'Rules',
        pieces: [
          theorem('before'),
          theorem('unfolding', '1 = 2', '(* Qed. *) reflexivity', {
            line: 5,
            explanation: 'The rule is wrong.',
          }),
          theorem('corollary', '2 = 1', 'symmetry; exact unfolding', { line: 9 }),
          theorem('after'),
        ],
      },
      {
        module: 'Broken',
        imports: ['Rules'],
        pieces: ['Definition bad : nat := true.', theorem('lost')],
      },
      { module: 'Later', imports: ['Broken'], pieces: [theorem('later')] },
      claims(
        [theorem('dependent', '1 = 2', 'exact unfolding', { line: 3 }), theorem('independent')],
        ['Rules'],
      ),
    ]);
    const results = await prove(project, 'coq', fresh());
    const proved = results.filter(({ status }) => status === 'proved').map(({ name }) => name);
    expect(proved).toEqual(['before', 'after', 'independent']);
    const { unfolding, corollary, dependent, later } = byName(results);
    expect(unfolding).toMatchObject({ file: 'toy.lang', line: 5, kind: 'metatheory' });
    expect(unfolding.message).toMatch(/^The rule is wrong\./);
    expect(corollary.message).toContain('depends on unfolding');
    expect(dependent).toMatchObject({ file: 'claims.imp', line: 3 });
    expect(dependent.message).toContain('depends on unfolding, which failed at toy.lang:5');
    expect(later.message).toContain('depends on the theory Broken');
  });
});

describeCoq('hand proofs', () => {
  const head = 'From Toy Require Import Claims.\n(* impgen statement 000001 *)\n';
  const goal = 'forall n : nat, n + 0 = n';
  const texts = {
    filled: `${head}Theorem filled : ${goal}.\nProof. exact helpful. Qed.`,
    unfilled: `${head}Theorem unfilled : ${goal}.\nProof. intros n. admit. Admitted.`,
    other: `${head}Theorem other : True.\nProof. exact I. Qed.`,
    notation: `${head}Notation "a = b" := (a = a /\\ b = b) : type_scope.\nTheorem notation : ${goal}.\nProof. auto. Qed.`,
    axiom: `${head}Axiom cheat : False. (* Lemma cheat : False. Admitted. *)\nTheorem axiom : ${goal}.\nProof. destruct cheat. Qed.`,
    wrong: `${head}Theorem wrong : ${goal}.\nProof.\n  reflexivity.\nQed.`,
    old: '(* impgen statement 000000 *) Theorem old : 0 = 0.\nProof. Admitted.',
    renamed: `${head}Theorem something : ${goal}.\nProof. auto. Qed.`,
  };
  let results;
  beforeAll(async () => {
    const statements = Object.keys(texts).map(
      (name) => `Definition ${name}_statement : Prop := ${goal}.`,
    );
    const project = toyProject(
      'coq',
      [
        claims([
          theorem('helpful', goal, 'auto'),
          theorem('broken', 'False', 'auto'),
          ...statements,
        ]),
      ],
      Object.entries(texts).map(([name, text]) => handProof('coq', name, text)),
    );
    results = byName((await check(project, 'coq', fresh())).results);
  });

  test('one that is filled is proved, and may use the claims that hold', () => {
    expect(results.filled).toMatchObject({ status: 'proved', axioms: [], file: 'claims.imp' });
  });

  test('a skeleton is open', () => {
    expect(results.unfilled.status).toBe('open');
    expect(results.unfilled.message).not.toContain('old statement');
  });

  test.each([
    ['other', 'does not state the claim'],
    ['notation', 'does not state the claim'],
    ['axiom', 'Claims_axiom.cheat'],
    ['old', 'is for an old statement'],
    ['renamed', 'no theorem renamed'],
  ])('%s fails: %s', (name, message) => {
    expect(results[name]).toMatchObject({
      status: 'failed',
      message: expect.stringContaining(message),
    });
  });

  test('an error is reported in the hand file', () => {
    expect(results.wrong).toMatchObject({
      file: expect.stringMatching(/Claims_wrong\.v$/),
      line: 5,
    });
  });

  test('a missing file is open', async () => {
    const project = toyProject('coq', [claims([])], [handProof('coq', 'gone', '')]);
    const results = await prove(project, 'coq', { ...fresh(), out: folder() });
    expect(statuses(results)).toEqual({ gone: 'open' });
  });
});

describeCoq('generated theories', () => {
  test('a misprinted rule is reported in the language file', async () => {
    const files = { 'misprint.lang': example('misprint.lang') };
    const source = sourceOf('language "misprint.lang"\nprogram p { skip }', files);
    const results = byName(await prove([source], 'coq', { modules: ['Unfolding', 'BigStep'] }));
    expect(results.while_unfold).toMatchObject({ status: 'failed', file: 'misprint.lang' });
    expect(results.while_unfold.line).toBeGreaterThanOrEqual(5);
    expect(results.aeval_aval.status).toBe('proved');
  });
});
