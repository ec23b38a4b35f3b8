// The lemmas of a proof about interleavings. Each says of one configuration, given what its
// locations hold, that every execution from there ends well, or that some execution does.
import { isComputed } from '../../interpret/interleaving/moves.js';
import { ordered, pathTo } from '../../interpret/interleaving/space.js';
import type { Facts, Graph, Node, Space, Step } from '../../interpret/interleaving/space.js';
import { printTerm } from '../../model/print.js';
import { required } from '../../syntax/diagnostic.js';
import { operation, stateNamed } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Term } from '../../syntax/term.js';
import { ruleName } from '../../view/names.js';
import { RESULT } from '../meaning.js';

/** Without lemmas, each step doubles the size of the state. */
const LONGEST_DIRECT = 8;

/** The state of which a lemma speaks. */
const PRESENT = stateNamed('st1');

/** A set of configurations. A numeral that was computed has a name, and an equation. */
export interface Description {
  command?: Term;
  /** The values that were chosen on the way. */
  chosen: Formula[];
  numerals: Formula[];
  facts: { name: string; formula: Formula }[];
  equations: { name: string; formula: Formula }[];
}

/** A predicate on final states that the proof defines. It is about the chosen values in `over`. */
export interface Aim {
  label: string;
  over: Formula[];
}

/** What a lemma concludes: of all executions, of those up to some length, of one, or of an endless one. */
type Manner = 'total' | 'partial' | 'upto' | 'some' | 'again';

export interface Lemma extends Description {
  label: string;
  aim: Aim;
  manner: Manner;
  /** It takes as a hypothesis that the loops of this name hold for shorter executions. */
  loops?: string;
}

type Move =
  | { rule: string; choices: { name: string; value: Formula }[] }
  | { test: true }
  | { through: Lemma };

/** Each kind has a partial in `interleavings/lemmas`. */
export type Block = Record<string, unknown> & { kind: string };

export class Lemmas {
  readonly blocks: Block[] = [];
  private readonly counts = new Map<string, number>();
  private readonly inner = new Map<Graph, Lemma>();

  constructor(private readonly locations: Term[]) {}

  /** Defines a predicate. */
  aim(stem: string, over: Formula[], body: Block): Aim {
    const aim = { label: this.label(stem), over };
    this.blocks.push({ kind: 'definition', aim, body });
    return aim;
  }

  describe(
    { command, state, facts }: Pick<Node, 'command' | 'state' | 'facts'>,
    of: State = PRESENT,
  ): Description {
    const numerals: Formula[] = [];
    const equations = this.locations.map((location, slot) =>
      operation('=', { kind: 'lookup', location, state: of }, required(state[slot], 'a value')),
    );
    const named = (term: Term): Term => {
      if (term.kind === 'apply') return { ...term, args: term.args.map(named) };
      if (!isComputed(term)) return term;
      const value = {
        kind: 'variable',
        name: `val_${numerals.length + 1}`,
        type: 'value',
      } as const;
      numerals.push(value);
      equations.push(operation('=', value, term.value));
      return { ...term, value };
    };
    return {
      command: command && named(command),
      chosen: facts.chosen,
      numerals,
      facts: facts.tests.map((formula, index) => ({ name: `Hfact${index + 1}`, formula })),
      equations: equations.map((formula, index) => ({ name: `Hvalue${index + 1}`, formula })),
    };
  }

  /** Every execution of a graph ends as `aim` says. `ending` gives the proof for a final configuration. */
  all(graph: Graph, aim: Aim, total: boolean, ending: (end: Node) => Block): Lemma {
    const { nodes, loops: closing } = ordered(graph);
    const loops = closing.size > 0 ? this.label('loops') : undefined;
    const manner = loops ? 'upto' : total ? 'total' : 'partial';
    const stated = (node: Node, stem: string): Lemma => ({
      ...this.describe(node),
      label: this.label(stem),
      aim,
      manner,
      loops: node.command && loops,
    });
    const assumed = new Map([...closing].map((node) => [node, stated(node, 'back')]));
    const heads = [...assumed.values()].map((one) => ({
      ...one,
      own: one.chosen.filter((value) => !aim.over.includes(value)),
    }));
    if (loops) this.blocks.push({ kind: 'loops', aim, label: loops, heads });
    const proved = new Map<Node, Lemma>();
    for (const node of nodes) {
      const inner = node.inner.map((one) => this.whole(one));
      const next = node.successors.map((one) =>
        required(proved.get(one) ?? assumed.get(one), 'a lemma'),
      );
      const proof = node.command ? { kind: 'every', next, inner } : ending(node);
      const lemma = stated(node, node.command ? 'at' : 'end');
      proved.set(node, lemma);
      this.blocks.push({ ...lemma, ...proof });
    }
    const root = required(proved.get(graph.root), 'a lemma');
    if (!loops) return root;
    const closed: Lemma = { ...stated(graph.root, 'all'), manner: 'partial', loops: undefined };
    const rounds = [...closing].map((node) => proved.get(node));
    this.blocks.push({ ...closed, kind: 'closed', induction: loops, heads: rounds, root });
    return closed;
  }

  /** The execution that first led to a final configuration, given the facts. */
  some(space: Space, end: Node, facts: Facts = end.facts): Lemma {
    const { equations } = this.describe(end, RESULT);
    const aim = this.aim('result', facts.chosen, { kind: 'result', equations });
    return this.along(space, pathTo(end), { aim, manner: 'some' }, facts);
  }

  /** A path whose last configuration is also an earlier one goes on for ever. */
  endless(space: Space, lasso: Node[]): { entry: Lemma; round: Lemma } {
    const head = required(lasso.at(-1), 'a node');
    const aim = this.aim('round', [], { kind: 'round', ...this.describe(head, RESULT) });
    const along = (path: Node[], last?: Lemma): Lemma =>
      this.along(space, path, { aim, manner: 'again' }, head.facts, last);
    const place = lasso.indexOf(head);
    const round = along(lasso.slice(place));
    return { round, entry: along(lasso.slice(0, place + 1), round) };
  }

  private along(
    space: Space,
    path: Node[],
    goal: Pick<Lemma, 'aim' | 'manner'>,
    facts: Facts,
    last?: Lemma,
  ): Lemma {
    const first = path.slice(0, -1).reduceRight((next, node, index) => {
      const step = space.stepBetween(node, required(path[index + 1], 'a node'));
      const moves = this.movesFor(space, step, facts);
      const lemma = { ...this.describe({ ...node, facts }), label: this.label('at'), ...goal };
      this.blocks.push({ ...lemma, kind: 'one', moves, next });
      return lemma;
    }, last);
    return required(first, 'a step');
  }

  /** A short execution needs no lemmas, unless a premise asks for a whole run. */
  short(space: Space, end: Node): object[] | undefined {
    const path = pathTo(end);
    if (path.length > LONGEST_DIRECT + 1 || path.some(({ inner }) => inner[0])) return undefined;
    return path.slice(1).map((node, index) => {
      const step = space.stepBetween(required(path[index], 'a node'), node);
      const values = node.state.flatMap((value, slot) =>
        value.kind === 'integer' ? `${space.stores.locations[slot]} = ${value.value}` : [],
      );
      const left = node.command ? printTerm(node.command) : 'the end';
      const caption = `to ${left}${values[0] ? `, with ${values.join(', ')}` : ''}`;
      return { moves: this.movesFor(space, step, end.facts), caption };
    });
  }

  /** The rules of a step and their premises, from the outside in. */
  private movesFor(space: Space, step: Step, facts: Facts): (Move & { follows: boolean })[] {
    const movesOf = ({ by }: Step): Move[] => {
      const { transition, scope, premises } = required(by, 'a rule');
      const choices = transition.chosen.map(({ name }) => ({
        name,
        value: scope[name] as Formula,
      }));
      const rest = premises.flatMap((premise): Move[] => {
        if ('move' in premise) return movesOf(premise.move);
        return [
          'run' in premise ? { through: this.some(space, premise.run.end, facts) } : { test: true },
        ];
      });
      return [{ rule: ruleName(transition, 'M'), choices }, ...rest];
    };
    return movesOf(step).map((move, place, all) => ({
      ...move,
      follows: 'rule' in (all[place - 1] ?? move),
    }));
  }

  /** The whole run that a premise asks for ends in one of the states that were found. */
  private whole(graph: Graph): Lemma {
    const { root, ends } = graph;
    const news = ends.map(({ state, facts }) => {
      const tests = facts.tests.filter((one) => !root.facts.tests.includes(one));
      const chosen = facts.chosen.filter((one) => !root.facts.chosen.includes(one));
      return this.describe({ state, facts: { tests, chosen } }, RESULT);
    });
    const ending = (end: Node): Block => {
      const place = ends.indexOf(end);
      const sides = ends.slice(0, -1).map((_, index) => (index < place ? 'right' : 'left'));
      return { kind: 'listed', sides: sides.slice(0, place + 1), witnesses: news[place]?.chosen };
    };
    const lemma =
      this.inner.get(graph) ??
      this.all(
        graph,
        this.aim('ends', root.facts.chosen, { kind: 'ends', ends: news }),
        false,
        ending,
      );
    this.inner.set(graph, lemma);
    return lemma;
  }

  private label(stem: string): string {
    const count = (this.counts.get(stem) ?? 0) + 1;
    this.counts.set(stem, count);
    return count === 1 && !['at', 'end'].includes(stem) ? stem : `${stem}${count}`;
  }
}
