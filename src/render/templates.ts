import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Handlebars from 'handlebars';
import { assetPath } from '../assets.js';
import type { Target } from '../plan/backend.js';

export type Templates = Record<string, HandlebarsTemplateDelegate>;

const OPTIONS = { noEscape: true, strict: true };

const cache = new Map<string, Templates>();

/** One prover's templates by name, such as `Syntax` or `parts/theorem`. Any may be a partial. */
export function loadTemplates(target: Target, root = assetPath('templates')): Templates {
  const folder = join(root, target);
  const known = cache.get(folder);
  if (known) return known;
  const templates: Templates = {};
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith('.hbs')) continue;
    const text = readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n');
    templates[file.slice(0, -'.hbs'.length).replaceAll('\\', '/')] = Handlebars.compile(
      text,
      OPTIONS,
    );
  }
  cache.set(folder, templates);
  return templates;
}
