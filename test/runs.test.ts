import { describe, expect, it } from 'vitest';
import type { ClaimPlan } from '../src/claims/claim.js';
import { planSource } from '../src/claims/index.js';
import { buildProject } from '../src/project/index.js';
import { integer } from '../src/syntax/formula.js';
import type { Source } from '../src/syntax/source.js';
import { loaderOf, sourceOf } from './support/load.js';
import { describeCoq, describeProvers, prove, statuses, unproved } from './support/provers.js';
import { header, randomRuns, straightLine } from './support/runs.js';

const HAVOC = 'examples/havoc.lang';
const COUNT = 'i := 0; while i < 100 do i := i + 1';

const fixture = (name: string) => loaderOf().source(`test/fixtures/runs/${name}.imp`, {});
const bare = (name: string, text: string) => sourceOf(text, {}, { file: `${name}.imp` });

/** The plan for `theorem t`, followed by the given text. */
function planOf(language: string, rest: string): ClaimPlan {
  return planSource(sourceOf(`${header(language)}\ntheorem t${rest}`), false).theorems[0].plan;
}

describe('a true run claim', () => {
  it.each([
    ['proofs/run', ': run x := y; z := x - y gives z = 0'],
    ['proofs/run', ' (X: loc): run X := 0; while X < 40 do X := X + 1 gives X = 40'],
    ['runs/interpreted', `: run ${COUNT} gives i = 100`],
    ['runs/interpreted', ` (unused: com): run ${COUNT} terminates`],
    ['runs/interpreted', ': run while 0 < x do x := x - 1 from x = 5000 terminates'],
    ['runs/reflection', ': run while 0 < x do x := x - 1 from x = 100000 terminates'],
    ['runs/reflection', `: run y := y + 1; ${COUNT} terminates`],
    ['decoration/induction', ': run while x = 0 do skip from zero diverges'],
    ['decoration/induction', ': run while 0 <= x do x := 1 - x from x = 0 diverges'],
    ['decoration/induction', ': run x := 1; while 0 < x do x := x + 1 diverges'],
    ['decoration/claim', ': run while 0 < x do x := x * x from x = 2 diverges'],
    ['runs/skeleton', `: run ${COUNT} terminates by hand`],
  ])('is proved by %s in t%s', (template, claim) => {
    expect(planOf('imp', claim)).toMatchObject({ kind: 'proof', template });
  });

  it.each([
    ['naturals', ': run while 0 < x do x := x - 1 terminates'],
    ['imp', ' (n: int): run i := 0; while i < 2000 do i := i + 1 from x = n gives i = 2000'],
  ])('is proved by a triple where its rounds are too many to follow, in %s', (language, claim) => {
    expect(planOf(language, claim)).toMatchObject({ kind: 'proof', template: 'runs/total' });
  });

  it('rests on evaluation only if it is long', () => {
    const permits = (rounds: number) =>
      planOf('imp', `: run while 0 < x do x := x - 1 from x = ${rounds} terminates`);
    expect(permits(100)).toMatchObject({ permits: [] });
    expect(permits(10_000)).toMatchObject({ permits: ['evaluation'] });
  });

  it('brings in the theories of reflection only where it needs them', () => {
    const modules = (claim: string) =>
      buildProject([sourceOf(`theorem t: run ${claim}`)], { targets: ['coq'] })
        .units[0].theories.map(({ module }) => module)
        .filter((module) => /^(Decisions|Reflection|Divergence)$/.test(module));
    expect(modules('skip terminates')).toEqual([]);
    expect(modules(`${COUNT} terminates`)).toEqual([]);
    const long = 'while 0 < x do x := x - 1 from x = 100000 terminates';
    expect(modules(long)).toEqual(['Decisions', 'Reflection']);
  });

  it.each(['control', 'scopes'])('follows from a total triple in %s', (language) => {
    const plan = planOf(language, ': run while 0 < x do x := x - 1 terminates');
    expect(plan).toMatchObject({ template: 'runs/total', view: { mayBlock: true } });
  });

  it.each([
    ['scopes', ': run while 0 < x do x := x - 1; if 0 < x then abort terminates', 'a total triple'],
    ['imp', ' (X: loc): run X := 0; while X < 9999 do X := X + 1 terminates', 'give them values'],
    ['imp', ': run x := 2; i := 0; while i < 30 do (x := x * x; i := i + 1) terminates', 'digits'],
  ])('that is out of reach in %s fails with advice: t%s', (language, claim, advice) => {
    const message = expect.stringContaining(advice) as string;
    expect(planOf(language, claim)).toMatchObject({ kind: 'failed', message });
  });
});

describe('a false run claim', () => {
  it.each([
    [
      'imp',
      ': run y := 2 * x from x = 4 gives y = 9',
      'from y = 0, x = 4: expected y = 9, but the run ends in y = 8, x = 4',
    ],
    [
      'imp',
      `: run ${COUNT}; if 3 * u + 7 = 1000 then i := 0 gives i = 100`,
      /u = 331: expected i = 100, but the run ends in i = 0, u = 331$/,
    ],
    ['imp', ': run x := 1 gives x = 1, y = 0', /^from x = \S+ y = (-?[1-9]\d*): .* y = \1$/],
    ['imp', ': run while x != 0 do x := x - 1 terminates', /^from x = -\d+: .* no execution ends$/],
    ['imp', ': run x := 1 gives x = 2 by hand', /expected x = 2, but the run ends in x = 1$/],
    ['imp', ': run while x = 5 do skip terminates', /^from x = 5: .* a configuration repeats$/],
    ['imp', ': run while true do x := x + 1 terminates', /but no execution ends$/],
    ['imp', ': run while x != 77 do skip diverges', /^from x = 77: expected no execution to end/],
    ['imp', ' (X: loc, Y: loc): run X := 1; Y := 2 gives X = 1', /^with X = (\w), Y = \1, from/],
    ['imp', ' (a: aexp): run x := a gives x = 0', /^with a = .*: expected x = 0, but/],
    ['imp', ' (c: com): run c diverges', /^with c = .*: expected no execution to end/],
    ['naturals', ': run x := 1 - 2; x := x + 1 gives x = 0', /ends in x = 1$/],
    ['choice', ': run x := 1 or x := 2 gives x = 3', /ends in x = [12] or in x = [12]$/],
    ['choice', ': run skip or while true do skip diverges', /^from any state: .* but one ends$/],
    [HAVOC, ': run assume 0 < x terminates', /^from x = 0: .* it is blocked$/],
    [HAVOC, ': run havoc x; y := 1 gives y = 2', /if it ends, ends in x = \?, y = 1$/],
    [HAVOC, ': run havoc x; assume 3 * x = 9000 diverges', /but one ends in x = 3000$/],
  ])('is refuted in %s: t%s', (language, claim, expected) => {
    const plan = planOf(language, claim);
    expect(plan.kind).toBe('refuted');
    const message = plan.kind === 'refuted' ? plan.message : '';
    expect(message.replace('counterexample: ', '')).toMatch(expected);
  });

  it('shows the location at fault, however many there are', () => {
    const program = Array.from({ length: 50 }, (_, n) => `x${n} := 1`).join('; ');
    const message = expect.stringMatching(/ends in x49 = 1, x0 = 1, .*…$/) as string;
    expect(planOf('imp', `: run ${program} gives x49 = 2`)).toMatchObject({ message });
  });
});

describe('a file that is only a command', () => {
  const claims = (source: Source) =>
    planSource(source, false).theorems.map(({ theorem }) => theorem);

  it('gets the theorem that says in which state it ends', () => {
    expect(claims(bare('sum', 'y := x + 2'))).toMatchObject([
      {
        name: 'sum_result',
        claim: { fromZero: true, gives: [{ value: integer(2n) }, { value: integer(0n) }] },
      },
    ]);
  });

  it.each(['while true do x := x + 1', 'x := 2; while true do x := x * x'])(
    'gets none if it does not end: %s',
    (text) => expect(claims(bare('endless', text))).toEqual([]),
  );
});

describeProvers('runs', (target) => {
  const options = { claimsOnly: true };
  const written = {
    'sampled.imp': randomRuns('imp', { gives: 6, diverges: 2 }),
    'empty.imp': '',
    'literals.imp': 'x := -123456789012345678901234567890; y := x * x - -1',
    'straight.imp': straightLine(250),
  };

  it('proves long runs, open locations, divergence, and what the interpreter computes', async () => {
    const loader = loaderOf(written);
    const files = ['test/fixtures/runs/integers.imp', ...Object.keys(written)];
    const sources = files.map((file) => loader.source(file, {}));
    const results = await prove(sources, target, options);
    expect(unproved(results)).toEqual([]);
    expect(Object.keys(statuses(results))).toEqual(
      expect.arrayContaining(['inner_loop', 'run7', 'empty_result', 'literals_result']),
    );
    const axioms = (name: string) => results.find((result) => result.name === name)?.axioms;
    expect(axioms('moderate')).toEqual([]);
    expect(axioms('long')).toHaveLength(target === 'coq' ? 0 : 1);
  });

  it('rejects a computation whose claim has been changed', async () => {
    const claims = `theorem a: run ${COUNT} gives i = 100
      theorem b: run ${COUNT}; while i = 100 do skip diverges`;
    const project = buildProject([sourceOf(claims)], { targets: [target] });
    for (const theory of project.units[0].theories.filter(({ source }) => source)) {
      const changed = theory.text.replace(/100 (<=|\\<le>) /g, '99 $1 ');
      expect(changed).not.toBe(theory.text);
      theory.text = changed;
    }
    expect(statuses(await prove(project, target, options))).toMatchObject({
      a: 'failed',
      b: 'failed',
    });
  });

  it('accepts the skeletons, as open', async () => {
    const claims = `program p { ${COUNT} }
      theorem a: run p terminates
      theorem b (X: loc, a: aexp): run p; X := 1 from X = 2 gives X = 1
      theorem c: run p; while true do skip from zero diverges`;
    const results = await prove([sourceOf(claims)], target, { ...options, skeletons: true });
    expect(statuses(results)).toMatchObject({ a: 'open', b: 'open', c: 'open' });
  });
});

describeCoq('runs in other languages', () => {
  it.each(['naturals', 'shapes'])('proves %s.imp', async (name) => {
    const source = fixture(name);
    const results = await prove([source], 'coq', { claimsOnly: true });
    expect(unproved(results)).toEqual([]);
    expect(results.length).toBeGreaterThanOrEqual(source.theorems.length);
  });
});
