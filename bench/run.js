// node bench/run.js [ROW...] measures the rows of docs/benchmarks.md, and exits 1 if one misses.
import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { Workspace } from './measure.js';
import { ROWS } from './rows.js';

const chosen = process.argv.slice(2).map(Number);
if (!chosen.every((number) => ROWS.some(({ row }) => row === number))) {
  console.error(`The rows are ${ROWS.map(({ row }) => row).join(', ')}.`);
  process.exit(2);
}

const seconds = (time) => `${time.toPrecision(3)} s`;

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}\n`);
console.log('| row | work | time | baseline | ratio | target | |');
console.log('| --- | --- | --- | --- | --- | --- | --- |');
for (const { row, work, target, measure, needs } of ROWS) {
  if (chosen.length > 0 && !chosen.includes(row)) continue;
  if (needs && !process.env[needs]) {
    console.log(`| ${row} | ${work} | | | | ${target} | not measured: set ${needs} |`);
    if (chosen.length > 0) process.exitCode = 1;
    continue;
  }
  const workspace = new Workspace();
  try {
    const { time, baseline, memory } = await measure(workspace);
    const ratio = time / baseline;
    const met = ratio <= target && (memory ?? 0) < 1e9;
    const cost = seconds(time) + (memory ? `, ${Math.round(memory / 1e6)} MB` : '');
    const cells = [row, work, cost, seconds(baseline), ratio.toFixed(2), target];
    console.log(`| ${cells.join(' | ')} | ${met ? 'met' : 'missed'} |`);
    if (!met) process.exitCode = 1;
  } finally {
    rmSync(workspace.dir, { recursive: true });
  }
}
