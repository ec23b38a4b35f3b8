import { clausesOf } from '../model/clause.js';
import { hasCalls } from '../model/procedures.js';
import { shapeOf } from '../model/shape.js';
import { hasSteps, isStepped } from '../model/transitions.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import type { LanguageView } from '../view/language.js';

/** One theory of a language. Each prover has a template of the module's name. */
export interface TheoryPlan {
  module: string;
  /** It is left out when one of these is. */
  imports: string[];
  /** What it imports besides, in some languages. */
  importsIn?(language: Language): string[];
  /** Generated only for a language in which some claim imports it. */
  onDemand?: boolean;
  /** Its names give way to the user's: a source that uses one of them does without the theory. */
  yields?: boolean;
  /** The same for some languages, in a theory that no claim imports. */
  yieldsIn?(language: Language): boolean;
  /** Whether the language has it at all. Claims then take another way, so there is no note. */
  appliesTo?(language: Language): boolean;
  /** Why the theory cannot be derived: the command in the way, and what to add to it. */
  obstacle?(language: Language): Diagnostic | undefined;
  /** The theorem that it is there for. A note that it is left out then has this name. */
  proves?: string;
  /** Why single theorems of it are left out. */
  notes?(language: Language): Diagnostic[];
  /** What its templates need beyond the language's view. */
  view?(view: LanguageView): object;
}

/** Sources in such a language were free to use the names of the small steps and the machine. */
export function hasRulesAlone({ commands }: Language): boolean {
  return commands.some(
    (command) => !command.declared.unfolding && ['framed', 'unfolding'].includes(shapeOf(command)),
  );
}

/** It has neither signals nor procedures. */
export function isTextbook(language: Language): boolean {
  return language.outcomes.length === 0 && !hasCalls(language);
}

/** For a theory that follows the big-step rules of every command. */
export function needsBigSteps({ commands }: Language): Diagnostic | undefined {
  const stepped = commands.find(isStepped);
  return stepped && { at: stepped.at, message: `${stepped.name} is given by small steps` };
}

/** For a theory that looks into expressions. */
export function needsSyntax({ expressions, at }: Language): Diagnostic | undefined {
  return expressions === 'functions' ? { at, message: 'its expressions are functions' } : undefined;
}

/** Whether a prover can run a program by computation. */
export function isComputable({ expressions, locations }: Language): boolean {
  return expressions === 'syntax' && locations === 'names';
}

/** For a theory that must know which state each rule gives. */
export function needsKnownStates({ commands }: Language): Diagnostic | undefined {
  for (const command of commands.filter(({ unfolding }) => !unfolding)) {
    for (const { rule, chosen } of clausesOf(command)) {
      if (!chosen.some(({ kind }) => kind === 'state')) continue;
      const message =
        `the rule ${rule.name} of ${command.name} leaves a whole state open; ` +
        `add a premise that says what it is, or \`unfolds to\``;
      return { at: rule.at, message };
    }
  }
  return undefined;
}

/** Whether long runs can be checked by an interpreter that knows every command. */
export function hasReflection(language: Language): boolean {
  return isTextbook(language) && !hasSteps(language) && isComputable(language);
}
