// A command that cannot go on for ever has a result, unless it blocks. Where no configuration of the
// language is stuck, the small steps show that. Elsewhere the proof follows each command's ways, and
// covers those of which some way is plainly open at each point.
import { present, same } from '../model/occurrences.js';
import { isCall } from '../model/procedures.js';
import { programsOf } from '../model/programs.js';
import { hasSteps } from '../model/transitions.js';
import { everyWay, waysOf } from '../model/ways.js';
import type { Way } from '../model/ways.js';
import { opposite } from '../solve/atoms.js';
import { integer, negation, stateNamed, truth } from '../syntax/formula.js';
import type { Formula, Outcome } from '../syntax/formula.js';
import type { Command, Language, Rule } from '../syntax/language.js';
import { walk } from '../syntax/term.js';
import type { Term } from '../syntax/term.js';
import { languageView } from '../view/language.js';
import type { Judgement } from '../view/language.js';
import { blockingIn } from './SmallStep/index.js';
import type { TheoryPlan } from './theory.js';

/** How a result is found. `facts` names what the steps before have established. */
type Route = { facts: string[] } & (
  | { name: string; test: Formula; yes: Route; no: Route }
  | { name: string; run: Judgement; ends: { outcome?: Outcome; fact: string; route: Route }[] }
  | { rule: Rule; chosen: { name: string; value: Formula }[] }
);

const MOST_ROUTES = 200;

function routeOf(command: Command): Route | undefined {
  let left = MOST_ROUTES;
  const along = (ways: Way[], facts: string[]): Route | undefined => {
    const open = ways.find(({ guards }) => guards.length === 0);
    const test = ways.find(({ chosen }) => chosen.length === 0)?.guards[0];
    if (--left < 0) return undefined;
    return open ? through(open, facts) : test && tested(ways, test, facts);
  };
  const tested = (ways: Way[], test: Formula, facts: string[]): Route | undefined => {
    const name = `Hstep${facts.length + 1}`;
    const holds = (guard: Formula): boolean => same(guard, test);
    const fails = (guard: Formula): boolean =>
      same(guard, negation(test)) || same(guard, opposite(test));
    const given = (is: typeof holds, isnt: typeof holds): Way[] =>
      ways
        .filter(({ guards }) => !guards.some(isnt))
        .map((way) => ({ ...way, guards: way.guards.filter((guard) => !is(guard)) }));
    const yes = along(given(holds, fails), [...facts, name]);
    const no = along(given(fails, holds), [...facts, name]);
    return yes && no && { facts, name, test, yes, no };
  };
  const through = (way: Way, facts: string[]): Route | undefined => {
    const { clauses, command: runs, sequel, state } = way;
    const [{ rule, chosen } = { chosen: [] }] = clauses;
    if (!rule || chosen.some(({ kind }) => kind === 'state')) return undefined;
    const values = chosen.map((one) => ({
      name: one.name,
      value: one.kind === 'variable' && one.type === 'truth' ? truth(true) : integer(0n),
    }));
    if (!runs) return { facts, rule, chosen: values };
    if (way.chosen[0]) return undefined;
    const name = `Hstep${facts.length + 1}`;
    const ends = (sequel?.outcome ? command.outcomes : [undefined]).flatMap((outcome) => {
      const fact = `Hstep${facts.length + 2}`;
      const known = [...facts, name, ...(outcome ? [fact] : [])];
      const fit = sequel?.ways.filter(({ after }) => !outcome || after?.takes.includes(outcome));
      const route = fit ? along(fit, known) : { facts: known, rule, chosen: values };
      return route ? { outcome, fact, route } : [];
    });
    if (ends.length < (sequel?.outcome ? command.outcomes.length : 1)) return undefined;
    const last = { kind: 'variable', name: 'o0', type: 'outcome' } as const;
    const outcome = sequel ? sequel.outcome : command.outcomes[0] && last;
    const run = { command: runs, from: state, to: stateNamed(sequel?.state ?? 's0'), outcome };
    return { facts, name, run, ends };
  };
  return command.blocking || isCall(command) ? undefined : along(waysOf(command), []);
}

function hasOnly(commands: Map<unknown, Route>, term: Term): boolean {
  return [...walk(term)].every(
    (one) => one.kind !== 'apply' || one.form.sort !== 'com' || commands.has(one.form),
  );
}

/** The commands that never block: each has a route, and runs only such commands. */
function routesIn(language: Language): Map<unknown, Route> {
  const routes = new Map<Command, Route>();
  for (const command of hasSteps(language) ? [] : language.commands)
    for (const route of present(routeOf(command))) routes.set(command, route);
  const mayBlock = (command: Command): boolean =>
    everyWay(waysOf(command)).some((way) => way.command && !hasOnly(routes, way.command));
  for (let bad; (bad = [...routes.keys()].find(mayBlock));) routes.delete(bad);
  return routes;
}

/** Whether the small steps have `no_stuck`, so that `always_finishes` holds of every command. */
export function neverBlocks(language: Language): boolean {
  const { framed, commands } = languageView(language);
  if (hasSteps(language)) return blockingIn(language).length === 0;
  return !framed && commands.every(({ form }) => !form.blocking);
}

/** What the templates of claims need to apply `always_finishes` to a command, if it holds of that. */
export function finishingView(command: Term, language: Language): object | undefined {
  const mayBlock = !neverBlocks(language);
  if (mayBlock && !hasOnly(routesIn(language), command)) return undefined;
  return { mayBlock, programs: programsOf(command) };
}

export const alwaysFinishes: TheoryPlan = {
  module: 'AlwaysFinishes',
  imports: ['Hoare'],
  importsIn: (language) => (neverBlocks(language) ? ['Termination'] : []),
  onDemand: true,
  yields: true,
  appliesTo: (language) => neverBlocks(language) || !hasSteps(language),
  view({ language, commands }) {
    if (neverBlocks(language)) return {};
    const routes = routesIn(language);
    return {
      mayBlock: true,
      commands: commands.map((command) => ({
        ...command,
        route: routes.get(command.form),
        subcommands: command.parameters.filter(({ sort }) => sort === 'com'),
      })),
    };
  },
};
