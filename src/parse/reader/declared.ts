import type { Text } from '../text/text.js';
import type { Segment } from './phrase.js';

/** The declarations in scope. A declaration is an assignment, so one must not hide another. */
export class Declared {
  private readonly open: { name: string; depth: number }[] = [];
  private readonly outermost = new Map<string, { at: number; depth: number }>();

  constructor(private readonly text: Text) {}

  /** Takes each segment of a command, with the number of brackets that are open after it. */
  note({ shape, inner }: Segment, depth: number): void {
    for (let last; (last = this.open.at(-1)) && last.depth > depth; this.open.pop()) {
      this.outermost.delete(last.name);
    }
    if (shape === 'int') this.declare(inner?.[0] ?? [], depth);
    else {
      // What the head of a `for` declares is checked, and forgotten at the next segment.
      for (const head of inner?.[0] ?? []) this.declare(head.inner?.[0] ?? [], depth + 1);
    }
  }

  private declare(assignments: Segment[], depth: number): void {
    for (const { args, at } of assignments) {
      const name = args[0]?.kind === 'name' ? args[0].name : '';
      const outer = this.outermost.get(name);
      if (!outer) {
        this.outermost.set(name, { at, depth });
        this.open.push({ name, depth });
      } else if (outer.depth < depth) {
        throw this.text.error(
          at,
          `this \`${name}\` could hide that of line ${this.text.line(outer.at)} or overwrite it; ` +
            `declarations make no local variables, so give it another name, or write \`local ${name} := … in …\``,
        );
      }
    }
  }
}
