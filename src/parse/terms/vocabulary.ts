import { cached } from '../../model/cached.js';
import { isLeaf } from '../../syntax/language.js';
import type { Command, Form, Language, Operator } from '../../syntax/language.js';
import { commonOperator, isAlike } from '../reader/dialect.js';
import { notationOf, shapeOfSyntax } from '../reader/notation.js';
import type { Notation } from '../reader/notation.js';

const CORE_COMMANDS = {
  Skip: { shape: 'skip', sorts: '', syntax: 'skip' },
  Assign: { shape: 'X := _', sorts: 'loc aexp', syntax: 'X := a' },
  Seq: { shape: 'C ; C', sorts: 'com com', syntax: 'c0; c1' },
  If: { shape: 'if _ then C else C', sorts: 'bexp com com', syntax: 'if b then c0 else c1' },
  While: { shape: 'while _ do C', sorts: 'bexp com', syntax: 'while b do c' },
};

export type CoreCommand = keyof typeof CORE_COMMANDS;

export function syntaxOfCore(name: CoreCommand): string {
  return CORE_COMMANDS[name].syntax;
}

function sortsOf(form: Form): string {
  return form.parameters.map(({ sort }) => sort).join(' ');
}

/** Finds the forms of a language by how they are written, or by what they mean. */
export class Vocabulary {
  readonly notation: Notation;
  /** Meanings may use one another, so while a language is being read they are found on demand. */
  meaningOf = (operator: Operator): Operator['meaning'] => operator.meaning;
  private readonly cores = new Map<CoreCommand, Command | undefined>();

  constructor(readonly language: Language) {
    this.notation = notationOf([...language.operators, ...language.commands]);
  }

  leaf(sort: 'num' | 'loc'): Operator | undefined {
    return this.language.operators.find((operator) => isLeaf(operator, sort));
  }

  /** The operators declared with a shape, then those declared with another spelling of it. */
  spelt(shape: string): Operator[] {
    const declared = (spelling: string): Operator[] => this.notation.operators.get(spelling) ?? [];
    const common = commonOperator(shape);
    const others = common?.shapes.flatMap(declared).filter((form) => isAlike(form, common.notion));
    return [...new Set([...declared(shape), ...(others ?? [])])];
  }

  /** The operator that means just this operation on its operands in order, or this constant. */
  meaning(operation: string): Operator | undefined {
    return this.language.operators.find((operator) => {
      const meaning = this.meaningOf(operator);
      const { parameters } = operator;
      if (meaning.kind === 'truth') return !parameters[0] && String(meaning.value) === operation;
      if (meaning.kind !== 'operation' || meaning.operator !== operation) return false;
      if (operation === '=' && parameters[0]?.sort !== 'aexp') return false;
      const names = meaning.args.map(
        (arg) => arg.kind === 'evaluate' && arg.term.kind === 'meta' && arg.term.name,
      );
      return names.join() === parameters.map(({ name }) => name).join();
    });
  }

  /** One of IMP's own commands: the one written as in IMP, or else the one that replaced it. */
  core(name: CoreCommand): Command | undefined {
    if (!this.cores.has(name)) {
      const { shape, sorts } = CORE_COMMANDS[name];
      const fitting = this.language.commands.filter((command) => sortsOf(command) === sorts);
      const written = fitting.find((command) => shapeOfSyntax(command.syntax) === shape);
      this.cores.set(name, written ?? fitting.find((command) => command.name === name));
    }
    return this.cores.get(name);
  }
}

export const vocabularyOf = cached((language: Language): Vocabulary => new Vocabulary(language));
