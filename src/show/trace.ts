import { printInstruction } from '../interpret/machine/index.js';
import type { Instruction } from '../interpret/machine/index.js';
import { machinePaths } from '../interpret/machine/paths.js';
import type { MachinePath } from '../interpret/machine/paths.js';
import type { Path, Values } from '../interpret/replay.js';
import { smallSteps } from '../interpret/steps.js';
import type { Waiting } from '../interpret/steps.js';
import { printTerm } from '../model/print.js';
import { hasFrames } from '../model/shape.js';
import { signalOf } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';

/** What each variable holds, in decimal. */
export type Variables = Record<string, string>;

/** A configuration, with the rules that led to it. A final one has no command. */
export interface StepRow {
  rules: string[];
  command?: string;
  state: Variables;
  /** The signal with which a final one ends. */
  signal?: string;
}

/** A configuration, with the instruction that comes next. The top of the stack comes first. */
export interface MachineRow {
  position: number;
  instruction?: string;
  stack: string[];
  state: Variables;
  /** The signal whose exit it has reached. */
  signal?: string;
}

export interface Trace<Row = StepRow | MachineRow> {
  configurations: Row[];
  /** It `repeats` an earlier configuration, or was `cut` at the limit. */
  end: MachinePath['end'];
}

/** How many commands of a configuration are printed. */
const COMMANDS = 100;

export function variablesOf(locations: string[], values: Values): Variables {
  return Object.fromEntries(locations.map((name, slot) => [name, String(values[slot])]));
}

export function compareStates(left: Values, right: Values): number {
  const slot = left.findIndex((value, index) => value !== right[index]);
  return (left[slot] ?? 0n) < (right[slot] ?? 0n) ? -1 : 1;
}

/** A command with `…` for all that follows its first few sub-commands. */
function abridged(command: Term): Term {
  let left = COMMANDS;
  const cut = (term: Term): Term => {
    if (term.kind !== 'apply' || term.form.sort !== 'com') return term;
    if (left-- <= 0) return { kind: 'meta', name: '…', sort: 'com', at: term.at };
    return { ...term, args: term.args.map(cut) };
  };
  return cut(command);
}

/** A command, then each frame that waits for it: `y := x ▸ Local(x, 5)`. */
export function printRunning(command: Term, frames: Waiting[]): string {
  const shown = frames.slice(0, COMMANDS).map(({ rule, holds }) => {
    const parts = holds.map((held) =>
      typeof held === 'string' ? held : printTerm(abridged(held)),
    );
    return parts.length > 0 ? `${rule}(${parts.join(', ')})` : rule;
  });
  return [printTerm(abridged(command)), ...shown, ...(frames.length > COMMANDS ? ['…'] : [])].join(
    ' ▸ ',
  );
}

function stepTrace(language: Language, path: Path, limit: number): Trace<StepRow> {
  const configurations: StepRow[] = [];
  const seen = new Set<string>();
  for (const step of smallSteps(path, hasFrames(language))) {
    if (step === 'blocked') return { configurations, end: 'blocked' };
    if (configurations.length > limit) break;
    const { rules, command, frames, signal, key } = step;
    const state = variablesOf(path.flow.locations, step.state);
    configurations.push({
      rules,
      command: command && printRunning(command, frames),
      state,
      ...(signal && { signal }),
    });
    if (!command) return { configurations, end: 'terminated' };
    if (seen.has(key)) return { configurations, end: 'repeats' };
    seen.add(key);
  }
  return { configurations, end: 'cut' };
}

/** One trace for each execution, until they have `limit` steps between them. */
export function stepTraces(
  language: Language,
  paths: Iterable<Path>,
  limit: number,
): Trace<StepRow>[] {
  const traces: Trace<StepRow>[] = [];
  let left = limit;
  for (const path of paths) {
    const trace = stepTrace(language, path, left);
    traces.push(trace);
    if ((left -= trace.configurations.length - 1) <= 0) break;
  }
  return traces;
}

/** The same for the machine. */
export function machineTraces(
  language: Language,
  code: Instruction[],
  start: ReadonlyMap<string, bigint>,
  options: { limit: number; samples: bigint[] },
): Trace<MachineRow>[] {
  const paths: MachinePath[] = [];
  let left = options.limit;
  for (const path of machinePaths(language, code, start, options)) {
    paths.push(path);
    if ((left -= path.configurations.length - 1) <= 0) break;
  }
  const last = (path: MachinePath): Values => [
    ...(path.configurations.at(-1)?.store.values() ?? []),
  ];
  paths.sort((a, b) => compareStates(last(a), last(b)));
  return paths.map(({ configurations, end }) => {
    const rows = configurations.map(({ position, stack, store }) => ({
      position,
      instruction: code[position] && printInstruction(code[position]),
      stack: stack.map(String).reverse(),
      state: variablesOf([...store.keys()], [...store.values()]),
      ...(position > code.length && {
        signal: signalOf(language.outcomes[position - code.length]),
      }),
    }));
    return { configurations: rows, end };
  });
}
