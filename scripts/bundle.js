// Bundles src/ into dist/: the command line, made to start quickly, and the library in dist/lib/.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { compileTemplates, templatesPlugin, writeTemplates } from './templates.js';

const SHARED = { bundle: true, platform: 'node', target: 'node20' };
const MODULE = { ...SHARED, format: 'esm', packages: 'external' };

/** commander loads child_process for a feature that impgen does not use. */
const lazyChildProcess = {
  name: 'lazy child_process',
  setup(plugin) {
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes('commander') ? { path, namespace: 'lazy' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: `module.exports = new Proxy({}, { get: (_, key) => require('child_process')[key] });`,
    }));
  },
};

/** The licences of the packages whose code is in a bundle. */
function licences({ inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)].sort().flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder}\n\n${fs.readFileSync(join(folder, name), 'utf8')}`),
  );
}

/** Runs the command line once, keeps the bytecode of all that it called, and gives the templates that it loaded. */
function rehearse() {
  const out = fs.mkdtempSync(join(tmpdir(), 'impgen-build-'));
  const generate = ['dist/cli.js', 'generate', 'examples/assignment.imp', '--out', out];
  const { stderr } = spawnSync(process.execPath, [
    '--require',
    './scripts/rehearsal.cjs',
    ...generate,
  ]);
  fs.rmSync(out, { recursive: true });
  return String(stderr).match(/\w+(?=\.cjs$)/gm) ?? [];
}

/** One function, for scripts/launcher.cjs to call. What is imported lazily still runs lazily. */
async function bundleCommandLine(templates) {
  const { metafile } = await build({
    ...SHARED,
    plugins: [templates, lazyChildProcess],
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/main.js',
    format: 'cjs',
    banner: { js: '(function (require, moduleUrl) { "use strict";' },
    footer: { js: '})' },
    define: { 'import.meta.url': 'moduleUrl' },
    supported: { 'dynamic-import': false },
    legalComments: 'none',
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    metafile: true,
  });
  // Node reads ASCII several times faster, and esbuild leaves regular expressions unescaped.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const main = fs.readFileSync('dist/main.js', 'utf8');
  fs.writeFileSync('dist/main.js', main.replace(/[\x80-\uffff]/g, escaped));
  fs.writeFileSync('dist/LICENSES.txt', licences(metafile).join('\n\n'));
  fs.rmSync('dist/main.cache', { force: true });
}

async function prebuild(templates) {
  const outfile = 'dist/prebuild.mjs';
  await build({ ...MODULE, plugins: [templates], entryPoints: ['scripts/prebuild.js'], outfile });
  await import(`../${outfile}`);
  fs.rmSync(outfile);
}

export async function bundle() {
  const templates = await compileTemplates();
  fs.rmSync('dist', { recursive: true, force: true });
  writeTemplates(templates);
  await prebuild(templatesPlugin(templates, '.'));

  const plugins = [templatesPlugin(templates, '..')];
  await build({
    ...MODULE,
    plugins,
    entryPoints: ['src/index.ts'],
    outdir: 'dist/lib',
    splitting: true,
  });

  // Node starts a CommonJS program sooner than a module.
  fs.writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
  fs.writeFileSync('dist/lib/package.json', '{ "type": "module" }\n');
  fs.writeFileSync('dist/cli.js', fs.readFileSync('scripts/launcher.cjs'), { mode: 0o755 });

  // The templates that a common run loads move into the bundle, so that they have bytecode too.
  await bundleCommandLine(templatesPlugin(templates, '.'));
  await bundleCommandLine(templatesPlugin(templates, '.', rehearse()));
  rehearse();
}
