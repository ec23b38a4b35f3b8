import { present, same, variablesOf } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { isRecursive, shapeOf } from '../../model/shape.js';
import { CURRENT, stateNamed } from '../../syntax/formula.js';
import type { Formula, Outcome, State } from '../../syntax/formula.js';
import type { Command, Language } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import type { Binder } from '../../view/forms.js';
import { nameSupply } from '../../view/names.js';
import { conjunction, hasLoop, partsOf } from './demand.js';
import type { Demand } from './demand.js';
import { derivationOf, directDerivation } from './derivation.js';

/** An assertion: a name, or a formula about `state`, which may also say what that state `equals`. */
export type Predicate =
  | { name: string; indexed?: boolean }
  | { state: string; outcome?: string; demand: Demand; equals?: State };

/** `ghost` says that the premise is for every value `v` of the variant, and `over` for what else. */
export type Premise = { name: string; ghost: boolean; over?: Binder[] } & (
  { triple: { pre: Predicate; command: Term; post: Predicate } } | { demand: Demand }
);

/** One step of the proof that a rule is sound. `head` is the state in which the round began. */
type Use =
  | { kind: 'both' | 'guard' | 'known' }
  | { kind: 'choose' | 'loop'; name: string; over?: Binder[] }
  | { kind: 'case'; outcome: Formula; as: Outcome }
  /** `number` is a triple's place among the triples, and a fact's among all the premises. */
  | {
      kind: 'triple' | 'fact';
      premise: Premise;
      number: number;
      head?: string;
      to?: string;
      outcome?: string;
    };

/** A proof rule of a command, for partial or for total correctness. */
export interface ProofRule {
  /**
   * Its assertions. One that is `indexed` depends on the value of the variant, or else on `over`.
   * One that lies between two commands takes the place of a demand: the `rest`, from its `state`.
   */
  assertions: { name: string; indexed: boolean; over?: Binder[]; state?: string; rest?: Demand }[];
  /** It has an invariant `Inv` and, if it is total, a variant `Var`. */
  loops: boolean;
  /** Its premises are about the command's unfolding, or the phrases in its rules as they stand. */
  unfolds: boolean;
  premises: Premise[];
  pre: Predicate;
  uses: Use[];
}

/** What is known at a point of a command: facts about `state`, and about the values in `binders`. */
interface Point {
  state: string;
  facts: Demand[];
  binders: Binder[];
  /** What the facts remember from before the last command. */
  kept?: Binder[];
  /** The state at the start of the round, inside a loop. */
  head?: string;
}

function assertion(name: string, state: string): Demand {
  return { kind: 'assertion', name, state: stateNamed(state) };
}

function predicate(state: string, demand: Demand, outcome?: string): Predicate {
  const about = (part: Formula | undefined): boolean =>
    part?.kind === 'variable' ? part.name === outcome : !part && !outcome;
  const named =
    demand.kind === 'assertion' &&
    !demand.about &&
    same(demand.state, stateNamed(state)) &&
    about(demand.outcome);
  return named
    ? { name: demand.name, indexed: demand.name.includes(' ') }
    : { state, outcome, demand };
}

export function has(demand: Demand, kind: Demand['kind']): boolean {
  return partsOf(demand).some((part) => part.kind === kind);
}

function mentions(demand: Demand, variable: string | undefined): boolean {
  const pieces = partsOf(demand).flatMap((part): Piece[] => {
    if (part.kind === 'test') return [part.formula];
    if (part.kind === 'run') return [part.command, part.from];
    if (part.kind === 'ends') return [part.outcome];
    if (part.kind === 'assertion')
      return [part.state, ...present(part.outcome), ...present(part.about)];
    return 'state' in part ? [part.state] : [];
  });
  return variablesOf(...pieces).some(({ name }) => name === variable);
}

/**
 * A demand as a rule states it. `ghost` is the state whose variant is called `v`. Under a `wp`
 * the variant's condition stays `exact`, so that the proof finds the very same assertion.
 */
function stated(demand: Demand, total: boolean, ghost?: string, exact = false): Demand {
  const inner = (part: Demand): Demand =>
    stated(part, total, ghost, exact || ['run', 'each'].includes(demand.kind));
  switch (demand.kind) {
    case 'all':
      return conjunction(
        demand.parts.filter(({ kind }) => total || exact || kind !== 'decreases').map(inner),
      );
    case 'any':
    case 'run':
    case 'each':
      return { ...demand, body: inner(demand.body) };
    case 'ends':
      return { ...demand, yes: inner(demand.yes), no: inner(demand.no) };
    case 'when':
      return { ...demand, given: inner(demand.given), body: inner(demand.body) };
    case 'invariant':
      return { kind: 'assertion', name: 'Inv', state: demand.state };
    case 'decreases': {
      if (!total) return conjunction([]);
      const named = ghost !== undefined && demand.before && same(demand.before, stateNamed(ghost));
      return { ...demand, before: named ? undefined : demand.before, spelt: !exact };
    }
    default:
      return demand;
  }
}

/** The round of a command that is itself a loop, and the state in which that round begins. */
export function roundOf(demand: Demand): { head: string; body: Demand } | undefined {
  const [entry, rest] = demand.kind === 'all' ? demand.parts : [];
  if (entry?.kind !== 'invariant' || !same(entry.state, CURRENT)) return undefined;
  const head = rest?.kind === 'any' && rest.binders[0]?.name;
  if (!head || rest.body.kind !== 'when') return undefined;
  // A value that is remembered from the start has no place in a rule about one round.
  return mentions(rest.body.body, CURRENT.name) ? undefined : { head, body: rest.body.body };
}

/** What is demanded of each outcome that is told apart. */
function armsOf(demand: Demand): Demand[] {
  return demand.kind === 'ends' ? [demand.yes, demand.no].flatMap(armsOf) : [demand];
}

/** A round's own arguments are remembered throughout it. */
const PHRASES: Binder['sort'][] = ['aexp', 'bexp', 'loc', 'num', 'proc'];

type Run = Extract<Demand, { kind: 'run' }>;

/** Whether a command starts in the state at hand, which nothing needs afterwards. */
function leaves({ from, body, command }: Run, state: string): boolean {
  const needed = mentions(body, state) || variablesOf(command).some(({ name }) => name === state);
  return same(from, stateNamed(state)) && !needed;
}

function remembers(run: Run, { state, binders }: Point): boolean {
  const needsOutcome = (arm: Demand): boolean => has(arm, 'run') && mentions(arm, run.outcome);
  return binders.length > 0 || !leaves(run, state) || armsOf(run.body).some(needsOutcome);
}

/**
 * Cuts a demand into premises: a triple for each sub-command, and implications between them. Where
 * a value must be remembered across a command, the premise keeps its `wp`, unless it is `thorough`.
 */
class Cutter {
  readonly premises: Premise[] = [];
  readonly middles: ProofRule['assertions'] = [];
  readonly uses: Use[] = [];
  private readonly fresh = nameSupply();

  constructor(
    private readonly total: boolean,
    private readonly thorough: boolean,
  ) {}

  cut(demand: Demand, point: Point): void {
    if (demand.kind === 'all' && demand.parts.length > 0 && has(demand, 'run')) {
      demand.parts.forEach((part, index) => {
        if (index + 1 < demand.parts.length) this.uses.push({ kind: 'both' });
        this.cut(part, point);
      });
    } else if (demand.kind === 'when' && demand.given.kind === 'test') {
      this.uses.push({ kind: 'guard' });
      this.cut(demand.body, { ...point, facts: [...point.facts, demand.given] });
    } else if (demand.kind === 'any') {
      for (const { name } of demand.binders) this.uses.push({ kind: 'choose', name });
      this.cut(demand.body, { ...point, binders: [...point.binders, ...demand.binders] });
    } else if (demand.kind === 'run' && (this.thorough || !remembers(demand, point))) {
      this.triple(demand, point);
    } else this.implication(demand, point);
  }

  private isGhostly(demand: Demand, { head, facts }: Point): boolean {
    const indexed = facts.some((fact) => fact.kind === 'assertion' && fact.name.endsWith(' v'));
    return this.total && (indexed || (head !== undefined && has(demand, 'decreases')));
  }

  private triple(run: Run, point: Point): void {
    const { command, to, outcome, body } = run;
    const { state, facts, head, binders, kept = [] } = point;
    const ghost = this.isGhostly(body, point);
    const earlier: Binder[] = leaves(run, state) ? [] : [{ name: state, sort: 'state' }];
    const over = [...kept, ...earlier, ...binders];
    const ending = present(outcome).map((name): Binder => ({ name, sort: 'outcome' }));
    const keptFor = (arm: Demand): Binder[] =>
      [...over, ...ending].filter(
        ({ name, sort }) => PHRASES.includes(sort) || mentions(arm, name),
      );
    const measured: Demand[] =
      ghost && state === head ? [{ kind: 'measure', state: stateNamed(state) }] : [];
    const middles = new Map(
      armsOf(body)
        .filter((arm) => has(arm, 'run'))
        .map((arm) => [arm, this.fresh('R')]),
    );
    const middleOf = (name: string, arm: Demand): Demand =>
      assertion([name, ...(ghost ? ['v'] : keptFor(arm).map((one) => one.name))].join(' '), to);
    const cutOff = (part: Demand): Demand => {
      if (part.kind === 'ends') return { ...part, yes: cutOff(part.yes), no: cutOff(part.no) };
      const middle = middles.get(part);
      return middle ? middleOf(middle, part) : stated(part, this.total, ghost ? head : undefined);
    };
    const known = conjunction([...facts, ...measured]);
    const pre = earlier[0]
      ? { state: 'start', demand: known, equals: run.from }
      : predicate(state, known);
    const premise = {
      name: this.fresh('Hc'),
      ghost,
      over,
      triple: { pre, command, post: predicate(to, cutOff(body), outcome) },
    };
    this.premises.push(premise);
    const number = this.premises.filter((earlier) => 'triple' in earlier).length;
    this.uses.push({ kind: 'triple', premise, number, head, to, outcome });
    const goOn = (part: Demand): void => {
      const middle = middles.get(part);
      if (part.kind === 'ends') {
        this.uses.push({ kind: 'case', outcome: part.outcome, as: part.as });
        [part.yes, part.no].forEach(goOn);
      } else if (middle) {
        const kept = keptFor(part);
        const indexed = ghost || kept.length > 0;
        this.middles.push({ name: middle, indexed, over: kept, state: to, rest: part });
        this.cut(part, { state: to, facts: [middleOf(middle, part)], binders: [], kept, head });
      } else this.uses.push({ kind: 'known' });
    };
    goOn(body);
  }

  private implication(goal: Demand, point: Point): void {
    const { state, facts, binders, head, kept = [] } = point;
    const ghost = state !== head && this.isGhostly(goal, point);
    const body = facts.reduceRight<Demand>(
      (rest, given) => ({ kind: 'when', given, body: rest }),
      stated(goal, this.total, ghost ? head : undefined),
    );
    const demand: Demand = {
      kind: 'any',
      binders: [{ name: state, sort: 'state' }, ...kept, ...binders],
      body,
    };
    const premise = { name: this.fresh('Hfact'), ghost, demand };
    this.premises.push(premise);
    this.uses.push({ kind: 'fact', premise, number: this.premises.length, head });
  }
}

/** A rule of partial correctness from one round, which begins where `entry` holds, for all `over`. */
export function ruleFromRound(
  round: Demand,
  { head, entry, over }: { head: string; entry: Demand; over: Binder[] },
): Pick<ProofRule, 'assertions' | 'premises' | 'uses'> {
  const cutter = new Cutter(false, true);
  cutter.uses.push({ kind: 'loop', name: head, over });
  cutter.cut(round, { state: head, facts: [entry], binders: [], kept: over });
  return { assertions: cutter.middles, premises: cutter.premises, uses: cutter.uses };
}

export function proofRule(
  language: Language,
  command: Command,
  total: boolean,
  { thorough = false, unfolds = command.unfolding !== undefined && !isRecursive(command) } = {},
): ProofRule {
  const demand = unfolds
    ? directDerivation(language, command).demand
    : derivationOf(language, command).demand;
  const named = (...names: string[]): ProofRule['assertions'] =>
    names.map((name) => ({ name, indexed: false }));
  const rule = { loops: hasLoop(demand), unfolds };
  if (shapeOf(command) === 'atomic') {
    const pre = predicate(CURRENT.name, demand);
    return { ...rule, assertions: named('Q'), premises: [], pre, uses: [{ kind: 'known' }] };
  }
  const cutter = new Cutter(total, thorough);
  const round = roundOf(demand);
  if (round) {
    const { head, body } = round;
    cutter.uses.push({ kind: 'loop', name: head });
    cutter.cut(body, { state: head, facts: [assertion('Inv', head)], binders: [], head });
  } else {
    cutter.cut(demand, { state: CURRENT.name, facts: [assertion('P', CURRENT.name)], binders: [] });
  }
  const given = [...(round ? [] : ['P']), ...(rule.loops ? ['Inv'] : []), 'Q'];
  return {
    ...rule,
    assertions: [...named(...given), ...cutter.middles],
    premises: cutter.premises,
    pre: { name: round ? 'Inv' : 'P' },
    uses: cutter.uses,
  };
}
