import { basename, extname } from 'node:path';
import { present } from '../../model/occurrences.js';
import { hasCalls } from '../../model/procedures.js';
import { isLoop } from '../../model/shape.js';
import { required } from '../../syntax/diagnostic.js';
import type { Language } from '../../syntax/language.js';
import type { Procedure, Program, Source, Theorem } from '../../syntax/source.js';
import { MAX_NESTING, TOO_DEEP } from '../limits.js';
import { CONSTRUCTORS, RESERVED } from '../reader/dialect.js';
import { Reader } from '../reader/index.js';
import type { DeclarationPhrase, Name } from '../reader/phrase.js';
import { refuseRepeats } from '../terms/names.js';
import { commandOf } from '../terms/nest.js';
import type { Observer, Scope } from '../terms/scope.js';
import { missingForm } from '../terms/sorts.js';
import { unknownProcedure } from '../terms/terms.js';
import { vocabularyOf } from '../terms/vocabulary.js';
import type { Text } from '../text/text.js';
import { complete, hasContract } from './contracts.js';
import { Functions } from './functions.js';
import { theoremOf, withParameters } from './theorems.js';

function documented<T extends object>(part: T, doc: string | undefined): T {
  return doc === undefined ? part : Object.assign(part, { doc });
}

function checkNames(scope: Scope, phrases: DeclarationPhrase[]): void {
  const { text, vocabulary } = scope;
  const procedures = phrases.filter((phrase) => phrase.kind === 'procedure');
  if (procedures[0] && !hasCalls(vocabulary.language)) {
    const cure =
      'write `language procedures` at the top, or declare a command whose rule runs `body P`';
    throw missingForm(scope, procedures[0].at, `command that calls a procedure; ${cure}`);
  }
  for (const kind of ['function', 'procedure', 'program', 'theorem']) {
    const names = phrases.filter((phrase) => phrase.kind === kind).map(({ name }) => name);
    refuseRepeats(text, names, (name) => `there is already a ${kind} \`${name}\``);
  }
  for (const procedure of procedures) {
    // A contract is reported under the procedure's name.
    const rivals = ['procedure', 'program', ...(hasContract(procedure) ? ['theorem'] : [])];
    const alike = phrases.filter(
      ({ kind, name }) => rivals.includes(kind) && name.name === procedure.name.name,
    );
    refuseRepeats(
      text,
      alike.map(({ name }) => name),
      (name) => `there is already a ${alike[0]?.kind} \`${name}\``,
    );
  }
  for (const { kind, name } of phrases) {
    if (kind !== 'theorem' && RESERVED.has(name.name)) {
      throw text.error(name.at, `\`${name.name}\` is a keyword, so it cannot name a ${kind}`);
    }
  }
}

/** Programs may be used before they are declared, so each is built when it is first needed. */
function declarationsOf(
  base: Scope,
  phrases: DeclarationPhrase[],
): Pick<Source, 'functions' | 'programs' | 'procedures' | 'theorems'> {
  const { text } = base;
  checkNames(base, phrases);
  const docs = text.docs(phrases.map(({ at }) => at));
  const declared = new Map(
    phrases.flatMap((phrase, index) =>
      phrase.kind === 'program' ? [[phrase.name.name, { phrase, doc: docs[index] }] as const] : [],
    ),
  );
  const functions = new Functions(
    base,
    new Map(
      phrases.flatMap((phrase, index) =>
        phrase.kind === 'function'
          ? [[phrase.name.name, { phrase, doc: docs[index] }] as const]
          : [],
      ),
    ),
  );
  const programs = new Map<string, Program>();
  const building = new Set<string>();
  const programNamed = ({ name, at }: Name): Program | undefined => {
    const declaration = declared.get(name);
    if (!declaration || programs.has(name)) return programs.get(name);
    if (building.has(name)) {
      throw text.error(
        at,
        `the program \`${name}\` uses itself; ${hasCalls(base.vocabulary.language) ? 'only a `procedure` can do that' : 'IMP has no recursion, only loops'}`,
      );
    }
    if (building.add(name).size > MAX_NESTING / 4) throw text.error(at, TOO_DEEP);
    const { phrase, doc } = declaration;
    const program = { name, body: commandOf(scope, phrase.body), at: text.position(phrase.at) };
    building.delete(name);
    programs.set(name, documented(program, doc));
    return program;
  };
  const procedures = new Map(
    phrases.flatMap(({ kind, name: { name }, at }, index) => {
      // Its body comes later, since that may name any procedure.
      const procedure = kind === 'procedure' && ({ name, at: text.position(at) } as Procedure);
      return procedure ? [[name, documented(procedure, docs[index])] as const] : [];
    }),
  );
  const scope: Scope = {
    ...base,
    procedure(name) {
      const procedure = procedures.get(name.name);
      if (procedure) return { kind: 'procedure', procedure, at: text.position(name.at) };
      throw unknownProcedure(text, name, [...procedures.keys()]);
    },
    callee: (name) => functions.named(name),
    program(name) {
      const program = programNamed(name);
      return program && { kind: 'program', program, at: text.position(name.at) };
    },
  };
  const contracts = new Map(
    phrases.flatMap((phrase) => {
      const procedure = phrase.kind === 'procedure' && procedures.get(phrase.name.name);
      return procedure ? [[phrase, complete(scope, procedure, phrase)] as const] : [];
    }),
  );
  const theorems: Theorem[] = [];
  phrases.forEach((phrase, index) => {
    if (phrase.kind === 'program') programNamed(phrase.name);
    else if (phrase.kind === 'function') functions.named(phrase.name);
    else if (phrase.kind === 'procedure') theorems.push(...present(contracts.get(phrase)));
    else theorems.push(documented(theoremOf(scope, phrase), docs[index]));
  });
  return {
    functions: functions.all,
    programs: [...programs.values()],
    procedures: [...procedures.values()],
    theorems,
  };
}

/** Which words are variables or programs must be known before the text is parsed. */
function readerFor(text: Text, language: Language): Reader {
  const reader = new Reader(text, language);
  const { closed, prefix } = reader.notation;
  const heads = [/\bprogram\s+([^\s{]+)\s*\{/gi, /\bDefinition +([^\s:]+)\s*:/g];
  for (const [, name] of heads.flatMap((head) => [...text.code.matchAll(head)])) {
    reader.programs.add(required(name, 'name'));
  }
  for (const [, name] of text.code.matchAll(/\bfunction\s+([^\s(]+)\s*\(/gi)) {
    reader.functions.add(required(name, 'name'));
  }
  // `TRUE := 1` makes a variable of that spelling of the keyword.
  const words = [closed, prefix].flatMap(({ words, tokens }) =>
    [...words.keys()].filter((word) => !tokens.includes(word)),
  );
  for (const word of [...words, ...CONSTRUCTORS.keys()].filter((word) =>
    text.code.includes(word),
  )) {
    const assigned = `(?<![\\w'])${word}\\s*(:=|←|[-+*]=)|(^|[;{]) *${word} *=(?!=)`;
    if (new RegExp(assigned, 'm').test(text.code)) reader.assigned.add(word);
  }
  return reader;
}

function refuseMixedSigns(reader: Reader): void {
  const [equals, walrus] = [reader.signs.get('='), reader.signs.get(':')];
  if (equals === undefined || walrus === undefined) return;
  const line = reader.text.line(walrus);
  throw reader.text.error(
    equals,
    `this file assigns with \`:=\` (line ${line}), so \`=\` compares; write \`:=\` here too`,
  );
}

export function readSource(
  text: Text,
  language: Language,
  layout: boolean,
  observer?: Observer,
): Source {
  const reader = readerFor(text, language);
  const phrase = reader.read('File');
  const vocabulary = vocabularyOf(language);
  const base = { text, vocabulary, layout, mathematical: false, takesAnnotations: isLoop };
  const scope = withParameters({ ...base, observer }, []);
  const { file } = text;
  if (Array.isArray(phrase)) {
    const declarations = declarationsOf(scope, phrase);
    refuseMixedSigns(reader);
    return { file, language, bare: false, ...declarations };
  }
  const program = {
    name: basename(file, extname(file)),
    body: commandOf(scope, phrase),
    at: text.position(phrase.segments[0]?.at ?? 0),
  };
  refuseMixedSigns(reader);
  const programs = [documented(program, text.docs([0])[0])];
  return { file, language, bare: true, functions: [], programs, procedures: [], theorems: [] };
}
