import { execFileSync, spawnSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratch } from './support/cli.js';
import { COQ_IMAGES, describeImage, ISABELLE_IMAGE } from './support/images.js';
import { check, prove, statuses } from './support/provers.js';
import { pathOf, standIn } from './support/stand-ins.js';
import {
  byName,
  claims,
  coqTheorem as theorem,
  ENDLESS_TACTIC,
  folders,
  toyProject,
} from './support/units.js';

const folder = folders();
const docker = (...args) => execFileSync('docker', args, { encoding: 'utf8' }).trim();

/** Gives a function that lists the containers which this test started and that still exist. */
function trackContainers() {
  const log = folder();
  standIn({ docker: `[ "$1" != run ] || echo "$5" >> ${log}\nexec ${pathOf('docker')} "$@"` });
  return () => {
    const started = readFileSync(log, 'utf8').trim().split('\n');
    return docker('ps', '--all', '--format', '{{.Names}}')
      .split('\n')
      .filter((name) => started.includes(name));
  };
}

const hanging = () =>
  toyProject('coq', [claims([theorem('hangs', 'True', ENDLESS_TACTIC), theorem('fine')])]);

for (const [name, version] of Object.entries(COQ_IMAGES)) {
  describeImage(name, (options) => {
    test('fails a false claim and an axiom, and knows extensionality', async () => {
      const pieces = [
        'Set Warnings "-deprecated-from-Coq". From Coq Require Import FunctionalExtensionality.\nAxiom planted : False.',
        theorem('wrong', '1 = 2', 'reflexivity'),
        theorem('assumed', 'False', 'exact planted'),
        theorem(
          'pointwise',
          '(fun n => n + 0) = (fun n => n)',
          'apply functional_extensionality; auto',
          { permits: ['extensionality'] },
        ),
      ];
      const { results, provers } = await check(toyProject('coq', [claims(pieces)]), 'coq', {
        ...options,
        cache: folder(),
      });
      expect(provers).toMatchObject([{ ...options, version: expect.stringContaining(version) }]);
      expect(results).toMatchObject([
        { status: 'failed', generated: { line: 7 } },
        { status: 'failed', axioms: ['planted'] },
        { status: 'proved', axioms: ['functional_extensionality_dep'] },
      ]);
    });
  });
}

describeImage('coq:8.20', (options) => {
  test('no container outlives a time-out', async () => {
    const containers = trackContainers();
    const { results } = await check(hanging(), 'coq', { ...options, cache: folder(), timeout: 2 });
    expect(statuses(results)).toEqual({ hangs: 'failed', fine: 'proved' });
    expect(byName(results).hangs.message).toContain('timed out');
    expect(containers()).toEqual([]);
  });

  test('a container has no network and no mount, and goes when the check is stopped', async () => {
    const containers = trackContainers();
    const controller = new AbortController();
    let inspected;
    const onProgress = () => {
      [inspected] = JSON.parse(docker('inspect', ...containers()));
      controller.abort(new Error('enough'));
    };
    const checking = check(hanging(), 'coq', {
      ...options,
      cache: folder(),
      onProgress,
      signal: controller.signal,
    });
    await expect(checking).rejects.toThrow('enough');
    expect(inspected).toMatchObject({ Mounts: [], HostConfig: { NetworkMode: 'none' } });
    expect(containers()).toEqual([]);
  });

  test.each(['SIGINT', 'SIGKILL'])(
    'nor does one outlive %s, and any path will do',
    async (signal) => {
      const containers = trackContainers();
      const out = `a b,c:d'e"f`;
      const project = scratch({ 'slow.imp': 'theorem slow: skip ~ skip by hand' });
      const flags = ['--target', 'coq', '--out', out];
      await project.impgen('generate', ...flags);
      const [file] = readdirSync(project.path(`${out}/proofs/coq`)).filter((name) =>
        name.endsWith('.v'),
      );
      project.write({ [`${out}/proofs/coq/${file}`]: `Goal True. ${ENDLESS_TACTIC}.` });
      project.shareCache(out);

      const child = project.impgen(
        'check',
        ...flags,
        '--runner',
        'docker',
        '--image',
        options.image,
      );
      let said = '';
      child.stderr.on('data', (chunk) => (said += chunk));
      const isHung = (name) => spawnSync('docker', ['top', name]).stdout.includes(file);
      await vi.waitUntil(() => said.includes(': slow') && containers().some(isHung), {
        timeout: 500_000,
        interval: 1000,
      });
      child.kill(signal);
      await child;
      await vi.waitFor(() => expect(containers()).toEqual([]), {
        timeout: signal === 'SIGINT' ? 1 : 60_000,
      });
      const paths = readdirSync(project.dir, { recursive: true }).map((path) =>
        join(project.dir, path),
      );
      expect(new Set(paths.map((path) => lstatSync(path).uid))).toEqual(
        new Set([process.getuid()]),
      );
    },
  );

  test('auto turns to Docker where there is no local prover', async () => {
    standIn({ docker: `exec ${pathOf('docker')} "$@"` }, { alone: true });
    const project = toyProject('coq', [claims([theorem('fine')])]);
    const outcome = await check(project, 'coq', { ...options, runner: 'auto', cache: folder() });
    expect(outcome).toMatchObject({
      provers: [{ runner: 'docker' }],
      results: [{ status: 'proved' }],
    });
  });

  test('an image without the prover is named', async () => {
    const { unavailable } = await check(toyProject('isabelle', [claims([])]), 'isabelle', options);
    expect(unavailable[0].reason).toBe(
      `In the image ${options.image}: isabelle is not on the PATH.`,
    );
  });
});

describeImage(ISABELLE_IMAGE, (options) => {
  test('proves a claim, fails a false one, and saves its heap', async () => {
    const lemma = (name, statement) => ({
      name,
      text: `theorem ${name}: "${statement}" by (simp add: one_def)`,
    });
    const rules = { module: 'Rules', pieces: ['definition one :: nat where "one = 1"'] };
    const cache = folder();
    const read = [];
    const run = async (pieces) => {
      const project = toyProject('isabelle', [rules, claims(pieces, ['Rules'])]);
      return statuses(
        await prove(project, 'isabelle', {
          ...options,
          cache,
          onProgress: (message) => read.push(message),
        }),
      );
    };
    expect(await run([lemma('right', 'one = 1')])).toEqual({ right: 'proved' });
    expect(await run([lemma('wrong', 'one = 2')])).toEqual({ wrong: 'failed' });
    expect(read.filter((message) => message.endsWith('Rules'))).toHaveLength(1);
  });
});
