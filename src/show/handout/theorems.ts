import { present } from '../../model/occurrences.js';
import { BACKENDS } from '../../project/backends.js';
import type { Metatheory } from '../../project/metatheory.js';
import { Writer } from '../../project/writer.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { isTextbook } from '../../theories/theory.js';
import type { LanguageView } from '../../view/language.js';
import { paragraph } from './document.js';
import type { Block, Entry, Section } from './document.js';
import { code, joined, prose, quoted } from './rich.js';
import type { Rich } from './rich.js';
import { statementsOf } from './statements.js';

/** The theorems that `check` reports, by theory. They have the same names in each prover. */
function theoremsOf({ language }: LanguageView, metatheory: Metatheory): [string, string[]][] {
  const writer = new Writer(BACKENDS.coq, language, metatheory, { bundled: false });
  return metatheory.theories
    .filter(({ plan }) => !plan.onDemand)
    .map((theory) => [
      theory.plan.module,
      writer.theory(theory).regions.flatMap(({ theorem }) => theorem?.name ?? []),
    ]);
}

/** Notes as sentences. Those about one theorem or theory are joined. */
function merged(notes: Diagnostic[]): string[] {
  const causes = new Map<string, string[]>();
  for (const { message } of notes) {
    const [, name, opening, cause] = /^(\w+)( is left out of .*?: )(.*)$/s.exec(message) ?? [];
    const subject = name ? `\`${name}\`${opening}` : message.replace(/^[a-z]+ /, capitalised);
    causes.set(subject, [...(causes.get(subject) ?? []), ...present(cause)]);
  }
  return [...causes].map(([subject, all]) => subject + all.join('; '));
}

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** What a language lacks, and why. The notes of `generate` speak only of what a user can change. */
function omissions(view: LanguageView, { notes }: Metatheory, names: Set<string>): Rich[][] {
  const lacks = (name: string): boolean => names.has('stuck') && !names.has(name);
  const unsaid: [boolean, string, string][] = [
    [lacks('semiD'), '`semiD` and `semiI` are', 'it has no sequence'],
    [lacks('SKIP_n'), '`SKIP_n` is', 'it has no command that does nothing'],
    [lacks('count_to_one'), '`count_to_one` is', "this example needs IMP's forms, and no frames"],
    [
      !isTextbook(view.language),
      '`HoareRules` is',
      `it has ${view.signals[0] ? 'signals' : 'procedures'}, so its Hoare rules are proved sound only as a whole`,
    ],
  ];
  const sentences = unsaid.flatMap(([absent, subject, cause]) =>
    absent ? `${subject} left out of ${view.language.name}: ${cause}` : [],
  );
  return [...merged(notes), ...sentences].map((sentence) => quoted(`${sentence}.`));
}

export function theoremSections(view: LanguageView, metatheory: Metatheory): Section[] {
  const theories = theoremsOf(view, metatheory);
  const names = new Set(theories.flatMap(([, theorems]) => theorems));
  const statements = statementsOf(view, names);
  const stated = [...names].flatMap((key): Entry[] => {
    const body = statements.get(key);
    return body ? [{ key, head: [code(key)], body }] : [];
  });
  const others = theories.flatMap(([module, theorems]): Entry[] => {
    const rest = theorems.filter((name) => !statements.has(name));
    return rest[0] ? [{ head: quoted(module), body: joined(rest.map(code), prose`, `) }] : [];
  });
  const blocks: Block[] = [
    paragraph(
      prose`The generated Coq and Isabelle theories have these theorems under these names, and
        ${code('impgen check')} has their proofs checked. Two phrases are equivalent, $c0 ∼ c1$, if
        they have the same results in every state.`,
    ),
    { entries: stated },
    paragraph(
      prose`The other theorems follow, by theory. Those that end in ${code('_inv')} or ${code('_1')}
        read a command's rules in both directions, and those in ${code('_cong')} say that equivalent
        parts make equivalent phrases.`,
    ),
    { entries: others },
  ];
  const leftOut = omissions(view, metatheory, names).map((sentence) => paragraph(sentence));
  return [
    { key: 'theorems', title: 'Theorems', blocks },
    { key: 'left-out', title: 'What is left out', blocks: leftOut },
  ];
}
