import type { HandText } from '../view/backend.js';

const PROSE = /\(\*[^]*?\*\)|\\<open>[^]*?\\<close>|‹[^]*?›/g;
const THEORY = /\btheory\s[^]*?\bimports\s([^]*?)\sbegin\b([^]*)\bend\s*$/d;

export function readHandProof(file: string, library: string): HandText {
  const plain = file.replace(PROSE, (prose) => ' '.repeat(prose.length));
  const match = THEORY.exec(plain);
  const [, header = '', code = ''] = match ?? [];
  const imports = header
    .split(/[\s"]+/)
    .filter((name) => name.startsWith(`${library}.`))
    .map((name) => name.slice(library.length + 1));
  const body = file.slice(...(match?.indices?.[2] ?? [0, 0])).trim();
  return { body, imports, finished: body !== '' && !/\b(sorry|oops)\b/.test(code) };
}
