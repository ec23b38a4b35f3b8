import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import runtime from 'handlebars/runtime.js';
import { assetPath } from '../assets.js';
import type { Target } from '../view/backend.js';
import options from './options.json' with { type: 'json' };
import { PRECOMPILED } from './precompiled.js';
import { sourceOf } from './source.js';

export type Templates = Record<string, HandlebarsTemplateDelegate>;

type Folder = Target | 'derive' | 'handout';

const listings = new Map<string, [string, string][]>();
const used = new Set<string>();
const cache = new Map<string, Templates>();

function compile(text: string): HandlebarsTemplateDelegate {
  const precompiled = PRECOMPILED.get(createHash('sha1').update(text).digest('hex'));
  if (precompiled) return (runtime as typeof Handlebars).template(precompiled());
  const compiler = createRequire(import.meta.url)('handlebars') as typeof Handlebars;
  return compiler.compile(text, { ...options });
}

function* filesIn(folder: string, prefix = ''): Generator<[name: string, path: string]> {
  for (const name of readdirSync(folder).sort()) {
    const path = `${folder}/${name}`;
    if (name.endsWith('.hbs')) yield [prefix + name.slice(0, -'.hbs'.length), path];
    else if (statSync(path).isDirectory()) yield* filesIn(path, `${prefix}${name}/`);
  }
}

function pathsIn(folder: string): [name: string, path: string][] {
  const found = listings.get(folder) ?? [...filesIn(folder)];
  listings.set(folder, found);
  return found;
}

function lazily([name, path]: [string, string]): [string, HandlebarsTemplateDelegate] {
  let template: HandlebarsTemplateDelegate | undefined;
  const load = (): HandlebarsTemplateDelegate => {
    used.add(path);
    return compile(sourceOf(readFileSync(path, 'utf8')));
  };
  return [name, (view, settings) => (template ??= load())(view, settings)];
}

/** One prover's templates by name, such as `Syntax` or `parts/theorem`. Any may be a partial. */
export function loadTemplates(target: Folder, root = assetPath('templates')): Templates {
  const folder = join(root, target);
  const templates = cache.get(folder) ?? Object.fromEntries(pathsIn(folder).map(lazily));
  cache.set(folder, templates);
  return templates;
}

/** The names of a prover's built-in templates that have been rendered so far. */
export function templatesUsed(target: Target): string[] {
  return pathsIn(assetPath('templates', target)).flatMap(([name, path]) =>
    used.has(path) ? name : [],
  );
}

/** It changes whenever one of these built-in templates does, or any comes or goes. */
export function digestOfTemplates(target: Target, names: string[]): string {
  const hash = createHash('sha1');
  for (const [name, path] of pathsIn(assetPath('templates', target))) {
    hash.update(`\0${name}\0`);
    if (names.includes(name)) hash.update(readFileSync(path));
  }
  return hash.digest('hex');
}
