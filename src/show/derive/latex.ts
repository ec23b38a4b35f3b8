import { loadTemplates } from '../../render/templates.js';
import { required } from '../../syntax/diagnostic.js';
import { latexText } from '../latex-text.js';
import type { Figure, Node, Room } from './figure.js';

/** A part fits a sheet of A4 on its side. */
export const room: Room = { phrase: 34, state: 0, width: 185, height: 14 };

/** A whole document, for pdflatex. */
export function write({ title, parts, definitions }: Figure): string {
  const text = (plain: string): string => latexText(plain, (word) => definitions.has(word));
  const nameOf = ({ part = '' }: Node): string => latexText(part, () => true);

  const draw = (node: Node, indent: string): string => {
    const [judgement, rule] = [text(node.judgement), latexText(node.rule ?? '')];
    if (!rule) return `${indent}\\mbox{${judgement}}`;
    if (indent && node.part) return `${indent}\\apart{${nameOf(node)}}{${judgement}}`;
    const premises = node.premises.map((premise) => `\n${draw(premise, `${indent}  `)}`);
    return `${indent}\\infer{${rule}}{${judgement}}{${premises.length > 0 ? '%' : ''}${premises.join('\\quad')}}`;
  };

  const document = required(loadTemplates('derive').document, 'the template of the document');
  return document({
    title: latexText(title),
    parts: parts.map((root, index) => ({ name: index > 0 && nameOf(root), tree: draw(root, '') })),
    definitions: [...definitions].map(([name, meaning]) =>
      // TeX cannot read a line of any length.
      text(`${name} = ${meaning}`).replace(/(.{80}\S*) /g, '$1\n'),
    ),
  });
}
