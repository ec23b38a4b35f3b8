import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import runtime from 'handlebars/runtime.js';
import { assetPath } from '../assets.js';
import type { Target } from '../plan/backend.js';
import options from './options.json' with { type: 'json' };
import { PRECOMPILED } from './precompiled.js';

export type Templates = Record<string, HandlebarsTemplateDelegate>;

const cache = new Map<string, Templates>();

function compile(path: string): HandlebarsTemplateDelegate {
  const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  const precompiled = PRECOMPILED.get(text);
  if (precompiled) return (runtime as typeof Handlebars).template(precompiled());
  const compiler = createRequire(import.meta.url)('handlebars') as typeof Handlebars;
  return compiler.compile(text, { ...options });
}

function addTemplates(templates: Templates, folder: string, prefix: string): Templates {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    if (name.endsWith('.hbs')) {
      let template: HandlebarsTemplateDelegate | undefined;
      templates[prefix + name.slice(0, -'.hbs'.length)] = (view, settings) =>
        (template ??= compile(path))(view, settings);
    } else if (statSync(path).isDirectory()) {
      addTemplates(templates, path, `${prefix}${name}/`);
    }
  }
  return templates;
}

/** One prover's templates by name, such as `Syntax` or `parts/theorem`. Any may be a partial. */
export function loadTemplates(target: Target | 'derive', root = assetPath('templates')): Templates {
  const folder = join(root, target);
  const templates = cache.get(folder) ?? addTemplates({}, folder, '');
  cache.set(folder, templates);
  return templates;
}
