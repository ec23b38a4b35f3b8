// The lines of a language file that choose between two ways of modelling something.
import { locationsOwnedBy } from '../../model/occurrences.js';
import { isCall } from '../../model/procedures.js';
import { isStepped } from '../../model/transitions.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Position } from '../../syntax/diagnostic.js';
import type { Language } from '../../syntax/language.js';
import type { Text } from '../text/text.js';
import type { Entry, Setting } from './declarations.js';

type Name = Setting['name'];

/** The first of each is the default. */
const CHOICES: { [N in Name]: [Language[N], Language[N]] } = {
  values: ['int', 'nat'],
  expressions: ['syntax', 'functions'],
  locations: ['names', 'abstract'],
};

function linesOf(entries: Entry[], name: Name): Setting[] {
  return entries.filter((entry) => entry.kind === 'setting').filter((line) => line.name === name);
}

export function settingsOf(text: Text, entries: Entry[], base?: Language): Pick<Language, Name> {
  const chosen = <N extends Name>(name: N): Language[N] => {
    const [line, again] = linesOf(entries, name);
    const choices: Language[N][] = CHOICES[name];
    if (again) throw text.error(again.at, `this language already has \`${name}\``);
    if (!line) return base?.[name] ?? CHOICES[name][0];
    const choice = choices.find((one) => one === line.choice.name);
    if (!choice)
      throw text.error(line.choice.at, `after \`${name}\`, expected \`${choices.join('` or `')}\``);
    return choice;
  };
  return {
    values: chosen('values'),
    expressions: chosen('expressions'),
    locations: chosen('locations'),
  };
}

/** Where the file makes a choice, if it does not inherit it. */
export function placeOf(text: Text, entries: Entry[], name: Name): Position | undefined {
  const [line] = linesOf(entries, name);
  return line && text.position(line.at);
}

/** Abstract locations are the parameters of single claims, so nothing else can name one. */
export function checkAbstractLocations(language: Language, at: Position): void {
  if (language.locations !== 'abstract') return;
  const [own] = locationsOwnedBy(language);
  const [call, stepped] = [isCall, isStepped].map((is) => language.commands.find(is));
  const cause =
    (own && `the language itself names the location ${own}`) ??
    (call && `${call.name} runs procedures, whose bodies name locations outside any claim`) ??
    (stepped &&
      `${stepped.name} has \`step\` rules, whose proofs compute with the names of locations`);
  if (cause)
    throw new InputError(
      at,
      `locations cannot be abstract, since ${cause}; write \`locations names\``,
    );
}
