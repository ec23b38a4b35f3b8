import { isWord } from '../../model/binding.js';
import { truth } from '../../syntax/formula.js';
import type { Form, Parameter, Token } from '../../syntax/language.js';
import { isAtomic } from '../../syntax/term.js';
import type { Text } from '../text/text.js';
import type { Clause, Declaration } from './declarations.js';
import { LETTERS, metavariable, procedureVariable } from './metavariables.js';

type Fixity = NonNullable<Form['fixity']>;

const MAX_LEVEL = 1000;
const MAX_ITEMS = 50;

/** Before a bracket `P` is a keyword, unless the language `calls` procedures. */
function itemOf(
  text: Text,
  { text: word, at }: Declaration['syntax'][number],
  calls: boolean,
): Token | Parameter {
  const called = text.code[at + word.length] === '(';
  const procedure = procedureVariable(word);
  if (procedure && calls) return { kind: 'parameter', name: procedure, sort: 'proc' };
  if (procedure && !called) {
    const cure = `a command can have it if some rule runs \`body ${word}\``;
    throw text.error(
      at,
      `\`${word}\` cannot stand in this syntax: it is the name of a procedure, and ${cure}`,
    );
  }
  const { name = word, sort } = metavariable(word) ?? {};
  if (sort && sort !== 'state' && sort !== 'truth') return { kind: 'parameter', name, sort };
  if (sort || word === '_' || word === 'C' || (/^[A-Za-z][\d']*$/.test(word) && !called)) {
    throw text.error(at, `\`${word}\` cannot stand in a syntax; its metavariables are ${LETTERS}`);
  }
  if (/^\d/.test(word) || /["`\p{C}]/u.test(word)) {
    throw text.error(at, 'a token is a word or a symbol, with no digit first and no quotes');
  }
  return { kind: 'token', text: word };
}

function checkSyntax(text: Text, declaration: Declaration, syntax: Form['syntax']): void {
  const { sort } = declaration;
  const seen = new Set<string>();
  syntax.forEach((item, index) => {
    const fail = (message: string): never => {
      throw text.error(declaration.syntax[index]?.at ?? declaration.at, message);
    };
    if (index >= MAX_ITEMS) fail(`a syntax has at most ${MAX_ITEMS} tokens and metavariables`);
    if (item.kind === 'token') return;
    if (seen.has(item.name)) fail(`\`${item.name}\` stands twice in this syntax; number the two`);
    seen.add(item.name);
    if (item.sort !== 'com') return;
    if (sort !== 'com') fail(`\`${item.name}\` is a command, which an expression cannot contain`);
    const before = syntax[index - 1];
    if (before?.kind === 'parameter' && before.sort === 'com') {
      fail('this syntax is ambiguous: put a word or a symbol between two commands');
    }
  });
  const [only, ...others] = syntax;
  const leaf = sort === 'aexp' && others.length === 0 && only?.kind === 'parameter';
  if (syntax.some(({ kind }) => kind === 'token') || (leaf && /loc|num/.test(only.sort))) return;
  const line = text.line(declaration.at);
  const commented = text.comments.some(({ at }) => text.line(at) === line);
  const cause = commented ? ', and `//`, `#`, `/*` and `(*` start comments' : '';
  throw text.error(declaration.at, `this syntax is ambiguous: it needs a word or a symbol${cause}`);
}

function isOperand(item: Token | Parameter | undefined): item is Parameter {
  return item?.kind === 'parameter' && !isAtomic(item.sort);
}

function defaultFixity(sort: Form['sort'], syntax: Form['syntax']): Fixity | undefined {
  const [first, last] = [syntax[0], syntax.at(-1)];
  const tokens = syntax.flatMap((item) => (item.kind === 'token' ? [item.text] : []));
  const [token = ''] = tokens;
  const left = (level: number): Fixity => ({ level, associativity: 'left' });
  const right = (level: number): Fixity => ({ level, associativity: 'right' });
  if (!isOperand(first) && !isOperand(last)) return undefined;
  if (sort === 'com') {
    if (!isOperand(first) || first.sort !== 'com') return right(20);
    return isOperand(last) && last.sort === 'com' ? right(token === ';' ? 10 : 15) : left(18);
  }
  if (sort === 'aexp') {
    if (syntax.some((item) => isOperand(item) && item.sort === 'bexp')) return right(20);
    if (!isOperand(first)) return right(isWord(token) ? 75 : 65);
    if (!isOperand(last)) return left(80);
    if (['^', '**'].includes(token)) return right(70);
    return left(['*', '×', '/', '÷', '%', 'div', 'mod'].includes(token) ? 60 : 50);
  }
  if (![first, last].some((end) => isOperand(end) && end.sort === 'bexp')) {
    return { level: 40, associativity: 'none' };
  }
  if (tokens.length > 1 || /^(=*>|-+>|[→⇒⟹]|implies)$/.test(token)) return right(20);
  if (!isOperand(first)) return right(35);
  if (/^(<=*>|<-+>|[↔⇔⟺]|iff)$/.test(token)) return left(18);
  return left(/^(&+|∧|\/\\|n?and)$/.test(token) ? 30 : 25);
}

const CLAUSE_NAMES: Record<Clause['kind'], string> = {
  fixity: '`left` or `right`',
  means: '`means`',
  unfolds: '`unfolds to`',
  rule: '`rule`',
  step: '`step`',
  nondeterministic: '`nondeterministic`',
  blocking: '`blocking`',
};

function checkClauses(text: Text, { sort, name, clauses, at }: Declaration): void {
  const seen = new Set<Clause['kind']>();
  for (const { kind, at } of clauses) {
    if (kind !== 'fixity' && (kind === 'means') === (sort === 'com')) {
      const owner = sort === 'com' ? 'an operator' : 'a command';
      throw text.error(at, `${CLAUSE_NAMES[kind]} belongs to ${owner}, which ${name.name} is not`);
    }
    if (kind !== 'rule' && kind !== 'step' && seen.has(kind)) {
      throw text.error(at, `${name.name} already has ${CLAUSE_NAMES[kind]}`);
    }
    seen.add(kind);
    if (seen.has('step') && (seen.has('rule') || seen.has('unfolds'))) {
      const cause = `${name.name} has both \`step\` and ${CLAUSE_NAMES[seen.has('rule') ? 'rule' : 'unfolds']}`;
      throw text.error(at, `${cause}; its small steps give its big steps, so keep one kind`);
    }
  }
  if (seen.has('means') || seen.has('rule') || seen.has('step') || seen.has('unfolds')) return;
  const cure = sort === 'com' ? 'a `rule` or `unfolds to`' : '`means` and a formula';
  const never = seen.has('blocking') ? '. A rule with the premise `false` never applies' : '';
  throw text.error(at, `${name.name} has no meaning; add ${cure}${never}`);
}

/** A declared form with its syntax. Its meaning, rules and unfolding are filled in later. */
export function formOf(
  text: Text,
  declaration: Declaration,
  doc: string | undefined,
  calls: boolean,
): Form {
  const { sort, clauses } = declaration;
  const syntax = declaration.syntax.map((item) => itemOf(text, item, calls && sort === 'com'));
  checkSyntax(text, declaration, syntax);
  checkClauses(text, declaration);
  let fixity = defaultFixity(sort, syntax);
  const declared = clauses.find((clause) => clause.kind === 'fixity');
  if (declared) {
    const { level, associativity, at } = declared;
    if (!fixity)
      throw text.error(at, 'only a form that starts or ends with an operand has a level');
    if (level > MAX_LEVEL) throw text.error(at, `a level is at most ${MAX_LEVEL}`);
    fixity = { level, associativity };
  }
  const base = {
    name: declaration.name.name,
    syntax,
    parameters: syntax.filter((item) => item.kind === 'parameter'),
    ...(fixity && { fixity }),
    ...(doc !== undefined && { doc }),
    at: text.position(declaration.at),
  };
  if (sort !== 'com') return { ...base, sort, meaning: truth(false) };
  const marked = (mark: Clause['kind']): boolean => clauses.some(({ kind }) => kind === mark);
  const marks = { nondeterministic: marked('nondeterministic'), blocking: marked('blocking') };
  return {
    ...base,
    sort,
    declared: { rules: [], steps: [] },
    rules: [],
    steps: [],
    outcomes: [],
    ...marks,
  };
}
