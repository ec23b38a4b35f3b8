import { InputError } from '../../syntax/diagnostic.js';
import type { Form } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { MAX_NESTING, TOO_DEEP } from '../limits.js';

const depths = new WeakMap<Term, number>();

/**
 * Refuses a command that nests too deeply, counting the programs that it uses. Length is free: the
 * rest of a sequence is no deeper than the sequence.
 */
export function checkDepth(root: Term, sequence: Form | undefined): void {
  let deepest = 0;
  const pending: [Term, number][] = [[root, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [term, above] = next;
    const depth =
      term.kind === 'program' ? above + 1 + (depths.get(term.program.body) ?? 0) : above;
    if (depth > MAX_NESTING) throw new InputError(term.at, TOO_DEEP);
    deepest = Math.max(deepest, depth);
    if (term.kind !== 'apply') continue;
    term.args.forEach((arg, index) => {
      pending.push([arg, term.form === sequence && index === 1 ? depth : depth + 1]);
    });
  }
  depths.set(root, deepest);
}
