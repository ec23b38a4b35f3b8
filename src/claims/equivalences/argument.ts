import { same } from '../../model/occurrences.js';
import { argumentsOf, inTerm } from '../../model/substitute.js';
import { inclusion, outline, prove } from '../../prove/index.js';
import type { Scope } from '../../prove/index.js';
import { commandOf } from '../../prove/rules.js';
import type { Argument } from '../../prove/script.js';
import { findModel } from '../../solve/models.js';
import { negation, operation } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import { isAtomic, sortOf } from '../../syntax/term.js';
import type { Apply, Term } from '../../syntax/term.js';
import { constructorName, lemmaName, unfoldingLemmaOf } from '../../view/names.js';
import { INITIAL } from '../meaning.js';
import { distinguish } from './counterexample.js';

export function differ(left: Term, right: Term): Formula {
  const values = [left, right].map((term): Formula => ({ kind: 'evaluate', term, state: INITIAL }));
  return negation(operation('=', ...values));
}

function unfoldingLemma(command: Term, result: Term): string | undefined {
  const form = commandOf(command);
  if (!form?.unfolding || command.kind !== 'apply') return undefined;
  return same(inTerm(form.unfolding, argumentsOf(command)), result)
    ? unfoldingLemmaOf(form)
    : undefined;
}

/** An argument that needs no search, and so no search for a counterexample either. */
export function immediate(left: Term, right: Term): Argument | undefined {
  const sides = { sort: sortOf(left), left, right };
  if (same(left, right)) return { ...sides, kind: 'reflexive' };
  const direct = unfoldingLemma(left, right);
  const lemma = direct ?? unfoldingLemma(right, left);
  return lemma === undefined
    ? undefined
    : { ...sides, kind: 'unfolding', lemma, reversed: !direct };
}

/** Parts often differ where wholes do not, and a counterexample shows that sooner than a failed search. */
function arguePart(left: Term, right: Term, scope: Scope): Argument | undefined {
  const apart =
    sortOf(left) === 'com' &&
    !same(left, right) &&
    distinguish(left, right, scope.language, { tries: 30 });
  return apart ? undefined : argue(left, right, scope);
}

function byCongruence(left: Term, right: Term, scope: Scope): Argument | undefined {
  if (left.kind !== 'apply' || right.kind !== 'apply' || left.form !== right.form) return undefined;
  const parts: Argument[] = [];
  for (const [index, one] of left.args.entries()) {
    const other = right.args[index] ?? one;
    const part = isAtomic(sortOf(one)) ? same(one, other) : arguePart(one, other, scope);
    if (!part) return undefined;
    if (part !== true) parts.push(part);
  }
  return congruence(left, right, parts);
}

export function congruence(left: Apply, right: Term, parts: Argument[]): Argument {
  const { form } = left;
  const lemma = lemmaName(form.sort === 'com' ? form : { name: constructorName(form) }, 'cong');
  const trivial = parts.some(({ kind }) => kind === 'reflexive');
  return { sort: form.sort, left, right, kind: 'congruence', lemma, parts, trivial };
}

/** Finds why two phrases are equivalent, looking as deep inside a common context as it can. */
export function argue(left: Term, right: Term, scope: Scope): Argument | undefined {
  const sort = sortOf(left);
  const simple = immediate(left, right);
  if (simple) return simple;
  if (sort !== 'com') {
    const guards = scope.given?.flatMap(({ guard }) => guard ?? []) ?? [];
    return findModel([...guards, differ(left, right)], scope.language, 600)
      ? undefined
      : { sort, left, right, kind: 'values', gap: false, using: scope.given };
  }
  const inside = byCongruence(left, right, scope);
  if (inside) return inside;
  const forward = prove(inclusion(left, right, scope), scope);
  const backward = forward && prove(inclusion(right, left, scope), scope);
  return backward && { sort, left, right, kind: 'inclusions', stem: scope.stem, forward, backward };
}

/** The introductions and the cases of a proof, with a gap in each. */
export function skeleton(left: Term, right: Term, scope: Scope): Argument {
  const sort = sortOf(left);
  if (sort !== 'com') return { sort, left, right, kind: 'values', gap: true };
  const forward = outline(inclusion(left, right, scope), scope, 'everywhere');
  const backward = outline(inclusion(right, left, scope), scope, 'everywhere');
  return { sort, left, right, kind: 'inclusions', stem: scope.stem, forward, backward };
}

export function* stepsOf(argument: Argument): Generator<Argument> {
  yield argument;
  if ('parts' in argument) for (const part of argument.parts) yield* stepsOf(part);
}
