import { isWord, powersOf } from '../../model/binding.js';
import type { Powers } from '../../model/binding.js';
import type { Command, Form, Operator, Parameter, Token } from '../../syntax/language.js';
import { COMMON_OPERATORS, isAlike, spellingsOf } from './dialect.js';

/** A point part of the way through the shapes that start alike. */
export interface Branch {
  words: Map<string, Branch>;
  /** Longest first. */
  symbols: [string, Branch][];
  /** The next tokens as declared, for messages. */
  tokens: string[];
  location?: Branch;
  expression?: Branch;
  /** The shape that ends here. For an operator, its last operand may be still to come. */
  shape?: string;
  /** Whether `invariant` and `variant` may stand here. */
  annotated?: boolean;
}

/** The tables by which a language extends imp.peggy. */
export interface Notation {
  /** Operators by what stands at their ends: `max(_, _)`, `not _`, `_ + _`, `_ !`. */
  closed: Branch;
  prefix: Branch;
  infix: Branch;
  postfix: Branch;
  /** The stretches of commands between their sub-commands. */
  segments: Branch;
  operators: Map<string, Operator[]>;
  powers: Map<string, Powers>;
  /** The tokens that join two commands, and those that start one. */
  joiners: Set<string>;
  openers: Set<string>;
}

/** A syntax with `X` for each location or procedure, `C` for each command and `_` for any other parameter. */
export function shapeOfSyntax(syntax: (Token | Parameter)[]): string {
  const hole = ({ sort }: Parameter): string =>
    sort === 'loc' || sort === 'proc' ? 'X' : sort === 'com' ? 'C' : '_';
  return syntax.map((item) => (item.kind === 'token' ? item.text : hole(item))).join(' ');
}

/** A command's shape cut at its sub-commands. An end that is a sub-command gives an empty text. */
export function segmentsOf(shape: string): string[] {
  const segments: string[][] = [[]];
  for (const item of shape.split(' ')) {
    if (item === 'C') segments.push([]);
    else segments.at(-1)?.push(item);
  }
  return segments.map((items) => items.join(' '));
}

const newBranch = (): Branch => ({ words: new Map(), symbols: [], tokens: [] });

function follow(branch: Branch, item: string): Branch {
  if (item === '_') return (branch.expression ??= newBranch());
  if (item === 'X') return (branch.location ??= newBranch());
  const known = branch.words.get(item) ?? branch.symbols.find(([text]) => text === item)?.[1];
  if (known) return known;
  const next = newBranch();
  branch.tokens.push(item);
  if (isWord(item)) {
    for (const word of [...spellingsOf(item), item.toLowerCase()]) {
      if (word === item || !branch.words.has(word)) branch.words.set(word, next);
    }
  } else {
    branch.symbols.push([item, next]);
    branch.symbols.sort(([one], [other]) => other.length - one.length);
  }
  return next;
}

function addOperator(notation: Notation, shape: string, powers: Powers): void {
  if (notation.powers.has(shape)) return;
  notation.powers.set(shape, powers);
  const items = shape.split(' ');
  const [opensLeft, opensRight] = [items[0] === '_', items.at(-1) === '_'];
  const { closed, prefix, infix, postfix } = notation;
  const root = opensLeft ? (opensRight ? infix : postfix) : opensRight ? prefix : closed;
  items.slice(Number(opensLeft), opensRight ? -1 : undefined).reduce(follow, root).shape = shape;
}

function addCommand(notation: Notation, command: Command): void {
  const segments = segmentsOf(shapeOfSyntax(command.syntax));
  for (const segment of segments.filter(Boolean)) {
    let branch = notation.segments;
    for (const item of segment.split(' ')) {
      branch = follow(branch, item);
      branch.annotated ||= item === '_' || item === 'X';
    }
    branch.shape = segment;
    branch.annotated ||= segments.length > 1;
  }
  const [first, second] = command.syntax;
  if (first?.kind === 'token') notation.openers.add(first.text);
  else if (first?.sort === 'com' && second?.kind === 'token') notation.joiners.add(second.text);
}

export function notationOf(forms: Form[]): Notation {
  const notation: Notation = {
    closed: newBranch(),
    prefix: newBranch(),
    infix: newBranch(),
    postfix: newBranch(),
    segments: newBranch(),
    operators: new Map(),
    powers: new Map(),
    joiners: new Set(),
    openers: new Set(),
  };
  for (const form of forms) {
    if (form.sort === 'com') addCommand(notation, form);
    else if (form.syntax.some(({ kind }) => kind === 'token')) {
      // A variable on the left is read as any other operand is, and its sort checked later.
      const shape = shapeOfSyntax(form.syntax).replace(/^X /, '_ ');
      notation.operators.set(shape, [...(notation.operators.get(shape) ?? []), form]);
      addOperator(notation, shape, powersOf(form));
    }
  }
  for (const { notion, shapes, powers } of COMMON_OPERATORS) {
    // Another spelling of a declared operator binds as that operator does.
    const declared = shapes.find((shape) =>
      notation.operators.get(shape)?.some((form) => isAlike(form, notion)),
    );
    const shared = (declared && notation.powers.get(declared)) || powers;
    for (const shape of shapes) addOperator(notation, shape, shared);
  }
  return notation;
}
