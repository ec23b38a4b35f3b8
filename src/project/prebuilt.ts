// The build renders the built-in languages' theories ahead of time, so that the command line starts
// quickly. They are used only while the language files and the templates are what they were then.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { assetPath } from '../assets.js';
import type { Rendered } from '../render/regions.js';
import { digestOfTemplates, templatesUsed } from '../render/templates.js';
import type { Language } from '../syntax/language.js';
import type { Target } from '../view/backend.js';

export interface Prebuilt {
  /** By module. */
  theories: Record<string, Rendered>;
  /** The names that they define. */
  defined: string[];
}

interface Stored extends Prebuilt {
  /** Those that it was rendered with. */
  templates: string[];
  inputs: string;
}

export const PREBUILT = join(dirname(fileURLToPath(import.meta.url)), 'prebuilt');

export function prebuiltPath(language: Language, target: Target): string {
  return join(PREBUILT, `${language.name}.${target}.json`);
}

function inputsOf(language: Language, target: Target, templates: string[]): string {
  return [
    digestOfTemplates(target, templates),
    ...language.files.map((file) => readFileSync(file, 'utf8')),
  ].join('\0');
}

/** Positions keep only their file's name, since the package may be installed anywhere. */
export function printPrebuilt(language: Language, target: Target, prebuilt: Prebuilt): string {
  const templates = templatesUsed(target);
  return JSON.stringify(
    { ...prebuilt, templates, inputs: inputsOf(language, target, templates) },
    (key, value: unknown) => (key === 'file' ? basename(String(value)) : value),
  );
}

export function readPrebuilt(language: Language, target: Target): Prebuilt | undefined {
  const path = prebuiltPath(language, target);
  const files = new Map(language.files.map((file) => [basename(file), file]));
  const builtIn = [...files].every(([name, file]) => file === assetPath('languages', name));
  if (!builtIn || !existsSync(path)) return undefined;
  const stored = JSON.parse(readFileSync(path, 'utf8')) as Stored;
  if (stored.inputs !== inputsOf(language, target, stored.templates)) return undefined;
  for (const { regions } of Object.values(stored.theories)) {
    for (const { at } of regions) if (at) at.file = files.get(at.file) ?? at.file;
  }
  return stored;
}
