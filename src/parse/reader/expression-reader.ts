import { isWord } from '../../model/binding.js';
import { required } from '../../syntax/diagnostic.js';
import { MAX_DIGITS, MAX_NESTING, TOO_DEEP } from '../limits.js';
import { Expectations } from '../text/expectations.js';
import type { Text } from '../text/text.js';
import { application, associate } from './associate.js';
import type { Pending } from './associate.js';
import { RESERVED } from './dialect.js';
import type { Branch, Notation } from './notation.js';
import type { Expression, Segment } from './phrase.js';

export type Shape = Omit<Segment, 'at'>;

const ASCII_WORD = /[A-Za-z_][\w']*/y;
const ASSIGNMENT_SIGN = /[←⟵]|::=|=(?!=)/y;

export function endOfMatch(pattern: RegExp, code: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(code) ? pattern.lastIndex : at;
}

/** The actions and predicates of imp.peggy for tokens and expressions. */
export class ExpressionReader extends Expectations {
  /** Where the last successful call of `token` ended and led. */
  tokenEnd = 0;
  next: Branch | undefined;
  /** The spellings of keywords that the file assigns to, such as `TRUE`. */
  readonly assigned = new Set<string>();

  /** The sorts of the parameters of the claim being read. */
  protected parameters: Map<string, string> | undefined;
  protected assignsWithEquals = false;
  /** How many more expressions may be started before overloaded shapes have run away. */
  protected fuel = 0;
  private nesting = 0;
  private readonly dead = new Set<number>();

  constructor(
    text: Text,
    readonly notation: Notation,
  ) {
    super(text);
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
    if (endOfMatch(/ *\(/y, this.text.code, end) > end) return true;
    return !this.assigned.has(word) && !this.parameters?.has(word);
  }

  /** Whether `--x` or `++x` starts a line as a command, and so does not continue the line before. */
  startsIncrement(at: number): boolean {
    if (endOfMatch(/--|\+\+/y, this.text.code, at) === at) return false;
    return this.text.startsLine(at) && this.wordEnd(at + 2) > at + 2;
  }

  /** Whether a bracket opens here that an operator follows, so that it holds a term: `(if …) <= 2`. */
  opensOperand(at: number): boolean {
    const { code } = this.text;
    if (code[at] !== '(') return false;
    let end = at + 1;
    for (let depth = 1; depth > 0 && end < code.length; end++)
      depth += Number(code[end] === '(') - Number(code[end] === ')');
    return endOfMatch(/ *([-+*=<>%^≤≥≠×]|!=|\/(?![/*])|(div|mod)\b)/y, code, end) > end;
  }

  /** `a--3` subtracts, but `--` also starts comments and decrements. */
  private refuseDashes(at: number): void {
    const { code } = this.text;
    const spaced = endOfMatch(/--\s+[^\s\d(]/y, code, at) > at;
    const prefixed = this.assignsWithEquals && this.wordEnd(at + 2) > at + 2;
    if (!spaced && !(prefixed && /[-+*=(] ?$/.test(code.slice(at - 2, at)))) return;
    throw this.text.error(
      at,
      'this `--` could be two minus signs, a comment or a decrement; ' +
        'write `- -`, start a comment with `//`, or decrement in a command of its own',
    );
  }

  joinsCommands(shape: string): boolean {
    const token = shape.split(' ')[1] ?? '';
    return token === 'or' || this.notation.joiners.has(token);
  }

  operator(kind: Pending['kind'], { shape, args }: Shape, at: number): Pending {
    if (/^(_ )?- _$/.test(shape) && this.text.code[at + 1] === '-') this.refuseDashes(at);
    return { kind, shape, args, at, powers: required(this.notation.powers.get(shape), shape) };
  }

  application(shape: string, args: Expression[], at: number): Expression {
    return application(this.text, shape, args, at);
  }
}
