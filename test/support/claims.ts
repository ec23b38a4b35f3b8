import { Sampler } from '../../src/claims/counterexamples/samples.js';
import { execute } from '../../src/interpret/index.js';
import { printTerm } from '../../src/model/print.js';
import { Random } from '../../src/solve/random.js';
import { languageOf, sourceOf } from './load.js';
import { header } from './runs.js';

const LOCATIONS = ['x', "y'", 'x_1'];
const PROGRAMS = 8;

const LAWS = [
  (a, b, c) => `(${a}; ${b}); ${c} ~ ${a}; (${b}; ${c})`,
  (a, b) => `skip; ${a}; ${b} ~ ${a}; ${b}; skip`,
  (a, b, _, test) => `if ${test} then ${a} else ${b} ~ if not (${test}) then ${b} else ${a}`,
  (a, b) => `if true then ${a} else ${b} ~ ${a}`,
  (a, _b, _c, test) => {
    const loop = `while ${test} do ${a}`;
    return `${loop} ~ if ${test} then (${a}; ${loop}) else skip`;
  },
];

/**
 * A source of seeded random programs, which use each other and share bodies, with so many true runs,
 * and as many true triples and equivalences.
 */
export function randomClaims(language: string, seed: number, count: number): string {
  const random = new Random(seed);
  const sampler = new Sampler(languageOf(language), random, LOCATIONS, [7n]);
  const test = () => printTerm(sampler.phrase('bexp', 1));
  const assignment = () => `${random.pick(LOCATIONS)} := ${printTerm(sampler.phrase('aexp', 1))}`;
  const bodies = [assignment()];
  const name = () => `p${random.below(bodies.length)}`;
  const phrase = () => (random.below(3) === 0 ? assignment() : name());
  const shapes = [
    assignment,
    name,
    () => random.pick(bodies),
    () => `${phrase()}; ${phrase()}`,
    () => `if ${test()} then ${phrase()} else ${phrase()}`,
  ];
  while (bodies.length < PROGRAMS) bodies.push(random.pick(shapes)());
  const programs = [header(language), ...bodies.map((body, n) => `program p${n} { ${body} }`)];

  const observe = (command: string) => {
    const source = sourceOf([...programs, `program tried { ${command} }`].join('\n'));
    const start = new Map(LOCATIONS.map((location) => [location, sampler.number()]));
    const { body } = source.programs[PROGRAMS];
    const [end] = execute(source.language, body, start, { fuel: 10_000 }).states;
    return [start, end].map((state) => [...state].map((pair) => pair.join(' = ')));
  };
  const claims = Array.from({ length: count }, (_, n) => {
    const twice = `i := 0; while i <= 1 do (${name()}; i := i + 1)`;
    const run = random.pick([name(), `${phrase()}; ${name()}`, twice]);
    const [from, gives] = observe(run).map((state) => state.join(', '));
    const command = `${name()}; ${phrase()}`;
    const [pre, post] = observe(command).map((state) => state.join(' and '));
    return `theorem run${n}: run ${run} from ${from} gives ${gives}
      theorem triple${n}: {{ ${pre} }} ${command} {{ ${post} }}
      theorem law${n}: ${random.pick(LAWS)(name(), name(), name(), test())}`;
  });
  return [...programs, ...claims].join('\n');
}
