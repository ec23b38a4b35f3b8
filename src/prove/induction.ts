import { distinct, same, variablesOf } from '../model/occurrences.js';
import type { Substitution } from '../model/substitute.js';
import { required } from '../syntax/diagnostic.js';
import { ANY_OUTCOME, operation, stateNamed } from '../syntax/formula.js';
import type { Formula, State } from '../syntax/formula.js';
import type { Binder } from '../view/forms.js';
import type { Judgement } from '../view/language.js';
import { lemmaName } from '../view/names.js';
import { caseOf, inFact, inJudgement } from './cases.js';
import type { Context } from './context.js';
import { Deriver } from './derive.js';
import type { Derivation } from './derive.js';
import { Lines } from './linear.js';
import { roundsOf } from './rounds.js';
import { casesOf, commandOf, isInductive, repeats } from './rules.js';
import type { Fact, Induction, Law, Line, Proof, Reason } from './script.js';

export interface Progress {
  lines: Line[];
  context: Context;
}

/** Proves a case of an induction. `own` are its facts about the loop itself. */
type ProveCase = (context: Context, goal: Judgement, own: Fact[]) => Proof | undefined;

function inLaw(law: Law, by: Substitution): Law {
  return {
    binders: law.binders,
    premises: law.premises.map((premise) => inFact(premise, by)),
    conclusion: inJudgement(law.conclusion, by),
  };
}

/** The states that lead to `state` by the given runs. They differ from round to round. */
function upstream(state: State, facts: Fact[]): Binder[] {
  const before = facts.find(({ run }) => run && same(run.to, state));
  const from = before?.run?.from;
  if (from?.kind !== 'state') return [];
  return [
    ...upstream(
      from,
      facts.filter((fact) => fact !== before),
    ),
    { name: from.name, sort: 'state' },
  ];
}

/**
 * Proves `conclusion` by induction on the derivation of `loop`. The `carried` facts become premises
 * of the induction hypothesis, so they must hold again after each round.
 */
export function induct(
  context: Context,
  loop: Fact,
  carried: Fact[],
  conclusion: Judgement,
  prove: ProveCase,
): Progress | undefined {
  const run = required(loop.run, 'a run');
  const { command, from, to } = run;
  const form = commandOf(command);
  if (!form || command.kind !== 'apply') return undefined;
  const { setting } = context;
  const derived = !isInductive(form);
  const views = derived
    ? setting.rounds && roundsOf(form, setting.language)[0]?.ways
    : casesOf(form, setting);
  if (!views) return undefined;
  if (from.kind !== 'state' || to.kind !== 'state' || from.name === to.name) return undefined;
  // The induction is over every outcome, so a particular one becomes a premise.
  const { outcome } = run;
  const open =
    outcome &&
    (outcome.kind === 'variable'
      ? outcome
      : { ...ANY_OUTCOME, name: context.supply()(ANY_OUTCOME.name) });
  const particular =
    outcome && open && open !== outcome
      ? [{ name: 'Hhow', guard: operation('=', open, outcome) }]
      : [];
  const law: Law = {
    binders: upstream(from, carried),
    premises: [...carried, ...particular],
    conclusion,
  };
  const between = (
    start: State,
    end: State,
    how?: Formula,
  ): Substitution & { states: Map<string, State> } => ({
    states: new Map([
      [from.name, start],
      [to.name, end],
    ]),
    values: new Map(open && how && [[open.name, how]]),
  });
  const cases: Induction['cases'] = [];
  for (const view of views) {
    const names = new Lines(context.withoutRuns());
    const naming = { fresh: (stem: string) => names.fresh(stem), stem: context.setting.stem };
    const opened = caseOf(view, command, {}, naming);
    const own = opened.facts.filter((fact) => fact.run && same(fact.run.command, command));
    const facts = opened.facts.flatMap((fact): Fact[] =>
      fact.run && own.includes(fact)
        ? [
            fact,
            {
              name: names.fresh('IH'),
              law: inLaw(law, between(fact.run.from, fact.run.to, fact.run.outcome)),
            },
          ]
        : [fact],
    );
    const by = between(opened.from, opened.result, opened.outcome);
    const generalised = law.binders.map((binder) => {
      const name = names.fresh(naming.stem);
      by.states.set(binder.name, stateNamed(name));
      return { ...binder, name };
    });
    const instance = inLaw(law, by);
    const premises = instance.premises.map((premise) => ({ ...premise, name: names.fresh('H') }));
    const proof = prove(names.extended(...facts, ...premises), instance.conclusion, own);
    if (!proof) return undefined;
    cases.push({
      ...opened,
      facts,
      generalised,
      carried: premises,
      goal: instance.conclusion,
      proof,
    });
  }
  const lines = new Lines(context);
  const name = lines.fresh('Hloop');
  const arity = command.args.length + 1 + views.length;
  lines.lines.push({
    kind: 'induction',
    name,
    lemma: lemmaName(form, 'induct'),
    arity,
    loop: { ...run, outcome: open },
    derived,
    law,
    cases,
  });
  const premises = [loop, ...carried].map((fact): Reason => ({ kind: 'fact', fact }));
  return concluded(
    lines,
    name,
    [...premises, ...particular.map((): Reason => ({ kind: 'compute' }))],
    conclusion,
  );
}

function concluded(lines: Lines, name: string, premises: Reason[], run: Judgement): Progress {
  const reason: Reason = { kind: 'use', name, premises };
  const fact = lines.have({ name: lines.fresh('H'), run }, reason);
  return { lines: lines.lines, context: lines.extended(fact) };
}

function* assignments(binders: Binder[], states: State[]): Generator<Map<string, State>> {
  const [binder, ...rest] = binders;
  if (!binder) return yield new Map();
  for (const others of assignments(rest, states)) {
    for (const state of states) yield new Map(others).set(binder.name, state);
  }
}

/** Where the known runs start, and then where their commands would lead from those states. */
function likelyStates(context: Context): State[] {
  const runs = context.facts.flatMap(({ run }) => run ?? []);
  const starts = variablesOf(...runs.map(({ from }) => from)).filter(
    (state) => state.kind === 'state',
  );
  const reached = runs.flatMap(({ command }) => {
    const form = commandOf(command);
    if (!form || repeats(form)) return [];
    return starts.flatMap((start) => {
      const [first] = new Deriver(context, [], { rules: 20, depth: 8 }).derivations(command, start);
      return first?.judgement.to.kind === 'update' ? [first.judgement.to] : [];
    });
  });
  return distinct([...starts, ...reached]);
}

/** The ways to use an induction hypothesis: those for which its premises can be shown. */
export function* usesOf(context: Context, name: string, law: Law): Generator<Progress> {
  const states = law.binders.length > 0 ? likelyStates(context) : [];
  for (const assignment of assignments(law.binders, states)) {
    const { premises, conclusion } = inLaw(law, { states: assignment });
    const shown: (Derivation | Reason)[] = [];
    for (const { run, guard } of premises) {
      const found = run
        ? new Deriver(context, [run.to], { rules: 100, depth: 8 }).exactly(run)
        : guard && context.implies(guard) && context.reasonFor(guard);
      if (!found) break;
      shown.push(found);
    }
    if (shown.length < premises.length) continue;
    const lines = new Lines(context);
    yield concluded(lines, name, lines.premises(shown), conclusion);
  }
}
