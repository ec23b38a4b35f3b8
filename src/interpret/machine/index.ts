import { FLAG, OFFSET, offsetFor } from '../../model/code/opcode.js';
import type { Effect } from '../../model/code/opcode.js';
import { variablesOf } from '../../model/occurrences.js';
import { inFormula, inTerm } from '../../model/substitute.js';
import { required } from '../../syntax/diagnostic.js';
import { integer, OK, truth } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { evaluate, execute } from '../index.js';
import type { Instruction } from './code.js';

export { compile, printInstruction } from './code.js';
export type { Instruction } from './code.js';

/** A run starts at position 0 with an empty stack, and has ended at the length of the code, or as far past it as its signal's value. */
export interface Configuration {
  position: number;
  /** Locations that it leaves out hold 0. */
  store: ReadonlyMap<string, bigint>;
  /** The top comes last. */
  stack: readonly bigint[];
}

/** What the names in an effect stand for. */
interface Bindings {
  terms: Map<string, Term>;
  values: Map<string, Formula>;
  offsets: Map<string, number>;
}

function bindingsOf({ opcode, args }: Instruction, { pops }: Effect, popped: bigint[]): Bindings {
  const by: Bindings = { terms: new Map(), values: new Map(), offsets: new Map() };
  opcode.parameters.forEach(({ name }, index) => {
    const arg = required(args[index], `argument ${name} of ${opcode.name}`);
    if (typeof arg === 'number') by.offsets.set(name, arg);
    else if (typeof arg === 'boolean') by.values.set(name, truth(arg));
    else if (arg.kind === 'number') by.values.set(name, arg.value);
    else by.terms.set(name, arg);
  });
  pops.forEach(({ name, type }, index) => {
    const value = required(popped[index], 'an operand');
    by.values.set(name, type === 'truth' ? truth(value !== 0n) : integer(value));
  });
  return by;
}

/** The bindings, extended in every way by a value for each variable that nothing determines. */
function withChoices(
  by: Bindings,
  { guards, pushes, state }: Effect,
  samples: bigint[],
): Bindings[] {
  let found = [by];
  for (const variable of variablesOf(...guards, ...pushes, state)) {
    if (variable.kind === 'state' || by.values.has(variable.name)) continue;
    const options = variable.type === 'truth' ? [true, false].map(truth) : samples.map(integer);
    found = found.flatMap((known) =>
      options.map((value) => ({
        ...known,
        values: new Map(known.values).set(variable.name, value),
      })),
    );
  }
  return found;
}

/** The most small steps that one `EXEC` may take. */
const EXEC_FUEL = 1_000_000;

/** The provers' `address`: a distance as a value. */
function addressOf(distance: number, { values }: Language): bigint {
  return BigInt(values === 'int' ? distance : distance < 0 ? -2 * distance - 1 : 2 * distance);
}

function distanceIn(address: bigint, { values }: Language): number {
  return Number(values === 'int' ? address : address % 2n ? -(address + 1n) / 2n : address / 2n);
}

function perform(
  language: Language,
  effect: Effect,
  by: Bindings,
  { position, store, stack }: Configuration,
): Configuration[] {
  const valueOf = (formula: Formula): bigint =>
    BigInt(evaluate(language, inFormula(formula, by), store));
  const storeOf = (state: State): Configuration['store'] => {
    if (state.kind !== 'update') return store;
    const location = inTerm(state.location, by);
    const name = required(location.kind === 'location' ? location.name : undefined, 'a location');
    return new Map(storeOf(state.base)).set(name, valueOf(state.value));
  };
  const distance = ({ jump }: Effect): number => {
    if (!jump) return 0;
    if (jump.kind === 'back') return -Number(stack.at(-1));
    if (jump.kind === 'by') return required(by.offsets.get(jump.offset), 'an offset');
    if (jump.kind !== 'when') return 0;
    const taken = valueOf(jump.test) === valueOf(required(by.values.get(FLAG.name), 'a flag'));
    return taken ? required(by.offsets.get(OFFSET.name), 'an offset') : 0;
  };
  if (effect.jump?.kind === 'enter' || effect.jump?.kind === 'leave') {
    const [own, top] = [required(by.offsets.get(OFFSET.name), 'an offset'), stack.at(-1)];
    if (effect.jump.kind === 'enter')
      return [{ position: position + 1 + own, store, stack: [...stack, addressOf(own, language)] }];
    if (top === undefined) return [];
    return [
      {
        position: position + 1 - own - distanceIn(top, language),
        store,
        stack: stack.slice(0, -1),
      },
    ];
  }
  if (effect.runs) {
    const command = required(by.terms.get('c'), 'a command');
    const { states, ends } = execute(language, command, store, { fuel: EXEC_FUEL });
    return states.map((state, index) => {
      const offset = by.offsets.get(offsetFor(ends[index] ?? OK)) ?? 0;
      return { position: position + 1 + offset, store: state, stack };
    });
  }
  if (!effect.guards.every(valueOf)) return [];
  const rest = stack.slice(0, stack.length - effect.pops.length);
  return [
    {
      position: position + 1 + distance(effect),
      store: storeOf(effect.state),
      stack: [...rest, ...effect.pushes.map(valueOf)],
    },
  ];
}

/**
 * The configurations that one instruction can lead to, as in the provers' `exec1`. There are none
 * outside the code or where the instruction blocks, and several at `JMPND` (first the one that does
 * not jump). A chosen value, such as that of `havoc`, is tried with each of `samples`.
 */
export function successors(
  language: Language,
  code: readonly Instruction[],
  from: Configuration,
  samples: bigint[] = [0n],
): Configuration[] {
  const instruction = code[from.position];
  if (!instruction) return [];
  return instruction.opcode.effects.flatMap((effect) => {
    const below = from.stack.length - effect.pops.length;
    if (below < 0) return [];
    const by = bindingsOf(instruction, effect, from.stack.slice(below));
    return withChoices(by, effect, samples).flatMap((all) => perform(language, effect, all, from));
  });
}
