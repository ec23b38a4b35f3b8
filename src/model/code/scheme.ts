import { required } from '../../syntax/diagnostic.js';
import type { Outcome } from '../../syntax/formula.js';
import type { Command } from '../../syntax/language.js';
import type { Apply, Term } from '../../syntax/term.js';
import { cached } from '../cached.js';
import { shapeOf } from '../shape.js';
import { argumentsOf, inTerm, patternOf } from '../substitute.js';
import { expansionOf } from './expansion.js';
import type { Expansion, Unfolded } from './expansion.js';
import { EXEC, JMP, RET } from './opcode.js';
import type { Opcode } from './opcode.js';
import type { Part } from './operands.js';
import { headOf } from './primitive.js';
import type { Head } from './primitive.js';

/** The place before the block with this index. */
export interface Label {
  index: number;
  /** It is where the whole code leaves with this signal, some way past its end. */
  signal?: Outcome;
  /** It is that far from where the procedures begin as the code of this one is. */
  entry?: Term;
}

export type Block =
  /** With signals, it has a place to go to for each. */
  | { kind: 'command'; term: Term; targets?: Label[] }
  | { kind: 'straight'; parts: Part[] }
  | { kind: 'test'; term: Term; jumpsOn: boolean; target: Label }
  | { kind: 'instruction'; opcode: Opcode; args: Term[]; targets: Label[] }
  /** Pushes the distance from the end of a `RET` back to where a call goes on. */
  | { kind: 'link'; returnsFrom: Label; returnsTo: Label; opcode?: Opcode };

/** How a piece of code gets to what comes next: by a jump in the given block, or by ending there. */
export interface Exit {
  jump?: number;
  /** What comes next is the end of the whole scheme. */
  final: boolean;
}

/** Which blocks do the work of which part of the expansion. Numbers are indices of blocks. */
export type Layout =
  | { kind: 'parameter'; term: Term; block: number; exit: Exit }
  | { kind: 'primitive'; command: Command; blocks: number[]; bodies: Layout[]; exit?: Exit }
  | { kind: 'unfolded'; body: Layout }
  /** The only block is an `EXEC`. */
  | { kind: 'interpreted' }
  /** A jump back to an unfolding, which is `depth` unfoldings further out than the nearest. */
  | { kind: 'again'; block: number; depth: number }
  | { kind: 'call'; link: number; body: Layout; ret: Label; exit: Exit };

/** The code of a command, in terms of its parameters. */
export interface Scheme {
  blocks: Block[];
  layout: Layout;
}

/** Where control goes after a piece of code, and whether that place follows it directly. */
interface Next {
  label: Label;
  follows: boolean;
}

export function newLabel(): Label {
  return { index: -1 };
}

/** The blocks of a head, for the given phrase and the places of its arms after the first. */
export function headBlocks(head: Head, phrase: Apply, targets: Label[]): Block[] {
  const by = argumentsOf(phrase);
  const terms = (args: Term[]): Term[] => args.map((arg) => inTerm(arg, by));
  if (head.kind === 'test') {
    return [{ ...head, term: inTerm(head.term, by), target: required(targets[0], 'second arm') }];
  }
  const parts = (head.kind === 'stores' ? head.parts : head.operands).map((part): Part =>
    part.kind === 'operand'
      ? { ...part, term: inTerm(part.term, by) }
      : { ...part, args: terms(part.args) },
  );
  const blocks: Block[] = parts.length > 0 ? [{ kind: 'straight', parts }] : [];
  if (head.kind === 'stores') return blocks;
  return [...blocks, { ...head.last, args: terms(head.last.args), targets }];
}

class Assembler {
  readonly blocks: Block[] = [];
  readonly end = newLabel();
  private readonly open: { node: Unfolded; start: Label; ret: Label; afterRet: Label }[] = [];

  lay(node: Expansion, next: Next): Layout {
    switch (node.kind) {
      case 'parameter': {
        const block = this.add({ kind: 'command', term: node.term });
        return { ...node, block, exit: this.exit(next) };
      }
      case 'primitive':
        return this.primitive(node, next);
      case 'unfolded':
        return this.unfolded(node, next);
      case 'again':
        return this.again(node.of, next);
    }
  }

  place(label: Label): Label {
    label.index = this.blocks.length;
    return label;
  }

  private add(block: Block): number {
    return this.blocks.push(block) - 1;
  }

  private jump(target: Label): number {
    return this.add({ kind: 'instruction', opcode: JMP, args: [], targets: [target] });
  }

  private exit({ label, follows }: Next): Exit {
    return { jump: follows ? undefined : this.jump(label), final: label === this.end };
  }

  private primitive(node: Extract<Expansion, { kind: 'primitive' }>, next: Next): Layout {
    const { command, term } = node;
    const starts = node.bodies.slice(1).map(newLabel);
    const blocks = headBlocks(headOf(command), term, starts).map((block) => this.add(block));
    const bodies = node.bodies.map((body, index) => {
      const following = starts[index];
      if (!following) return this.lay(body, next);
      const inTurn = shapeOf(command) === 'sequence';
      const layout = this.lay(body, { label: inTurn ? following : next.label, follows: inTurn });
      this.place(following);
      return layout;
    });
    const exit = bodies.length === 0 ? this.exit(next) : undefined;
    return { kind: 'primitive', command, blocks, bodies, exit };
  }

  private unfolded(node: Unfolded, next: Next): Layout {
    const [ret, afterRet] = [newLabel(), newLabel()];
    const inside = (after: Next): Layout => {
      this.open.unshift({ node, start: this.place(newLabel()), ret, afterRet });
      const body = this.lay(node.body, after);
      this.open.shift();
      return { kind: 'unfolded', body };
    };
    if (!node.called) return inside(next);
    const link = this.add({ kind: 'link', returnsFrom: afterRet, returnsTo: afterRet });
    const body = inside({ label: ret, follows: true });
    this.place(ret);
    this.add({ kind: 'instruction', opcode: RET, args: [], targets: [] });
    this.place(afterRet);
    return { kind: 'call', link, body, ret, exit: this.exit(next) };
  }

  private again(node: Unfolded, next: Next): Layout {
    const depth = this.open.findIndex((outer) => outer.node === node);
    const { start, ret, afterRet } = required(this.open[depth], 'an open unfolding');
    const back = (): Layout => ({ kind: 'again', block: this.jump(start), depth });
    if (!node.called || next.label === ret) return back();
    const returnsTo = newLabel();
    const link = this.add({ kind: 'link', returnsFrom: afterRet, returnsTo });
    const body = back();
    this.place(returnsTo);
    return { kind: 'call', link, body, ret, exit: this.exit(next) };
  }
}

function assemble(command: Command): Scheme {
  const expansion = expansionOf(command);
  if (!expansion) {
    const block: Block = {
      kind: 'instruction',
      opcode: EXEC,
      args: [patternOf(command)],
      targets: [],
    };
    return { blocks: [block], layout: { kind: 'interpreted' } };
  }
  const assembler = new Assembler();
  const layout = assembler.lay(expansion, { label: assembler.end, follows: true });
  assembler.place(assembler.end);
  return { blocks: assembler.blocks, layout };
}

/** For a language with no frames. */
export const schemeOf = cached((command: Command): Scheme => assemble(command));
