import type { Definition, Formula, State } from '../../syntax/formula.js';
import type { Command } from '../../syntax/language.js';
import type { Apply, Term } from '../../syntax/term.js';
import type { CommandPhrase, Lookup, Name, Segment } from '../reader/phrase.js';
import type { Text } from '../text/text.js';
import type { Vocabulary } from './vocabulary.js';

/** Hears how a source is written, which its terms do not tell. */
export interface Observer {
  command(phrase: CommandPhrase): void;
  /** With the segment that has the loop's last condition or bound, or else its first. */
  loop(term: Apply, segment: Segment): void;
}

/** What the names in a phrase stand for. Source files, meanings and rules each have their own. */
export interface Scope {
  text: Text;
  vocabulary: Vocabulary;
  /** A name in a term: a parameter, a metavariable or else a location. */
  term(name: Name): Term;
  /** A name where a command must stand, if it is a program. */
  program?(name: Name): Term | undefined;
  /** A name where that of a procedure must stand. */
  procedure?(name: Name): Term;
  /** `old(…)`, given the term inside. */
  old?(value: Formula): Formula;
  /** A name before arguments, if it is a function. */
  callee?(name: Name): Definition | undefined;
  /** Whether a name stands for a boolean expression or a truth value. */
  isTruth(name: Name): boolean;
  /** A name in a formula. */
  value(name: Name): Formula;
  state?(phrase: Lookup['state']): State;
  /** In a language file `+` is addition, whatever the language makes of it. */
  mathematical: boolean;
  takesAnnotations(command: Command): boolean;
  layout: boolean;
  observer?: Observer;
}

export const SORT_NAMES = {
  aexp: 'an arithmetic expression',
  bexp: 'a boolean expression',
  com: 'a command',
  loc: 'a variable',
  num: 'a numeral',
  proc: 'the name of a procedure',
};
