import { InputError } from '../../syntax/diagnostic.js';
import type { Position } from '../../syntax/diagnostic.js';

/** Offsets into a file. `end` is just past the last character. */
export interface Span {
  at: number;
  end: number;
}

export interface Comment extends Span {
  text: string;
}

/** How a line starts: its white space, that at each width of tab, and where its code is. */
interface Edge {
  margin: string;
  widths: number[];
  code: number;
}

function withoutMarkers(comment: string): string {
  if (/^(\/\/|#)/.test(comment)) return comment.replace(/^(\/+|#+) ?/, '').trimEnd();
  const lines = comment.slice(2, -2).replace(/^\*+/, '').split('\n');
  return lines
    .map((line) => line.trim().replace(/^\*( |$)/, ''))
    .join('\n')
    .trim();
}

/** A decoded file: its lines, its comments, and its code with the comments blanked out. */
export class Text {
  readonly comments: Comment[] = [];
  /** As long as the file, so that offsets agree. Its only white space is ` ` and `\n`. */
  readonly code: string;
  private readonly lineStarts = [0];
  readonly hasTabs: boolean;
  private readonly edges = new Map<number, Edge>();
  private commentsNest = true;

  constructor(
    readonly file: string,
    private readonly raw: string,
  ) {
    for (let at = raw.indexOf('\n'); at >= 0; at = raw.indexOf('\n', at + 1)) {
      this.lineStarts.push(at + 1);
    }
    this.hasTabs = raw.includes('\t');
    this.code = this.blankComments()
      .replace(/[^\S\n ]|[\u200b\u2060]/g, ' ')
      .replace(/[−–‐‑]/g, '-')
      .replace(/[’′]/g, "'");
  }

  line(offset: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  position(offset: number): Position {
    const line = this.line(offset);
    return { file: this.file, line, column: offset - (this.lineStarts[line - 1] ?? 0) + 1 };
  }

  error(offset: number, message: string): InputError {
    return new InputError(this.position(offset), message);
  }

  /** Whether no code precedes an offset on its line. */
  startsLine(offset: number): boolean {
    return offset <= this.edge(offset).code;
  }

  /** The white space that starts the line of an offset. */
  margin(offset: number): string {
    return this.edge(offset).margin;
  }

  /** How far the line of an offset is indented, in an editor with the given width of tab. */
  indent(offset: number, tab: number): number {
    const { margin, widths } = this.edge(offset);
    const advance = (width: number, char: string): number =>
      width + (char === '\t' ? tab - (width % tab) : 1);
    return (widths[tab] ??= [...margin].reduce(advance, 0));
  }

  /** How far from the left edge such an editor shows an offset. */
  distance(offset: number, tab: number): number {
    const indent = this.indent(offset, tab);
    if (this.startsLine(offset)) return indent;
    return indent + this.position(offset).column - 1 - this.margin(offset).length;
  }

  /**
   * The documentation of each of a file's parts, given where they start: the comments before it,
   * inside it and on its last line. The last part also has those that follow it.
   */
  docs(starts: number[]): (string | undefined)[] {
    const ends = starts.map((_, index) => {
      let end = starts[index + 1];
      if (end === undefined) return Infinity;
      const next = end;
      while (end > 0 && /\s/.test(this.code.charAt(end - 1))) end--;
      return Math.min(next, this.lineStarts[this.line(end)] ?? next);
    });
    let index = 0;
    return ends.map((end) => {
      let doc = '';
      let previous: Comment | undefined;
      for (let next; (next = this.comments[index]) && next.at < end; index++) {
        const apart = previous && this.line(next.at) > this.line(previous.end) + 1;
        doc += (apart ? '\n\n' : '\n') + next.text;
        previous = next;
      }
      return doc.trim() || undefined;
    });
  }

  private edge(offset: number): Edge {
    const start = this.lineStarts[this.line(offset) - 1] ?? 0;
    let edge = this.edges.get(start);
    if (!edge) {
      const blanksIn = (text: string): string => {
        const blanks = /[^\S\n]*/y;
        blanks.lastIndex = start;
        return blanks.exec(text)?.[0] ?? '';
      };
      const margin = blanksIn(this.raw).replace(/[^\t]/g, ' ');
      edge = { margin, widths: [], code: start + blanksIn(this.code).length };
      this.edges.set(start, edge);
    }
    return edge;
  }

  private blankComments(): string {
    const { raw } = this;
    const opening = /\/\/|#|\/\*|\(\*|"[^"\n]*"/g;
    let code = '';
    for (let match = opening.exec(raw); match; match = opening.exec(raw)) {
      if (match[0].startsWith('"')) continue;
      const at = match.index;
      const end = this.endOfComment(at, match[0]);
      const comment = raw.slice(at, end);
      this.comments.push({
        at,
        end,
        text: withoutMarkers(comment.replace(/[^\t\n -~\xa0-\uffff]/g, ' ')),
      });
      code += raw.slice(code.length, at) + comment.replace(/[^\n]/g, ' ');
      opening.lastIndex = end;
    }
    return code + raw.slice(code.length);
  }

  private endOfComment(at: number, opening: string): number {
    const { raw } = this;
    if (!opening.endsWith('*')) return (this.lineStarts[this.line(at)] ?? raw.length + 1) - 1;
    if (opening === '(*' && this.commentsNest) {
      const marker = /\(\*|\*\)/g;
      marker.lastIndex = at;
      let depth = 0;
      for (let match = marker.exec(raw); match; match = marker.exec(raw)) {
        depth += match[0] === '(*' ? 1 : -1;
        if (depth === 0) return marker.lastIndex;
      }
      this.commentsNest = false;
    }
    const closing = opening === '(*' ? '*)' : '*/';
    const end = raw.indexOf(closing, at + 2);
    if (end < 0) throw this.error(at, `this comment is never closed; end it with \`${closing}\``);
    return end + 2;
  }
}
