// The derivation of one interleaving: a chain of steps, each with the rules that make it.
import { piecesOf } from '../../model/occurrences.js';
import { isStepped, piecesOfTransition } from '../../model/transitions.js';
import { required } from '../../syntax/diagnostic.js';
import { mapOperands, negated } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Command } from '../../syntax/language.js';
import { sortOf } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import type { Derivation } from '../derivation.js';
import { applicationIn } from '../replay.js';
import { valuesIn } from './index.js';
import { phraseIn } from './moves.js';
import type { Scope } from './moves.js';
import { pathTo } from './space.js';
import type { Node, Space, Step } from './space.js';
import { constantOf } from './stores.js';
import type { Store } from './stores.js';

function evaluation(space: Space, phrase: Term, store: Store): Derivation {
  const term = applicationIn(phrase);
  return {
    rule: term.form.name,
    term,
    state: valuesIn(store),
    result: required(constantOf(space.stores.evaluate(term, store)), 'a value'),
    premises: term.args
      .filter((arg) => ['aexp', 'bexp'].includes(sortOf(arg)))
      .map((operand) => evaluation(space, operand, store)),
  };
}

function isTest(formula: Formula): boolean {
  return (negated(formula) ?? formula).kind === 'evaluate';
}

/** A side condition with numbers for its metavariables. */
function condition(space: Space, formula: Formula, scope: Scope<Store>): Formula {
  return formula.kind === 'operation'
    ? mapOperands(formula, (arg) => condition(space, arg, scope))
    : space.value(formula, scope);
}

function step(space: Space, { by, next, state }: Step): Derivation {
  const { transition, command, scope, premises } = required(by, 'a rule');
  const evaluations = [...new Set(piecesOf(...piecesOfTransition(transition)))].flatMap((piece) =>
    piece.kind === 'evaluate'
      ? evaluation(space, phraseIn(space, piece.term, scope), space.state(piece.state, scope))
      : [],
  );
  const others = premises.flatMap<Derivation | Formula>((premise, index) => {
    if ('move' in premise) return step(space, premise.move);
    if ('run' in premise) return chain(space, premise.run.end);
    const written = transition.premises[index];
    return written?.kind === 'guard' && !isTest(written.formula)
      ? condition(space, written.formula, scope)
      : [];
  });
  return {
    rule: transition.name,
    term: command,
    state: valuesIn(scope.s as Store),
    arrow: '⇒',
    next: next && applicationIn(next),
    result: valuesIn(state),
    premises: [...evaluations, ...others],
  };
}

function chain(space: Space, end: Node): Derivation {
  const path = pathTo(end);
  const result = valuesIn(end.state);
  const whole = path.slice(1).reduceRight<Derivation | undefined>((rest, node, index) => {
    const first = step(space, space.stepBetween(path[index] as Node, node));
    const { term, state } = first;
    const premises = rest ? [first, rest] : [first];
    return { rule: rest ? 'Step' : 'Last', term, state, arrow: '⇒*', result, premises };
  }, undefined);
  return required(whole, 'a step');
}

/** A big step, by the small steps that lead to a final configuration. */
export function derivationTo(space: Space, end: Node): Derivation {
  const steps = chain(space, end);
  const { form } = steps.term;
  const rule = isStepped(form as Command) ? form.name : 'Steps';
  return { ...steps, rule, arrow: undefined, premises: [steps] };
}
