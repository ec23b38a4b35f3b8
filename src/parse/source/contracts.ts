// A procedure's body, and its contract as a theorem whose parameters are the values on entry.
import { parameter } from '../../model/functions.js';
import { bodyOf } from '../../model/procedures.js';
import { chain, CURRENT, mapOperands, OK, operation, truth } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Contract, Procedure, Theorem } from '../../syntax/source.js';
import { measuresOf } from '../../syntax/term.js';
import type { Assertion } from '../../syntax/term.js';
import { signalNamed } from '../language/signals.js';
import type { Expression, ProcedurePhrase } from '../reader/phrase.js';
import { formulaOf } from '../terms/formulas.js';
import { commandOf } from '../terms/nest.js';
import type { Scope } from '../terms/scope.js';
import type { Text } from '../text/text.js';

export function hasContract({ requires, ensures, variant }: ProcedurePhrase): boolean {
  return requires.length + ensures.length + variant.length > 0;
}

/** Puts a parameter for each location that a term reads, and notes it in `old`. */
function onEntry(formula: Formula, old: Contract['old'], text: Text): Formula {
  if (formula.kind !== 'lookup' || formula.location.kind !== 'location')
    return mapOperands(formula, (operand) => onEntry(operand, old, text));
  let name = `old_${formula.location.name}`;
  while (text.code.includes(name)) name += "'";
  old.set(name, { ...formula, state: CURRENT });
  return parameter(name);
}

/** Gives a procedure its body, and returns the theorem of its contract if it has one. */
export function complete(
  base: Scope,
  procedure: Procedure,
  phrase: ProcedurePhrase,
): Theorem | undefined {
  const { text } = base;
  const old: Contract['old'] = new Map();
  const later: Scope = { ...base, old: (value) => onEntry(value, old, text) };
  procedure.body = commandOf(hasContract(phrase) ? later : base, phrase.body);
  if (!hasContract(phrase)) return undefined;
  const before: Scope = { ...base, old: (value) => value };
  const assertion = (scope: Scope, value: Expression): Assertion => ({
    formula: formulaOf(scope, value, 'truth'),
    at: text.position(value.at),
  });
  const requires = phrase.requires.map((value) => assertion(before, value));
  const clauses = phrase.ensures.map(({ signal, post }) => ({
    outcome: signal && signal.name !== OK.signal ? signalNamed(base, signal) : OK,
    post: assertion(later, post),
  }));
  const ensures = [...new Set(clauses.map(({ outcome }) => outcome))].map((outcome) => {
    const posts = clauses.filter((one) => one.outcome === outcome).map(({ post }) => post);
    const formula = chain(
      'and',
      posts.map((post) => post.formula),
    );
    return { outcome, post: { formula, at: posts[0]?.at ?? procedure.at } };
  });
  const [formula, ...minor] = phrase.variant.map((term) => formulaOf(before, term, 'value'));
  const variant = formula && { formula, minor, at: text.position(phrase.variant[0]?.at ?? 0) };
  for (const measure of measuresOf(variant)) onEntry(measure, old, text);
  const { name, at } = procedure;
  const entry = [...old].map(([own, value]) => operation('=', value, parameter(own)));
  return {
    name,
    parameters: [...old.keys()].map((own) => ({ kind: 'meta', name: own, sort: 'value', at })),
    givens: [],
    claim: {
      kind: 'triple',
      pre: {
        formula: chain('and', [...entry, ...requires.map((one) => one.formula)]),
        at: requires[0]?.at ?? at,
      },
      command: bodyOf(procedure),
      post: ensures.find(({ outcome }) => outcome === OK)?.post ?? { formula: truth(false), at },
      signalled: ensures.flatMap(({ outcome, post }) =>
        outcome === OK ? [] : { signal: outcome, post },
      ),
      total: variant !== undefined,
    },
    disproves: false,
    byHand: false,
    without: [],
    contract: { procedure, requires, old, ensures, variant },
    at,
  };
}
