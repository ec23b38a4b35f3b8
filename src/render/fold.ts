import { columns, WIDTH } from '../view/prose.js';

/** What a break after a word costs: the looser the word binds, the less. */
const AFTER: [RegExp, number][] = [
  [/^(rule|simp|add|only|intro!?|dest!?|split|arbitrary):$/, 8],
  [/^(:=|=>|<->|\\<longleftrightarrow>|\\<equiv>|where)$|:$/, 0.3],
  [/^(->|\\<Longrightarrow>|\|)$|[;.]$/, 1],
  [/("|\\<(rbrace|guillemotright)>)$/, 1],
  [/^(\\<longrightarrow>|\\\/|\\<or>|~|\\<sim>|\\<Rightarrow>)$/, 2],
  [/^(\/\\|\\<and>|and|#)$|,$/, 3],
  [/^(=|@|\+\+)$/, 4],
  [/^\+$/, 5],
];
const BEFORE: [RegExp, number][] = [
  [/^(by|using|unfolding|as|if|for)$/, 0],
  [/^"_/, -1],
  [/^\\<lbrace>/, 1],
  [/^(then|else|ELSE|THEN|DO)$/, 2],
  [/^\(/, 6],
];
const COST = { line: 1, anywhere: 8, binder: 7, bracket: 6, quotes: 1.5, spareColumn: 0.01 };

function depthChange(word: string): number {
  const opened = word.match(/[([{]|\\<(langle|lbrakk|lbrace|guillemotleft)>/g)?.length ?? 0;
  const closed = word.match(/[)\]}]|\\<(rangle|rbrakk|rbrace|guillemotright)>/g)?.length ?? 0;
  return opened - closed;
}

/** What a break after each word costs. */
function costsOf(words: string[]): number[] {
  const lookUp = (table: [RegExp, number][], word = ''): number =>
    table.find(([pattern]) => pattern.test(word))?.[1] ?? COST.anywhere;
  let depth = 0;
  let quoted = false;
  return words.map((word, index) => {
    depth = Math.max(0, depth + depthChange(word));
    if (word.split('"').length % 2 === 0) quoted = !quoted;
    const rule = words[index + 1] === '\\<rightleftharpoons>';
    const after = rule || (quoted && word.endsWith('.')) ? COST.binder : lookUp(AFTER, word);
    const place = Math.min(after, lookUp(BEFORE, words[index + 1]));
    return COST.line + place + depth * COST.bracket + (quoted ? COST.quotes : 0);
  });
}

/** Breaks an overlong line at spaces, which mean nothing to either prover, at the least cost. */
export function fold(line: string): string[] {
  if (columns(line) <= WIDTH) return [line];
  const words = line.trimStart().split(' ');
  const indent = Math.min(line.length - line.trimStart().length, 40);
  const columnOf = (start: number): number => indent + (start === 0 ? 0 : words[0] === '|' ? 4 : 2);
  const costs = costsOf(words);
  const widths = words.map(columns);
  // For a line that starts at each word: where it ends, and what it and the rest cost.
  const ends = words.map((_, start) => start + 1);
  const totals = new Float64Array(words.length + 1);
  for (let start = words.length - 1; start >= 0; start--) {
    let least = Infinity;
    let width = columnOf(start) - 1;
    for (let end = start + 1; end <= words.length; end++) {
      width += (widths[end - 1] ?? 0) + 1;
      if (width > WIDTH && end > start + 1) break;
      const broken = (costs[end - 1] ?? 0) + (WIDTH - width) * COST.spareColumn;
      const total = end < words.length ? broken + (totals[end] ?? 0) : 0;
      if (total <= least) [least, ends[start]] = [total, end];
    }
    totals[start] = least;
  }
  const lines: string[] = [];
  for (let start = 0; start < words.length; start = ends[start] ?? Infinity) {
    lines.push((' '.repeat(columnOf(start)) + words.slice(start, ends[start]).join(' ')).trimEnd());
  }
  return lines;
}
