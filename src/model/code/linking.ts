// Lays out the routines of a command one after another, down to where a phrase comes back.
import { required } from '../../syntax/diagnostic.js';
import type { Command, Language } from '../../syntax/language.js';
import type { Apply, Term } from '../../syntax/term.js';
import { cached } from '../cached.js';
import { parametersIn } from '../frames.js';
import { keyOf, present } from '../occurrences.js';
import { hasCalls } from '../procedures.js';
import { hasFrames } from '../shape.js';
import { argumentsOf, inTerm, patternOf } from '../substitute.js';
import type { Substitution } from '../substitute.js';
import { Endless, MAX_KEY, MAX_NESTING, MAX_PHRASES } from './expansion.js';
import { execWith, GO_SUB, JMP, RET, subroutinesAfter, tuckUnder } from './opcode.js';
import type { Opcode } from './opcode.js';
import type { Part } from './operands.js';
import { Instructions, routineOf } from './routine.js';
import type { Open, Plan, Routine } from './routine.js';
import { newLabel, schemeOf } from './scheme.js';
import type { Block, Label } from './scheme.js';

/** Why the code at some place does what it should. It has the shape of that proof. */
export type Placement =
  /** The block after a place sits there. */
  | { kind: 'block'; after: Label }
  /** A jump lands where it should. */
  | { kind: 'lands' }
  /** Control gets to what comes next: by the jump in that block, or by being there. */
  | { kind: 'goes'; jump?: number }
  | { kind: 'parameter'; term: Term; block: number; premises: Placement[] }
  | { kind: 'routine'; routine: Routine; premises: Placement[] }
  | { kind: 'holes'; holes: Open['holes']; inner: Placement }
  /** The first round of a loop, and a jump back to it. */
  | { kind: 'loop'; loop: Loop }
  | { kind: 'again'; loop: Loop; premises: Placement[] }
  | { kind: 'call'; opcode: Opcode; premises: Placement[] }
  | { kind: 'interpreted' | 'procedure'; premises: Placement[] };

/** A phrase that comes back. */
export interface Loop extends Open {
  entry: Label;
  exits: Label[];
  body?: Placement;
}

export interface Linked {
  blocks: Block[];
  placement: Placement;
  /** Each comes before those that it lies in. */
  loops: Loop[];
}

/** Where control goes for each outcome, and the place that comes right after the code. */
interface Next {
  exits: Label[];
  follows?: Label;
}

/** The proof that each block is in its place grows faster than their number. */
const MAX_BLOCKS = 100;

const LANDS: Placement = { kind: 'lands' };

/** A phrase comes back other than as the last step, so it has to be called and to return. */
class NotLast extends Error {
  constructor(readonly key: string) {
    super();
  }
}

/** What all the commands of a language share. */
class Library {
  private readonly instructions = new Instructions();
  private readonly routines = new Map<string, Routine>();
  private readonly tucks: Opcode[] = [];

  /** The routine for a phrase of `root`, and what its parameters stand for there. */
  routine({ term, holes }: Open<Apply>, root: Command): [Routine, Substitution] {
    const { form } = term;
    const general = holes.length === 0;
    const open = { term: general ? patternOf(form) : term, holes };
    const parameters = general ? form.parameters : parametersIn(root.parameters, [term]);
    const key = keyOf(open.term);
    const routine = this.routines.get(key) ?? routineOf(open, parameters, this.instructions);
    this.routines.set(key, routine);
    return [routine, general ? argumentsOf(term) : {}];
  }

  tuck(count: number): Opcode {
    return (this.tucks[count] ??= tuckUnder(count));
  }
}

class Linker {
  readonly blocks: Block[] = [];
  readonly loops: Loop[] = [];
  private readonly open = new Map<string, { loop: Loop; returns?: Label; used?: boolean }>();
  private phrases = 0;

  constructor(
    private readonly library: Library,
    private readonly root: Command,
    private readonly called: Set<string>,
    /** Where the procedures begin, in a language that has them. */
    private readonly subroutines?: Label,
  ) {}

  place(label: Label): Label {
    label.index = this.blocks.length;
    return label;
  }

  phrase({ term, holes }: Open, next: Next): Placement {
    if (term.kind === 'body') return this.procedure(term.of, next);
    if (term.kind !== 'apply') {
      const targets = [...next.exits.slice(1), ...present(this.subroutines)];
      const block = this.blocks.push({ kind: 'command', term, targets }) - 1;
      return {
        kind: 'parameter',
        term,
        block,
        premises: [...targets.map(() => LANDS), this.goes(0, next)],
      };
    }
    const key = keyOf(term);
    if (++this.phrases > MAX_PHRASES || this.open.size > MAX_NESTING || key.length > MAX_KEY)
      throw new Endless();
    const inner = this.open.has(key)
      ? this.again(key, next)
      : this.first({ term, holes }, key, next);
    return holes.length > 0 ? { kind: 'holes', holes, inner } : inner;
  }

  private add(block: Block): Placement {
    return { kind: 'block', after: { index: this.blocks.push(block) - 1 } };
  }

  private jump(target: Label): Placement {
    return this.add({ kind: 'instruction', opcode: JMP, args: [], targets: [target] });
  }

  private goes(outcome: number, { exits, follows }: Next): Placement {
    const exit = required(exits[outcome], 'an exit');
    if (exit === follows) return { kind: 'goes' };
    this.jump(exit);
    return { kind: 'goes', jump: this.blocks.length - 1 };
  }

  /** The code of a procedure comes back to one of a row of jumps, by its outcome. */
  private procedure(entry: Term, next: Next): Placement {
    const target = { ...required(this.subroutines, 'procedures'), entry };
    const call = this.add({ kind: 'instruction', opcode: GO_SUB, args: [], targets: [target] });
    const follows = next.exits.length > 1 ? undefined : next.follows;
    const rows = next.exits.flatMap((_, outcome) => [
      LANDS,
      this.goes(outcome, { ...next, follows }),
    ]);
    return { kind: 'procedure', premises: [call, LANDS, ...rows] };
  }

  private first(open: Open<Apply>, key: string, next: Next): Placement {
    const lay = (inside: Next, returns?: Label): Placement => {
      const loop: Loop = { ...open, entry: this.place(newLabel()), exits: inside.exits };
      const state = { loop, returns, used: false };
      this.open.set(key, state);
      const [routine, by] = this.library.routine(open, this.root);
      const body: Placement = {
        kind: 'routine',
        routine,
        premises: this.plan(routine.plan, by, inside),
      };
      this.open.delete(key);
      if (!state.used) return body;
      this.loops.push(Object.assign(loop, { body }));
      return { kind: 'loop', loop };
    };
    if (!this.called.has(key)) return lay(next);
    const [exits, returns] = [next.exits.map(newLabel), newLabel()];
    const body = (): Placement => lay({ exits, follows: exits[0] }, returns);
    return this.calling(open, returns, exits, next, body, (exit) => {
      this.place(exit);
      this.add({ kind: 'instruction', opcode: RET, args: [], targets: [] });
      if (exit === exits[0]) this.place(returns);
    });
  }

  private again(key: string, next: Next): Placement {
    const state = required(this.open.get(key), 'an open phrase');
    const { loop, returns } = state;
    state.used = true;
    const back = (): Placement => ({
      kind: 'again',
      loop,
      premises: [this.jump(loop.entry), LANDS],
    });
    if (loop.exits.every((exit, index) => exit === next.exits[index])) return back();
    if (!returns) throw new NotLast(key);
    return this.calling(loop, returns, loop.exits, next, back, (exit) => {
      if (exit !== loop.exits[0]) this.jump(loop.entry);
    });
  }

  /**
   * There is a `RET` for each outcome, and each returns as far: to one of a row of jumps. The first
   * call has the `RET`s between those, so that no distance is negative, and the others have padding.
   */
  private calling(
    { holes }: Open,
    returnsFrom: Label,
    rets: Label[],
    next: Next,
    lay: () => Placement,
    between: (ret: Label) => void,
  ): Placement {
    const [returnsTo, opcode] = [newLabel(), this.library.tuck(holes.length)];
    const premises = [this.add({ kind: 'link', returnsFrom, returnsTo, opcode }), lay()];
    const rows = rets.flatMap((ret, outcome): Placement[] => {
      between(ret);
      if (outcome === 0) this.place(returnsTo);
      const follows = rets.length > 1 ? undefined : next.follows;
      return [{ kind: 'block', after: ret }, LANDS, this.goes(outcome, { ...next, follows })];
    });
    return { kind: 'call', opcode, premises: [...premises, ...rows] };
  }

  private plan(plan: Plan, by: Substitution, next: Next): Placement[] {
    if (plan.kind === 'exit') return [this.goes(plan.outcome, next)];
    const terms = (args: Term[]): Term[] => args.map((arg) => inTerm(arg, by));
    if (plan.kind === 'straight') {
      const parts = plan.parts.map((part): Part =>
        part.kind === 'operand'
          ? { ...part, term: inTerm(part.term, by) }
          : { ...part, args: terms(part.args) },
      );
      return [this.add({ kind: 'straight', parts }), ...this.plan(plan.next, by, next)];
    }
    const laid = armsLaidOut(plan);
    const labels = new Map(laid.map((arm) => [arm, newLabel()]));
    const labelOf = (arm: Plan): Label =>
      required(arm.kind === 'exit' ? next.exits[arm.outcome] : labels.get(arm), 'a label');
    const before = (index: number): Label | undefined =>
      laid[index] ? labels.get(laid[index]) : next.follows;
    const targets = plan.arms.slice(1).map(labelOf);
    const head: Placement[] =
      plan.kind === 'call'
        ? [
            this.phrase(
              { ...plan, term: inTerm(plan.term, by) },
              { exits: plan.arms.map(labelOf), follows: before(0) },
            ),
          ]
        : [
            this.add(
              plan.kind === 'test'
                ? {
                    kind: 'test',
                    term: inTerm(plan.term, by),
                    jumpsOn: plan.jumpsOn,
                    target: required(targets[0], 'an arm'),
                  }
                : { ...plan.last, args: terms(plan.last.args), targets },
            ),
            ...targets.map(() => LANDS),
          ];
    const arms = laid.flatMap((arm, index) => {
      this.place(required(labels.get(arm), 'a label'));
      return this.plan(arm, by, { exits: next.exits, follows: before(index + 1) });
    });
    return [...head, ...arms];
  }
}

/** The arms that have code of their own. One that only leaves is jumped through, where there is a jump. */
export function armsLaidOut({ kind, arms }: Extract<Plan, { arms: Plan[] }>): Plan[] {
  return [
    ...new Set(
      arms.filter((arm, index) => arm.kind !== 'exit' || (index === 0 && kind !== 'call')),
    ),
  ];
}

function linked(command: Command, library: Library, exec: Opcode, subroutines?: Label): Linked {
  const called = new Set<string>();
  for (;;) {
    const linker = new Linker(library, command, called, subroutines);
    const [end, signals] = [
      newLabel(),
      command.outcomes.slice(1).map((signal) => ({ index: 1, signal })),
    ];
    const term = patternOf(command);
    try {
      const placement = linker.phrase(
        { term, holes: [] },
        { exits: [end, ...signals], follows: end },
      );
      if (linker.blocks.length > MAX_BLOCKS && linker.loops.length > 1) throw new Endless();
      for (const exit of [end, ...signals]) linker.place(exit);
      return { blocks: linker.blocks, placement, loops: linker.loops };
    } catch (error) {
      if (error instanceof NotLast) called.add(error.key);
      else if (error instanceof Endless) {
        const premises: Placement[] = [
          { kind: 'block', after: { index: 0 } },
          ...signals.map(() => LANDS),
        ];
        const blocks: Block[] = [
          { kind: 'instruction', opcode: exec, args: [term], targets: signals },
        ];
        return { blocks, placement: { kind: 'interpreted', premises }, loops: [] };
      } else throw error;
    }
  }
}

const linkedCommands = cached((language: Language) => {
  const [library, exec] = [new Library(), execWith(language.outcomes.slice(1))];
  const subroutines = hasCalls(language)
    ? { index: Infinity, signal: subroutinesAfter(language.outcomes) }
    : undefined;
  return new Map(language.commands.map((one) => [one, linked(one, library, exec, subroutines)]));
});

/** The code of a command in terms of its parameters, in a language with frames. */
export function linkedIn(language: Language, command: Command): Linked {
  return required(linkedCommands(language).get(command), `code for ${command.name}`);
}

export function blocksOf(language: Language, command: Command): Block[] {
  return (hasFrames(language) ? linkedIn(language, command) : schemeOf(command)).blocks;
}
