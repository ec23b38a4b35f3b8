// A command's rule of Hoare logic as a lemma about triples, for the commands whose rule has a short
// proof from the semantics. The others have only their rule in `hoare_partial` and `hoare_total`.
import { keyOf } from '../../model/occurrences.js';
import { shapeOf } from '../../model/shape.js';
import { inFormula, inState } from '../../model/substitute.js';
import { roundsOf } from '../../prove/rounds.js';
import { isInductive, viewOf } from '../../prove/rules.js';
import { CURRENT } from '../../syntax/formula.js';
import type { Command, Language } from '../../syntax/language.js';
import { walk } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import type { Binder } from '../../view/forms.js';
import type { ClauseView } from '../../view/language.js';
import { lemmaName } from '../../view/names.js';
import { partsOf } from '../Hoare/demand.js';
import type { Demand, Derivation } from '../Hoare/demand.js';
import { declaredDerivation, derivationOf } from '../Hoare/derivation.js';
import { proofRule } from '../Hoare/rules.js';
import type { Predicate, Premise as Stated, ProofRule } from '../Hoare/rules.js';

/** A demand about the state `s`. A `bare` one is just the name of an assertion. */
export type Condition = Demand & { bare?: boolean };

/** With `ghost`, the premise is for every value `v`. */
export type Premise = { name: string; ghost: boolean } & (
  | { kind: 'triple'; pre: Condition; command: Term; post: Condition }
  | { kind: 'implication'; chosen: Binder[]; givens: Demand[]; goal: Demand }
);

export interface HoareRule extends Pick<ProofRule, 'assertions' | 'loops' | 'unfolds'> {
  /** `hoare_while` or `total_while`. */
  name: string;
  premises: Premise[];
  pre: Condition;
  /** The commands other than parameters that its rules run, and those that its unfolding does. */
  inner: { declared: Command[]; unfolded: Command[] };
  /** An execution of such a command comes before the start of another. */
  nested: boolean;
}

/** What follows `hoare_` and `total_` in the names of other theorems. */
const TAKEN =
  /^(sound|complete|partial|total|total_sound|wp|triple\w*|pre|post|diverges|by_variant)$/;

function nameOf(command: Command, total: boolean): string {
  const stem = lemmaName(command, '').slice(0, -1);
  return `${total ? 'total' : 'hoare'}_${stem}${TAKEN.test(stem) || stem.endsWith('_') ? "'" : ''}`;
}

/** A demand about the state `name`, as one about `s`. */
function about(name: string, demand: Demand): Demand {
  const by = { states: new Map([[name, CURRENT]]) };
  if (demand.kind === 'all') return { ...demand, parts: demand.parts.map((p) => about(name, p)) };
  if (demand.kind === 'test') return { ...demand, formula: inFormula(demand.formula, by) };
  if (demand.kind === 'any') return { ...demand, body: about(name, demand.body) };
  if (demand.kind === 'when') {
    return { ...demand, given: about(name, demand.given), body: about(name, demand.body) };
  }
  return 'state' in demand ? { ...demand, state: inState(demand.state, by) } : demand;
}

function demandOf(predicate: Predicate): Condition {
  if ('demand' in predicate) return about(predicate.state, predicate.demand);
  return { ...predicate, kind: 'assertion', state: CURRENT, bare: true };
}

function premiseOf({ name, ghost, ...stated }: Stated): Premise {
  if ('triple' in stated) {
    const { pre, command, post } = stated.triple;
    return { name, ghost, kind: 'triple', pre: demandOf(pre), command, post: demandOf(post) };
  }
  const { binders, body } = stated.demand as Extract<Demand, { kind: 'any' }>;
  const givens: Demand[] = [];
  let goal = about(binders[0]?.name ?? '', body);
  for (; goal.kind === 'when'; goal = goal.body) givens.push(goal.given);
  return { name, ghost, kind: 'implication', chosen: binders.slice(1), givens, goal };
}

/** Whether a demand speaks only of tests and assertions, and chooses no state. */
function isElementary(demand: Demand): boolean {
  return partsOf(demand).every((part) => {
    if (part.kind === 'any') return part.binders.every(({ sort }) => sort !== 'state');
    return part.kind !== 'run' && part.kind !== 'ending';
  });
}

function isPlain(premise: Premise): boolean {
  if (premise.kind === 'triple') return isElementary(premise.pre) && isElementary(premise.post);
  return premise.goal.kind === 'assertion' && premise.chosen.every(({ sort }) => sort !== 'state');
}

/** A key for each way through a demand. */
function waysThrough(demand: Demand): string[] {
  const then = (key: string, body: Demand): string[] => waysThrough(body).map((way) => key + way);
  if (demand.kind === 'all') return demand.parts.flatMap(waysThrough);
  if (demand.kind === 'any')
    return then(demand.binders.map(({ name }) => name).join(), demand.body);
  if (demand.kind === 'when') return then(waysThrough(demand.given).join(), demand.body);
  if (demand.kind === 'run') return then(keyOf(demand.command) + keyOf(demand.from), demand.body);
  if (demand.kind === 'test') return [keyOf(demand.formula)];
  return [demand.kind + ('state' in demand ? keyOf(demand.state) : '')];
}

function innerOf({ moves }: Derivation): Command[] {
  const commands = moves.flatMap((move) => ('command' in move ? [move.command] : []));
  return [...new Set(commands.slice(1))];
}

function isNested({ unfolding }: Command): boolean {
  return (unfolding ? [...walk(unfolding)] : []).some((term) => {
    if (term.kind !== 'apply' || term.form.sort !== 'com') return false;
    const parts = term.args.filter((_, index) => term.form.parameters[index]?.sort === 'com');
    return shapeOf(term.form) !== 'branch' && parts.slice(0, -1).some((p) => p.kind === 'apply');
  });
}

/** The cases of a loop's induction lemma, if it has one. */
export function inductionOver(command: Command, language: Language): ClauseView[] | undefined {
  if (isInductive(command)) return viewOf(command, language).clauses;
  return roundsOf(command, language)[0]?.ways;
}

function derive(language: Language, command: Command, total: boolean): HoareRule | undefined {
  const { assertions, unfolds, ...stated } = proofRule(language, command, total);
  const [pre, premises] = [demandOf(stated.pre), stated.premises.map(premiseOf)];
  if (!isElementary(pre) || !premises.every(isPlain)) return undefined;
  const loops = stated.loops && !unfolds;
  const rule = { name: nameOf(command, total), assertions, loops, unfolds, pre, premises };
  if (unfolds) return { ...rule, inner: { declared: [], unfolded: [] }, nested: false };

  const [declared, unfolded] = [declaredDerivation(command), derivationOf(language, command)];
  const entries = partsOf(unfolded.demand).filter((part) => 'first' in part && part.first);
  const isLoop = pre.kind === 'assertion' && pre.name === 'Inv' && entries.length === 1;
  if (loops && !(isLoop && inductionOver(command, language))) return undefined;
  // Rules that each run the body anew give it several premises, among which Isabelle loses its way.
  const bodies = premises.flatMap((one) => (one.kind === 'triple' ? keyOf(one.command) : []));
  if (loops && total && new Set(bodies).size < bodies.length) return undefined;
  // The rule is read off the unfolding, and proved from the declared rules.
  const ways = new Set(waysThrough(unfolded.demand));
  if (!waysThrough(declared.demand).every((way) => ways.has(way))) return undefined;
  const inner = { declared: innerOf(declared), unfolded: innerOf(unfolded) };
  return { ...rule, inner, nested: inner.declared.length > 0 || isNested(command) };
}

const cache = new WeakMap<Language, Map<Command, (HoareRule | undefined)[]>>();

export function hoareRule(
  language: Language,
  command: Command,
  total: boolean,
): HoareRule | undefined {
  const known = cache.get(language) ?? new Map<Command, (HoareRule | undefined)[]>();
  const rules = known.get(command) ?? [false, true].map((kind) => derive(language, command, kind));
  cache.set(language, known.set(command, rules));
  return rules[Number(total)];
}
