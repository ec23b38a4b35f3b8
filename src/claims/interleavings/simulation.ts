// Two commands with parameters are equivalent if each can answer every step of the other. The search
// finds pairs of commands such that a step of the left one is answered by steps to another such pair.
import { movesOf } from '../../interpret/interleaving/moves.js';
import type { Move, Scope, World } from '../../interpret/interleaving/moves.js';
import { expand } from '../../model/meaning.js';
import { distinct, keyOf, piecesOf, present, same } from '../../model/occurrences.js';
import { inFormula, inState, inTerm } from '../../model/substitute.js';
import type { Substitution } from '../../model/substitute.js';
import { negation, stateNamed, truth } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { sortOf, walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { ruleName } from '../../view/names.js';
import { INITIAL } from '../meaning.js';

const MOST_PAIRS = 16;
const LONGEST_ANSWER = 5;

/** What a step of the left command rests on: tests, and steps or `whole` runs of its parts. */
interface Supposed {
  tests: Formula[];
  motions: { command: Term; from: State; next?: Term; state: State; whole: boolean }[];
}

type Step = Move<State, Supposed, true>;

/** How a step is derived. A premise with no rule is a hypothesis or a test. */
interface Reason {
  rule?: string;
  test?: true;
  premises: Reason[];
}

interface Position {
  command?: Term;
  state: State;
  steps: (Reason & { whole?: true })[];
}

interface Answer {
  steps: Position['steps'];
  /** The number of the pair that it leads to, unless both sides are then the same. */
  pair?: number;
}

interface Pair {
  left: Term;
  /** It is absent once that side has ended. */
  right?: Term;
  /** The right one answers a whole run of the left one, and not each step. */
  whole?: true;
  answers: Answer[];
}

function substitutionOf(scope: Scope<State>): Substitution {
  const by = {
    terms: new Map<string, Term>(),
    values: new Map<string, Formula>(),
    states: new Map<string, State>(),
  };
  for (const [name, piece] of Object.entries(scope)) {
    if (piece.kind === 'number') by.values.set(name, piece.value);
    else if ('at' in piece) by.terms.set(name, piece);
    else if (['state', 'update'].includes(piece.kind)) by.states.set(name, piece as State);
    else by.values.set(name, piece as Formula);
  }
  return by;
}

/** The left side supposes what it needs. The right side has only what the left has supposed. */
function worldOf(side: 'left' | 'right', { values }: Language): World<State, Supposed, true> {
  const motions = (command: Term, from: State, facts: Supposed, whole: boolean): Step[] => {
    const known = facts.motions.filter(
      (one) => one.whole === whole && same(one.command, command) && same(one.from, from),
    );
    if (side === 'right') return known.map((one) => ({ ...one, facts }));
    const count = facts.motions.length + 1;
    const rest: Term = { kind: 'meta', name: ` ${count}`, sort: 'com', at: command.at };
    return (whole ? [undefined] : [rest, undefined]).map((next) => {
      const motion = { command, from, next, state: stateNamed(`st${count}`), whole };
      return { ...motion, facts: { ...facts, motions: [...facts.motions, motion] } };
    });
  };
  return {
    value: (formula, scope) => inFormula(formula, substitutionOf(scope)),
    state: (state, scope) => inState(state, substitutionOf(scope)),
    assume(written, facts) {
      const test = expand(written, values);
      if (test.kind === 'truth') return test.value ? facts : undefined;
      if (facts.tests.some((one) => same(one, test))) return facts;
      const isDenied = side === 'right' || facts.tests.some((one) => same(one, negation(test)));
      return isDenied ? undefined : { ...facts, tests: [...facts.tests, test] };
    },
    // A step that chooses is neither answered nor an answer, so the value does not matter.
    choices: (_, facts) => [{ value: truth(true), facts }],
    runs: (command, { state, facts }) =>
      motions(command, state, facts, true).map((end) => ({ ...end, run: true })),
    supposed: (command, { state, facts }) => motions(command, state, facts, false),
  };
}

function reasonFor({ by }: Step): Reason {
  const premises = (by?.premises ?? []).map((premise): Reason =>
    'move' in premise
      ? reasonFor(premise.move)
      : { premises: [], ...('test' in premise && { test: true }) },
  );
  return { rule: by && ruleName(by.transition, 'S'), premises };
}

function chooses({ by }: Step): boolean {
  return (
    !!by?.transition.chosen[0] || !!by?.premises.some((one) => 'move' in one && chooses(one.move))
  );
}

function isInstance(pair: Pair, left: Term, right?: Term): boolean {
  const terms = new Map<string, Term>();
  const fits = (pattern?: Term, term?: Term): boolean => {
    if (!pattern || !term) return pattern === term;
    if (pattern.kind === 'meta') {
      if (!terms.has(pattern.name)) terms.set(pattern.name, term);
      return same(terms.get(pattern.name) ?? term, term);
    }
    if (pattern.kind !== 'apply' || term.kind !== 'apply') return same(pattern, term);
    return pattern.form === term.form && pattern.args.every((arg, at) => fits(arg, term.args[at]));
  };
  return fits(pair.left, left) && fits(pair.right, right);
}

export function parametersOf(...terms: Term[]): (Term | Formula)[] {
  const all = [...piecesOf(...terms)].filter(
    (one) => one.kind === 'meta' || one.kind === 'variable',
  );
  return distinct(all);
}

/** A pair whose commands are called `c0`, `c1` and so on. */
function pairOf(left: Term, right?: Term): Pair {
  const all = parametersOf(left, ...present(right));
  const commands = all.flatMap((one) => (one.kind === 'meta' && one.sort === 'com' ? one : []));
  const taken = all.flatMap((one) =>
    'name' in one && !commands.some((it) => it === one) ? one.name : [],
  );
  const names = all.map((_, index) => `c${index}`).filter((name) => !taken.includes(name));
  const terms = new Map(
    commands.map((one, at) => [one.name, { ...one, name: names[at] ?? one.name }]),
  );
  return { left: inTerm(left, { terms }), right: right && inTerm(right, { terms }), answers: [] };
}

class Search {
  private readonly worlds;

  constructor(language: Language) {
    this.worlds = { left: worldOf('left', language), right: worldOf('right', language) };
  }

  /** The pairs with answers, from the one at `place` on. */
  close(pairs: Pair[], place: number): Pair[] | undefined {
    const pair = pairs[place];
    if (!pair) return pairs;
    const start = { state: INITIAL, facts: { tests: [], motions: [] } };
    const [run] = this.worlds.left.runs(pair.left, start);
    const direct = run && this.replies(pair.right, run).find(({ command }) => !command);
    if (direct) {
      const answered: Pair = { ...pair, whole: true, answers: [{ steps: direct.steps }] };
      return this.close(pairs.with(place, answered), place + 1);
    }
    const steps = movesOf(this.worlds.left, pair.left, start);
    return steps.some(chooses) ? undefined : this.answer(pairs, place, steps);
  }

  private answer(pairs: Pair[], place: number, [step, ...rest]: Step[]): Pair[] | undefined {
    const pair = pairs[place];
    if (!step || !pair) return this.close(pairs, place + 1);
    const { next } = step;
    const going = (answer: Answer, more: Pair[] = []): Pair[] | undefined => {
      const answered = { ...pair, answers: [...pair.answers, answer] };
      return this.answer([...pairs.with(place, answered), ...more], place, rest);
    };
    const replies = this.replies(pair.right, step);
    for (const { command, steps } of replies) {
      if (!command || !next ? command === next : same(command, next)) return going({ steps });
    }
    for (const { command, steps } of replies) {
      const known = next ? pairs.findIndex((one) => isInstance(one, next, command)) : -1;
      if (known >= 0) return going({ steps, pair: known + 1 });
    }
    if (!next || pairs.length >= MOST_PAIRS) return undefined;
    // One step is most likely to be answered by one.
    const oddness = ({ steps }: Position): number => Math.abs(steps.length - 0.9);
    for (const { command, steps } of replies.toSorted((a, b) => oddness(a) - oddness(b))) {
      const closed = going({ steps, pair: pairs.length + 1 }, [pairOf(next, command)]);
      if (closed) return closed;
    }
    return undefined;
  }

  /** Where a few steps of the right command can lead, in the state that the left one has reached. */
  private replies(command: Term | undefined, { state, facts }: Step): Position[] {
    const { right } = this.worlds;
    const positions: Position[] = [{ command, state: INITIAL, steps: [] }];
    const seen = new Set<string>();
    for (const { command: running, state: now, steps } of positions) {
      if (!running || steps.length >= LONGEST_ANSWER) continue;
      const from = { state: now, facts };
      const moves = movesOf(right, running, from).filter((move) => !chooses(move));
      const further = [
        ...right.runs(running, from).map((end): Position => ({
          state: end.state,
          steps: [...steps, { premises: [], whole: true }],
        })),
        ...moves.map((move) => ({
          command: move.next,
          state: move.state,
          steps: [...steps, reasonFor(move)],
        })),
      ];
      for (const position of further) {
        const key = [...present(position.command), position.state].map(keyOf).join();
        if (seen.size < seen.add(key).size) positions.push(position);
      }
    }
    return positions.filter((position) => same(position.state, state));
  }
}

/** The two commands with a parameter for each largest command that both contain. */
function generalised(left: Term, right: Term): [Term, Term] {
  const inside = (root: Term): Set<string> =>
    new Set([...walk(root)].filter((term) => sortOf(term) === 'com').map(keyOf));
  const [ours, theirs] = [inside(left), inside(right)];
  const cut = (term: Term): Term => {
    if (term.kind !== 'apply' || term.form.sort !== 'com') return term;
    const name = keyOf(term);
    if (ours.has(name) && theirs.has(name)) return { kind: 'meta', name, sort: 'com', at: term.at };
    return { ...term, args: term.args.map(cut) };
  };
  return [cut(left), cut(right)];
}

/** The pairs that show every result of the left command to be one of the right. The first has those two. */
export function simulation(left: Term, right: Term, language: Language): Pair[] | undefined {
  const search = new Search(language);
  return (
    search.close([pairOf(...generalised(left, right))], 0) ?? search.close([pairOf(left, right)], 0)
  );
}
