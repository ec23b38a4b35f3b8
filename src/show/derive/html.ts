import { loadTemplates } from '../../render/templates.js';
import { required } from '../../syntax/diagnostic.js';
import { escaped } from '../html-text.js';
import type { Figure, Node, Room } from './figure.js';

/** A part fits the window of a laptop. */
export const room: Room = { phrase: 34, state: 0, width: 172, height: 20 };

/** The most characters of a name's meaning that are shown where it is used. */
const HINT = 200;

/** One page that needs no other file. */
export function write({ title, parts, definitions }: Figure): string {
  const text = (plain: string): string =>
    escaped(plain).replace(/(?<![\p{L}\p{N}_])\p{L}[₀-₉]+/gu, (name) => {
      const meaning = definitions.get(name);
      if (meaning === undefined) return name;
      const hint = meaning.length > HINT ? `${meaning.slice(0, HINT)}…` : meaning;
      return `<abbr title="${escaped(hint)}">${name}</abbr>`;
    });

  const draw = (node: Node, isRoot: boolean): string => {
    const { rule, part, premises } = node;
    if (!rule) return `<p class="condition">${text(node.judgement)}</p>`;
    const line = `<span>${text(node.judgement)}</span>`;
    if (part && !isRoot) return `<p>${line}<a href="#${part}">${part}</a></p>`;
    const label = `<b>${escaped(rule)}</b>`;
    if (premises.length === 0) return `<p>${line}${label}</p>`;
    const above = premises.map((premise) => draw(premise, false)).join('\n');
    return `<details open><summary>${line}${label}</summary><div>\n${above}</div></details>`;
  };

  const page = required(loadTemplates('derive').page, 'the template of the page');
  return page({
    title: escaped(title),
    parts: parts.map((root, index) => ({ name: index > 0 && root.part, tree: draw(root, true) })),
    definitions: [...definitions].map(([name, meaning]) => ({ name, meaning: text(meaning) })),
  });
}
