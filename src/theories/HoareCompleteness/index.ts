// Each command's rule derives its weakest precondition: that is the invariant of a loop, and the
// assertion between two commands is what the rest demands.
import { piecesOf } from '../../model/occurrences.js';
import { groupsOf, shapeOf } from '../../model/shape.js';
import { viewOf } from '../../prove/rules.js';
import type { Command, Language } from '../../syntax/language.js';
import { walk } from '../../syntax/term.js';
import { conjunction, partsOf } from '../Hoare/demand.js';
import type { Demand } from '../Hoare/demand.js';
import { derivationOf, directDerivation } from '../Hoare/derivation.js';
import { roundOf } from '../Hoare/rules.js';
import type { Premise } from '../Hoare/rules.js';
import { needsBigSteps } from '../theory.js';
import type { TheoryPlan } from '../theory.js';
import { exactRule, obstacle } from './rule.js';
import type { ExactRule } from './rule.js';

/** A demand without its variants, and with an invariant that speaks of one state. */
function partially(demand: Demand): Demand {
  if (demand.kind === 'invariant') return { kind: 'assertion', name: 'Inv', state: demand.state };
  if (demand.kind === 'all')
    return conjunction(demand.parts.filter(({ kind }) => kind !== 'decreases').map(partially));
  if (demand.kind === 'ends')
    return { ...demand, yes: partially(demand.yes), no: partially(demand.no) };
  return 'body' in demand ? { ...demand, body: partially(demand.body) } : demand;
}

/** With the tests that are known beside its first assertion, and whether that is the precondition. */
function premiseView(premise: Premise): object {
  const { over = [] } = premise;
  if ('demand' in premise) {
    const { binders, body } = premise.demand as Extract<Demand, { kind: 'any' }>;
    return { ...premise, over: binders, opening: body.kind === 'when' && isOpening(body.given) };
  }
  const { pre } = premise.triple;
  const facts = 'demand' in pre && pre.demand.kind === 'all' ? pre.demand.parts : [];
  const first = 'demand' in pre ? (facts[0] ?? pre.demand) : pre;
  return { ...premise, over, tests: facts.slice(1), opening: isOpening(first) };
}

function isOpening(assertion: object): boolean {
  return 'name' in assertion && (assertion.name === 'P' || assertion.name === 'Inv');
}

/** Whether it reads a location or chooses a value, either of which can lead a blind search astray. */
function isIntricate(demand: Demand): boolean {
  return partsOf(demand).some((part) => {
    if (part.kind === 'any') return true;
    const pieces =
      part.kind === 'run'
        ? [part.command, part.from]
        : part.kind === 'test'
          ? [part.formula]
          : 'state' in part
            ? [part.state]
            : [];
    return [...piecesOf(...pieces)].some(({ kind }) => kind === 'lookup');
  });
}

function commandView(language: Language, command: Command): object {
  const view = viewOf(command, language);
  const rule = exactRule(language, command) as ExactRule;
  const { rounds } = rule;
  const direct = directDerivation(language, command);
  const { demand, moves } = rounds ?? (rule.unfolds ? direct : derivationOf(language, command));
  const round = rounds
    ? { head: rounds.head, body: demand }
    : rule.loops
      ? roundOf(demand)
      : undefined;
  const opened = moves.flatMap((move) => ('command' in move ? move.command : [])).slice(1);
  const written = rule.premises.flatMap((one) =>
    'triple' in one ? [...walk(one.triple.command)] : [],
  );
  const inner = written.flatMap((term) =>
    term.kind === 'apply' && term.form.sort === 'com' ? term.form : [],
  );
  return {
    ...view,
    partial: rule,
    rounds,
    parts: view.parameters.filter(({ sort }) => sort === 'com'),
    direct: direct.demand,
    /** What it demands once the commands in its rules are opened, where that is another demand. */
    deep: (round ?? opened[0]) && {
      state: round?.head ?? 's',
      demand: partially(round?.body ?? demand),
      varying: rounds?.varying ?? [],
      opened: [...new Set(opened)],
    },
    inner: [...new Set(inner)],
    atomic: shapeOf(command) === 'atomic',
    middles: rule.assertions.flatMap((one) =>
      one.rest ? { ...one, rest: partially(one.rest) } : [],
    ),
    premises: rule.premises.map(premiseView),
    intricate: isIntricate(round?.body ?? demand) || rule.premises.some(({ over }) => over?.length),
  };
}

export const hoareCompleteness: TheoryPlan = {
  module: 'HoareCompleteness',
  imports: ['Hoare'],
  yields: true,
  proves: 'hoare_complete',
  obstacle: (language) => needsBigSteps(language) ?? obstacle(language),
  view({ language }) {
    const views = new Map(language.commands.map((one) => [one, commandView(language, one)]));
    const renewed = language.commands.filter((command) => exactRule(language, command)?.renewed);
    return {
      commands: [...views.values()],
      ordered: groupsOf(language).flatMap((group) => group.map((command) => views.get(command))),
      renewed,
      relation: renewed[0] ? 'hoare_derivable' : 'hoare_partial',
      letter: renewed[0] ? 'HD' : 'HP',
    };
  },
};
