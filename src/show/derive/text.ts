import type { Figure, Node, Room } from './figure.js';

export const room: Room = { phrase: 60, state: 30, width: Infinity, height: 24 };

function linesOf(node: Node, first: string, rest: string): string[] {
  const { judgement, rule, part, premises } = node;
  if (first && part) return [`${first}${judgement}  see ${part}`];
  return [
    `${first}${judgement}${rule ? `  [${rule}]` : ''}`,
    ...premises.flatMap((premise, index) =>
      index < premises.length - 1
        ? linesOf(premise, `${rest}├─ `, `${rest}│  `)
        : linesOf(premise, `${rest}└─ `, `${rest}   `),
    ),
  ];
}

/** An outline, with each conclusion above its premises. */
export function write({ parts, definitions }: Figure): string {
  const trees = parts.map((root, index) =>
    [...(index > 0 ? [`${root.part}:`] : []), ...linesOf(root, '', '')].join('\n'),
  );
  const names = [...definitions].map(([name, meaning]) => `  ${name} = ${meaning}`);
  return `${[...trees, ...(names.length > 0 ? [`where\n${names.join('\n')}`] : [])].join('\n\n')}\n`;
}
