import type { Values } from '../../interpret/replay.js';
import { printTerm } from '../../model/print.js';
import { sortOf } from '../../syntax/term.js';
import type { Apply, Sort, Term } from '../../syntax/term.js';

const LETTERS: Record<Sort, string> = {
  aexp: 'a',
  bexp: 'b',
  com: 'c',
  loc: 'X',
  num: 'n',
  proc: 'P',
};

/** With more variables, a state is given by how it differs from the one before it. */
const FEW = 12;

export function subscript(index: number): string {
  return String(index).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'.charAt(Number(digit)));
}

/** Gives names such as `c₁` and `σ₂` to what is too long for a judgement, and remembers them. */
export class Legend {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();
  private readonly names = new Map<Term | string, string>();
  private readonly meanings = new Map<string, () => string>();
  private readonly printed = new Map<Term | Values, string>();
  private latest: { name: string; values: Values } | undefined;

  constructor(
    private readonly locations: string[],
    /** The most characters of a phrase. */
    private readonly width: number,
    private readonly namesStates: boolean,
  ) {
    this.taken = new Set(locations);
  }

  /** Each name with what it stands for, which may use further names. */
  definitions(): Map<string, string> {
    const definitions: [string, string][] = [];
    for (const [name, meaning] of this.meanings) definitions.push([name, meaning()]);
    return new Map(definitions.sort(([a], [b]) => a.charCodeAt(0) - b.charCodeAt(0)));
  }

  /** A phrase with its own form in view, and names for as few of its parts as will make it fit. */
  phrase(term: Apply): string {
    return this.once(term, () => {
      const sizes = term.args.map((arg) => this.size(arg));
      let size = sizes.reduce((sum, next) => sum + next, tokensOf(term));
      while (size > this.width && Math.max(...sizes) > 3) {
        const longest = Math.max(...sizes);
        sizes[sizes.indexOf(longest)] = 0;
        size -= longest - 3;
      }
      const args = term.args.map((arg, index) => (sizes[index] === 0 ? this.named(arg) : arg));
      return printTerm({ ...term, args });
    });
  }

  /** A text, with names for the numbers in it that are too long. */
  numbers(text: string): string {
    return text.replace(/-?\d+/g, (digits) =>
      digits.length > this.width / 2 ? this.name(digits, LETTERS.num, () => digits) : digits,
    );
  }

  state(values: Values): string {
    return this.once(values, () => {
      if (!this.namesStates) return fullState(this.locations, values);
      const before = this.latest;
      const name = this.name(`{${values.join()}}`, 'σ', () => {
        if (!before || this.locations.length <= FEW) return fullState(this.locations, values);
        const changes = this.locations.flatMap((location, slot) =>
          values[slot] === before.values[slot] ? [] : `[${values[slot]}/${location}]`,
        );
        return before.name + changes.join('');
      });
      this.latest = { name, values };
      return name;
    });
  }

  private once(subject: Term | Values, print: () => string): string {
    const text = this.printed.get(subject) ?? print();
    this.printed.set(subject, text);
    return text;
  }

  private named(term: Term): Term {
    const whole = term.kind !== 'apply';
    const name = this.name(whole ? printTerm(term) : term, LETTERS[sortOf(term)], () =>
      whole ? printTerm(term) : this.phrase(term),
    );
    return { kind: 'location', name, at: term.at };
  }

  private name(subject: Term | string, letter: string, meaning: () => string): string {
    let name = this.names.get(subject);
    if (name !== undefined) return name;
    let index = this.counts.get(letter) ?? (letter === 'σ' ? 0 : 1);
    do name = letter + subscript(index++);
    while (this.taken.has(name));
    this.counts.set(letter, index);
    this.names.set(subject, name);
    this.meanings.set(name, meaning);
    return name;
  }

  /** About how long a phrase is in print. It stops counting once that is too long. */
  private size(root: Term): number {
    let size = 0;
    const pending = [root];
    for (let term; size <= this.width && (term = pending.pop());) {
      size += term.kind === 'apply' ? tokensOf(term) : printTerm(term).length;
      if (term.kind === 'apply') pending.push(...term.args);
    }
    return size;
  }
}

function tokensOf({ form: { syntax } }: Apply): number {
  return syntax.map((item) => (item.kind === 'token' ? item.text : '')).join(' ').length;
}

export function fullState(locations: string[], values: Values): string {
  return `{${locations.map((name, slot) => `${name} = ${values[slot]}`).join(', ')}}`;
}
