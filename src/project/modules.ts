import { basename } from 'node:path';
import type { Language } from '../syntax/language.js';
import { THEORIES } from '../theories/index.js';
import { asciiStem, fingerprint } from '../view/names.js';
import { BACKENDS } from './backends.js';

/** In lower case, because a file system may not tell `Bigstep.v` from `BigStep.v`. */
const METATHEORY = new Set(THEORIES.map(({ module }) => module.toLowerCase()));

function isTaken(stem: string): boolean {
  const module = capitalised(stem);
  return (
    METATHEORY.has(stem) ||
    Object.values(BACKENDS).some((backend) => backend.isLibraryModule(module))
  );
}

function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** A lower-case name has a file name of its own even where case does not count. */
function isTidy(name: string): boolean {
  return /^[a-z][a-z\d]*(_[a-z\d]+)*$/.test(name) && name.length <= 40;
}

/**
 * The module or theory of a source file: `Assignment` for `assignment.imp`. It depends on the base
 * name alone, so adding a file renames no other; `disambiguator` tells two of one name apart.
 */
export function moduleName(file: string, disambiguator = ''): string {
  const base = basename(file).normalize('NFC');
  const stem = base.replace(/(?<=.)\.[^.]*$/, '');
  const plain = isTidy(stem) && !isTaken(stem);
  if (plain && base === `${stem}.imp` && !disambiguator) return capitalised(stem);
  return `${capitalised(asciiStem(stem))}_${fingerprint(base + disambiguator)}`;
}

function tidied(name: string): string {
  return isTidy(name) ? name : `${asciiStem(name)}_${fingerprint(name)}`;
}

/** No module has two underscores in a row, so the pair can be read back from the name. */
export function handModuleName(module: string, theorem: string): string {
  return `${module}__${tidied(theorem)}`;
}

export function folderName(language: Language): string {
  // `make html` writes to `html/`.
  return language.name === 'html' ? 'html_language' : tidied(language.name);
}

export function libraryName(language: Language): string {
  return `Impgen_${folderName(language)}`;
}
