import { required } from '../syntax/diagnostic.js';
import { application, associate } from './associate.js';
import type { Pending } from './associate.js';
import { CLOSERS, RESERVED, spellingsOf } from './dialect.js';
import { Expectations } from './expectations.js';
import { parse } from './generated/imp.js';
import { MAX_DIGITS, MAX_NESTING, TOO_DEEP } from './limits.js';
import { isWord } from './notation.js';
import type { Branch, Notation } from './notation.js';
import type { CommandPhrase, Expression, Name, Phrases, Segment } from './phrase.js';
import type { TheoremPhrase } from './phrase.js';
import type { Span, Text } from './text.js';

type Shape = Omit<Segment, 'at'>;

const BLOCK_WORDS = new Set(
  ['skip', 'else', 'begin', ...CLOSERS.conditional, ...CLOSERS.loop].flatMap(spellingsOf),
);
const ASCII_WORD = /[A-Za-z_][\w']*/y;
const ASSIGNMENT_SIGN = /←|=(?!=)/y;

function endOfMatch(pattern: RegExp, code: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(code) ? pattern.lastIndex : at;
}

/** The actions and predicates of imp.peggy, with what they remember during one parse. */
export class Reader extends Expectations {
  /** The offset in the file of the text being parsed. */
  base = 0;
  ending = 'the end of the file';
  inRule = false;
  /** Where the last successful call of `token` ended and led. */
  tokenEnd = 0;
  next: Branch | undefined;
  /** The names of the file's programs. */
  programs = new Set<string>();
  /** The names that the file assigns to, where they may also be keywords. */
  assigned = new Set<string>();
  /** The first assignment written with each sign. */
  readonly signs = new Map<string, number>();

  private parameters: Map<string, string> | undefined;
  private nesting = 0;
  private brackets = 0;
  private last: Segment | undefined;
  private readonly dead = new Set<number>();

  constructor(
    text: Text,
    readonly notation: Notation,
  ) {
    super(text);
  }

  read<Rule extends keyof Phrases>(startRule: Rule, span?: Span): Phrases[Rule] {
    const { at, end } = span ?? { at: 0, end: this.text.code.length };
    this.base = at;
    if (span) [this.inRule, this.ending] = [true, 'nothing more'];
    const input = this.text.code.slice(at, end);
    return this.attempt(() => parse(input, { startRule, reader: this }) as Phrases[Rule], end);
  }

  // Tokens

  wordEnd(at: number): number {
    const { code } = this.text;
    const end = endOfMatch(ASCII_WORD, code, at);
    if (!(code.charCodeAt(end) > 0x7f)) return end;
    return endOfMatch(/[\p{L}_][\p{L}\p{M}\p{Nd}_'₀-₉]*/uy, code, at);
  }

  isReserved(word: string): boolean {
    return RESERVED.has(word);
  }

  isBlockWord(word: string): boolean {
    return BLOCK_WORDS.has(word) && !this.namesCommand(word);
  }

  /** Looks for one of the tokens that may come next in a declared shape. */
  token(branch: Branch, at: number): boolean {
    const { code } = this.text;
    const end = branch.words.size > 0 ? this.wordEnd(at) : at;
    if (end > at) return this.step(branch.words.get(code.slice(at, end)), end);
    for (const [symbol, next] of branch.symbols) {
      if (code.startsWith(symbol, at)) return this.step(next, at + symbol.length);
    }
    const assigning = branch.symbols.find(([symbol]) => symbol === ':=');
    const signEnd = assigning ? endOfMatch(ASSIGNMENT_SIGN, code, at) : at;
    return signEnd > at && this.step(assigning?.[1], signEnd);
  }

  private step(next: Branch | undefined, end: number): boolean {
    [this.next, this.tokenEnd] = [next, end];
    return next !== undefined;
  }

  missing(branch: Branch, at: number): false {
    for (const token of branch.tokens) this.want(at, `\`${token}\``);
    return branch.location ? this.want(at, 'a variable') : false;
  }

  numeral(digits: string, next: string, at: number): Expression {
    if (digits.length > MAX_DIGITS) {
      throw this.text.error(at, `this number has more than ${MAX_DIGITS} digits, impgen's limit`);
    }
    if (next.startsWith('.')) throw this.text.error(at, 'IMP has integers only');
    if (next) {
      const cure = 'numbers are decimal, a product needs `*`, and a variable starts with a letter';
      throw this.text.error(at, `a letter follows this number: ${cure}`);
    }
    return { kind: 'numeral', value: BigInt(digits), at };
  }

  negative(numeral: Expression & { value: bigint }, at: number): Expression {
    return { kind: 'numeral', value: -numeral.value, at };
  }

  // Expressions

  /** A failed expression is not tried again, or overloaded shapes could take exponential time. */
  descend(at: number): boolean {
    if (this.dead.has(at)) return false;
    if (++this.nesting > MAX_NESTING) throw this.text.error(at, TOO_DEEP);
    return true;
  }

  ascend(items: (Expression | Pending)[]): Expression {
    this.nesting--;
    return associate(this.text, items);
  }

  abandon(at: number): false {
    this.nesting--;
    this.dead.add(at);
    return false;
  }

  stopsAt(at: number, stops: string[]): boolean {
    const { code } = this.text;
    return stops.some((stop) => {
      if (!code.startsWith(stop, at)) return false;
      if (isWord(stop)) return this.wordEnd(at) === at + stop.length;
      const longer = this.token(this.notation.infix, at) && this.tokenEnd > at + stop.length;
      return !longer || code.startsWith(stop + stop, at);
    });
  }

  mayBeOperator(at: number): boolean {
    if (this.assigned.size === 0 && !this.parameters?.size) return true;
    const end = this.wordEnd(at);
    const word = this.text.code.slice(at, end);
    if (this.text.code[end] === '(') return true;
    return !this.assigned.has(word) && !this.parameters?.has(word);
  }

  joinsCommands(shape: string): boolean {
    return this.notation.joiners.has(shape.split(' ')[1] ?? '');
  }

  operator(kind: Pending['kind'], { shape, args }: Shape, at: number): Pending {
    return { kind, shape, args, at, powers: required(this.notation.powers.get(shape), shape) };
  }

  application(shape: string, args: Expression[], at: number): Expression {
    return application(this.text, shape, args, at);
  }

  // Commands

  private namesCommand(word: string): boolean {
    const sort = this.parameters?.get(word);
    return sort ? sort === 'com' : this.programs.has(word);
  }

  startsCommand(word: string): boolean {
    if (this.inRule && /^c[\d₀-₉_']*$/.test(word)) return true;
    if (this.namesCommand(word)) return true;
    if (this.assigned.has(word) || this.parameters?.has(word)) return false;
    const { openers, closed, prefix, operators } = this.notation;
    const lower = word.toLowerCase();
    if (lower === 'if') return !operators.has('if _ then _ else _');
    if (closed.words.has(word) || prefix.words.has(word)) return false;
    return openers.has(word) || (openers.has(lower) && spellingsOf(lower).includes(word));
  }

  enterClaim(parameters: TheoremPhrase['parameters']): true {
    this.parameters = new Map(parameters.map(({ name, sort }) => [name.name, sort]));
    return true;
  }

  leaveClaim(): void {
    this.parameters = undefined;
  }

  /** Whether the command in a claim could be complete here. */
  mayEndClaim(): boolean {
    return this.parameters !== undefined && this.brackets === 0 && this.last !== undefined;
  }

  enterCommand(): true {
    [this.brackets, this.last] = [0, undefined];
    return true;
  }

  /** A closing bracket that this command did not open ends it. */
  takes(segment: Segment): boolean {
    let { brackets } = this;
    for (const char of segment.shape) {
      if (char === '(' || char === '{') brackets++;
      else if ((char === ')' || char === '}') && --brackets < 0) return false;
    }
    [this.brackets, this.last] = [brackets, segment];
    return true;
  }

  command(segments: Segment[], at: number, end: number): CommandPhrase {
    const complete = this.last && !/(^|\s)([;({]|then|else|do)$/.test(this.last.shape);
    this.want(end, complete ? '`;`' : 'a command');
    return { segments, at, end };
  }

  segment({ shape, args, notes }: Shape, at: number): Segment {
    const [target] = args;
    if (shape.startsWith('X := ') && target?.kind === 'name') this.noteSign(target);
    return { shape, args, notes, at };
  }

  private noteSign({ at, name }: Name): void {
    const signAt = endOfMatch(/\s*/y, this.text.code, at + name.length);
    const sign = this.text.code.charAt(signAt);
    if (!this.signs.has(sign)) this.signs.set(sign, signAt);
  }

  assignment(target: Name, sign: string, operand: Expression): Segment {
    const value = /^[-+*/%]=$/.test(sign)
      ? this.application(`_ ${sign.charAt(0)} _`, [target, operand], target.at)
      : operand;
    if (sign) this.noteSign(target);
    return { shape: 'X := _', args: [target, value], notes: [], at: target.at };
  }

  increment(target: Name, sign: string): Segment {
    const one = { kind: 'numeral', value: 1n, at: target.at } as const;
    return this.assignment(target, `${sign.charAt(0)}=`, one);
  }
}
