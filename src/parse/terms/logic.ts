// Calls, quantifiers and substitutions: what assertions have beyond the expressions of programs.
import { isDecidable } from '../../model/functions.js';
import { about } from '../../model/substitute.js';
import { CURRENT, negation, operation, typeOf } from '../../syntax/formula.js';
import type { Formula, FormulaType, State } from '../../syntax/formula.js';
import { sortOf } from '../../syntax/term.js';
import type {
  CallPhrase,
  Expression,
  QuantifiedPhrase,
  SubstitutedPhrase,
} from '../reader/phrase.js';
import type { Scope } from './scope.js';
import { functionOf, isOld, misplacedOld, wrongSort } from './sorts.js';

type Read = (scope: Scope, phrase: Expression, wanted?: FormulaType) => Formula;

function callOf(scope: Scope, phrase: CallPhrase, read: Read): Formula {
  const callee = functionOf(scope, phrase);
  const { name, parameters } = callee;
  if (phrase.args.length !== parameters.length) {
    const wanted = `${parameters.length} argument${parameters.length === 1 ? '' : 's'}`;
    const cure = `write \`${name}(${parameters.join(', ')})\``;
    throw scope.text.error(
      phrase.at,
      `\`${name}\` takes ${wanted}, not ${phrase.args.length}; ${cure}`,
    );
  }
  const args = phrase.args.map((arg) => read(scope, arg, 'value'));
  const isIdentity = callee.builtIn && name === 'abs' && scope.vocabulary.language.values === 'nat';
  return isIdentity ? (args[0] as Formula) : { kind: 'call', callee, args };
}

function oldOf(scope: Scope, { args: [value, other], at }: CallPhrase, read: Read): Formula {
  if (!scope.old) throw misplacedOld(scope, at);
  if (!value || other) throw scope.text.error(at, '`old` takes one term, as in `old(x)`');
  return scope.old(read(scope, value));
}

function quantifiedOf(scope: Scope, phrase: QuantifiedPhrase, read: Read): Formula {
  const { quantifier, names } = phrase;
  const binds = (name: string): boolean => names.some((one) => one.name === name);
  const inner: Scope = {
    ...scope,
    isTruth: (name) => !binds(name.name) && scope.isTruth(name),
    value: (name) => (binds(name.name) ? { kind: 'bound', name: name.name } : scope.value(name)),
  };
  return names.reduceRight<Formula>(
    (body, { name, at }) => ({
      kind: 'quantified',
      quantifier,
      name,
      body,
      position: scope.text.position(at),
    }),
    read(inner, phrase.body, 'truth'),
  );
}

/** `Q[a/X]` is `Q` said of the state in which `X` has the value of `a`. */
function substitutedOf(scope: Scope, phrase: SubstitutedPhrase, read: Read): Formula {
  const state = phrase.updates.reduce<State>((base, update) => {
    const location = scope.term(update.location);
    if (sortOf(location) !== 'loc')
      throw wrongSort(scope, update.location, sortOf(location), 'loc');
    return { kind: 'update', base, location, value: read(scope, update.value, 'value') };
  }, CURRENT);
  return about(state, read(scope, phrase.subject));
}

export function logicalFormula(
  scope: Scope,
  phrase: CallPhrase | QuantifiedPhrase | SubstitutedPhrase,
  read: Read,
): Formula {
  if (phrase.kind === 'call') return (isOld(scope, phrase) ? oldOf : callOf)(scope, phrase, read);
  return phrase.kind === 'quantified'
    ? quantifiedOf(scope, phrase, read)
    : substitutedOf(scope, phrase, read);
}

/** `=` and `if` compute their operands, so over what cannot be computed they become implications. */
export function withConnectives(scope: Scope, formula: Formula, at: number): Formula {
  if (formula.kind !== 'operation' || !['=', 'if'].includes(formula.operator)) return formula;
  const [first, second, third] = formula.args as [Formula, Formula, Formula?];
  const implies = (one: Formula, other: Formula): Formula => operation('==>', one, other);
  if (typeOf(second) === 'truth' && !isDecidable(formula)) {
    return third
      ? operation('and', implies(first, second), implies(negation(first), third))
      : operation('and', implies(first, second), implies(second, first));
  }
  if (!third || isDecidable(first)) return formula;
  const cure = 'say it with a recursive function in place of the quantifier, or with `==>`';
  throw scope.text.error(at, `the test of this \`if\` cannot be computed; ${cure}`);
}
