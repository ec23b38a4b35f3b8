// Compiles the built-in templates for the bundles: see src/render/precompiled.ts.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import Handlebars from 'handlebars';

const LINE = 'const line = (line) => ({ start: { line, column: 0 }, end: { line, column: 0 } });';

/** Loads a module of src/ that imports nothing. */
function importSource(path) {
  const { code } = transformSync(fs.readFileSync(path, 'utf8'), { loader: 'ts' });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

/** The code of each template, by the digest of its text. */
export async function compileTemplates() {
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
  const digest = (text) => createHash('sha1').update(text).digest('hex');
  return new Map(texts.map((text) => [digest(text), compiled(text)]));
}

/** Gives each template a file, to be loaded only by a run that uses it. */
export function writeTemplates(templates) {
  fs.mkdirSync('dist/templates', { recursive: true });
  for (const [digest, code] of templates) {
    const module = transformSync(`${LINE} module.exports = ${code};`, { minify: true });
    fs.writeFileSync(`dist/templates/${digest}.cjs`, module.code);
  }
}

/** `toDist` leads from the bundle to dist/. The `inlined` templates become part of the bundle. */
export function templatesPlugin(templates, toDist, inlined = []) {
  const entries = [...templates].map(([digest, code]) =>
    inlined.includes(digest) ? `['${digest}', () => (${code})]` : `stored('${digest}')`,
  );
  const module = `import { createRequire } from 'node:module';
    ${LINE}
    const load = createRequire(import.meta.url);
    const stored = (digest) => [digest, () => load('${toDist}/templates/' + digest + '.cjs')];
    export const PRECOMPILED = new Map([${entries.join(',\n')}]);`;
  const contents = transformSync(module, { minify: true }).code;
  return {
    name: 'precompiled templates',
    setup: (plugin) => plugin.onLoad({ filter: /render.precompiled\.ts$/ }, () => ({ contents })),
  };
}
