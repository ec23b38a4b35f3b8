import type { Value } from '../model/arithmetic.js';
import { expand } from '../model/meaning.js';
import { piecesOf } from '../model/occurrences.js';
import { steppedIn } from '../model/transitions.js';
import { CURRENT, OK, typeOf } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import { compileFormula } from './expression.js';
import type { Store } from './expression.js';
import { Exhausted, Flow, locationsFor } from './flow.js';
import { interleave, summaryOf } from './interleaving/index.js';
import { samplesFor, search } from './search.js';
import type { ExecuteOptions, Execution, Search } from './search.js';
import { Thread } from './thread.js';
import type { Reading } from './tree.js';
import { NumberTooLarge } from './values.js';

export type { Execution } from './search.js';
export { MAX_DIGITS, NumberTooLarge } from './values.js';

/** With `first`, the search stops at the first execution that ends. */
type Options = ExecuteOptions & { reading?: Reading; first?: boolean };

export interface Exploration extends Search {
  flow: Flow;
  start: Store;
}

/** Searches the executions of a command. Locations that `start` leaves out hold 0. */
export function explore(
  language: Language,
  command: Term,
  start: ReadonlyMap<string, bigint>,
  options: Options,
): Exploration {
  const locations = locationsFor(language, command, start.keys());
  const flow = new Flow(language, locations, options.reading ?? 'unfolding');
  const store = locations.map((name) => start.get(name) ?? 0n);
  const found = search(new Thread(flow, flow.enter(command, flow.halt), store.slice()), {
    fuel: options.fuel,
    samples: () => options.samples ?? samplesFor(language, command, start.values()),
    accept: () => options.first === true,
  });
  return { ...found, flow, start: store };
}

function stateOf({ locations }: Flow, store: Store): Map<string, bigint> {
  return new Map(locations.map((name, slot) => [name, store[slot] as bigint]));
}

export function executionOf({ flow, endings, finished, sampled, repeats }: Exploration): Execution {
  const blocked = finished && !repeats;
  return {
    outcome: endings.length > 0 ? 'terminated' : blocked ? 'blocked' : 'out-of-fuel',
    states: endings.map(({ store }) => stateOf(flow, store)),
    ends: endings.map(({ store }) => flow.outcomeIn(store) ?? OK),
    exhaustive: finished && !sampled,
    diverges: repeats,
  };
}

/** Runs a command that has no metavariables. Throws `NumberTooLarge` past `MAX_DIGITS`. */
export function execute(
  language: Language,
  command: Term,
  start: ReadonlyMap<string, bigint>,
  options: Options,
): Execution {
  if (steppedIn(command)) {
    const enough = (): boolean => options.first === true;
    return summaryOf(interleave(language, command, start, { ...options, enough }));
  }
  return executionOf(explore(language, command, start, options));
}

/** Like `execute`, but with no result where the numbers or the phrases outgrow their limits. */
export function executeWithinLimits(...run: Parameters<typeof execute>): Execution | undefined {
  try {
    return execute(...run);
  } catch (error) {
    if (error instanceof NumberTooLarge || error instanceof Exhausted) return undefined;
    throw error;
  }
}

/**
 * The value of an expression or a formula. Every named state is `store`, which also gives the
 * values of a formula's variables. Throws `NumberTooLarge` past `MAX_DIGITS`.
 */
export function evaluate(
  language: Language,
  piece: Term | Formula,
  store: ReadonlyMap<string, bigint>,
): Value {
  const given: Formula = 'at' in piece ? { kind: 'evaluate', term: piece, state: CURRENT } : piece;
  const plain = [...piecesOf(given)].every(({ kind }) => kind !== 'update' && kind !== 'zero');
  const values: bigint[] = [];
  const slotOf = (name: string): number => values.push(store.get(name) ?? 0n) - 1;
  const evaluator = compileFormula(
    { values: language.values, slotOf },
    plain ? given : expand(given, language.values),
    { depthOf: () => 0, at: 'at' in piece ? piece.at : language.at },
  );
  const value = evaluator({ store: values, saved: undefined }) as bigint;
  return typeOf(given) === 'truth' ? value !== 0n : value;
}
