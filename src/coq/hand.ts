import type { HandPart, HandText } from '../view/backend.js';

const OPENING = /^\s*\(\* This file is yours[^]*?\*\)/;
const WARNINGS = /^Set Warnings "-deprecated-from-Coq,-notation-incompatible-prefix"\.$/m;
const REQUIRE = /\b(?:From\s+(\S+)\s+)?Require\s+(?:(Import|Export)\s+)?([^]*?)\.(?=\s|$)/g;
const NAMED =
  /\b(?:Theorem|Lemma|Corollary|Proposition|Property|Fact|Remark|Example|Definition|Let|(?:Co)?Fixpoint|Function|Instance|Ltac)\s+([\p{L}\p{N}_']+)|\bGoal\s/gu;
const PROOF_END = /\b(Qed|Defined|Admitted|Abort)\s*\./g;
const READS_FILES = /\b(Load|LoadPath|Cd|Declare\s+ML|Extra\s+Dependency)\b/;
const STANDARD = /^(Coq|Stdlib|Corelib)\./;

/** The same text with comments and strings made blank. */
export function code(text: string): string {
  let depth = 0;
  let quoted = false;
  return text.replace(/\(\*|\*\)|"|[^\n(*"]+|[(*]/g, (token) => {
    const outside = depth === 0 && !quoted;
    if (token === '"') quoted = !quoted;
    else if (token === '(*' && !quoted) depth++;
    else if (token === '*)' && !quoted && depth > 0) depth--;
    else if (outside) return token;
    return ' '.repeat(token.length);
  });
}

export interface Proof {
  name: string;
  /** Offsets of its declaration, of what follows `Proof.`, and of the end of the closing command. */
  start: number;
  from: number;
  to: number;
  ending: string;
}

export function proofsIn(text: string): Proof[] {
  const plain = code(text);
  let to = 0;
  return [...plain.matchAll(PROOF_END)].flatMap((end) => {
    const offset = to;
    to = end.index + end[0].length;
    const before = plain.slice(offset, end.index);
    const head = [...before.matchAll(NAMED)].at(-1);
    if (!head) return [];
    const start = offset + head.index;
    const opening = /\bProof\s*\./.exec(before.slice(head.index));
    const from = opening ? start + opening.index + opening[0].length : end.index;
    return [{ name: head[1] ?? 'Unnamed_thm', start, from, to, ending: end[1] ?? '' }];
  });
}

function partsOf(text: string): HandPart[] {
  const plain = code(text);
  const proofs = proofsIn(text);
  const heads = [...plain.matchAll(NAMED)];
  const cuts = [0, ...heads.map(({ index }) => index), ...proofs.map(({ to }) => to), text.length];
  const ends = [...new Set(cuts)].sort((one, other) => one - other);
  return ends.slice(1).map((to, index) => {
    const from = ends[index];
    const ending = proofs.find(({ start }) => start === from)?.ending;
    const name = heads.find((head) => head.index === from)?.[1];
    return {
      text: text.slice(from, to),
      code: plain.slice(from, to),
      defines: name && ending !== 'Abort' ? [name] : [],
      unfinished: ending === 'Admitted',
    };
  });
}

/** Of each `Require`, only the `Import` of what is not generated stays in the text. */
export function readHandProof(file: string, library: string): HandText {
  const text = file.replace(OPENING, '').replace(WARNINGS, '');
  const plain = code(text);
  const imports: string[] = [];
  let body = text;
  for (const match of [...plain.matchAll(REQUIRE)].reverse()) {
    const [sentence, from, opening, list = ''] = match;
    const names = list.trim().split(/\s+/);
    const pathOf = (name: string): string => (from ? `${from}.${name}` : name);
    imports.unshift(...names.map(pathOf));
    const others = names.filter((name) => !pathOf(name).startsWith(`${library}.`));
    const rest = opening && others.length > 0 ? `${opening} ${others.join(' ')}.` : '';
    body = body.slice(0, match.index) + rest + body.slice(match.index + sentence.length);
  }
  const isForeign = (path: string): boolean =>
    path.includes('.')
      ? !STANDARD.test(path) && !path.startsWith(`${library}.`)
      : Boolean(process.env.COQPATH ?? process.env.ROCQPATH);
  const strays = READS_FILES.test(plain) || imports.some(isForeign);
  return { imports, parts: partsOf(body.trim()), strays };
}
