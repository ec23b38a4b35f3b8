import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Cache, digest } from '../src/check/cache.js';
import { check, describeCoq, statuses } from './support/provers.js';
import { realCoq, standIn } from './support/stand-ins.js';
import {
  byName,
  claims,
  coqTheorem as theorem,
  ENDLESS_TACTIC,
  folders,
  toyProject,
} from './support/units.js';

const folder = folders();
const rules = (value = 1) => ({
  module: 'Rules',
  pieces: [`Definition one := ${value}.`, theorem('law')],
});
const aside = { module: 'Aside', pieces: [theorem('aside')] };
const isOne = theorem('is_one', 'one = 1', 'reflexivity');
const wrong = theorem('wrong', '1 = 2', 'reflexivity');

/** Checks in one output folder, and tells what each check gave the prover to do. */
function workspace() {
  const out = folder();
  const run = async (sketches, options = {}) => {
    const work = [];
    const onProgress = (message) => work.push(message.replace('Coq, toy: ', ''));
    const { results } = await check(toyProject('coq', sketches), 'coq', {
      out,
      cache: undefined,
      onProgress,
      ...options,
    });
    return { results, work };
  };
  return { run, cache: join(out, '.impgen/cache') };
}

describeCoq('the cache', () => {
  test('has only what changed, or depends on it, checked again', async () => {
    const { run, cache } = workspace();
    const cold = await run([rules(), aside, claims([isOne, wrong], ['Rules'])]);
    expect(readFileSync(join(cache, '.gitignore'), 'utf8')).toBe('*\n');
    expect(await run([rules(), aside, claims([isOne, wrong], ['Rules'])])).toEqual({
      ...cold,
      work: [],
    });

    const added = await run([rules(), aside, claims([theorem('added'), isOne, wrong], ['Rules'])]);
    expect(added.work).toEqual(['added']);
    expect(byName(added.results).wrong.generated.line).toBe(
      byName(cold.results).wrong.generated.line + 5,
    );

    const changed = await run([rules(2), aside, claims([isOne], ['Rules'])]);
    expect(changed.work).toContain('Rules');
    expect(changed.work).not.toContain('Aside');
    expect(statuses(changed.results).is_one).toBe('failed');
  });

  test('follows a change to a definition above a claim', async () => {
    const { run } = workspace();
    await run([claims(['Definition one := 1.', isOne])]);
    expect(statuses((await run([claims(['Definition one := 2.', isOne])])).results)).toEqual({
      is_one: 'failed',
    });
  });

  test('is not shared between versions of the prover', async () => {
    const { run } = workspace();
    await run([claims([theorem('fine')])]);
    standIn({ coqc: `[ "$1" = --version ] && echo "version 8.99" || exec ${realCoq()} "$@"` });
    expect((await run([claims([theorem('fine')])])).work).toEqual(['fine']);
  });

  test('keeps no time-out', async () => {
    const { run } = workspace();
    const sketches = [claims([theorem('hangs', 'True', ENDLESS_TACTIC)])];
    await run(sketches, { timeout: 0.2 });
    expect((await run(sketches, { timeout: 0.2 })).work).toEqual(['hangs']);
  });

  test('survives two runs at once, and any damage', async () => {
    const { run, cache } = workspace();
    const sketches = [rules(), claims([isOne, wrong], ['Rules'])];
    const [one, other] = await Promise.all([run(sketches), run(sketches)]);
    expect(statuses(one.results)).toEqual({ law: 'proved', is_one: 'proved', wrong: 'failed' });
    expect(other.results).toEqual(one.results);

    // Each entry gets another's content, every second one cut short.
    const paths = readdirSync(cache)
      .filter((name) => name !== '.gitignore')
      .map((name) => join(cache, name));
    const contents = paths.map((path) => readFileSync(path));
    paths.forEach((path, index) =>
      writeFileSync(path, contents.at(index - 1).subarray(0, index % 2 ? 40 : undefined)),
    );
    expect((await run(sketches)).results).toEqual(one.results);
  });

  test('is not needed', async () => {
    const cache = folder();
    writeFileSync(cache, 'a file is in the way');
    const { results } = await workspace().run([rules(), claims([isOne], ['Rules'])], { cache });
    expect(statuses(results)).toEqual({ law: 'proved', is_one: 'proved' });
  });
});

describeCoq('--jobs', () => {
  test.each([1, 2])('runs %i at a time', async (jobs) => {
    const log = folder();
    standIn({
      coqc: `case $1 in --version|-where) exec ${realCoq()} "$@";; esac
        echo 1 >> ${log}; sleep 0.3; ${realCoq()} "$@"; status=$?; echo -1 >> ${log}; exit $status`,
    });
    const many = Array.from({ length: 16 }, (_, index) => theorem(`claim${index}`));
    const { results } = await workspace().run([aside, claims([...many, wrong])], { jobs });
    expect(results.filter(({ status }) => status !== 'proved')).toMatchObject([{ name: 'wrong' }]);
    let running = 0;
    const counts = readFileSync(log, 'utf8')
      .split('\n')
      .map((step) => (running += Number(step)));
    expect(Math.max(...counts)).toBe(jobs);
  });
});

test('pruning drops the least recently used entries, and nothing else', async () => {
  const path = folder();
  mkdirSync(path);
  writeFileSync(join(path, 'notes.txt'), 'x'.repeat(1000));
  const cache = new Cache(path);
  const [used, unused] = [digest('used'), digest('unused')];
  for (const key of [used, unused]) {
    await cache.write(key, Buffer.alloc(100));
    utimesSync(join(path, key), 1, 1);
  }
  await cache.read(used);
  await cache.prune(200);
  expect([used, unused, 'notes.txt'].map((name) => existsSync(join(path, name)))).toEqual([
    true,
    false,
    true,
  ]);
});
