// The judgements of a `step` rule: `<c, s> => <c', s'>` goes on, `<c, s> => s'` ends, and
// `<c, s> =>* s'` or `<c, s> -> s'` is a whole run.
import type { Text } from '../text/text.js';
import type { Judgement, RuleClause } from './declarations.js';
import { metavariable } from './metavariables.js';
import type { Patterns } from './patterns.js';
import type { Finding } from './premises.js';

function isOneStep({ arrow }: Judgement): boolean {
  return ['=>', '⇒'].includes(arrow);
}

/** A judgement of a `rule` is a big step. */
function refuseSmallStep(text: Text, judgement: Judgement): void {
  const { arrow, next, at } = judgement;
  if (arrow.endsWith('*') || (next && isOneStep(judgement))) {
    const cure = 'write `step` for `rule`, or let it end in a state';
    throw text.error(at, `this judgement is about small steps; ${cure}`);
  }
  if (!next) return;
  // At the bracket, `withPlainErrors` can tell an outcome such as `<ok, s>` from a command.
  const bracket = text.code.slice(0, next.subject.at).trimEnd().length - 1;
  const cure = 'write `unfolds to` and that command, or else write `step` for `rule`';
  throw text.error(bracket, `a rule ends in a state; to go on with another command, ${cure}`);
}

/** In a `step`, a whole run can only be a premise that ends in a state. */
function checkWholeRun(text: Text, { arrow, next, at }: Judgement, concludes: boolean): void {
  if (concludes) throw text.error(at, `a \`step\` concludes with \`=>\`, not with \`${arrow}\``);
  if (!next) return;
  const cause = `\`${arrow}\` is a whole run, which ends in a state`;
  throw text.error(at, `${cause}; write \`=>\` for one step`);
}

export function checkArrows(text: Text, { kind, parts }: RuleClause, conclusion: Judgement): void {
  for (const part of parts.filter((one) => one.kind === 'judgement')) {
    if (kind === 'rule') refuseSmallStep(text, part);
    else if (!isOneStep(part)) checkWholeRun(text, part, part === conclusion);
  }
}

/** Adds to a rule's names those of the commands that its premises step to. */
export function nameRests(
  text: Text,
  { parts }: RuleClause,
  conclusion: Judgement,
  names: Map<string, string>,
): void {
  for (const part of parts) {
    if (part.kind !== 'judgement' || part === conclusion || !part.next) continue;
    const { at, end } = part.next.subject;
    const meta = metavariable(text.code.slice(at, end).trim());
    if (meta?.sort !== 'com' || names.has(meta.name))
      throw text.error(at, "a premise must step to a command of its own, such as `c'` or `c''`");
    let fresh = meta.name;
    while ([...names.values()].includes(fresh)) fresh += "'";
    names.set(meta.name, fresh);
  }
}

/** Marks a premise that takes only one step. */
export function asStep(
  scope: Patterns,
  part: RuleClause['parts'][number],
  found: Finding,
): Finding {
  if (part.kind !== 'judgement' || found.kind !== 'runs' || !isOneStep(part)) return found;
  const rest = part.next && scope.command(part.next.subject);
  return { ...found, step: rest?.kind === 'meta' ? { rest: rest.name } : {} };
}
