// The syntax between « and », in which a phrase reads as it does in a program.
import { piecesOf } from '../model/occurrences.js';
import { patternOf } from '../model/substitute.js';
import { required } from '../syntax/diagnostic.js';
import { isLeaf } from '../syntax/language.js';
import type { Form, Language, Parameter } from '../syntax/language.js';
import type { Term } from '../syntax/term.js';
import type { Names } from '../view/backend.js';
import { constructorName, locationText } from '../view/names.js';
import { ATOM, keywordsOf, notationsOf } from '../view/notation.js';
import type { Notation } from '../view/notation.js';
import { atom, phrasePrinter } from '../view/phrase.js';
import type { PhrasePrinter } from '../view/phrase.js';
import { mixfix } from './notation.js';
import { isTermKeyword } from './reserved.js';
import { spelt } from './symbols.js';

const SYMBOLS: Record<string, string> = { '<=': '≤', '>=': '≥', '!=': '≠', '&&': '∧', '||': '∨' };

function token(text: string, { style }: Notation): string {
  if (text === '!' && style === 'prefix') return spelt('¬');
  return spelt(Object.hasOwn(SYMBOLS, text) ? required(SYMBOLS[text], 'symbol') : text);
}

export function leafOf(form: Form): 'num' | 'loc' | undefined {
  return (['num', 'loc'] as const).find((sort) => isLeaf(form, sort));
}

export class ConcreteSyntax {
  private readonly phrases: PhrasePrinter;
  private readonly keywords: Set<string>;

  constructor(
    private readonly language: Language,
    names: Names,
  ) {
    const isAbstract = language.locations === 'abstract';
    this.keywords = new Set(keywordsOf(language));
    this.phrases = phrasePrinter(language, {
      token,
      closedLevel: () => ATOM,
      special(term, print) {
        if (term.kind === 'location' && isAbstract) return atom(names(term.name, 'location'));
        if (term.kind === 'location' || term.kind === 'meta') return atom(term.name);
        if (term.kind === 'procedure') return atom(term.procedure.name);
        if (term.kind === 'number' && term.value.kind === 'variable') return atom(term.value.name);
        const number = term.kind === 'apply' && isLeaf(term.form, 'num') ? term.args[0] : term;
        if (number?.kind === 'number' && number.value.kind === 'integer') {
          // The argument of a command is a number of HOL's.
          const { value } = number.value;
          return atom(value < 0n && number === term ? `(${value})` : String(value));
        }
        const leaf = term.kind === 'apply' && isLeaf(term.form, 'loc') && term.args[0];
        return leaf ? print(leaf) : undefined;
      },
    });
  }

  /** Whether a location can be written as a bare name. */
  isName(name: string): boolean {
    const identifier = /^[A-Za-z](\w*[A-Za-z\d])?$/.test(name) && locationText(name) === name;
    return identifier && !isTermKeyword(name) && !this.keywords.has(name);
  }

  /** A phrase is quoted if it has a location, and nothing that is not the program's own text. */
  covers(root: Term): boolean {
    let located = false;
    for (const term of root.kind === 'apply' ? piecesOf(root) : []) {
      const name =
        term.kind === 'procedure' ? term.procedure.name : term.kind === 'location' && term.name;
      if (name && this.isName(name)) located = true;
      else if (!['apply', 'number', 'integer'].includes(term.kind)) return false;
    }
    return located;
  }

  quoted(term: Term): string {
    return spelt(`«${this.phrases.line(term).text}»`);
  }

  block(term: Term, width: number): string[] {
    const lines = this.phrases.block(term, width - 2);
    return spelt(`«${lines.join('\n ')}»`).split('\n');
  }

  /** The type and the mixfix annotation of a form's production. */
  production(form: Form): string | undefined {
    const notation = notationsOf(this.language).get(form);
    if (!notation) return undefined;
    const typeOf = ({ sort }: Parameter): string =>
      sort === 'loc' || sort === 'proc' ? 'id' : sort === 'num' ? 'val' : 'imp';
    const type = [...form.parameters.map(typeOf), 'imp'].join(' ⇒ ');
    return (type === 'imp' ? type : `"${type}"`) + mixfix(notation, token, ATOM);
  }

  /** The rule that takes a form's production to its constructor, and back. */
  translation(form: Form): string {
    if (leafOf(form)) return '';
    const args = form.parameters.map(({ name, sort }) =>
      sort === 'loc' || sort === 'proc' ? `(_loc ${name})` : sort === 'num' ? name : `«${name}»`,
    );
    const constructed = ['CONST', constructorName(form), ...args].join(' ');
    return `"${this.quoted(patternOf(form))}" ⇌ "${constructed}"`;
  }
}
