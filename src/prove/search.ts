import { piecesOf, present, same, variablesOf } from '../model/occurrences.js';
import { isLoop } from '../model/shape.js';
import { bindingsAt, inFormula } from '../model/substitute.js';
import { negated, negation, OK } from '../syntax/formula.js';
import type { Formula } from '../syntax/formula.js';
import type { Command } from '../syntax/language.js';
import type { Apply, Term } from '../syntax/term.js';
import { hypothesisStem } from '../view/language.js';
import type { Judgement } from '../view/language.js';
import { lemmaName } from '../view/names.js';
import { caseOf } from './cases.js';
import type { Context } from './context.js';
import { Deriver } from './derive.js';
import type { Derivation } from './derive.js';
import { induct, usesOf } from './induction.js';
import type { Progress } from './induction.js';
import { Lines } from './linear.js';
import { casesOf, commandOf, exitCondition, isBare, repeats } from './rules.js';
import { after, reasonsOf } from './script.js';
import type { Case, Fact, Proof } from './script.js';

/** How much of each kind of step that could go on for ever one path of a proof may take. */
export interface Allowance {
  /** Inversions of a loop whose guard is open, and of one whose guard is known. */
  unrolls: number;
  rounds: number;
  splits: number;
  inductions: number;
  /** Whether to use what holds when a loop has ended. */
  exits: boolean;
  /** Leave a gap where nothing is found, or in a skeleton wherever inversion ends. */
  gaps?: 'where stuck' | 'everywhere';
  /** Called with each case that is given up. */
  onStuck?(context: Context): void;
}

/** One goal, and the steps already taken on the way to it, each as "kind fact". */
export interface Sequent {
  context: Context;
  goal: Judgement;
  allowance: Allowance;
  done: ReadonlySet<string>;
}

/** How many instances of one induction hypothesis are tried. */
const MOST_USES = 4;

interface RunFact extends Fact {
  run: Judgement & { command: Apply };
  form: Command;
}

function next(sequent: Sequent, change: Partial<Sequent>, step?: string): Sequent {
  return { ...sequent, ...change, done: step ? new Set(sequent.done).add(step) : sequent.done };
}

function spending(sequent: Sequent, change: Partial<Allowance>): Sequent {
  return next(sequent, { allowance: { ...sequent.allowance, ...change } });
}

/** The facts about runs of known commands that have not been inverted. */
function openRuns({ context, done }: Sequent): RunFact[] {
  return context.facts.flatMap((fact) => {
    const { run } = fact;
    const form = run && commandOf(run.command);
    if (!form || run.command.kind !== 'apply' || done.has(`invert ${fact.name}`)) return [];
    return [{ ...fact, run: { ...run, command: run.command }, form }];
  });
}

function containsLoop(term: Term): boolean {
  return [...piecesOf(term)].some(
    (piece) =>
      piece.kind === 'apply' &&
      piece.form.sort === 'com' &&
      (isLoop(piece.form) || repeats(piece.form)),
  );
}

function conclude(context: Context, derivation: Derivation): Proof {
  const lines = new Lines(context);
  if (
    derivation.kind === 'equal' &&
    derivation.from === 'same' &&
    (derivation.how ?? 'same') === 'same'
  ) {
    const { inner, judgement } = derivation;
    const rewrite = context.facts.find(
      ({ equation }) =>
        equation && same(equation.left, judgement.to) && same(equation.right, inner.judgement.to),
    );
    if (rewrite && !same(judgement.from, judgement.to)) {
      return {
        end: { kind: 'conclude', reason: lines.reasonOf(inner), rewrite },
        lines: lines.lines,
      };
    }
  }
  return { end: { kind: 'conclude', reason: lines.reasonOf(derivation) }, lines: lines.lines };
}

function casesFor({ context }: Sequent, { run, form }: RunFact): (Case & { context: Context })[] {
  return casesOf(form, context.setting).map((view) => {
    const names = new Lines(context);
    const naming = { fresh: (stem: string) => names.fresh(stem), stem: context.setting.stem };
    const opened = caseOf(view, run.command, run, naming);
    return { ...opened, context: names.extended(...opened.facts) };
  });
}

function isImpossible({ facts, context }: { facts: Fact[]; context: Context }): boolean {
  return facts.some(({ guard }) => guard) && !context.model();
}

function absurd(context: Context): Proof {
  return { lines: [], end: { kind: 'absurd', using: context.pure() } };
}

function invert(
  sequent: Sequent,
  fact: RunFact,
  opened = casesFor(sequent, fact),
): Proof | undefined {
  const cases: (Case & { proof: Proof })[] = [];
  for (const { context, ...known } of opened) {
    const proof =
      sequent.allowance.gaps !== 'everywhere' && isImpossible({ ...known, context })
        ? absurd(context)
        : search(next(sequent, { context }, `invert ${fact.name}`));
    if (!proof) return undefined;
    cases.push({ ...known, proof });
  }
  const inversion = {
    inverted: fact,
    lemma: lemmaName(fact.form, sequent.context.setting.relation === 'evalc' ? 'inv' : 'uinv'),
    arity: fact.run.command.args.length + (fact.run.outcome ? 3 : 2),
    keep:
      isBare(fact.form) ||
      cases.some(({ proof }) =>
        [...reasonsOf(proof)].some((reason) => 'fact' in reason && reason.fact.name === fact.name),
      ),
  };
  const [only, ...others] = cases;
  if (only && others.length === 0)
    return after([{ kind: 'obtain', ...inversion, ...only }], only.proof);
  return { lines: [], end: { kind: 'cases', ...inversion, cases } };
}

function resume(sequent: Sequent, progress: Progress | undefined, step: string): Proof | undefined {
  const proof = progress && search(next(sequent, { context: progress.context }, step));
  return proof && after(progress.lines, proof);
}

function byInduction(
  sequent: Sequent,
  loop: RunFact,
  runs: Fact[],
  conclusion: Judgement,
): Progress | undefined {
  const { context, allowance } = sequent;
  const inner = { ...allowance, inductions: allowance.inductions - 1 };
  const prove = (within: Context, goal: Judgement, own: Fact[]): Proof | undefined => {
    if (isImpossible({ facts: [...within.facts], context: within })) return absurd(within);
    const done = new Set(own.map(({ name }) => `induct ${name}`));
    return search({ context: within, goal, allowance: inner, done });
  };
  const states = [loop, ...runs].flatMap(({ run }) =>
    run ? [run.from, run.to, ...present(run.outcome)] : [],
  );
  const guards = context.facts.filter(
    ({ guard }) =>
      guard && variablesOf(guard).some((variable) => states.some((state) => same(state, variable))),
  );
  const later = guards.filter(
    ({ guard }) => guard && !variablesOf(guard).some((variable) => same(variable, loop.run.from)),
  );
  const attempts = [[], later, guards].filter(
    (some, index, all) => index === 0 || some.length > (all[index - 1]?.length ?? 0),
  );
  for (const carried of attempts) {
    const progress = induct(context, loop, [...runs, ...carried], conclusion, prove);
    if (progress) return progress;
  }
  return undefined;
}

/** Induction on one loop, with the rest of the goal as it is. */
function wholeInduction(sequent: Sequent, loops: RunFact[]): Proof | undefined {
  const { context, goal, done } = sequent;
  for (const loop of loops.filter(({ name }) => !done.has(`induct ${name}`))) {
    const others = context.facts.filter(
      ({ run, name }) =>
        run && name !== loop.name && !done.has(`invert ${name}`) && !done.has(`induct ${name}`),
    );
    const proof = resume(sequent, byInduction(sequent, loop, others, goal), 'whole');
    if (proof) return proof;
  }
  return undefined;
}

/** Induction to show that a loop which the goal needs does what a known loop does. */
function loopForLoop(
  sequent: Sequent,
  loops: RunFact[],
  needed: Deriver['loops'],
): Proof | undefined {
  const { context, done } = sequent;
  for (const { command, from } of needed.slice(0, 3)) {
    for (const loop of loops) {
      if (done.has(`induct ${loop.name}`) || same(loop.run.command, command)) continue;
      if (!context.equality(loop.run.from, from)) continue;
      const progress = byInduction(sequent, loop, [], { ...loop.run, command });
      if (!progress) continue;
      const added = progress.context.facts.at(-1)?.name;
      const rest = next(next(sequent, {}, `induct ${added}`), {}, `invert ${added}`);
      return resume(next(rest, {}, `invert ${loop.name}`), progress, `induct ${loop.name}`);
    }
  }
  return undefined;
}

function exitOf({ context }: Sequent, loop: RunFact): Progress | undefined {
  const condition = exitCondition(loop.form);
  const { command, to, outcome = OK } = loop.run;
  if (!condition || !same(outcome, OK)) return undefined;
  const guard = inFormula(condition, bindingsAt(command, to));
  const lines = new Lines(context);
  const fact = lines.have(
    { name: lines.fresh('Hexit'), guard },
    { kind: 'use', name: lemmaName(loop.form, 'exit'), premises: [{ kind: 'fact', fact: loop }] },
  );
  return { lines: lines.lines, context: lines.extended(fact) };
}

function unroll(sequent: Sequent, loops: RunFact[]): Proof | undefined {
  const { unrolls, rounds } = sequent.allowance;
  for (const loop of unrolls + rounds > 0 ? loops : []) {
    const cases = casesFor(sequent, loop);
    const forced =
      rounds > 0 && cases.length > 1 && cases.filter((one) => !isImpossible(one)).length <= 1;
    if (!forced && unrolls === 0) continue;
    const proof = invert(
      spending(sequent, forced ? { rounds: rounds - 1 } : { unrolls: unrolls - 1 }),
      loop,
      cases,
    );
    if (proof) return proof;
  }
  return undefined;
}

/** Looks at both outcomes of a guard. */
export function split(
  context: Context,
  guard: Formula,
  prove: (context: Context) => Proof | undefined,
): Proof | undefined {
  const formula = negated(guard) ?? guard;
  const name = context.supply()(hypothesisStem(formula));
  const cases: { fact: Fact; proof: Proof }[] = [];
  for (const fact of [
    { name, guard: formula },
    { name, guard: negation(formula) },
  ]) {
    const proof = prove(context.with([fact]));
    if (!proof) return undefined;
    cases.push({ fact, proof });
  }
  return { lines: [], end: { kind: 'split', formula, cases } };
}

function afterInversions(sequent: Sequent, loops: RunFact[], deriver: Deriver): Proof | undefined {
  const { context, allowance, done } = sequent;
  for (const { name, law } of context.facts) {
    if (!law || done.has(`apply ${name}`)) continue;
    // What the law gives may be the subject of an induction of its own.
    const reopened = { ...sequent, done: new Set([...done].filter((step) => step !== 'whole')) };
    let uses = 0;
    for (const progress of usesOf(context, name, law)) {
      const proof = resume(reopened, progress, `apply ${name}`);
      if (proof || ++uses === MOST_USES) return proof;
    }
    if (uses > 0) return undefined;
  }
  for (const loop of allowance.exits ? loops : []) {
    const progress = !done.has(`exit ${loop.name}`) && exitOf(sequent, loop);
    if (!progress) continue;
    if (!progress.context.model()) return after(progress.lines, absurd(progress.context));
    return resume(sequent, progress, `exit ${loop.name}`);
  }
  const { undecided } = deriver;
  const rest = spending(sequent, { splits: allowance.splits - 1 });
  return (
    (allowance.inductions > 0 ? loopForLoop(sequent, loops, deriver.loops) : undefined) ??
    unroll(sequent, loops) ??
    (undecided && allowance.splits > 0
      ? split(context, undecided, (known) => search(next(rest, { context: known })))
      : undefined)
  );
}

/**
 * Proves a run from facts about other runs. It tries to build the derivation; where it cannot, it
 * takes a fact apart, looks at both outcomes of a guard, or turns to induction.
 */
export function search(sequent: Sequent): Proof | undefined {
  const { context, goal, allowance, done } = sequent;
  context.spend(1);
  const deriver = new Deriver(context, [goal.command, goal.to], { rules: 300, depth: 40 });
  const derivation = allowance.gaps !== 'everywhere' && deriver.exactly(goal);
  if (derivation) return conclude(context, derivation);
  const open = openRuns(sequent);
  const loops = open.filter(({ form }) => repeats(form));
  const plain = open.filter(({ form }) => !repeats(form));
  const aroundLoop = plain.find(({ run }) => containsLoop(run.command));
  if (aroundLoop) return invert(sequent, aroundLoop);
  if (allowance.inductions > 0 && !done.has('whole') && loops.length > 0) {
    const tried = next(sequent, {}, 'whole');
    return wholeInduction(tried, loops) ?? search(tried);
  }
  const proof = plain[0] ? invert(sequent, plain[0]) : afterInversions(sequent, loops, deriver);
  if (
    !proof &&
    allowance.gaps === 'where stuck' &&
    isImpossible({ facts: context.pure(), context })
  )
    return absurd(context);
  if (!proof && !plain[0]) allowance.onStuck?.(context);
  return proof ?? (allowance.gaps && { lines: [], end: { kind: 'gap', goal } });
}
