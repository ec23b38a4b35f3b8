import type { Form } from '../../syntax/language.js';
import { parse } from '../generated/lang.js';
import { Expectations } from '../text/expectations.js';
import type { Span, Text } from '../text/text.js';

/** What lang.peggy reads. Every `at` is an offset. */
export interface LanguageFile {
  name: Label;
  base: Reference | null;
  entries: Entry[];
  at: number;
}

export interface Label {
  name: string;
  at: number;
}

/** A language, by name or by a path in quotes. */
export interface Reference extends Label {
  quoted: boolean;
}

export type Entry =
  | Setting
  | { kind: 'signals'; names: Label[]; at: number }
  | { kind: 'remove'; sort: Form['sort'] | null; names: Label[] }
  | Declaration;

export interface Setting {
  kind: 'setting';
  name: 'values' | 'expressions' | 'locations';
  choice: Label;
  at: number;
}

export interface Declaration {
  kind: 'form';
  sort: Form['sort'];
  name: Label;
  syntax: { text: string; at: number }[];
  clauses: Clause[];
  at: number;
}

export type Clause =
  | { kind: 'fixity'; associativity: 'left' | 'right'; level: number; at: number }
  | { kind: 'nondeterministic' | 'blocking'; at: number }
  | { kind: 'means'; body: Span; at: number }
  | Unfolds
  | RuleClause;

export interface Unfolds {
  kind: 'unfolds';
  body: Span;
  where: RuleClause['parts'] | null;
  at: number;
}

export interface RuleClause {
  kind: 'rule' | 'step';
  name: Label;
  parts: (Judgement | { kind: 'bar'; at: number } | { kind: 'conditions'; body: Span })[];
  at: number;
}

export interface Judgement {
  kind: 'judgement';
  subject: Span;
  state: Span;
  arrow: string;
  /** The command that a step goes on to. */
  next: { subject: Span } | null;
  /** With any side conditions that follow it. After `next` it is a state, and those are `more`. */
  result: Span;
  more: Span;
  at: number;
}

export function readDeclarations(text: Text): LanguageFile {
  const expectations = new Expectations(text);
  const { code } = text;
  return expectations.run(parse, code, { expectations }, code.length) as LanguageFile;
}
