import { structuredPatch } from 'diff';
import type { Change } from './changes.js';
import { normalised } from './manifest.js';

/** Finding the shortest edit takes quadratic time. Past this many lines, the file is replaced. */
const LONGEST_EDIT = 2000;

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

function header(oldStart: number, oldLines: number, newStart: number, newLines: number): string {
  const range = (start: number, count: number): string => `${count ? start : start - 1},${count}`;
  return `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`;
}

function hunks(before: string, after: string): string[] {
  const patch =
    before &&
    after &&
    structuredPatch('', '', before, after, '', '', { context: 3, maxEditLength: LONGEST_EDIT });
  if (patch) {
    return patch.hunks.flatMap((hunk) => [
      header(hunk.oldStart, hunk.oldLines, hunk.newStart, hunk.newLines),
      ...hunk.lines,
    ]);
  }
  const [removed, added] = [linesOf(before), linesOf(after)];
  return [
    header(1, removed.length, 1, added.length),
    ...removed.map((line) => `-${line}`),
    ...added.map((line) => `+${line}`),
  ];
}

/** The lines of a change as a unified diff, which `patch -p1` applies in the output folder. */
export function unifiedDiff({ path, before, after }: Change): string[] {
  return [
    `--- ${before === undefined ? '/dev/null' : `a/${path}`}`,
    `+++ ${after === undefined ? '/dev/null' : `b/${path}`}`,
    ...hunks(normalised(before ?? ''), after ?? ''),
  ];
}
