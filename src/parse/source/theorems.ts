import { phrasesOf, piecesOfTheorem, readsState, withAnnotations } from '../../model/claims.js';
import { parameter } from '../../model/functions.js';
import { programsOf } from '../../model/programs.js';
import { InputError } from '../../syntax/diagnostic.js';
import { CURRENT, negation } from '../../syntax/formula.js';
import type { Binding, Claim, Quantity, Theorem } from '../../syntax/source.js';
import { sortOf } from '../../syntax/term.js';
import type { Assertion, Term } from '../../syntax/term.js';
import { signalNamed } from '../language/signals.js';
import type {
  BindingPhrase,
  ClaimPhrase,
  CommandPhrase,
  Expression,
  Name,
  TheoremPhrase,
} from '../reader/phrase.js';
import { formulaOf } from '../terms/formulas.js';
import { refuseHiding, refuseRepeats } from '../terms/names.js';
import { commandOf } from '../terms/nest.js';
import type { Scope } from '../terms/scope.js';
import { naturalSort, wrongSort } from '../terms/sorts.js';
import { termOf } from '../terms/terms.js';
import { found } from '../text/expectations.js';

export function withParameters(
  base: Omit<Scope, 'term' | 'isTruth' | 'value'>,
  parameters: Quantity[],
): Scope {
  const { text } = base;
  const sorts = new Map(parameters.map(({ name, sort }) => [name, sort]));
  const term = ({ name, at: offset }: Name): Term => {
    const [sort, at] = [sorts.get(name), text.position(offset)];
    if (sort === 'assertion') {
      const cure = `declare it as \`(${name}: bexp)\` to use it in a program`;
      throw text.error(offset, `\`${name}\` is an assertion, which is no phrase; ${cure}`);
    }
    if (sort === 'value') return { kind: 'number', value: parameter(name), at };
    return sort ? { kind: 'meta', name, sort, at } : { kind: 'location', name, at };
  };
  const scope: Scope = {
    ...base,
    term,
    program: (name) => (sorts.has(name.name) ? undefined : base.program?.(name)),
    isTruth: ({ name }) => sorts.get(name) === 'bexp' || sorts.get(name) === 'assertion',
    value(name) {
      if (sorts.get(name.name) === 'assertion')
        return { kind: 'holds', name: name.name, state: CURRENT };
      const named = term(name);
      if (named.kind === 'number') return named.value;
      const sort = sortOf(named);
      if (sort === 'com') throw wrongSort(scope, name, sort, 'aexp');
      if (sort === 'loc') return { kind: 'lookup', location: named, state: CURRENT };
      return { kind: 'evaluate', term: named, state: CURRENT };
    },
  };
  return scope;
}

function bindingsOf(scope: Scope, bindings: BindingPhrase[]): Binding[] {
  const names = bindings.map(({ location }) => location);
  refuseRepeats(scope.text, names, (name) => `\`${name}\` is already given a value`);
  return bindings.map(({ location, value: phrase }) => {
    const value = formulaOf(scope, phrase, 'value');
    if (!readsState(value)) return { location: termOf(scope, location, 'loc'), value };
    const cure = 'a value may have numerals and parameters such as `(n: int)`, but no variables';
    throw scope.text.error(phrase.at, `expected an integer; ${cure}`);
  });
}

function claimOf(scope: Scope, phrase: ClaimPhrase): Claim {
  const { text } = scope;
  const command = (body: CommandPhrase): Term => {
    if (body.segments.length > 0) return commandOf(scope, body);
    throw text.error(body.at, `expected a command, found ${found(text, body.at)}`);
  };
  const assertion = (value: Expression): Assertion => ({
    formula: formulaOf(scope, value, 'truth'),
    at: text.position(value.at),
  });
  switch (phrase.kind) {
    case 'assertion':
      return { kind: 'assertion', ...assertion(phrase.value) };
    case 'commands': {
      const [left, right] = [command(phrase.left), command(phrase.right)];
      return { kind: 'equivalence', sort: 'com', left, right };
    }
    case 'expressions': {
      const [sort, other] = [naturalSort(scope, phrase.left), naturalSort(scope, phrase.right)];
      const left = termOf(scope, phrase.left, sort);
      if (sort !== other) throw wrongSort(scope, phrase.right, other, sort);
      return { kind: 'equivalence', sort, left, right: termOf(scope, phrase.right, sort) };
    }
    case 'run':
      return {
        ...phrase,
        signal: phrase.signal && signalNamed(scope, phrase.signal),
        command: command(phrase.command),
        start: bindingsOf(scope, phrase.start),
        gives: bindingsOf(scope, phrase.gives),
      };
    case 'triple':
      refuseRepeats(
        text,
        phrase.signalled.map(({ signal }) => signal),
        (name) => `there is already an \`on ${name}\``,
      );
      return {
        ...phrase,
        pre: assertion(phrase.pre),
        command: command(phrase.command),
        post: assertion(phrase.post),
        signalled: phrase.signalled.map(({ signal, post }) => ({
          signal: signalNamed(scope, signal),
          post: assertion(post),
        })),
      };
  }
}

/** As a hypothesis, `X != Y` is about the locations themselves if one of them is a parameter. */
function givenOf(scope: Scope, phrase: ClaimPhrase): Claim {
  const claim = claimOf(scope, phrase);
  const equation = claim.kind === 'assertion' && negation(claim.formula);
  if (!equation || equation.kind !== 'operation' || equation.operator !== '=') return claim;
  const [left, right] = equation.args.map((side) => side.kind === 'lookup' && side.location);
  if (!left || !right || (left.kind !== 'meta' && right.kind !== 'meta')) return claim;
  return { ...claim, formula: { kind: 'apart', left, right } };
}

function read(scope: Scope, phrase: TheoremPhrase, parameters: Quantity[]): Theorem {
  const { text } = scope;
  const inner = withParameters(scope, parameters);
  return {
    name: phrase.name.name,
    parameters,
    givens: phrase.givens.map((given) => givenOf(inner, given)),
    claim: claimOf(inner, phrase.claim),
    disproves: phrase.disproves,
    byHand: phrase.byHand,
    without: phrase.without.map(({ name, at }) => ({ name, at: text.position(at) })),
    at: text.position(phrase.at),
  };
}

export function theoremOf(scope: Scope, phrase: TheoremPhrase): Theorem {
  const { text } = scope;
  const names = phrase.parameters.map(({ name }) => name);
  refuseRepeats(text, names, (name) => `there is already a parameter \`${name}\``);
  const parameters = phrase.parameters.map(({ name: { name, at }, sort }): Quantity => {
    return { kind: 'meta', name, sort: sort === 'int' ? 'value' : sort, at: text.position(at) };
  });
  const theorem = read(scope, phrase, parameters);
  const claims = [...theorem.givens, theorem.claim];
  const bodies = programsOf(...claims.flatMap(phrasesOf)).map(({ body }) => body);
  const pieces = [...piecesOfTheorem(theorem), ...withAnnotations(bodies)];
  const locations = new Map(
    pieces.flatMap((one) => (one.kind === 'location' ? [[one.name, one]] : [])),
  );
  refuseHiding(
    pieces,
    parameters.map(({ name }) => name),
    [...locations.keys()],
  );
  const shadow = parameters.find(({ name, sort }) => sort === 'value' && locations.has(name));
  if (shadow) {
    const cure = 'give the parameter another name, and relate the two in the claim';
    throw new InputError(
      shadow.at,
      `a program of this claim has a variable \`${shadow.name}\` of its own; ${cure}`,
    );
  }
  const isNumeric =
    claims.every(({ kind }) => kind === 'assertion') &&
    parameters.every(({ sort }) => sort === 'value');
  if (!isNumeric || locations.size === 0) return theorem;
  // With no program in sight, a variable is any number.
  const implicit = [...locations.values()].map(({ name, at }): Quantity => ({
    kind: 'meta',
    name,
    sort: 'value',
    at,
  }));
  return read(scope, phrase, [...parameters, ...implicit]);
}
