import { BUILT_IN } from '../../model/functions.js';
import { required } from '../../syntax/diagnostic.js';
import type { InputError } from '../../syntax/diagnostic.js';
import type { Language } from '../../syntax/language.js';
import { parse } from '../generated/imp.js';
import { unknownCommand } from '../terms/terms.js';
import { vocabularyOf } from '../terms/vocabulary.js';
import { adviceAt } from '../text/advice.js';
import type { Span, Text } from '../text/text.js';
import { Declared } from './declared.js';
import { CLOSERS, CONSTRUCTORS, spellingsOf } from './dialect.js';
import { endOfMatch, ExpressionReader } from './expression-reader.js';
import type { Shape } from './expression-reader.js';
import { notationOf } from './notation.js';
import type { Branch } from './notation.js';
import type { CommandPhrase, Expression, Name, Phrases, Segment, TheoremPhrase } from './phrase.js';

const BLOCK_WORDS = new Set(['skip', 'else', 'begin', ...CLOSERS.conditional, ...CLOSERS.loop]);
const MAX_PASSES = 20;

/** Runs imp.peggy once, and gives it its actions and predicates for commands and claims. */
export class Reader extends ExpressionReader {
  /** The offset in the file of the text being parsed. */
  base = 0;
  ending = 'the end of the file';
  inRule = false;
  /** The names of the file's programs. */
  readonly programs = new Set<string>();
  /** The names of its functions. */
  readonly functions = new Set<string>();
  /** The file has declarations, and is not a bare command. */
  declares = false;
  /** How many substitutions `Q[…]` are open. */
  substituting = 0;
  /** The first assignment written with each sign. */
  readonly signs = new Map<string, number>();

  /** The open brackets of the current command: true for those of a declared form. */
  private readonly brackets: boolean[] = [];
  private declared = new Declared(this.text);
  private last: Segment | undefined;
  /** The first name that looks like an unknown command or function, and where its `(` is. */
  private suspect: InputError | undefined;
  private callAt = -1;

  constructor(
    text: Text,
    private readonly language?: Language,
  ) {
    super(text, language ? vocabularyOf(language).notation : notationOf([]));
  }

  read<Rule extends keyof Phrases>(startRule: Rule, span?: Span): Phrases[Rule] {
    const { at, end } = span ?? { at: 0, end: this.text.code.length };
    this.base = at;
    this.fuel = MAX_PASSES * (end - at + 1);
    if (span) [this.inRule, this.ending] = [true, 'nothing more'];
    const input = this.text.code.slice(at, end);
    return this.run(parse, input, { startRule, reader: this }, end) as Phrases[Rule];
  }

  /** What follows an unknown command or function, as in `print x + 1`, is seldom the fault. */
  override failure(end: number): InputError {
    const failure = super.failure(end);
    return this.suspect?.at.line === failure.at.line ? this.suspect : failure;
  }

  protected override advice(at: number): string {
    return adviceAt(this.text.code, at, this.inRule);
  }

  isBlockWord(word: string): boolean {
    return BLOCK_WORDS.has(word.toLowerCase()) && (this.isComplete() || !this.namesCommand(word));
  }

  /** An `end` alone on its line is no variable: it shows that an operand is missing before it. */
  closesBlock(at: number): boolean {
    if (!this.text.startsLine(at)) return false;
    const end = this.wordEnd(at);
    const alone =
      endOfMatch(/ *([;\n]|$)/y, this.text.code, end) > end || end === this.text.code.length;
    return alone && BLOCK_WORDS.has(this.wordAt(at).toLowerCase());
  }

  operand(name: Name): Name {
    const end = name.at + name.name.length;
    const { closed, segments } = this.notation;
    if (this.text.code[end] !== '(' || this.suspect) return name;
    if (closed.words.has(name.name) || segments.words.has(name.name)) return name;
    const cure = `assertions can call one that is defined by \`function ${name.name}(n) = …\`, and for programs a language file can declare one`;
    this.suspect = this.text.error(name.at, `there is no function \`${name.name}\`; ${cure}`);
    this.callAt = end;
    return name;
  }

  isBuiltIn(name: string): boolean {
    return this.declares && (BUILT_IN.has(name) || name === 'old');
  }

  /** Whether a name is a parameter that `[a/X]` may follow. */
  takesSubstitution(name: string): boolean {
    return ['assertion', 'aexp', 'bexp'].includes(this.parameters?.get(name) ?? '');
  }

  /** Whether an expression that is a whole claim is meant as an assertion. */
  isAssertion(value: Expression): boolean {
    return value.kind !== 'name' || this.takesSubstitution(value.name);
  }

  /** A name that the file assigns, or that the language declares, keeps that meaning. */
  isConstructor(name: string): boolean {
    const { closed, prefix } = this.notation;
    const taken = [this.assigned, this.parameters, closed.words, prefix.words];
    return CONSTRUCTORS.has(name) && !taken.some((names) => names?.has(name));
  }

  arityOf(constructor: string): number {
    return required(CONSTRUCTORS.get(constructor), constructor).split('_').length - 1;
  }

  constructed(constructor: string, args: Expression[], at: number): Expression {
    const shape = required(CONSTRUCTORS.get(constructor), constructor);
    return shape === '_' ? required(args[0], 'operand') : this.application(shape, args, at);
  }

  /** Where a command could start too, as after `repeat`, its keyword is not read as a variable. */
  mayBeOperand({ expression, shape }: Branch, at: number): boolean {
    return expression !== undefined && !(shape && this.isCommandWord(this.wordAt(at)));
  }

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
    return last !== undefined && !/(^| )([;({]|then|else|do|begin|or|repeat|}})$/.test(last.shape);
  }

  enterCommand(): true {
    this.brackets.length = 0;
    this.declared = new Declared(this.text);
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
    this.declared.note(segment, this.brackets.length);
    const [name] = args;
    if (shape === 'name' && name?.kind === 'name' && this.language && this.isUnknown(name)) {
      this.suspect ??= unknownCommand(this.text, this.language, name, this.inRule);
    }
    if (
      shape === '(' &&
      this.last?.shape === 'X := _' &&
      /[\d)]/.test(this.text.code.charAt(segment.at - 1))
    ) {
      this.suspect ??= this.text.error(segment.at, 'expected `*` or `;` before this bracket');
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

  refuseParameters(at: number): never {
    const cure = 'the language says where an argument is, as `procedures` has it in `arg`';
    throw this.text.error(at, `a procedure declares no parameters; ${cure}`);
  }

  increment(target: Name, sign: string): Segment {
    const one = { kind: 'numeral', value: 1n, at: target.at } as const;
    return this.assignment(target, `${sign.charAt(0)}=`, one);
  }
}
