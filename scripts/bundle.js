// Bundles src/ into dist/: the command line, made to start quickly, and the library in dist/lib/.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, transformSync } from 'esbuild';
import Handlebars from 'handlebars';

/** Loads a module of src/ that imports nothing. */
function importSource(path) {
  const { code } = transformSync(fs.readFileSync(path, 'utf8'), { loader: 'ts' });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

async function precompiledTemplates() {
  const { sourceOf } = await importSource('src/render/source.ts');
  const options = JSON.parse(fs.readFileSync('src/render/options.json', 'utf8'));
  const texts = fs
    .readdirSync('templates', { recursive: true })
    .filter((file) => file.endsWith('.hbs'))
    .sort()
    .map((file) => sourceOf(fs.readFileSync(join('templates', file), 'utf8')));
  // Most of a compiled template is positions for error messages. The line is enough.
  const compiled = (text) =>
    Handlebars.precompile(text, { ...options }).replace(
      /\{"start":\{"line":(\d+),"column":\d+\},"end":\{.*?\}\}/g,
      'line($1)',
    );
  const entries = texts.map(
    (text) => `['${createHash('sha1').update(text).digest('base64')}', () => (${compiled(text)})]`,
  );
  const module = `const line = (line) => ({ start: { line, column: 0 }, end: { line, column: 0 } });
    export const PRECOMPILED = new Map([${entries.join(',\n')}]);`;
  const contents = transformSync(module, { minify: true }).code;
  return {
    name: 'precompiled templates',
    setup: (plugin) => plugin.onLoad({ filter: /render.precompiled\.ts$/ }, () => ({ contents })),
  };
}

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

/** Runs the command line once, and keeps the bytecode of all that the run called. */
function saveCodeCache() {
  const out = fs.mkdtempSync(join(tmpdir(), 'impgen-build-'));
  const generate = ['dist/cli.js', 'generate', 'examples/assignment.imp', '--out', out];
  spawnSync(process.execPath, ['--require', './scripts/save-code-cache.cjs', ...generate]);
  fs.rmSync(out, { recursive: true });
}

export async function bundle() {
  const shared = { bundle: true, platform: 'node', target: 'node20' };
  const plugins = [await precompiledTemplates()];
  fs.rmSync('dist', { recursive: true, force: true });

  await build({
    ...shared,
    plugins,
    entryPoints: ['src/index.ts'],
    outdir: 'dist/lib',
    format: 'esm',
    packages: 'external',
    splitting: true,
  });

  // One function, for scripts/launcher.cjs to call. What is imported lazily still runs lazily.
  const { metafile } = await build({
    ...shared,
    plugins: [...plugins, lazyChildProcess],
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
  fs.writeFileSync('dist/cli.js', fs.readFileSync('scripts/launcher.cjs'), { mode: 0o755 });

  // Node starts a CommonJS program sooner than a module.
  fs.writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
  fs.writeFileSync('dist/lib/package.json', '{ "type": "module" }\n');

  const outfile = 'dist/prebuild.mjs';
  const entryPoints = ['scripts/prebuild.js'];
  await build({ ...shared, plugins, entryPoints, outfile, format: 'esm', packages: 'external' });
  await import(`../${outfile}`);
  fs.rmSync(outfile);
  saveCodeCache();
}
