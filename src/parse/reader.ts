import { required } from '../syntax/diagnostic.js';
import type { InputError } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import { application, associate } from './associate.js';
import type { Pending } from './associate.js';
import { CLOSERS, RESERVED, spellingsOf } from './dialect.js';
import { Expectations } from './expectations.js';
import { parse } from './generated/imp.js';
import { MAX_DIGITS, MAX_NESTING, TOO_DEEP } from './limits.js';
import { isWord, notationOf } from './notation.js';
import type { Branch, Notation } from './notation.js';
import type { CommandPhrase, Expression, Name, Phrases, Segment } from './phrase.js';
import type { TheoremPhrase } from './phrase.js';
import { unknownCommand } from './terms.js';
import type { Span, Text } from './text.js';
import { vocabularyOf } from './vocabulary.js';

type Shape = Omit<Segment, 'at'>;

const BLOCK_WORDS = new Set(['skip', 'else', 'begin', ...CLOSERS.conditional, ...CLOSERS.loop]);
/** Passes of the parser over one character, beyond which overloaded shapes have run away. */
const MAX_PASSES = 20;
const ASCII_WORD = /[A-Za-z_][\w']*/y;
const ASSIGNMENT_SIGN = /←|=(?!=)/y;

function endOfMatch(pattern: RegExp, code: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(code) ? pattern.lastIndex : at;
}

/** The actions and predicates of imp.peggy, with what they remember during one parse. */
export class Reader extends Expectations {
  readonly notation: Notation;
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
  /** The open brackets of the current command: true for those of a declared form. */
  private readonly brackets: boolean[] = [];
  private assignsWithEquals = false;
  private fuel = 0;
  private suspect: InputError | undefined;
  private callAt = -1;
  private last: Segment | undefined;
  private readonly dead = new Set<number>();

  constructor(
    text: Text,
    private readonly language?: Language,
  ) {
    super(text);
    this.notation = language ? vocabularyOf(language).notation : notationOf([]);
  }

  read<Rule extends keyof Phrases>(startRule: Rule, span?: Span): Phrases[Rule] {
    const { at, end } = span ?? { at: 0, end: this.text.code.length };
    this.base = at;
    this.fuel = MAX_PASSES * (end - at + 1);
    if (span) [this.inRule, this.ending] = [true, 'nothing more'];
    const input = this.text.code.slice(at, end);
    return this.attempt(() => parse(input, { startRule, reader: this }) as Phrases[Rule], end);
  }

  /** What follows an unknown command or function, as in `print x + 1`, is seldom the fault. */
  override failure(end: number): InputError {
    const failure = super.failure(end);
    return this.suspect?.at.line === failure.at.line ? this.suspect : failure;
  }

  // Tokens

  wordEnd(at: number): number {
    const { code } = this.text;
    const end = endOfMatch(ASCII_WORD, code, at);
    if (!(code.charCodeAt(end) > 0x7f)) return end;
    return endOfMatch(/[\p{L}_][\p{L}\p{M}\p{Nd}_'₀-₉]*/uy, code, at);
  }

  wordAt(at: number): string {
    return this.text.code.slice(at, this.wordEnd(at));
  }

  isReserved(word: string): boolean {
    return RESERVED.has(word);
  }

  isBlockWord(word: string): boolean {
    return BLOCK_WORDS.has(word.toLowerCase()) && (this.isComplete() || !this.namesCommand(word));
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
    if (signEnd === at) return false;
    this.noteEquals(code.charAt(at));
    return this.step(assigning?.[1], signEnd);
  }

  /** After `x = 0 or`, a second `x = 1` is an assignment too. */
  noteEquals(sign: string): true {
    this.assignsWithEquals = sign === '=';
    return true;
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
    if (++this.nesting > MAX_NESTING || --this.fuel < 0) throw this.text.error(at, TOO_DEEP);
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

  operand(name: Name): Name {
    const end = name.at + name.name.length;
    const { closed, segments } = this.notation;
    if (this.text.code[end] !== '(' || this.suspect) return name;
    if (closed.words.has(name.name) || segments.words.has(name.name)) return name;
    const cure = 'a language file can declare one';
    this.suspect = this.text.error(name.at, `there is no function \`${name.name}\`; ${cure}`);
    this.callAt = end;
    return name;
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

  /** Where a command could start too, as after `repeat`, its keyword is not read as a variable. */
  mayBeOperand({ expression, shape }: Branch, at: number): boolean {
    return expression !== undefined && !(shape && this.isCommandWord(this.wordAt(at)));
  }

  mayBeOperator(at: number): boolean {
    if (this.assigned.size === 0 && !this.parameters?.size) return true;
    const end = this.wordEnd(at);
    const word = this.text.code.slice(at, end);
    if (endOfMatch(/ *\(/y, this.text.code, end) > end) return true;
    return !this.assigned.has(word) && !this.parameters?.has(word);
  }

  joinsCommands(shape: string): boolean {
    const token = shape.split(' ')[1] ?? '';
    return token === 'or' || this.notation.joiners.has(token);
  }

  operator(kind: Pending['kind'], { shape, args }: Shape, at: number): Pending {
    return { kind, shape, args, at, powers: required(this.notation.powers.get(shape), shape) };
  }

  application(shape: string, args: Expression[], at: number): Expression {
    return application(this.text, shape, args, at);
  }

  // Commands

  /** Whether the token after a variable makes a command of it, as `:=` does. */
  followsTarget(at: number): boolean {
    const { code } = this.text;
    if (code[at] === '=') return this.assignsWithEquals && code[at + 1] !== '=';
    const { location } = this.notation.segments;
    return code[at] !== ',' && location !== undefined && this.token(location, at);
  }

  namesCommand(word: string): boolean {
    if (this.inRule) return /^c[\d₀-₉_']*$/.test(word);
    const sort = this.parameters?.get(word);
    return sort ? sort === 'com' : this.programs.has(word);
  }

  isCommandWord(word: string): boolean {
    if (this.assigned.has(word) || this.parameters?.has(word)) return false;
    const { openers, closed, prefix, operators } = this.notation;
    const lower = word.toLowerCase();
    if (lower === 'if') return !operators.has('if _ then _ else _');
    if (closed.words.has(word) || prefix.words.has(word)) return false;
    return openers.has(word) || (openers.has(lower) && spellingsOf(lower).includes(word));
  }

  /** Whether one side of `~`, read as an expression, is really a command. */
  isCommand(side: Expression): boolean {
    return side.kind === 'name' && (this.namesCommand(side.name) || this.isCommandWord(side.name));
  }

  enterClaim(parameters: TheoremPhrase['parameters']): true {
    this.parameters = new Map(parameters.map(({ name, sort }) => [name.name, sort]));
    return true;
  }

  leaveClaim(): void {
    this.parameters = undefined;
  }

  /** Whether the command in a claim could end here. */
  mayEndClaim(): boolean {
    return this.parameters !== undefined && this.brackets.length === 0 && this.last !== undefined;
  }

  inDeclaredBrackets(): boolean {
    return this.brackets.at(-1) === true;
  }

  private isComplete(): boolean {
    const { last } = this;
    return last !== undefined && !/(^| )([;({]|then|else|do|begin|or|repeat)$/.test(last.shape);
  }

  enterCommand(): true {
    this.brackets.length = 0;
    this.last = undefined;
    return true;
  }

  /** A closing bracket that this command did not open ends it. */
  takes(segment: Segment): boolean {
    const { shape, args } = segment;
    for (const char of shape) {
      if (char === '(' || char === '{') this.brackets.push(shape.length > 1);
      else if ((char === ')' || char === '}') && this.brackets.pop() === undefined) return false;
    }
    const [name] = args;
    if (shape === 'name' && name?.kind === 'name' && this.language && this.isUnknown(name)) {
      this.suspect ??= unknownCommand(this.text, this.language, name);
    }
    if (this.suspect && segment.at === this.callAt && this.last?.shape === 'X := _')
      throw this.suspect;
    this.last = segment;
    this.assignsWithEquals = false;
    return true;
  }

  /** A name that was not the start of a declared form or of an expression that went wrong later. */
  private isUnknown({ name, at }: Name): boolean {
    const next = endOfMatch(/\s*/y, this.text.code, at + name.length);
    return (
      !this.namesCommand(name) &&
      !this.parameters?.has(name) &&
      !this.reached(next) &&
      !this.isCommandWord(name)
    );
  }

  command(segments: Segment[], at: number, end: number): CommandPhrase {
    this.want(end, this.isComplete() ? '`;`' : 'a command');
    if (this.isComplete() && this.text.startsLine(end)) this.want(end, 'a command');
    return { segments, at, end };
  }

  segment({ shape, args, notes }: Shape, at: number): Segment {
    const [target] = args;
    if (shape.startsWith('X := ') && target?.kind === 'name') this.noteSign(target);
    return { shape, args, notes, at };
  }

  private noteSign({ at, name }: Name): void {
    const { closed, prefix } = this.notation;
    const isOperator = (root: Branch): boolean =>
      root.tokens.includes(name) && root.words.get(name)?.shape !== undefined;
    if ((isOperator(closed) || isOperator(prefix)) && !this.parameters?.has(name))
      this.refuseKeyword(name, at);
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

  refuseKeyword(word: string, at: number): never {
    throw this.text.error(at, `\`${word}\` is a keyword, so it cannot name a variable`);
  }

  increment(target: Name, sign: string): Segment {
    const one = { kind: 'numeral', value: 1n, at: target.at } as const;
    return this.assignment(target, `${sign.charAt(0)}=`, one);
  }
}
