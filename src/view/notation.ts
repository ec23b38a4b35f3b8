import { cached } from '../model/cached.js';
import { isCall } from '../model/procedures.js';
import { isLeaf } from '../syntax/language.js';
import type { Form, Language, Parameter } from '../syntax/language.js';
import { isAtomic } from '../syntax/term.js';

/** Levels run from 0, the loosest, to `ATOM`, on the scale of language files. */
export const ATOM = 100;
const KEYWORD_COMMAND = 20;
const SIMPLE_COMMAND = 21;

export interface Slot {
  kind: 'slot';
  parameter: Parameter;
  /** Anything looser needs brackets here. */
  level: number;
}

export type Item = Slot | { kind: 'token'; text: string };

/**
 * How the provers write a form. Their parsers are not ours, so a form keeps its own syntax only
 * where that is known to be safe in any company. Other forms are written like functions.
 */
export interface Notation {
  form: Form;
  style: 'infix' | 'prefix' | 'function';
  items: Item[];
  level: number;
  associativity: 'left' | 'right' | 'none';
}

/** Symbols that leave both provers' lexers as they are. */
const SYMBOLS = new Set(
  '+ - * / % ^ = <= < > >= == != <> && || ** << >> ++ := ; <-> <- => ==> += -= *= /= ! & |'.split(
    ' ',
  ),
);

/** Upper-case words that a prover, its library or the machine already uses. */
const TAKEN = new Set(
  `ALL ARG_MAX ARG_MIN CHR CONST EX GREATEST INF INT LEAST MAX MIN OFCLASS PROD PROP SIGMA SOME
   SORT_CONSTRAINT STR SUM SUP TERM THE TYPE UN UNIV XCONST ML HOL NO_MATCH ASSUMPTION TYPEREP GCD LCM
   ADD JMP JMPEQ JMPLE JMPLESS JMPND LOAD LOADI MUL RET STORE SUB`.split(/\s+/),
);

export function isWord(text: string): boolean {
  return /^[A-Za-z]\w*$/.test(text);
}

/** Keywords are upper case, which keeps them apart from tactics and library names. */
function keyword(word: string): string {
  const upper = word.toUpperCase();
  return TAKEN.has(upper) || /^([A-Z]\d*|I?H.?\d*|[A-Z]{1,2}_.*)$/.test(upper)
    ? `${upper}_KW`
    : upper;
}

function slot(parameter: Parameter, level: number): Slot {
  return { kind: 'slot', parameter, level: isAtomic(parameter.sort) ? ATOM : level };
}

function token(text: string): Item {
  return { kind: 'token', text };
}

const CONNECTIVES: Record<string, string> = { and: '&&', or: '||', not: '!' };

function spell(text: string, form: Form): string {
  const connective = form.sort === 'bexp' && Object.hasOwn(CONNECTIVES, text) && CONNECTIVES[text];
  return connective || (isWord(text) ? keyword(text) : text);
}

function asInfix(form: Form): Notation | undefined {
  const [left, operator, right, ...rest] = form.syntax;
  if (left?.kind !== 'parameter' || operator?.kind !== 'token') return undefined;
  if (right?.kind !== 'parameter' || rest.length > 0) return undefined;
  if (!isWord(operator.text) && !SYMBOLS.has(operator.text)) return undefined;
  const simple = form.sort === 'com' && left.sort !== 'com' && right.sort !== 'com';
  const fixity = simple ? ({ level: SIMPLE_COMMAND, associativity: 'none' } as const) : form.fixity;
  if (!fixity) return undefined;
  const { level, associativity } = fixity;
  const items = [
    slot(left, associativity === 'left' ? level : level + 1),
    token(spell(operator.text, form)),
    slot(right, associativity === 'right' ? level : level + 1),
  ];
  return { form, style: 'infix', items, level, associativity };
}

function asPrefix(form: Form): Notation | undefined {
  const { syntax } = form;
  const [first] = syntax;
  const last = syntax.at(-1);
  if (first?.kind !== 'token' || !isWord(first.text)) return undefined;
  const open = last?.kind === 'parameter';
  const level = !open ? ATOM : form.sort === 'com' ? KEYWORD_COMMAND : (form.fixity?.level ?? 90);
  const items: Item[] = [];
  for (const [index, item] of syntax.entries()) {
    const before = syntax[index - 1];
    const afterPhrase = before?.kind === 'parameter' && !isAtomic(before.sort);
    if (item.kind === 'parameter') {
      if (before?.kind === 'parameter' && (afterPhrase || !isAtomic(item.sort))) return undefined;
      items.push(slot(item, item === last ? level : 0));
    } else if (
      isWord(item.text) ||
      (!afterPhrase && item.text === ':=') ||
      (isCall(form) && /^[(),]$/.test(item.text))
    ) {
      items.push(token(spell(item.text, form)));
    } else return undefined;
  }
  return { form, style: 'prefix', items, level, associativity: open ? 'right' : 'none' };
}

function asFunction(form: Form, name: string): Notation {
  const slots = form.parameters.flatMap((parameter) => [token(','), slot(parameter, 0)]).slice(1);
  const items = slots.length > 0 ? [token(name), token('('), ...slots, token(')')] : [token(name)];
  return { form, style: 'function', items, level: ATOM, associativity: 'none' };
}

function tokensOf({ items }: Notation): string[] {
  return items.flatMap((item) => (item.kind === 'token' ? [item.text] : []));
}

function clash(one: Notation, other: Notation): boolean {
  const [mine, theirs] = [tokensOf(one), tokensOf(other)];
  if (one.level === other.level && one.level < ATOM) {
    if (one.associativity !== other.associativity) return true;
  }
  if (one.style === 'infix' && other.style === 'infix') return mine[0] === theirs[0];
  if (one.style === 'infix') return mine.some((text) => isWord(text) && theirs.includes(text));
  return other.style === 'infix' ? clash(other, one) : mine[0] === theirs[0];
}

function choose(language: Language): Map<Form, Notation> {
  const chosen = new Map<Form, Notation>();
  const fits = (notation: Notation): boolean =>
    ![...chosen.values()].some((other) => clash(notation, other));
  // Commands choose first: they matter more to a reader, and `;` and `:=` must keep their syntax.
  for (const form of [...language.commands, ...language.operators]) {
    if (isLeaf(form, 'num') || isLeaf(form, 'loc')) continue;
    let notation = asInfix(form) ?? asPrefix(form);
    if (notation && notation.level !== ATOM && (notation.level < 2 || notation.level > 97)) {
      notation = undefined;
    }
    for (let count = 0; !notation || !fits(notation); count++) {
      notation = asFunction(form, keyword(`${form.name}${count === 0 ? '' : count}`));
    }
    chosen.set(form, notation);
  }
  return chosen;
}

/** The notation of every form except numerals and variables. */
export const notationsOf = cached((language: Language): ReadonlyMap<Form, Notation> =>
  choose(language),
);

export function keywordsOf(language: Language): string[] {
  return [...notationsOf(language).values()].flatMap(tokensOf).filter(isWord);
}
