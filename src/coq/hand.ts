import type { HandText } from '../view/backend.js';

const OPENING = /^\s*\(\* This file is yours[^]*?\*\)/;
const WARNINGS = /^Set Warnings "-deprecated-from-Coq,-notation-incompatible-prefix"\.$/m;
const REQUIRE = /\b(?:From\s+(\S+)\s+)?Require\s+(?:(?:Import|Export)\s+)?([^]*?)\.(?=\s|$)/g;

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

export function readHandProof(file: string, library: string): HandText {
  const text = file.replace(OPENING, '').replace(WARNINGS, '');
  const plain = code(text);
  const imports: string[] = [];
  let body = text;
  for (const match of [...plain.matchAll(REQUIRE)].reverse()) {
    const [sentence, from, list = ''] = match;
    const paths = list.split(/\s+/).map((name) => (from ? `${from}.${name}` : name));
    const generated = paths.filter((path) => path.startsWith(`${library}.`));
    if (generated.length === 0) continue;
    imports.push(...generated.map((path) => path.slice(library.length + 1)));
    const others = paths.filter((path) => !generated.includes(path));
    const rest = others.length > 0 ? `Require Import ${others.join(' ')}.` : '';
    body = body.slice(0, match.index) + rest + body.slice(match.index + sentence.length);
  }
  return { body: body.trim(), imports, finished: !/\bAdmitted\s*\./.test(plain) };
}
