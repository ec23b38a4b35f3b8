export const WIDTH = 99;

/** Where a line reads best when broken: after these words, best first, then before those. */
const BREAK_AFTER = [
  /^(:|:=|=>|<->|\\<longleftrightarrow>|\\<equiv>|where)$/,
  /^(->|\\<Longrightarrow>|\\<longrightarrow>|\\\/|\\<or>|\||~|\\<sim>)$|;$|\.$/,
  /^(\/\\|\\<and>|=|@|\+\+|and)$|,$/,
];
const BREAK_BEFORE = /^(by|using|unfolding|as|then|else|ELSE|THEN|DO|if|for)$/;

function depthChange(word: string): number {
  const opened = word.match(/[([{]|\\<(langle|lbrakk)>/g)?.length ?? 0;
  const closed = word.match(/[)\]}]|\\<(rangle|rbrakk)>/g)?.length ?? 0;
  return opened - closed;
}

/** How many words stay on a line that starts at `column`. */
function wordsThatFit(words: string[], start: number, column: number): number {
  let best = { count: 1, cost: Infinity };
  let depth = 0;
  let quoted = false;
  let width = column - 1;
  const total = width + words.slice(start, start + WIDTH).join(' ').length;
  for (let index = start; index < words.length; index++) {
    const word = words[index] ?? '';
    width += word.length + 1;
    if (width > WIDTH) return best.count;
    depth += depthChange(word);
    if (word.split('"').length % 2 === 0) quoted = !quoted;
    const after = BREAK_AFTER.findIndex((pattern) => pattern.test(word));
    const place = BREAK_BEFORE.test(words[index + 1] ?? '') ? 0 : after < 0 ? 6 : after;
    // A heading and its body read best on a line each.
    const heading = place === 0 && depth === 0 && !quoted && column + 4 + total - width <= WIDTH;
    const cost = heading ? -1 : (depth + Number(quoted)) * 3 + place + (WIDTH - width) / 9;
    if (cost <= best.cost) best = { count: index - start + 1, cost };
  }
  return words.length - start;
}

/** Breaks an overlong line at spaces, which mean nothing to either prover. */
export function fold(line: string): string[] {
  if (line.length <= WIDTH) return [line];
  const indent = line.length - line.trimStart().length;
  const words = line.trimStart().split(' ');
  const lines: string[] = [];
  for (let start = 0; start < words.length;) {
    const column = Math.min(indent, 40) + (start === 0 ? 0 : words[0] === '|' ? 4 : 2);
    const count = wordsThatFit(words, start, column);
    lines.push((' '.repeat(column) + words.slice(start, start + count).join(' ')).trimEnd());
    start += count;
  }
  return lines;
}
