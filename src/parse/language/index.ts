import { present } from '../../model/occurrences.js';
import { isCall } from '../../model/procedures.js';
import { withSignals } from '../../model/signals.js';
import { isStepped } from '../../model/transitions.js';
import { deriveUnfoldings } from '../../model/writable.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Formula } from '../../syntax/formula.js';
import type { Form, Language, Operator } from '../../syntax/language.js';
import { MAX_FORMS } from '../limits.js';
import { formulaOf } from '../terms/formulas.js';
import { vocabularyOf } from '../terms/vocabulary.js';
import type { Vocabulary } from '../terms/vocabulary.js';
import type { Text } from '../text/text.js';
import { refuseAmbiguity } from './ambiguity.js';
import { readDeclarations } from './declarations.js';
import type { Declaration, Entry, Label, Reference } from './declarations.js';
import { formOf } from './forms.js';
import { rebind } from './inherit.js';
import type { Fate } from './inherit.js';
import { Patterns } from './patterns.js';
import { withoutContradiction } from './premises.js';
import { ruleOf, unfoldingWhere } from './rules.js';
import { checkAbstractLocations, placeOf, settingsOf } from './settings.js';
import { outcomesOf } from './signals.js';
import { assignSteps, validateSteps } from './steps.js';
import { validate } from './validate.js';

const keyOf = ({ sort, name }: Form): string => `${sort} ${name}`;

/** The forms of a language, as its entries add, replace and remove them. */
class Forms {
  readonly current = new Map<string, Form>();
  readonly own = new Map<Form, Declaration>();
  private readonly removals = new Map<string, number>();

  constructor(
    private readonly text: Text,
    private readonly inherited: Form[],
  ) {
    for (const form of inherited) this.current.set(keyOf(form), { ...form });
  }

  declare(declaration: Declaration, doc: string | undefined): void {
    const calls = this.inherited.some(isCall) || /\bbody[\s(]+[PQ]/.test(this.text.code);
    const form = formOf(this.text, declaration, doc, calls);
    const replaced = this.current.get(keyOf(form));
    if (replaced) this.own.delete(replaced);
    this.current.set(keyOf(form), form);
    this.own.set(form, declaration);
    if (this.current.size > MAX_FORMS) {
      throw new InputError(form.at, `a language has at most ${MAX_FORMS} forms, impgen's limit`);
    }
  }

  remove(sort: Form['sort'] | null, { name, at }: Label): void {
    const all = [...this.current.values()];
    const [form, other] = all.filter(
      (form) => form.name === name && (sort ?? form.sort) === form.sort,
    );
    if (!form) {
      const names = all.map((form) => form.name).join(', ');
      throw this.text.error(at, `there is no ${name} to remove; the language has ${names}`);
    }
    if (other) {
      const cure = `write \`remove ${form.sort} ${name}\` or \`remove command ${name}\``;
      throw this.text.error(at, `two forms are named ${name}; ${cure}`);
    }
    this.current.delete(keyOf(form));
    this.own.delete(form);
    this.removals.set(keyOf(form), at);
  }

  fates(): Map<Form, Fate> {
    return new Map(
      this.inherited.map((original): [Form, Fate] => {
        const form = this.current.get(keyOf(original));
        const removedAt = this.text.position(this.removals.get(keyOf(original)) ?? 0);
        return [original, form ? { form } : { removedAt }];
      }),
    );
  }
}

/** An operator may use others in its meaning, whatever their order, but not itself. */
function readMeanings(text: Text, vocabulary: Vocabulary, own: Map<Form, Declaration>): void {
  const unread = new Map(own);
  const reading = new Set<Operator>();
  vocabulary.meaningOf = (operator): Formula => {
    const clause = unread.get(operator)?.clauses.find(({ kind }) => kind === 'means');
    if (clause?.kind !== 'means') return operator.meaning;
    if (reading.has(operator)) {
      throw text.error(clause.at, `the meaning of ${operator.name} depends on itself`);
    }
    reading.add(operator);
    const scope = new Patterns(text, vocabulary, operator);
    const phrase = scope.read('ExpressionPattern', clause.body);
    operator.meaning = formulaOf(scope, phrase, operator.sort === 'bexp' ? 'truth' : 'value');
    unread.delete(operator);
    return operator.meaning;
  };
  vocabulary.language.operators.forEach(vocabulary.meaningOf);
}

function readCommands(text: Text, vocabulary: Vocabulary, forms: Forms): void {
  const fates = forms.fates();
  for (const command of vocabulary.language.commands) {
    const declaration = forms.own.get(command);
    if (!declaration) rebind(command, fates);
    for (const clause of declaration?.clauses ?? []) {
      if (clause.kind === 'rule' || clause.kind === 'step')
        command.declared[`${clause.kind}s`].push(ruleOf(text, vocabulary, command, clause));
      if (clause.kind !== 'unfolds') continue;
      if (clause.where) command.unfoldingWhere = unfoldingWhere(text, vocabulary, command, clause);
      else
        command.declared.unfolding = new Patterns(text, vocabulary, command).command(clause.body);
    }
  }
}

/** Gives each command the rules that follow from what is declared. */
function complete({ commands, outcomes }: Language): void {
  const names = new Set(
    commands.flatMap(({ name, declared }) => [name, ...declared.rules.map((rule) => rule.name)]),
  );
  const fresh = (stem: string): string => {
    let name = stem;
    for (let count = 2; names.has(name); count++) name = `${stem}${count}`;
    names.add(name);
    return name;
  };
  for (const command of commands) {
    if (isStepped(command)) {
      const steps = command.steps.map((rule) => withoutContradiction(command, rule));
      Object.assign(command, { steps, rules: [], unfolding: undefined });
      continue;
    }
    const { declared } = command;
    const written = declared.rules.length > 0 ? declared.rules : present(command.unfoldingWhere);
    const rules = written.map((rule) => withoutContradiction(command, rule));
    Object.assign(command, { outcomes, unfolding: declared.unfolding });
    command.rules = outcomes.length > 0 ? withSignals(command, rules, fresh) : rules;
  }
}

function startOf(entry: Entry): number {
  return entry.kind === 'remove' ? (entry.names[0]?.at ?? 0) : entry.at;
}

export function readLanguage(text: Text, baseNamed: (reference: Reference) => Language): Language {
  const file = readDeclarations(text);
  const base = file.base ? baseNamed(file.base) : undefined;
  const forms = new Forms(text, base ? [...base.operators, ...base.commands] : []);
  const [doc, ...docs] = text.docs([file.at, ...file.entries.map(startOf)]);
  file.entries.forEach((entry, index) => {
    if (entry.kind === 'form') forms.declare(entry, docs[index]);
    else if (entry.kind === 'remove')
      for (const name of entry.names) forms.remove(entry.sort, name);
  });
  const all = [...forms.current.values()];
  const language: Language = {
    name: file.name.name,
    ...settingsOf(text, file.entries, base),
    outcomes: outcomesOf(
      text,
      base?.outcomes ?? [],
      file.entries.flatMap((entry) => (entry.kind === 'signals' ? entry.names : [])),
    ),
    operators: all.filter((form) => form.sort !== 'com'),
    commands: all.filter((form) => form.sort === 'com'),
    files: [text.file, ...(base?.files ?? [])],
    ...(doc !== undefined && { doc }),
    at: text.position(file.at),
  };
  refuseAmbiguity(language);
  const vocabulary = vocabularyOf(language);
  readMeanings(text, vocabulary, forms.own);
  readCommands(text, vocabulary, forms);
  assignSteps(language);
  complete(language);
  validate(language, placeOf(text, file.entries, 'values') ?? language.at);
  checkAbstractLocations(language, placeOf(text, file.entries, 'locations') ?? language.at);
  deriveUnfoldings(language);
  validateSteps(language);
  return language;
}
