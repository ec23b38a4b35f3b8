import { isCall } from '../../model/procedures.js';
import { CURRENT, stateNamed } from '../../syntax/formula.js';
import type { Formula, State } from '../../syntax/formula.js';
import type { Form } from '../../syntax/language.js';
import type { Term } from '../../syntax/term.js';
import { MAX_PARTS } from '../limits.js';
import { Reader } from '../reader/index.js';
import type { Name, Phrases, StatePhrase } from '../reader/phrase.js';
import { formulaOf } from '../terms/formulas.js';
import { commandOf } from '../terms/nest.js';
import { SORT_NAMES } from '../terms/scope.js';
import type { Scope } from '../terms/scope.js';
import { termOf } from '../terms/terms.js';
import type { Vocabulary } from '../terms/vocabulary.js';
import { found } from '../text/expectations.js';
import type { Span, Text } from '../text/text.js';
import { LETTERS, metavariable, procedureVariable } from './metavariables.js';
import type { Metavariable } from './metavariables.js';
import { isOutcomeVariable } from './signals.js';

const META_SORT_NAMES = {
  ...SORT_NAMES,
  num: 'a number',
  state: 'a state',
  truth: 'a truth value',
};

/** What other grammars call their operands. */
const PLACEHOLDER = /^(var|id|loc|num|[ab]?expr?|cond|com|cmd|stm|stmt)\d*$/i;

const LONE: { [Rule in keyof Phrases]?: (name: Name, span: Span) => Phrases[Rule] } = {
  ExpressionPattern: (name) => name,
  Formulas: (name) => [name],
  StatePattern: (base) => ({ base, updates: [] }),
  FinalState: (base) => ({ state: { base, updates: [] }, conditions: [] }),
  CommandPattern: (name, span) => ({
    ...span,
    segments: [{ shape: 'name', args: [name], notes: [], at: name.at }],
  }),
};

/** The scope of a meaning, an unfolding or a rule, where a name's letter gives its sort. */
export class Patterns implements Scope {
  readonly mathematical = true;
  readonly layout = false;

  constructor(
    readonly text: Text,
    readonly vocabulary: Vocabulary,
    private readonly form: Form,
    /** In a rule, what each metavariable is called in the model. Values and states may be new. */
    private readonly rename?: (meta: Metavariable) => string | undefined,
  ) {}

  read<Rule extends keyof Phrases>(rule: Rule, span: Span): Phrases[Rule] {
    const written = this.text.code.slice(span.at, span.end);
    const name = written.trim();
    // Most patterns are a lone metavariable, and starting a parser for each slows start-up.
    const phrase =
      metavariable(name) &&
      LONE[rule]?.({ kind: 'name', name, at: span.at + written.indexOf(name) }, span);
    return phrase ?? new Reader(this.text, this.vocabulary.language).read(rule, span);
  }

  command(span: Span): Term {
    const phrase = this.read('CommandPattern', span);
    if (phrase.segments.length > 0) return commandOf(this, phrase);
    throw this.text.error(span.at, `expected a command, found ${found(this.text, span.end)}`);
  }

  takesAnnotations(): boolean {
    return false;
  }

  isTruth({ name }: Name): boolean {
    const sort = metavariable(name)?.sort;
    return sort === 'bexp' || sort === 'truth';
  }

  private nameOf(meta: Metavariable, { name, at }: Name): string {
    const own = this.form.parameters.some((parameter) => parameter.name === meta.name);
    const renamed = this.rename ? this.rename(meta) : own ? meta.name : undefined;
    if (renamed !== undefined) return renamed;
    const where = this.rename ? "this rule's conclusion" : `the syntax of ${this.form.name}`;
    const sort = META_SORT_NAMES[meta.sort];
    throw this.text.error(at, `\`${name}\` stands for ${sort}, but is not in ${where}`);
  }

  private misplaced({ name, at }: Name, meta: Metavariable, wanted: string, cure = ''): Error {
    const sort = META_SORT_NAMES[meta.sort];
    return this.text.error(at, `expected ${wanted}, but \`${name}\` is ${sort}${cure}`);
  }

  /** Refuses a fixed variable that was surely meant for a metavariable. */
  private refuseSlip({ name, at }: Name): void {
    const { parameters, syntax } = this.form;
    if (isCall(this.form) && procedureVariable(name)) {
      const cure = `\`body ${name}\` is its command`;
      throw this.text.error(at, `\`${name}\` is the name of a procedure; ${cure}`);
    }
    const meant = parameters.find((own) => own.name.toLowerCase() === name.toLowerCase());
    if (meant) {
      const cause = `\`${name}\` would be one fixed variable, and not the operand \`${meant.name}\``;
      throw this.text.error(at, `${cause}; write \`${meant.name}\`, or choose another name`);
    }
    if (PLACEHOLDER.test(name) && syntax.some((item) => 'text' in item && item.text === name)) {
      const cause = `\`${name}\` is a keyword in the syntax of ${this.form.name}`;
      throw this.text.error(at, `${cause}; its metavariables are ${LETTERS}`);
    }
  }

  term(phrase: Name): Term {
    const meta = metavariable(phrase.name);
    const at = this.text.position(phrase.at);
    // An unfolding has no values but its numerals, so `t` and `k` are free to be variables there.
    const spare = !this.rename && /^[tkv]/.test(phrase.name);
    if (!meta || (spare && !this.form.parameters.some(({ name }) => name === meta.name))) {
      this.refuseSlip(phrase);
      return { kind: 'location', name: phrase.name, at };
    }
    const { sort } = meta;
    if (sort === 'state' || sort === 'truth') throw this.misplaced(phrase, meta, 'a phrase');
    const name = this.nameOf(meta, phrase);
    if (sort !== 'num') return { kind: 'meta', name, sort, at };
    return { kind: 'number', value: { kind: 'variable', name, type: 'value' }, at };
  }

  procedure(phrase: Name): Term {
    const name = procedureVariable(phrase.name);
    if (!name) {
      const cure = 'give the command an operand `P`, as `call P` has';
      throw this.text.error(phrase.at, `a language file cannot name one fixed procedure; ${cure}`);
    }
    const at = this.text.position(phrase.at);
    return { kind: 'meta', name: this.nameOf({ name, sort: 'proc' }, phrase), sort: 'proc', at };
  }

  value(phrase: Name): Formula {
    const meta = metavariable(phrase.name);
    if (!meta) {
      this.refuseSlip(phrase);
      if (isOutcomeVariable(phrase.name) && this.vocabulary.language.outcomes.length > 0) {
        const cure = 'a condition on it stands alone between commas, as `o != break` does';
        throw this.text.error(phrase.at, `\`${phrase.name}\` is an outcome; ${cure}`);
      }
      const known = this.rename
        ? `values are \`n\` and \`m\`, truth values \`t\`, \`true\` and \`false\`, and what a location holds is \`s(${phrase.name})\``
        : `it is no operand of ${this.form.name}`;
      throw this.text.error(phrase.at, `unknown name \`${phrase.name}\`: ${known}`);
    }
    const { sort } = meta;
    if (sort === 'num' || sort === 'truth') {
      const type = sort === 'num' ? 'value' : 'truth';
      return { kind: 'variable', name: this.nameOf(meta, phrase), type };
    }
    if (sort === 'com' || sort === 'state') throw this.misplaced(phrase, meta, 'a value');
    if (this.form.sort === 'com') {
      const result = sort === 'bexp' ? 't' : 'n';
      const premise = `add a premise \`<${phrase.name}, s> -> ${result}\` and use \`${result}\``;
      const cure = sort === 'loc' ? `; its value is \`s(${phrase.name})\`` : `; ${premise}`;
      throw this.misplaced(phrase, meta, 'a value', this.rename && cure);
    }
    const term = this.term(phrase);
    if (sort === 'loc') return { kind: 'lookup', location: term, state: CURRENT };
    return { kind: 'evaluate', term, state: CURRENT };
  }

  state({ base, updates }: StatePhrase): State {
    const meta = metavariable(base.name);
    if (!meta)
      throw this.text.error(base.at, `expected a state such as \`s\`, not \`${base.name}\``);
    if (meta.sort !== 'state') throw this.misplaced(base, meta, 'a state');
    if (updates.length > MAX_PARTS) {
      throw this.text.error(base.at, `a state has at most ${MAX_PARTS} updates, impgen's limit`);
    }
    const current = this.form.sort !== 'com' && meta.name === CURRENT.name;
    return updates.reduce<State>(
      (state, { location, value }) => ({
        kind: 'update',
        base: state,
        location: termOf(this, location, 'loc'),
        value: formulaOf(this, value, 'value'),
      }),
      current ? CURRENT : stateNamed(this.nameOf(meta, base)),
    );
  }
}
