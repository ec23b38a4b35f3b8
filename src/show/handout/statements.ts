// The main theorems in the handout's notation. One is shown only if the language's theories have it.
import { clauseOf, runsOf } from '../../model/clause.js';
import type { CommandView, LanguageView } from '../../view/language.js';
import { phrase } from './notation.js';
import { math, prose } from './rich.js';
import type { Rich } from './rich.js';

function unfolding({ form, pattern, lemmas }: CommandView, end: Rich): [string, Rich[]][] {
  const left = phrase(pattern);
  if (form.unfolding) return [[lemmas.unfolding, [math`${left} ∼ ${phrase(form.unfolding)}`]]];
  const [run] = form.unfoldingWhere ? runsOf(clauseOf(form, form.unfoldingWhere)) : [];
  if (!run) return [];
  const runs = (command: Rich): Rich => math`⟨${command}, s⟩ → ${end}`;
  return [[lemmas.unfolding, [math`${runs(left)} ⟺ ${runs(phrase(run.command))}`]]];
}

/** `names` are the theorems that the language has. */
export function statementsOf(
  { commands, signals }: LanguageView,
  names: Set<string>,
): Map<string, Rich[]> {
  const abrupt = signals.length > 0;
  const end = abrupt ? math`o s'` : math`s'`;
  const big = math`⟨c, s⟩ → ${end}`;
  const exit = abrupt ? math`size(ccomp(c)) + exit(o)` : math`size(ccomp(c))`;
  const machine = (stack: Rich): Rich =>
    math`${math`ccomp(c) ⊢ (0, s, stk)`} →^* ${math`(${exit}, s', ${stack})`}`;
  const general = {
    aeval_aval: prose`$⟨a, s⟩ → n ⟺ ⟦a⟧s = n$`,
    beval_bval: prose`$⟨b, s⟩ → t ⟺ ⟦b⟧s = t$`,
    com_det: abrupt
      ? prose`Execution is deterministic: if $⟨c, s⟩ → o s'$ and $⟨c, s⟩ → o' s''$, then $o' = o$ and $s'' = s'$.`
      : prose`Execution is deterministic: if $⟨c, s⟩ → s'$ and $⟨c, s⟩ → s''$, then $s'' = s'$.`,
    cequiv_equivalence: prose`$∼$ is reflexive, symmetric and transitive.`,
    evalc_equiv_evalc1: prose`Big and small steps agree: ${math`${big} ⟺ ${math`⟨c, s⟩ →_1^* ⟨${end}⟩`}`}.`,
    stuck: prose`A final configuration takes no step.`,
    no_stuck: prose`Every command can take a step: $∃y. ⟨c, s⟩ →_1 y$.`,
    no_stuck_if_enabled: prose`$⟨c, s⟩$ can take a step, unless the command that comes first in $c$
      is a blocking one of which no rule can start in $s$.`,
    interp_correct: prose`${big} if and only if the interpreter, given enough fuel, finds that end.`,
    ccomp_bigstep: prose`The compiled code can do what the command does: if ${big}, then
      ${machine(math`stk`)}. A configuration of the machine is a position, a state and a stack.${
        abrupt ? prose` $exit(o)$ is 0 for $ok$, and counts the signals from 1.` : []
      }`,
    ccomp_exec: prose`The code does nothing else: if ${machine(math`stk'`)}, then ${big} and $stk' = stk$.`,
    denotational_is_big_step: prose`Give each command a meaning $⟦c⟧$ from those of its parts, a loop's as
      a least fixed point. Then ${math`(s, ${abrupt ? math`o, s'` : math`s'`}) ∈ ⟦c⟧ ⟺ ${big}`}.`,
    hoare_sound: prose`If the rules derive ${math`{P} c {Q}`}, then it is valid.`,
    hoare_complete: names.has('hoare_derivable_sound')
      ? prose`If ${math`{P} c {Q}`} is valid, then it can be derived by rules whose premises are triples
          and implications alone. For some commands those quantify over what must be remembered.`
      : prose`If ${math`{P} c {Q}`} is valid, then the rules derive it.`,
    hoare_total_sound: prose`If the rules derive $[P] c [Q]$, then it is valid.`,
    hoare_recursion: prose`Procedures that call each other keep their contracts, if each body keeps
      its own provided that the calls in it keep theirs.`,
    hoare_total_recursion: prose`Such procedures also end, if each call among them has a smaller
      variant than its caller had on entry.`,
    total_triple_finite: prose`If $[P] c [Q]$ is valid and $P$ holds in $s$, then no infinite sequence
      of steps starts from $⟨c, s⟩$.`,
  };
  return new Map([...Object.entries(general), ...commands.flatMap((one) => unfolding(one, end))]);
}
