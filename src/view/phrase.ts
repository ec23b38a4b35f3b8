import { statements } from '../model/shape.js';
import { required } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import { sortOf } from '../syntax/term.js';
import type { Apply, Term } from '../syntax/term.js';
import { ATOM, notationsOf } from './notation.js';
import type { Notation } from './notation.js';
import { columns } from './prose.js';

/** Text, with the level at which it binds. */
export interface Printed {
  text: string;
  level: number;
}

export function atom(text: string): Printed {
  return { text, level: ATOM };
}

export function bracketed({ text, level }: Printed, atLeast: number): string {
  return level < atLeast ? `(${text})` : text;
}

/** What the provers write differently in a phrase. */
export interface PhraseStyle {
  /** A term with no notation: a name, a number, or a form that the prover writes its own way. */
  special(term: Term, print: (term: Term) => Printed): Printed | undefined;
  token(text: string, notation: Notation): string;
  /** The level of a notation that is closed at both ends. */
  closedLevel(notation: Notation): number;
}

export interface PhrasePrinter {
  line(term: Term): Printed;
  /** Over several lines where one would be too long, with one statement to a line. */
  block(term: Term, width: number): string[];
}

function joined(parts: string[]): string {
  return parts.reduce((text, part) => {
    const tight = /^(;+|,|\(|\))$/.test(part) || text.endsWith('(');
    return text + (tight ? '' : ' ') + part;
  });
}

function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function appended(lines: string[], text: string): string[] {
  return [...lines.slice(0, -1), `${lines.at(-1) ?? ''}${text}`];
}

export function phrasePrinter(language: Language, style: PhraseStyle): PhrasePrinter {
  const notations = notationsOf(language);
  const notationOf = (term: Apply): Notation => required(notations.get(term.form), 'notation');
  const argumentAt = (term: Apply, name: string): Term =>
    required(term.args[term.form.parameters.findIndex((known) => known.name === name)], name);

  /** The statements of a sequence, each with the level it needs, and what separates them. */
  function sequence(term: Term): { parts: [Term, number][]; separator: string } | undefined {
    const parts = statements(term);
    if (parts.length < 2 || term.kind !== 'apply') return undefined;
    const notation = notationOf(term);
    if (notation.associativity !== 'right') return undefined;
    return {
      parts: parts.map((part) => [part, notation.level + 1]),
      separator: style.token(';', notation),
    };
  }

  function line(term: Term): Printed {
    const special = style.special(term, line);
    if (special || term.kind !== 'apply') return required(special, `a way to print a ${term.kind}`);
    const notation = notationOf(term);
    const level = notation.level === ATOM ? style.closedLevel(notation) : notation.level;
    const chain = sequence(term);
    if (chain) {
      const parts = chain.parts.map(([part, needs]) => bracketed(line(part), needs));
      return { text: parts.join(`${chain.separator} `), level };
    }
    const parts = notation.items.map((item) =>
      item.kind === 'token'
        ? style.token(item.text, notation)
        : bracketed(line(argumentAt(term, item.parameter.name)), item.level),
    );
    return { text: joined(parts), level };
  }

  function inner(term: Term, needs: number, width: number): string[] {
    const printed = line(term);
    const text = bracketed(printed, needs);
    if (columns(text) <= width || width < 30 || term.kind !== 'apply') return [text];
    if (printed.level >= needs) return broken(term, width) ?? [text];
    const lines = broken(term, width - 1) ?? [printed.text];
    return appended(
      lines.map((part, index) => (index === 0 ? '(' : ' ') + part),
      ')',
    );
  }

  function broken(term: Apply, width: number): string[] | undefined {
    const chain = sequence(term);
    if (chain) {
      return chain.parts.flatMap(([part, needs], index) =>
        appended(inner(part, needs, width), index + 1 < chain.parts.length ? chain.separator : ''),
      );
    }
    const notation = notations.get(term.form);
    if (term.form.sort !== 'com' || !notation || notation.style === 'function') return undefined;
    const lines: string[] = [];
    let words: string[] = [];
    const flush = (): void => {
      if (words.length > 0) lines.push(joined(words));
      words = [];
    };
    for (const item of notation.items) {
      const arg = item.kind === 'slot' && argumentAt(term, item.parameter.name);
      if (item.kind === 'token') words.push(style.token(item.text, notation));
      else if (arg && sortOf(arg) === 'com') {
        flush();
        for (const part of indented(inner(arg, item.level, width - 2))) lines.push(part);
      } else if (arg) words.push(bracketed(line(arg), item.level));
    }
    flush();
    return lines;
  }

  return { line, block: (term, width) => inner(term, 0, width) };
}
