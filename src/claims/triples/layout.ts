import { shapeOf } from '../../model/shape.js';
import { required } from '../../syntax/diagnostic.js';
import { integer, truth } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Command } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { bodiesIn, operandFor } from '../../theories/Hoare/calls.js';
import { isPlain } from '../conditions/outline.js';
import type { Called, Outline } from '../conditions/outline.js';
import type { Specified } from '../conditions/specification.js';
import { aboutInitial } from '../conditions/symbolic.js';

/** A line of an outline. It opens at most one bracket, which a later line closes. */
interface Line {
  indent: string;
  opens: boolean;
  closes: string;
  item:
    | { kind: 'command'; form: Command }
    | { kind: 'plain' | 'unexamined' | 'phrase'; term: Term }
    | { kind: 'invariant'; kept: Term[]; clauses: Formula[] }
    | { kind: 'variant'; formula: Formula }
    | { kind: 'variants'; formulas: Formula[] }
    | { kind: 'asserted' }
    | Specified
    | (Called & { below?: Formula[] })
    | { kind: 'summary'; kept: Term[]; relation: Formula };
}

export function linesOf(root: Outline, total: boolean, rich: boolean): Line[] {
  const lines: Line[] = [];
  const add = (item: Line['item'], indent: string, opens = false): void => {
    lines.push({ indent, opens, closes: '', item });
  };
  const lay = (outline: Outline, indent: string): void => {
    const opens = lines.length > 0;
    const inner = `${indent}  `;
    if (outline.kind === 'unexamined') add(outline, indent, opens);
    else if (outline.kind === 'called')
      add({ ...outline, ...outline.promises.recursion }, indent, opens);
    else if (outline.kind === 'specified')
      add({ ...outline, ends: total ? outline.ends : truth(true) }, indent, opens);
    else if (outline.kind === 'asserted') {
      add({ kind: 'asserted' }, indent, opens);
      add(
        {
          kind: 'invariant',
          kept: outline.kept,
          clauses: [aboutInitial(outline.assertion.formula)],
        },
        inner,
      );
      lay(outline.inner, inner);
    } else if (outline.kind === 'summarised') {
      add({ ...outline, kind: 'summary' }, indent, opens);
      lay(outline.inner, inner);
    } else if (isPlain(outline)) add({ kind: 'plain', term: outline.written }, indent, opens);
    else {
      const { term, loop, children } = outline;
      const form = term.form as Command;
      add({ kind: 'command', form }, indent, opens);
      if (loop) {
        const clauses = loop.invariants.map(({ formula }) => aboutInitial(formula));
        const variant = (total && loop.variant?.formula) || integer(0n);
        add({ kind: 'invariant', kept: loop.kept, clauses }, inner);
        const formulas = [variant, ...((total && loop.variant?.minor) || [])].map(aboutInitial);
        add(
          rich
            ? { kind: 'variants', formulas }
            : { kind: 'variant', formula: aboutInitial(variant) },
          inner,
        );
      }
      for (const [index, { name }] of form.parameters.entries()) {
        const child = children.get(name);
        // The statements of a sequence stay under each other.
        const next = child?.kind === 'node' && child.term.form === form && !isPlain(child);
        if (child) lay(child, next && index > 0 && shapeOf(form) === 'sequence' ? indent : inner);
        else add({ kind: 'phrase', term: required(term.args[index], 'argument') }, inner);
      }
      for (const body of bodiesIn(outline.demand))
        lay(required(children.get(operandFor(body)), 'a body'), inner);
    }
    if (opens) required(lines.at(-1), 'line').closes += ')';
  };
  lay(root, '');
  return lines;
}
