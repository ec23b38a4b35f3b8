// Coq takes longer to load its library than to read most theories. So several theories are given
// to it as the modules of one file, a part, each with only its `Require` of the others rewritten.
import { randomBytes } from 'node:crypto';
import { code } from '../../coq/hand.js';
import type { Theory, Unit } from '../../project/types.js';
import { withImports } from '../goals.js';
import type { Markers } from './coqc.js';

export const RETRYING = 'trying again, file by file';

/** What acts on the modules after its own, whether or not they import it. */
const GLOBAL = /\b(Global|global|Strategy)\b|::=|(?<!(#\[(export|local)\]|Local)\s+)\bHint\s/;
const QUALIFIER = /(?<![\w'])[A-Za-z][\w']*(?=\.[A-Za-z_])/g;
const STANDARD = /\bFrom\s+Coq\s+Require\s+(?:(?:Import|Export)\s+)?([\w\s]+)\./g;

/** The modules of Coq's library that a theory loads. */
function librariesOf(plain: string): string[] {
  return [...plain.matchAll(STANDARD)].flatMap(([, list = '']) => list.trim().split(/\s+/));
}

/**
 * A module sees of those before it their qualified names and their global settings. So theories
 * are joined only if none has such a setting, or names a module that it does not import.
 */
export function isJoinable(unit: Unit): boolean {
  const codes = new Map(unit.theories.map((theory) => [theory, code(theory.text)]));
  const brought = new Map(
    [...codes].map(([theory, plain]) => [theory, [theory.module, ...librariesOf(plain)]]),
  );
  const metatheory = unit.theories.filter(({ source }) => source === undefined);
  const all = new Set([unit.library, ...metatheory.flatMap((one) => brought.get(one) ?? [])]);
  // Nearly all of the library loads it.
  all.delete('List');
  return [...codes].every(([theory, plain]) => {
    const own = withImports(unit, [theory.module]).flatMap((one) => brought.get(one) ?? []);
    const trespasses = plain.match(QUALIFIER)?.some((name) => all.has(name) && !own.includes(name));
    return !trespasses && !(theory.source === undefined && GLOBAL.test(plain));
  });
}

/** No source can have the name, and the parts of two runs never mix. */
export function newPartName(): string {
  return `Part_${randomBytes(8).toString('hex')}`;
}

/** A theory's text, with its imports taken from the parts that hold them. No line moves. */
export function importingFrom(
  homes: ReadonlyMap<string, string>,
  { library }: Unit,
  { imports }: Theory,
  text: string,
): string {
  const require = new RegExp(`From ${library} Require (Import|Export)([\\w\\s]+)\\.`, 'g');
  const qualified = (module: string): string =>
    imports.includes(module) ? `${homes.get(module)}.${module}` : `${library}.${module}`;
  return text.replace(require, (_, verb: string, modules: string) => {
    return `${verb}${modules.replace(/\w+/g, qualified)}.`;
  });
}

/** What goes before the modules. Rocq 9.2 confuses a library's names if a module first loads it. */
export function opening(theories: Theory[]): string {
  const libraries = new Set(theories.flatMap(({ text }) => librariesOf(code(text))));
  const loads = [...libraries].map((name) => ` From Coq Require ${name}.`);
  return `Set Warnings "-deprecated-from-Coq,-require-in-module".${loads.join('')}\n`;
}

/** The theories as modules, each after a marker that is labelled with its name. */
export function asModules(
  homes: ReadonlyMap<string, string>,
  unit: Unit,
  theories: Theory[],
  markers: Markers,
): string {
  const modules = theories.map((theory) => {
    const { module } = theory;
    const text = importingFrom(homes, unit, theory, theory.text);
    return `${markers.mark(`theory_${module}`)} Module ${module}.\n${text}\nEnd ${module}.\n`;
  });
  return modules.join('');
}

/** The theory that a marker of `asModules` begins. */
export function moduleAt(label: string): string | undefined {
  return /^theory_(.+)/.exec(label)?.[1];
}
