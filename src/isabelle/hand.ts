import type { HandPart, HandText } from '../view/backend.js';

const THEORY = /\btheory\s[^]*?\bimports\s([^]*?)\sbegin\b([^]*)\bend\s*$/d;
const GOAL = 'lemma|theorem|corollary|proposition|schematic_goal';
const SPECIFICATION = 'lemmas|definition|abbreviation|fun|function|primrec|inductive\\w*|datatype';
const OTHER = `declare|type_synonym|notation|no_notation|context|locale|bundle|unbundle|end
  |interpretation|axiomatization|text|section|subsection|value|thm|term`.replace(/\s/g, '');
const DECLARATION = new RegExp(
  `(?<![\\w'.])(?:(?:private|qualified)\\s+)?(?:(${GOAL}|${SPECIFICATION})\\s+([\\w']*)|(?<=^)(?:${OTHER})(?![\\w']))`,
  'gm',
);
const UNFINISHED = /\bsorry\b|\\<proof>/;
/** ML can read any file. */
const READS_FILES =
  /\b(S?ML\w*|\w*setup|\w*tactic|declaration|oracle|\w+_translation|external_file)\b/;

/** The same text with comments, cartouches and strings made blank. */
function code(text: string): string {
  const closers: string[] = [];
  const tokens = /\(\*|\*\)|\\<open>|\\<close>|[‹›"]|[^\n(*\\‹›"]+|[(*\\]/g;
  return text.replace(tokens, (found) => {
    const token = { '‹': '\\<open>', '›': '\\<close>' }[found] ?? found;
    const closer = { '(*': '*)', '\\<open>': '\\<close>', '"': '"' }[token];
    const inside = closers.at(-1);
    if (token === inside) closers.pop();
    else if (typeof closer === 'string' && (inside ?? closer) === closer) closers.push(closer);
    else if (!inside) return found;
    return ' '.repeat(found.length);
  });
}

function partsOf(text: string): HandPart[] {
  const plain = code(text);
  const heads = [...plain.matchAll(DECLARATION)];
  return [undefined, ...heads].map((head, index) => {
    const [from, to] = [head?.index ?? 0, heads[index]?.index];
    const own = plain.slice(from, to);
    const name = /\boops\b/.test(own) ? undefined : head?.[2];
    return {
      text: text.slice(from, to),
      // A fact may be named inside a cartouche, as in `use … in ‹simp add: fact›`.
      code: own.startsWith('text') ? own : text.slice(from, to).replace(/\(\*[^]*?\*\)/g, ''),
      defines: name ? [name] : [],
      unfinished: UNFINISHED.test(own),
    };
  });
}

export function readHandProof(file: string): HandText {
  const plain = code(file);
  const [header, body] = [1, 2].map((group) => {
    const [from, to] = THEORY.exec(plain)?.indices?.[group] ?? [0, 0];
    return file.slice(from, to);
  }) as [string, string];
  const imports = header.replace(/\(\*[^]*?\*\)/g, '').match(/[^\s"]+/g) ?? [];
  const strays = READS_FILES.test(plain) || /(@\{|\\<\^)(file|dir|ML)/.test(file);
  return { imports, parts: partsOf(body.trim()), strays };
}
