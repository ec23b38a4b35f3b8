import { loadTemplates } from '../render/templates.js';
import { required } from '../syntax/diagnostic.js';
import type { Figure, Node, Room } from './figure.js';

/** Browsers flatten elements that nest more than 512 deep, and a rule takes two. */
export const room: Room = { phrase: 44, state: 0, width: Infinity, height: 60 };

/** The characters that fit across a window. */
const WINDOW = 165;
/** The most characters of a name's meaning that are shown where it is used. */
const HINT = 200;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** The rules that start unfolded: commands before expressions, nearest first, while they fit. */
function unfolded(root: Node): Set<Node> {
  const open = new Set([root]);
  const width = (node: Node): number => {
    const premises = open.has(node) ? node.premises : [];
    const above = premises.reduce((sum, premise) => sum + width(premise) + 3, -3);
    return Math.max(node.judgement.length, above) + (node.rule ?? '').length + 2;
  };
  for (const expressions of [false, true]) {
    for (const { premises } of open) {
      for (const next of premises) {
        if (next.part || open.has(next) || (next.expression && !expressions)) continue;
        if (open.add(next) && width(root) > WINDOW) open.delete(next);
      }
    }
  }
  return open;
}

/** One page that needs no other file. */
export function write({ title, parts, definitions }: Figure): string {
  const text = (plain: string): string =>
    escaped(plain).replace(/(?<![\p{L}\p{N}_])\p{L}[₀-₉]+/gu, (name) => {
      const meaning = definitions.get(name);
      if (meaning === undefined) return name;
      const hint = meaning.length > HINT ? `${meaning.slice(0, HINT)}…` : meaning;
      return `<abbr title="${escaped(hint)}">${name}</abbr>`;
    });

  const tree = (root: Node): string => {
    const open = unfolded(root);
    const draw = (node: Node): string => {
      const { rule, part, premises } = node;
      if (!rule) return `<p class="condition">${text(node.judgement)}</p>`;
      const apart = part !== undefined && node !== root;
      const label = apart ? `<a href="#${part}">${part}</a>` : `<b>${escaped(rule)}</b>`;
      const line = `<span>${text(node.judgement)}</span>${label}`;
      if (apart || premises.length === 0) return `<p>${line}</p>`;
      const above = `<div>\n${premises.map(draw).join('\n')}</div>`;
      return `<details${open.has(node) ? ' open' : ''}><summary>${line}</summary>${above}</details>`;
    };
    return draw(root);
  };

  const page = required(loadTemplates('derive').page, 'the template of the page');
  return page({
    title: escaped(title),
    parts: parts.map((root, index) => ({ name: index > 0 && root.part, tree: tree(root) })),
    definitions: [...definitions].map(([name, meaning]) => ({ name, meaning: text(meaning) })),
  });
}
