import { InputError, required } from '../../syntax/diagnostic.js';
import type { Term } from '../../syntax/term.js';
import { MAX_NESTING, TOO_DEEP } from '../limits.js';
import { ASSERTED, BRACKETS, CLOSERS } from '../reader/dialect.js';
import type { CommandPhrase, Segment } from '../reader/phrase.js';
import { adviceAt } from '../text/advice.js';
import { alternatives, found } from '../text/expectations.js';
import { alignedWith, isFlush, standsApart } from '../text/layout.js';
import { constructsOf, demands, skipAt } from './constructs.js';
import type { Constructs, Stage } from './constructs.js';
import { checkDepth } from './depth.js';
import { fold } from './fold.js';
import type { Frame, Item } from './fold.js';
import type { Scope } from './scope.js';
import { tokenOf } from './sorts.js';

/** A frame that a later segment may continue, and its place among the items. */
interface Opening {
  frame: Frame;
  index: number;
}

const CLOSING = new Set([...CLOSERS.conditional, ...CLOSERS.loop, ...BRACKETS.values()]);
/** How many enclosing commands are compared with the indentation of an `else` or `end`. */
const ALIGNMENT_REACH = 100;

/** Matches each `else`, `until` and closing word with its command, in one pass. */
class Nester {
  private readonly items: Item[] = [];
  /** By shape of segment, the frames that could take it, innermost last. */
  private readonly awaiting = new Map<string, Opening[]>();
  /** The frames that must be continued, such as an open bracket. */
  private readonly unfinished: Opening[] = [];
  private readonly constructs: Constructs;
  private previous: Segment | undefined;
  private separator: Segment | undefined;
  private readonly spare = new Map<string, boolean>();

  constructor(
    private readonly scope: Scope,
    private readonly phrase: CommandPhrase,
  ) {
    this.constructs = constructsOf(scope.vocabulary);
  }

  run(): Term {
    const { segments, at, end } = this.phrase;
    for (const segment of this.withoutRepeatEnds(segments)) {
      if (segment.shape === 'int' && this.inSequence()) this.declare(segment);
      else this.take(segment);
      this.previous = segment;
    }
    const unclosed = this.unfinished.at(-1)?.frame;
    if (this.items.length > 0 && !this.afterCommand() && !unclosed) throw this.noCommand(end);
    if (unclosed) {
      const message = `this ${this.describe(unclosed.head)} is never closed`;
      throw this.scope.text.error(unclosed.head.at, `${message}; expected ${this.due(unclosed)}`);
    }
    if (this.items.length > 0) return fold(this.scope, this.items);
    return skipAt(this.scope, { shape: '', args: [], notes: [], at });
  }

  /** Drops the `end` of `repeat c until b end`, where every other command has its own closer. */
  private withoutRepeatEnds(segments: Segment[]): Segment[] {
    const followsUntil = ({ shape }: Segment, index: number): boolean =>
      shape === 'end' && segments[index - 1]?.shape === 'until _';
    if (!segments.some(followsUntil)) return segments;
    const isClosable = ({ next }: Stage): boolean =>
      next.has('end') || [...next.values()].some(isClosable);
    const openers = segments.filter(({ shape }) => {
      const stage = this.constructs.leading.get(shape);
      return stage && (isClosable(stage) || BRACKETS.has(shape));
    });
    let surplus = segments.filter(({ shape }) => CLOSING.has(shape)).length - openers.length;
    return segments.filter((segment, index) => !followsUntil(segment, index) || surplus-- <= 0);
  }

  private afterCommand(): boolean {
    const last = this.items.at(-1);
    return last !== undefined && ('term' in last || last.stage.closed !== undefined);
  }

  private inSequence(): boolean {
    return this.afterCommand() || BRACKETS.has(this.previous?.shape ?? '(');
  }

  /** The variables of `int a, b` join the sequence that it stands in. */
  private declare({ inner, at }: Segment): void {
    inner?.[0]?.forEach((assignment, index) => {
      if (index > 0) this.separator = { shape: ';', args: [], notes: [], at: assignment.at };
      this.take(index > 0 ? assignment : { ...assignment, at });
    });
  }

  private take(segment: Segment): void {
    const { leading, following } = this.constructs;
    const after = this.afterCommand();
    const starts = leading.get(segment.shape);
    if (segment.shape === ';' && !this.unfinished.at(-1)?.frame.stage.next.has(';')) {
      const last = this.items.at(-1);
      if (after) this.separator = segment;
      else if (last && !BRACKETS.has(last.head.shape)) throw this.noCommand(segment.at);
      return;
    }
    // `while b do` starts a loop after `;`, though a declared form may also go on with it.
    const prefersStart = starts && (!after || (this.separator && segment.shape !== 'while _'));
    const owner = prefersStart ? undefined : this.ownerOf(segment);
    const follows = following.get(segment.shape);
    if (owner) this.resume(owner, segment);
    else if (follows && after && !(starts && this.separator)) this.begin(follows, segment, true);
    else if (starts) {
      if (after) this.separate(segment);
      this.begin(starts, segment, false);
    } else if (after || CLOSING.has(segment.shape)) throw this.stray(segment);
    else throw this.noCommand(segment.at);
    this.separator = undefined;
  }

  private separate(next: Segment): void {
    const { text } = this.scope;
    const closed = this.previous && this.previous.shape !== ')' && CLOSING.has(this.previous.shape);
    if (!this.separator && !closed && next.shape !== ASSERTED && !text.startsLine(next.at)) {
      const cure = adviceAt(text.code, next.at);
      throw text.error(
        next.at,
        `expected \`;\` or a new line before ${this.describe(next)}${cure}`,
      );
    }
    const head = this.separator ?? { shape: ';', args: [], notes: [], at: next.at };
    this.begin(required(this.constructs.following.get(';'), 'sequence'), head, true);
  }

  private begin(stage: Stage, head: Segment, follows: boolean): void {
    const operands = [...head.args];
    this.push({ stage, head, last: head, follows, operands, notes: head.notes });
  }

  private push(frame: Frame): void {
    const { stage, head, follows } = frame;
    if (stage.closed && !follows) {
      const bracketed = BRACKETS.has(head.shape);
      this.items.push({ term: stage.closed(this.scope, frame), head, bracketed });
      return;
    }
    const opening = { frame, index: this.items.length };
    this.items.push(frame);
    if (!stage.open && !stage.closed && this.unfinished.push(opening) > MAX_NESTING) {
      throw this.scope.text.error(head.at, TOO_DEEP);
    }
    for (const shape of stage.next.keys()) {
      const openings = this.awaiting.get(shape) ?? [];
      this.awaiting.set(shape, openings);
      this.prune(openings).push(opening);
    }
  }

  private prune(openings: Opening[]): Opening[] {
    for (let top; (top = openings.at(-1)) && this.items[top.index] !== top.frame;) openings.pop();
    return openings;
  }

  /** The frame that a segment continues: the nearest, unless indentation points to another. */
  private ownerOf(segment: Segment): Opening | undefined {
    const { text, layout } = this.scope;
    const barrier = this.unfinished.at(-1);
    const awaited = barrier?.frame.stage.next.has(segment.shape);
    if (awaited && CLOSING.has(segment.shape) && !this.isSpare(segment.shape)) return barrier;
    const candidates = this.prune(this.awaiting.get(segment.shape) ?? [])
      .slice(-ALIGNMENT_REACH)
      .filter(({ index }) => index >= (barrier?.index ?? 0))
      .reverse();
    const [nearest, second] = candidates;
    if (!nearest || !second) return nearest;
    const frames = candidates.map(({ frame }) => frame);
    const alignedFrame = alignedWith(text, segment.at, frames);
    const aligned = candidates.find(({ frame }) => frame === alignedFrame);
    if (CLOSING.has(segment.shape)) {
      if (this.rivals(second, nearest, aligned)) second.frame.rival ??= segment;
      return aligned ?? nearest;
    }
    if (!aligned || aligned === nearest || layout) return aligned ?? nearest;
    const lineOf = ({ frame }: Opening): string =>
      `the ${this.describe(frame.head)} of line ${text.line(frame.head.at)}`;
    throw text.error(
      segment.at,
      `this ${this.describe(segment)} is aligned with ${lineOf(aligned)}, but belongs to the ` +
        `nearest, ${lineOf(nearest)}; use brackets` +
        (this.scope.mathematical ? '' : ', or pass --layout to go by indentation'),
    );
  }

  /** Whether a closing word comes more often than commands like `begin … end` need it. */
  private isSpare(shape: string): boolean {
    if (!this.spare.has(shape)) {
      let balance = 0;
      for (const segment of this.phrase.segments) {
        const stage = this.constructs.leading.get(segment.shape);
        balance += segment.shape === shape ? 1 : stage && demands(stage, shape) ? -1 : 0;
      }
      this.spare.set(shape, balance > 0);
    }
    return this.spare.get(shape) === true;
  }

  /** Whether a closing word could be meant for the outer command, and would then read otherwise. */
  private rivals(outer: Opening, inner: Opening, aligned: Opening | undefined): boolean {
    const { text } = this.scope;
    if (inner.index === outer.index + 1 && this.items.length <= inner.index + 2) return false;
    if (aligned && aligned !== inner) return false;
    const body = required(this.items[outer.index + 1], 'body').head.at;
    if (isFlush(text, outer.frame, body)) return true;
    return !aligned && !standsApart(text, outer.frame, inner.frame);
  }

  private resume({ frame, index }: Opening, segment: Segment): void {
    const empty = this.items.length === index + 1;
    if (empty ? !CLOSING.has(segment.shape) : !this.afterCommand())
      throw this.noCommand(segment.at);
    if (this.unfinished.at(-1)?.frame === frame) this.unfinished.pop();
    const [, ...inside] = this.items.splice(index);
    const body = empty ? skipAt(this.scope, frame.last) : fold(this.scope, inside);
    this.push({
      stage: required(frame.stage.next.get(segment.shape), 'stage'),
      head: frame.head,
      last: segment,
      follows: frame.follows,
      operands: [...frame.operands, body, ...segment.args],
      notes: [...frame.notes, ...segment.notes],
    });
  }

  private describe(segment: Segment): string {
    return found(this.scope.text, segment.at);
  }

  private due(frame: Frame): string {
    return alternatives([...frame.stage.next.keys()].map((shape) => `\`${tokenOf(shape)}\``));
  }

  private noCommand(at: number): InputError {
    const { text } = this.scope;
    const place = at < this.phrase.end ? at : text.code.slice(0, at).trimEnd().length;
    return text.error(place, `expected a command, found ${found(text, at)}`);
  }

  private stray(segment: Segment): InputError {
    const { text } = this.scope;
    const unclosed = this.unfinished.at(-1)?.frame;
    const word = this.describe(segment);
    if (!unclosed) {
      const lacks = segment.shape === 'else' ? 'has no `if`' : 'belongs to no command before it';
      return text.error(segment.at, `this ${word} ${lacks}`);
    }
    const opener = `the ${this.describe(unclosed.head)} of line ${text.line(unclosed.head.at)}`;
    return text.error(segment.at, `expected ${this.due(unclosed)} for ${opener}, found ${word}`);
  }
}

/** The command that a run of segments stands for. An empty run is `skip`. */
export function commandOf(scope: Scope, phrase: CommandPhrase): Term {
  scope.observer?.command(phrase);
  const command = new Nester(scope, phrase).run();
  checkDepth(command, scope.vocabulary.core('Seq'));
  return command;
}
