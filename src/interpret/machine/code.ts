import { blocksOf } from '../../model/code/linking.js';
import { GO_BACK, JMP, LOADI } from '../../model/code/opcode.js';
import type { Opcode } from '../../model/code/opcode.js';
import type { Part } from '../../model/code/operands.js';
import { operatorCode } from '../../model/code/operator.js';
import { newLabel } from '../../model/code/scheme.js';
import type { Block, Label } from '../../model/code/scheme.js';
import { printTerm } from '../../model/print.js';
import { fallbackOf, hasCalls, proceduresOf } from '../../model/procedures.js';
import { argumentsOf, inTerm } from '../../model/substitute.js';
import type { Substitution } from '../../model/substitute.js';
import { InputError, required } from '../../syntax/diagnostic.js';
import type { Position } from '../../syntax/diagnostic.js';
import { integer } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Procedure } from '../../syntax/source.js';
import { sortOf } from '../../syntax/term.js';
import type { Apply, Term } from '../../syntax/term.js';

export interface Instruction {
  opcode: Opcode;
  /** One for each parameter of the opcode: a piece of syntax, a flag, or an offset. */
  args: (Term | boolean | number)[];
}

/** The most instructions in one program. Unfoldings can double the code at each level. */
const MAX_INSTRUCTIONS = 5_000_000;

/** An instruction whose offsets are known once every label has its place. */
type Pending = (index: number) => Instruction;

type Task =
  /** `exits` are where it goes with each signal, and then where the procedures begin. */
  | { kind: 'command'; term: Term; exits: Label[] }
  | { kind: 'operand'; term: Term }
  | { kind: 'test'; term: Term; jumpsOn: boolean; target: Label }
  | { kind: 'emit'; pending: Pending }
  | { kind: 'place'; label: Label };

type Entries = ReadonlyMap<Procedure, Label>;

function emit(opcode: Opcode, args: Instruction['args'], ...targets: Label[]): Task {
  const pending: Pending = (index) => ({
    opcode,
    args: [...args, ...targets.map((target) => target.index - index - 1)],
  });
  return { kind: 'emit', pending };
}

function place(label: Label): Task {
  return { kind: 'place', label };
}

function constant(value: () => number, at: Position, opcode = LOADI): Task {
  const pending: Pending = () => ({
    opcode,
    args: [{ kind: 'number', value: integer(BigInt(value())), at }],
  });
  return { kind: 'emit', pending };
}

function partTask(part: Part, by: Substitution): Task {
  if (part.kind === 'operand') return { kind: 'operand', term: inTerm(part.term, by) };
  return emit(
    part.opcode,
    part.args.map((arg) => inTerm(arg, by)),
  );
}

function commandTasks(term: Apply, blocks: Block[], exits: Label[], entries: Entries): Task[] {
  const by = argumentsOf(term);
  const labels = [newLabel(), ...blocks.map(newLabel)];
  const at = ({ index, signal, entry }: Label): Label => {
    const named = entry && inTerm(entry, by);
    if (named?.kind === 'procedure') return required(entries.get(named.procedure), 'an entry');
    return required(signal ? exits[Number(signal.value) - 1] : labels[index], 'a label');
  };
  const tasksOf = (block: Block): Task[] => {
    switch (block.kind) {
      case 'command':
        return [{ ...block, term: inTerm(block.term, by), exits: (block.targets ?? []).map(at) }];
      case 'straight':
        return block.parts.map((part) => partTask(part, by));
      case 'test':
        return [{ ...block, term: inTerm(block.term, by), target: at(block.target) }];
      case 'instruction': {
        const args = block.args.map((arg) => inTerm(arg, by));
        return [emit(block.opcode, args, ...block.targets.map(at))];
      }
      case 'link':
        return [
          constant(
            () => at(block.returnsFrom).index - at(block.returnsTo).index,
            term.at,
            block.opcode,
          ),
        ];
    }
  };
  return [
    place(at({ index: 0 })),
    ...blocks.flatMap((block, index) => [...tasksOf(block), place(at({ index: index + 1 }))]),
  ];
}

function truthTasks(term: Term): Task[] {
  const [no, end] = [newLabel(), newLabel()];
  return [
    { kind: 'test', term, jumpsOn: false, target: no },
    constant(() => 1, term.at),
    emit(JMP, [], end),
    place(no),
    constant(() => 0, term.at),
    place(end),
  ];
}

function phraseTasks(
  language: Language,
  task: Extract<Task, { term: Term }>,
  entries: Entries,
): Task[] {
  const { term } = task;
  const exits = task.kind === 'command' ? task.exits : [];
  if (term.kind === 'program') return [{ kind: 'command', term: term.program.body, exits }];
  if (term.kind !== 'apply') {
    throw new InputError(term.at, `cannot compile the parameter ${printTerm(term)}`);
  }
  const { form } = term;
  if (form.sort === 'com') return commandTasks(term, blocksOf(language, form), exits, entries);
  if (task.kind !== 'test' && sortOf(term) === 'bexp') return truthTasks(term);
  const code = operatorCode(form);
  const by = argumentsOf(term);
  if (code.kind === 'strict') {
    const args = code.last.args.map((arg) => inTerm(arg, by));
    return [
      ...code.operands.map((operand): Task => ({ kind: 'operand', term: inTerm(operand, by) })),
      task.kind === 'test'
        ? emit(code.last.opcode, [...args, task.jumpsOn], task.target)
        : emit(code.last.opcode, args),
    ];
  }
  const test = required(task.kind === 'test' ? task : undefined, 'a test');
  switch (code.kind) {
    case 'constant':
      return code.value === test.jumpsOn ? [emit(JMP, [], test.target)] : [];
    case 'negation':
      return [{ ...test, term: inTerm(code.operand, by), jumpsOn: !test.jumpsOn }];
    case 'shortcut': {
      const end = newLabel();
      const target = code.settles === test.jumpsOn ? test.target : end;
      return [
        { kind: 'test', term: inTerm(code.first, by), jumpsOn: code.settles, target },
        { ...test, term: inTerm(code.second, by) },
        place(end),
      ];
    }
  }
}

/** A jump over the code of each procedure and of the fallback, each with a return for each outcome. */
function subroutineTasks(language: Language, base: Label, entries: Entries): Task[] {
  const fallback = [{ body: required(fallbackOf(language), 'a fallback') }, newLabel()] as const;
  const main = newLabel();
  const subroutines = [...entries, fallback].flatMap(([{ body }, entry]): Task[] => {
    const [end, signals] = [newLabel(), language.outcomes.slice(1).map(newLabel)];
    const back: Pending = () => ({ opcode: GO_BACK, args: [end.index - entry.index + 1] });
    const returns = [end, ...signals].flatMap((exit): Task[] => [
      place(exit),
      { kind: 'emit', pending: back },
    ]);
    return [place(entry), { kind: 'command', term: body, exits: [...signals, base] }, ...returns];
  });
  return [emit(JMP, [], main), place(base), ...subroutines, place(main)];
}

/**
 * The very list that the provers' `ccomp` gives for a command without metavariables. Throws an
 * `InputError` past `MAX_INSTRUCTIONS`.
 */
export function compile(
  language: Language,
  command: Term,
  table = proceduresOf(command),
): Instruction[] {
  const code: Pending[] = [];
  const exits = language.outcomes.slice(1).map(newLabel);
  const [base, entries] = [newLabel(), new Map(table.map((one) => [one, newLabel()]))];
  const tasks: Task[] = [
    { kind: 'command', term: command, exits: [...exits, base] },
    ...(hasCalls(language) ? subroutineTasks(language, base, entries).reverse() : []),
  ];
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    if (task.kind === 'place') task.label.index = code.length;
    else if (task.kind !== 'emit') tasks.push(...phraseTasks(language, task, entries).reverse());
    else if (code.push(task.pending) > MAX_INSTRUCTIONS) {
      const most = MAX_INSTRUCTIONS.toLocaleString('en');
      throw new InputError(command.at, `this compiles to more than ${most} instructions`);
    }
  }
  exits.forEach((exit, index) => (exit.index = code.length + index + 1));
  return code.map((pending, index) => pending(index));
}

/** `LOAD x`, `JMPLE false 6`, `JMP -9`. A phrase that an instruction carries is in brackets. */
export function printInstruction({ opcode, args }: Instruction): string {
  const printed = args.map((arg) => {
    if (typeof arg !== 'object') return String(arg);
    return arg.kind === 'apply' ? `(${printTerm(arg)})` : printTerm(arg);
  });
  return [opcode.name, ...printed].join(' ');
}
