// Finds for each command a rule that loses nothing, or the reason why it has none.
import { kernelOf } from '../../model/clause.js';
import { same, variablesOf } from '../../model/occurrences.js';
import { isCall } from '../../model/procedures.js';
import { groupsOf, isRecursive } from '../../model/shape.js';
import { patternOf } from '../../model/substitute.js';
import { isAboutOutcome } from '../../model/ways.js';
import { allowing } from '../../model/work.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { CURRENT, stateNamed } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Command, Language } from '../../syntax/language.js';
import { derivationOf } from '../Hoare/derivation.js';
import { has, proofRule, roundOf, ruleFromRound } from '../Hoare/rules.js';
import type { ProofRule } from '../Hoare/rules.js';
import { invariantAbout, roundsOf } from './rounds.js';
import type { Rounds } from './rounds.js';

/** The work that finding one command's rule may do. */
const ALLOWANCE = 50_000_000;

/** Whether a rule says by triples all that it needs of commands. */
function isSyntactic({ premises }: ProofRule): boolean {
  return !premises.some((one) => 'demand' in one && has(one.demand, 'run'));
}

/** Whether it also asks no more than the command needs. */
function isExact(language: Language, command: Command, rule: ProofRule): boolean {
  if (!isSyntactic(rule)) return false;
  if (rule.unfolds) return true;
  const { demand, moves } = derivationOf(language, command);
  const loops = moves.filter(({ kind }) => ['loop', 'count', 'then', 'unknown'].includes(kind));
  return loops.length === 0 || (loops.length === 1 && isRecursive(command) && !!roundOf(demand));
}

/** One that is not the rule in `hoare_partial` is `renewed`. */
export type ExactRule = ProofRule & { renewed: boolean; rounds?: Rounds };

function ruleByRounds(command: Command): ExactRule | undefined {
  const rounds = isRecursive(command) ? roundsOf(command) : undefined;
  if (!rounds) return undefined;
  const { demand, head, phrase, varying } = rounds;
  const entry = invariantAbout(phrase, stateNamed(head));
  const cut = ruleFromRound(demand, { head, entry, over: varying });
  const assertions: ProofRule['assertions'] = [
    { name: 'Q', indexed: false },
    ...cut.assertions.filter(({ indexed }) => !indexed),
    { name: 'Inv', indexed: true, over: [{ name: 'c', sort: 'com' }] },
    ...cut.assertions.filter(({ indexed }) => indexed),
  ];
  const pre = { state: CURRENT.name, demand: invariantAbout(patternOf(command), CURRENT) };
  const rule = { ...cut, assertions, pre, loops: false, unfolds: false, renewed: true, rounds };
  return isSyntactic(rule) ? rule : undefined;
}

/** The rule in `hoare_partial` if that will do, or else one that remembers values by quantifiers. */
export function exactRule(language: Language, command: Command): ExactRule | undefined {
  const renewals = [{ thorough: true }, { thorough: true, unfolds: !isRecursive(command) }];
  for (const manner of [undefined, ...renewals]) {
    const rule = proofRule(language, command, false, manner);
    if (isExact(language, command, rule)) return { ...rule, renewed: !!manner };
  }
  return ruleByRounds(command);
}

/** A demand follows only those tests of an outcome that are about the last one, and nothing else. */
function entanglesOutcomes(command: Command): boolean {
  return kernelOf(command).some(({ steps }) => {
    let last: Formula | undefined;
    return steps.some((step) => {
      if (step.kind === 'run') last = step.outcome;
      if (step.kind === 'run' || !isAboutOutcome(step.formula)) return false;
      return variablesOf(step.formula).some((one) => !last || !same(one, last));
    });
  });
}

function reasonAgainst(language: Language, command: Command): string | false {
  if (isCall(command)) return 'runs a body that is no part of it';
  if (entanglesOutcomes(command)) return 'tests an outcome together with something else';
  if (exactRule(language, command)) return false;
  return 'does not just run itself again as its last step, with the same commands as its parts';
}

export function obstacle(language: Language): Diagnostic | undefined {
  for (const command of groupsOf(language).flat()) {
    const reason = allowing(ALLOWANCE, () => reasonAgainst(language, command)) ?? 'is too involved';
    if (reason) return { at: command.at, message: `${command.name} ${reason}` };
  }
  return undefined;
}
