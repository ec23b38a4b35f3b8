// Claims about a command that has finitely many configurations, proved by going through them.
import { locationsFor } from '../../interpret/flow.js';
import { MOST_CONFIGURATIONS } from '../../interpret/interleaving/index.js';
import { ordered, pathTo } from '../../interpret/interleaving/space.js';
import type { Graph, Node, Space } from '../../interpret/interleaving/space.js';
import { samplesFor } from '../../interpret/search.js';
import { parameter } from '../../model/functions.js';
import { expand } from '../../model/meaning.js';
import { numeralsIn, piecesOf, same } from '../../model/occurrences.js';
import { about } from '../../model/substitute.js';
import { factOf, solve } from '../../solve/index.js';
import type { Proof } from '../../solve/index.js';
import { isLinear } from '../../solve/proof.js';
import { chain, conjunctsOf, integer, negation, operation, truth } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Binding } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import { needsFor } from '../claim.js';
import type { ProofPlan, Task } from '../claim.js';
import { locationsRead } from '../counterexamples/truth.js';
import { factsGiven } from '../givens.js';
import { INITIAL, RESULT } from '../meaning.js';
import { Lemmas } from './lemmas.js';
import type { Lemma } from './lemmas.js';
import { Setting, Stuck } from './setting.js';
import type { Origin } from './setting.js';

/** The most configurations of which one proof speaks. Each has a lemma. */
const MOST_LEMMAS = 2000;
const MOST_SEARCHED = MOST_CONFIGURATIONS / 2;
const MOST_CASES = 64;

/** Executions, of which one is possible whatever the start state. */
interface Cover {
  space: Space;
  cases: { end: Node; condition: Formula }[];
}

function splits({ cases: [first, second] }: Cover): boolean {
  return !first || !!second || !same(first.condition, truth(true));
}

/** Formatting a number loads Node's locale data, which must not happen at every start. */
const tooMany = (): string => `more than ${MOST_LEMMAS.toLocaleString('en')}`;

/** The proofs about some commands that one claim needs. */
export class Finite {
  private readonly setting: Setting;
  private readonly lemmas: Lemmas;
  private readonly origin: Origin;
  private readonly proofs: Proof[] = [];
  private left = MOST_LEMMAS;

  constructor(
    private readonly task: Pick<Task, 'parameters' | 'givens' | 'lemmas'>,
    private readonly language: Language,
    commands: [Term, ...Term[]],
    private readonly start: State,
    /** What is said of the start state, and the locations that are read at the end. */
    { pre = truth(true), read = [] }: { pre?: Formula; read?: Formula[] } = {},
  ) {
    const names = commands.reduceRight(
      (more, command) => locationsFor(language, command, more),
      locationsRead(...read),
    );
    const given = factsGiven(task).flatMap(({ formula, always, from }) =>
      always || from ? [] : formula,
    );
    this.setting = new Setting(language, names, commands[0]);
    this.lemmas = new Lemmas(this.setting.locations);
    this.origin = this.setting.origin(start, [...given, about(INITIAL, pre)].flatMap(conjunctsOf));
  }

  /** Every execution that ends meets the postcondition. If `total`, none goes on for ever. */
  satisfies(command: Term, post: Formula, total: boolean): Lemma {
    const { language, lemmas, setting } = this;
    const graph = this.everything(command);
    const { lasso } = ordered(graph);
    if (total && lasso)
      throw new Stuck('an execution may come back to a configuration', lasso.at(-1)?.facts.tests);
    const aim = lemmas.aim('post', [], { kind: 'formula', formula: about(RESULT, post) });
    return lemmas.all(graph, aim, total, (end) => {
      const { facts } = lemmas.describe(end);
      const known = facts.map(({ formula }) => factOf(formula));
      const goal = setting.read(post, end.state);
      const background = { language, lemmas: this.task.lemmas };
      const quick = solve(known, goal, background, 'quick');
      const outcome = 'proof' in quick ? quick : solve(known, goal, background, 'thorough');
      if (!('proof' in outcome)) {
        const suspect = [...end.facts.tests, negation(goal)];
        throw new Stuck('the postcondition could not be shown of one of the final states', suspect);
      }
      known.forEach((fact, index) => (fact.name = facts[index]?.name ?? ''));
      this.proofs.push(outcome.proof);
      const computed = isLinear(goal) && same(expand(goal, language.values), truth(true));
      return { kind: 'meets', goal, computed, proof: outcome.proof };
    });
  }

  /** Each final state of one command is one of the other's. */
  includes(command: Term, other: Term): Lemma {
    const { lemmas, setting, origin } = this;
    const graph = this.everything(command);
    const aim = lemmas.aim('matched', [], { kind: 'matches', command: other });
    return lemmas.all(graph, aim, false, ({ state, facts }) => {
      const wanted = setting.locations.map((location, slot) => ({
        location,
        value: state[slot] as Formula,
      }));
      return { ...this.byCases(this.cover(other, wanted, { ...origin, facts })), kind: 'matched' };
    });
  }

  /** Some execution ends with the wanted values. */
  gives(command: Term, wanted: Binding[]): ProofPlan {
    const cover = this.cover(command, wanted, this.origin);
    const [only] = cover.cases;
    const steps = only && !splits(cover) && this.lemmas.short(cover.space, only.end);
    return steps
      ? this.plan('interleavings/steps', { steps })
      : this.plan('interleavings/run', this.byCases(cover));
  }

  private byCases(cover: Cover): object {
    const cases = cover.cases.map(({ end, condition }) => ({
      condition,
      root: this.lemmas.some(cover.space, end),
    }));
    return { splits: splits(cover), cases };
  }

  /** Cases that cover the facts, each with an execution that ends with the wanted values. */
  private cover(command: Term, wanted: Binding[], from: Origin): Cover {
    const { language, setting } = this;
    const { tests } = from.facts;
    const values = wanted.map(({ value }) => value);
    const hints = numeralsIn(values);
    const samples = samplesFor(language, command, hints).map(integer);
    const candidates = [...values, ...from.facts.chosen, ...samples];
    const space = setting.space(MOST_SEARCHED, candidates);
    let cases: Cover['cases'] = [];
    const covers = (some: typeof cases): boolean =>
      setting.implies(
        tests,
        chain(
          'or',
          some.map(({ condition }) => condition),
        ),
      );
    let covered = false;
    const graph = space.explore(command, from, (end) => {
      const differences = wanted.flatMap(({ location, value }) => {
        const own = end.state[setting.locations.findIndex((one) => same(one, location))] as Formula;
        return same(own, value) ? [] : setting.stores.apply('=', [own, value]);
      });
      if (differences.some((one) => same(one, truth(false)))) return false;
      const condition = chain('and', [...end.facts.tests.slice(tests.length), ...differences]);
      if (!same(condition, truth(true)) && setting.implies(tests, operation('not', condition)))
        return false;
      cases.push({ end, condition });
      covered = covers(cases);
      return covered || cases.length > MOST_CASES;
    });
    if (!(covered as boolean) && (cases.length > MOST_CASES || !covers(cases))) {
      const limit =
        cases.length > MOST_CASES
          ? `${MOST_CASES} cases of the start state`
          : `${MOST_SEARCHED.toLocaleString('en')} configurations`;
      const missed = [...tests, ...cases.map(({ condition }) => negation(condition))];
      const within = graph.complete ? '' : ` within ${limit}, which is impgen's limit`;
      throw new Stuck(`no execution was found that ends as it should${within}`, missed);
    }
    for (const spare of cases) {
      const others = cases.filter((one) => one !== spare);
      if (others[0] && covers(others)) cases = others;
    }
    for (const { end } of cases) this.left -= pathTo(end).length;
    if (this.left < 0) throw new Stuck(`its proof has ${tooMany()} steps, which is impgen's limit`);
    return { space, cases };
  }

  /** An execution that comes back to a configuration. */
  endless(command: Term): { entry: Lemma; round: Lemma } {
    const space = this.setting.space(
      MOST_LEMMAS,
      samplesFor(this.language, command, []).map(integer),
    );
    const { lasso } = ordered(space.explore(command, this.origin));
    if (!lasso) throw new Stuck('no execution comes back to a configuration');
    return this.lemmas.endless(space, lasso);
  }

  /** With a `frame`, each lemma also says that all other locations are as they were. */
  plan(template: string, view: object, frame = false): ProofPlan {
    const { setting, origin, start } = this;
    const pieces = piecesOf(...origin.state, ...origin.facts.tests);
    const { imports, permits, uses } = needsFor(this.proofs);
    const context = {
      blocks: this.lemmas.blocks,
      numbers: this.task.parameters.flatMap(({ name, sort }) =>
        sort === 'value' ? parameter(name) : [],
      ),
      open: frame || [...pieces].some(({ kind }) => kind === 'state'),
      frame: frame && { locations: setting.locations },
      start,
    };
    return {
      kind: 'proof',
      template,
      view: { ...view, context },
      imports: ['AllInterleavings', ...imports],
      permits: frame ? ['extensionality'] : permits,
      uses,
    };
  }

  private everything(command: Term): Graph {
    const space = this.setting.space(this.left);
    const graph = space.explore(command, this.origin);
    this.left = space.left;
    if (graph.complete) return graph;
    throw new Stuck(`its interleavings have ${tooMany()} configurations, which is impgen's limit`);
  }
}
