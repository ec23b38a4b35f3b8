import { OK } from '../syntax/formula.js';
import type { Command, Form, Rule } from '../syntax/language.js';
import type { Quantity } from '../syntax/source.js';

const PREFIX = { aexp: 'A', bexp: 'B', com: 'C' };

/** `APlus`, `BNot`, `CWhile`. */
export function constructorName(form: Form): string {
  return PREFIX[form.sort] + withoutTrailingUnderscore(form.name);
}

/** `E_WhileTrue` in `evalc`; other relations use other letters. */
export function ruleName(rule: Pick<Rule, 'name'>, letter = 'E'): string {
  return `${letter}_${withoutTrailingUnderscore(rule.name)}`;
}

/** `while_unfold`, `do_while_inv`. */
export function lemmaName(subject: Pick<Command, 'name'>, suffix: string): string {
  return `${subject.name.replace(/([a-z\d])([A-Z])/g, '$1_$2').toLowerCase()}_${suffix}`;
}

/** `seq_cong`, `aplus_cong`. */
export function congruenceOf(form: Form): string {
  return lemmaName(form.sort === 'com' ? form : { name: constructorName(form) }, 'cong');
}

/** A source may have its own `repeat_unfold` about a command whose file gives it no unfolding. */
export function unfoldingLemmaOf(command: Command): string {
  return lemmaName(
    command,
    command.unfolding && !command.declared.unfolding ? 'unfolded' : 'unfold',
  );
}

/** `Ok`, `O_break`. */
export function outcomeName(signal: string): string {
  return signal === OK.signal ? 'Ok' : `O_${signal}`;
}

/** `Loc_clock`: the constant for a location of the language, which no bound name can hide. */
export function ownLocationName(name: string): string {
  return `Loc_${escapeName(name, false)}`;
}

/** Isabelle forbids a final underscore. */
function withoutTrailingUnderscore(name: string): string {
  return name.endsWith('_') ? `${name}'` : name;
}

/** Six hexadecimal digits of FNV-1a. Released names contain them, so this must never change. */
export function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 8).toString(16).padStart(6, '0');
}

const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho ' +
  'sigma sigma tau upsilon phi chi psi omega';

/** The recognisable part of any text as an ASCII identifier. Different texts may share it. */
export function asciiStem(text: string): string {
  const stem = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(
      /[α-ω]/gi,
      (letter) => GREEK.split(' ')[letter.toLowerCase().charCodeAt(0) - 0x3b1] ?? '',
    )
    .replace(/[^A-Za-z\d]+/g, '_')
    .slice(0, 40)
    .replace(/^_|_$/g, '');
  return /^[A-Za-z]/.test(stem) ? stem : `v${stem}`;
}

/** Legal as it is in both provers, unless it is reserved. */
function isPlain(name: string): boolean {
  return /^[A-Za-z](\w{0,58}[A-Za-z\d])?'*$/.test(name);
}

/**
 * A legal identifier for any name. Only escaped names have a prime that is followed by something,
 * so they never meet a plain one.
 */
export function escapeName(name: string, reserved: boolean): string {
  if (!isPlain(name)) return `${asciiStem(name)}'${fingerprint(name)}`;
  return reserved ? `${name}'0` : name;
}

/** The string that stands for a location in both provers. */
export function locationText(name: string): string {
  return /^\w{1,60}$/.test(name) ? name : `${asciiStem(name)}-${fingerprint(name)}`;
}

/** Hands out names that differ from each other and from those given at the start. */
export function nameSupply(taken: Iterable<string> = []): (stem: string) => string {
  const used = new Set(taken);
  const next = new Map<string, number>();
  return (stem) => {
    let count = next.get(stem) ?? 1;
    let name = stem;
    while (used.has(name)) name = `${stem}${/\d$/.test(stem) ? '_' : ''}${count++}`;
    next.set(stem, count);
    used.add(name);
    return name;
  };
}

/**
 * Whether a name has the form of those that proofs of claims bind: states `st`, `st'`, `st1`,
 * chosen values `val1`, and hypotheses such as `H`, `Hb`, `IHwhile` or `H_2`.
 */
export function isConventional(name: string): boolean {
  return /^(st|val|I?H[a-z]{0,6})[\d_]*'*$/.test(name);
}

/** A number hides no location of its own theorem, so it may share its name with one of another. */
export function kindOf({ sort }: Pick<Quantity, 'sort'>): 'location' | 'parameter' {
  return sort === 'value' ? 'location' : 'parameter';
}
