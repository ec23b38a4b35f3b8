import { executionOf, explore } from '../interpret/index.js';
import type { Exploration } from '../interpret/index.js';
import { compile, printInstruction } from '../interpret/machine/index.js';
import type { Path, Values } from '../interpret/replay.js';
import { choicesOf, samplesFor } from '../interpret/search.js';
import type { Ending } from '../interpret/search.js';
import { MAX_CALLS } from '../interpret/thread.js';
import type { Reading } from '../interpret/tree.js';
import { printTerm } from '../model/print.js';
import { steppedIn } from '../model/transitions.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { signalOf } from '../syntax/formula.js';
import { runInterleaved } from './interleavings.js';
import type { RunResult, Start } from './result.js';
import { compareStates, machineTraces, stepTraces, variablesOf } from './trace.js';

export type { RunResult, Start } from './result.js';

export interface Survey extends Exploration {
  samples: bigint[];
  pathOf(ending: Pick<Ending, 'trail'>): Path;
}

/** How far from 0 a chosen value is looked for, once the likely ones have been tried. */
const REACH = 200;
/** The fuel of that search, if the run is already known to end. */
const GLANCE = 20_000;

/** Searches the executions of a program. With `first`, it stops at one that ends. */
export function survey(
  { language, program, state, fuel }: Start,
  options: { reading: Reading; first?: boolean; hints?: bigint[] },
): Survey {
  const { body } = program;
  const attempt = (samples: bigint[], fuel: number): Survey => {
    const found = explore(language, body, state, { ...options, fuel, samples });
    const path = { flow: found.flow, command: body, start: found.start as Values };
    return { ...found, samples, pathOf: ({ trail }) => ({ ...path, choices: choicesOf(trail) }) };
  };
  const likely = attempt(
    samplesFor(language, body, [...(options.hints ?? []), ...state.values()]),
    fuel,
  );
  if (likely.accepted || !likely.sampled || !likely.finished) return likely;
  const near = Array.from({ length: REACH }, (_, index) => BigInt(index + 1));
  const negative = language.values === 'int' ? near.map((value) => -value) : [];
  const samples = [...new Set([...likely.samples, ...near, ...negative])];
  const ends = likely.endings.length > 0;
  const wide = attempt(samples, ends ? Math.min(fuel, GLANCE) : fuel);
  // Where the value is free, a few examples say as much as hundreds.
  const bounded = wide.finished && wide.endings.length <= REACH / 2;
  return wide.endings.length > likely.endings.length && (bounded || !ends) ? wide : likely;
}

/** What keeps a search from being the whole truth about a program. */
export function notesOn(found: Survey, { program, fuel }: Start): Diagnostic[] {
  const { endings, finished, sampled, repeats, blocked, samples } = found;
  const notes: Diagnostic[] = [];
  const note = (message: string, at = program.at): void => void notes.push({ at, message });
  const some = endings.length > 0 || found.trail !== undefined;
  const subject = some ? `an execution of ${program.name}` : program.name;
  if (repeats) note(`${subject} comes back to a configuration, and so never ends`);
  if (!finished) {
    const steps = `${fuel.toLocaleString('en')} ${fuel === 1 ? 'step' : 'steps'}`;
    const more = endings.length > 0 ? ', so there may be more final states' : '';
    const calls = `${MAX_CALLS.toLocaleString('en')} calls are under way, which is impgen's limit`;
    note(
      found.flow.tooDeep
        ? `${subject} has not ended when ${calls}${more}`
        : `${subject} has not ended within ${steps}${more}; --fuel N allows more`,
    );
  }
  if (blocked && endings.length === 0) {
    note(`${subject} is blocked: no rule applies to \`${printTerm(blocked)}\``, blocked.at);
  }
  if (sampled) {
    const sorted = samples.toSorted((x, y) => Number(x > y) - Number(x < y));
    const tried = sorted.length > REACH ? `${sorted.length} numbers` : sorted.join(', ');
    note(`a value may be any number, so there may be other final states; tried ${tried}`);
  }
  return notes;
}

/** Runs a program. A trace shows at most `limit` steps. */
export function runProgram(start: Start, trace?: 'steps' | 'machine', limit = 0): RunResult {
  const { language, program, fuel, procedures } = start;
  const stepped = steppedIn(program.body);
  if (stepped && trace === 'machine') {
    const cause = `${program.name} has no machine code, since ${stepped.name} is given by small steps`;
    throw new InputError(program.at, `${cause}; use --trace steps`);
  }
  if (stepped) return runInterleaved(start, trace && limit);
  const code = trace === 'machine' ? compile(language, program.body, procedures) : undefined;
  const found = survey(start, { reading: 'unfolding' });
  const { locations } = found.flow;
  const endings = found.endings
    .slice(0, locations.length + language.outcomes.length > 0 ? undefined : 1)
    .sort((a, b) => compareStates(a.store as Values, b.store as Values));
  const { outcome, exhaustive, diverges } = executionOf({ ...found, endings: endings.slice(0, 1) });
  const states = endings.map(({ store }) => variablesOf(locations, store as Values));
  const signals = endings.map(({ store }) => signalOf(found.flow.outcomeIn(store)) ?? null);
  const result = {
    outcome,
    states,
    ...(language.outcomes.length > 0 && { signals }),
    exhaustive,
    diverges,
    notes: notesOn(found, start),
  };
  if (!trace) return result;
  const shown = found.finished || endings.length > 0 ? limit : Math.min(limit, fuel);
  if (code) {
    const store = new Map(locations.map((name) => [name, start.state.get(name) ?? 0n]));
    const traces = machineTraces(language, code, store, { limit: shown, samples: found.samples });
    return { ...result, code: code.map(printInstruction), traces };
  }
  function* paths(): Generator<Path> {
    for (const ending of endings.length > 0 ? endings : [found]) yield found.pathOf(ending);
  }
  return { ...result, traces: stepTraces(language, paths(), shown) };
}
