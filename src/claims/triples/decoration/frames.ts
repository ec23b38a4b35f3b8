// A loop's invariant need not say what is known of the locations that the loop leaves alone, but the
// rule for loops needs it said. These are guesses at it: an implication checks each one that is used.
import { keyOf, piecesOf } from '../../../model/occurrences.js';
import { shapeOf } from '../../../model/shape.js';
import { argumentsOf, inTerm } from '../../../model/substitute.js';
import { conjunctsOf, operation } from '../../../syntax/formula.js';
import type { Formula } from '../../../syntax/formula.js';
import type { Command, Language } from '../../../syntax/language.js';
import type { Apply, Term } from '../../../syntax/term.js';
import { partsOf } from '../../../theories/Hoare/demand.js';
import { hoareRule } from '../../../theories/HoareRules/rule.js';
import type { Premise } from '../../../theories/HoareRules/rule.js';
import { outlineOf } from '../../conditions/outline.js';
import { aboutInitial } from '../../conditions/symbolic.js';
import { INITIAL } from '../../meaning.js';
import { Instance, Unfit } from './instance.js';

/** A command as a form with its arguments, past the names of programs. */
export function bodyOf(written: Term): Apply & { form: Command } {
  let term = written;
  while (term.kind === 'program') term = term.program.body;
  if (term.kind !== 'apply' || term.form.sort !== 'com') throw new Unfit();
  return term as Apply & { form: Command };
}

/** The command that a premise is about. A loop in an unfolding has the annotations of the whole. */
export function commandOf({ command }: Extract<Premise, { kind: 'triple' }>, term: Apply): Term {
  const { annotations, at } = term;
  const annotate = (part: Term): Term =>
    part.kind === 'apply' ? { ...part, annotations, at, args: part.args.map(annotate) } : part;
  return inTerm(annotate(command), argumentsOf(term));
}

export function invariantsOf({ annotations }: Apply): Formula[] {
  return (annotations?.invariants ?? []).map(({ formula }) => aboutInitial(formula));
}

/** Those of the facts that say something, and of no location that a command may assign. */
export function untouched(facts: Formula[], term: Apply, language: Language): Formula[] {
  const outline = outlineOf(term, [], language);
  const assigned = outline.kind === 'node' ? outline.assigned : undefined;
  return facts.flatMap(conjunctsOf).filter((fact) => {
    const names = [...piecesOf(fact)].filter(
      ({ kind }) => kind === 'location' || kind === 'variable',
    );
    const isKept = (piece: (typeof names)[number]): boolean =>
      piece.kind !== 'location' || assigned?.has(piece.name) === false;
    return names.length > 0 && names.every(isKept);
  });
}

/** What is likely to hold after a command, given what holds before it. */
export function factsAfter(written: Term, before: Formula[], language: Language): Formula[] {
  if (written.kind === 'meta') return [];
  const term = bodyOf(written);
  const rule = hoareRule(language, term.form, false);
  if (!rule) throw new Unfit();
  if (rule.unfolds || shapeOf(term.form) === 'sequence') {
    return rule.premises.reduce(
      (facts, premise) =>
        premise.kind === 'triple' ? factsAfter(commandOf(premise, term), facts, language) : facts,
      before,
    );
  }
  const instance = new Instance(term, language);
  const exit = rule.premises.find((premise) => premise.kind === 'implication');
  const demands = (exit?.givens ?? partsOf(rule.pre)).filter(({ kind }) => kind === 'test');
  const learnt = rule.pre.kind === 'all' ? [] : demands.map((test) => instance.formula(test));
  const end = rule.pre.kind === 'assertion' && instance.state(rule.pre.state);
  if (end && end.kind === 'update') {
    const { location, value } = end;
    const isRead = [...piecesOf(value)].some((piece) => keyOf(piece) === keyOf(location));
    if (!isRead) learnt.push(operation('=', { kind: 'lookup', location, state: INITIAL }, value));
  }
  return [...untouched(before, term, language), ...(exit ? invariantsOf(term) : []), ...learnt];
}
