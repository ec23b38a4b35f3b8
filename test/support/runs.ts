import { execute, NumberTooLarge } from '../../src/interpret/index.js';
import type { Execution } from '../../src/interpret/index.js';
import { printTerm } from '../../src/model/print.js';
import { Sampler } from '../../src/claims/counterexamples/samples.js';
import { Random } from '../../src/solve/random.js';
import { signalOf } from '../../src/syntax/formula.js';
import { languageOf, sourceOf } from './load.js';

const LOCATIONS = ['x', 'y', 'z'];
const LONGEST_RESULT = 200;

export function header(language: string): string {
  return language.endsWith('.lang') ? `language "${language}"` : `language ${language}`;
}

/** Interprets the text of a command, in a built-in language or in the one at a path. */
export function interpret(
  language: string,
  command: string,
  start: Record<string, bigint> = {},
  fuel = 100_000,
): Execution {
  const source = sourceOf(`${header(language)}\nprogram p { ${command} }`);
  const state = new Map(Object.entries(start));
  return execute(source.language, source.programs[0].body, state, { fuel });
}

function bindings(state: Iterable<[string, bigint]>): string {
  return [...state].map(([name, value]) => `${name} = ${value}`).join(', ');
}

/** What the interpreter says of a run, as the end of a claim. */
function outcomeOf(language: string, command: string, start: Record<string, bigint>) {
  try {
    const { states, ends, exhaustive } = interpret(language, command, start, 2000);
    if (states.length === 0) return exhaustive ? 'diverges' : undefined;
    const result = bindings(states[states.length - 1]);
    const signal = signalOf(ends[states.length - 1]);
    if (result.length > LONGEST_RESULT) return undefined;
    return `${signal ? `raises ${signal} ` : ''}gives ${result}`;
  } catch (error) {
    if (error instanceof NumberTooLarge) return undefined;
    throw error;
  }
}

/** Seeded random programs, each with the claim that it does what the interpreter saw it do. */
export function randomRuns(name: string, counts: { gives: number; diverges: number }): string {
  const language = languageOf(name);
  const has = (form: string) => language.commands.some((command) => command.name === form);
  const random = new Random();
  const sampler = new Sampler(language, random, LOCATIONS, [7n, 100n]);
  const statements = (count: number) =>
    Array.from({ length: count }, () => `(${printTerm(sampler.phrase('com', 2))})`).join('; ');
  // Every other program is too long for a proof by rules, if the language allows that.
  const short = () => statements(has('Seq') ? 3 : 1);
  const long = () =>
    has('While')
      ? `i := 0; while i <= 15 do (${statements(3)}; x := x + y; i := i + 1)`
      : statements(has('Seq') ? 20 : 1);
  const left = { ...counts };
  const claims: string[] = [];
  for (let tries = 0; left.gives + left.diverges > 0; tries++) {
    if (tries > 2000) throw new Error(`too few random programs of ${name} are of use`);
    const command = claims.length % 2 === 0 ? long() : short();
    const start = LOCATIONS.map((location): [string, bigint] => [location, sampler.number()]);
    const outcome = outcomeOf(name, command, Object.fromEntries(start));
    const kind = outcome === 'diverges' ? outcome : 'gives';
    if (!outcome || left[kind] === 0) continue;
    left[kind]--;
    claims.push(`theorem run${claims.length}: run ${command} from ${bindings(start)} ${outcome}`);
  }
  return [header(name), ...claims].join('\n');
}

/** A file that is only a command, of so many assignments to so many locations. */
export function straightLine(statements: number, locations = 10): string {
  const statement = (_: unknown, n: number) =>
    `x${n % locations} := x${(n + 3) % locations} + ${n % 100}`;
  return Array.from({ length: statements }, statement).join(';\n');
}
