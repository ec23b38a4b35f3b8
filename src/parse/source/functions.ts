import { BUILT_IN, callsIn, isDecidable, parameter } from '../../model/functions.js';
import { piecesOf } from '../../model/occurrences.js';
import { InputError } from '../../syntax/diagnostic.js';
import { truth } from '../../syntax/formula.js';
import type { Definition } from '../../syntax/formula.js';
import { MAX_NESTING, TOO_DEEP } from '../limits.js';
import { commonOperator } from '../reader/dialect.js';
import type { Expression, FunctionPhrase, Name } from '../reader/phrase.js';
import { formulaOf } from '../terms/formulas.js';
import { refuseHiding, refuseRepeats } from '../terms/names.js';
import type { Scope } from '../terms/scope.js';
import { naturalSort } from '../terms/sorts.js';

/** The sort of a body, by a branch that does not just call the function again. */
function sortOfBody(scope: Scope, body: Expression, self: string): string | undefined {
  if (body.kind === 'call' && body.name === self) return undefined;
  if (body.kind !== 'application' || commonOperator(body.shape)?.notion !== 'if')
    return naturalSort(scope, body);
  return body.args
    .slice(1)
    .map((branch) => sortOfBody(scope, branch, self))
    .find(Boolean);
}

function scopeOf(base: Scope, { name: own, parameters }: FunctionPhrase): Scope {
  const value = ({ name, at }: Name): ReturnType<Scope['value']> => {
    if (parameters.some((one) => one.name === name)) return parameter(name);
    const head = `${own.name}(${[...parameters.map((one) => one.name), name].join(', ')})`;
    const message = `a function cannot read the program variable \`${name}\``;
    throw base.text.error(at, `${message}; make it a parameter, as in \`function ${head}\``);
  };
  return {
    ...base,
    value,
    term: (name) => ({ kind: 'number', value: value(name), at: base.text.position(name.at) }),
  };
}

function complete(scope: Scope, definition: Definition, phrase: FunctionPhrase): void {
  const { text } = scope;
  refuseRepeats(text, phrase.parameters, (name) => `there is already a parameter \`${name}\``);
  definition.type = sortOfBody(scope, phrase.body, definition.name) === 'bexp' ? 'truth' : 'value';
  definition.body = formulaOf(scope, phrase.body, definition.type);
  if (!isDecidable(definition.body)) {
    // Its own calls were taken to be computable.
    definition.decidable = false;
    definition.body = formulaOf(scope, phrase.body, definition.type);
  }
  const isOwn = ({ callee }: { callee: Definition }): boolean => callee === definition;
  definition.recursive = callsIn(definition.body).some(isOwn);
  const pieces = [...piecesOf(definition.body)];
  refuseHiding(pieces, definition.parameters, []);
  const binder = pieces.find((one) => one.kind === 'quantified' && callsIn(one).some(isOwn));
  if (binder?.kind === 'quantified') {
    const cure = 'count through the values with one more parameter';
    throw new InputError(
      binder.position,
      `\`${definition.name}\` cannot call itself under a quantifier; ${cure}`,
    );
  }
  const [first] = phrase.decreases;
  if (!first) return;
  const measures = phrase.decreases.map((term) => formulaOf(scope, term, 'value'));
  if (callsIn(...measures).some(isOwn))
    throw text.error(
      first.at,
      `\`${definition.name}\` cannot be its own measure; write a term over its parameters`,
    );
  definition.decreases = { measures, at: text.position(first.at) };
}

/** Reads the functions of a file in any order. In `all`, each comes after those that it calls. */
export class Functions {
  readonly all: Definition[] = [];
  private readonly begun = new Map<string, Definition>();
  private readonly building: string[] = [];

  constructor(
    private readonly base: Scope,
    private readonly declared: Map<string, { phrase: FunctionPhrase; doc?: string }>,
  ) {}

  named({ name, at }: Name): Definition | undefined {
    const { base, building } = this;
    const declaration = this.declared.get(name);
    if (!declaration) return BUILT_IN.get(name);
    if (building.slice(0, -1).includes(name)) {
      const cure = 'join them into one function, with a parameter that says which is meant';
      throw base.text.error(at, `\`${name}\` and \`${building.at(-1)}\` call each other; ${cure}`);
    }
    const known = this.begun.get(name);
    if (known) return known;
    if (building.push(name) > MAX_NESTING / 10) throw base.text.error(at, TOO_DEEP);
    const { phrase, doc } = declaration;
    const definition: Definition = {
      name,
      parameters: phrase.parameters.map((one) => one.name),
      type: 'value',
      body: truth(true),
      decidable: true,
      recursive: false,
      doc,
      at: base.text.position(phrase.at),
    };
    this.begun.set(name, definition);
    complete(scopeOf({ ...base, callee: (one) => this.named(one) }, phrase), definition, phrase);
    building.pop();
    this.all.push(definition);
    return definition;
  }
}
