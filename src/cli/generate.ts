import { join } from 'node:path';
import type { Command } from 'commander';
import type { Change } from '../output/changes.js';
import { generate, type Generated, type GenerateOptions } from '../output/generate.js';
import { MANIFEST, targetOf } from '../output/manifest.js';
import type { Unproved } from '../project/types.js';
import { counted, paintFor, printable, type Colour } from '../report/terminal.js';
import { EXIT, printDiagnostic, printError, printMessage } from './errors.js';
import { withExamples, withOutputFlags } from './flags.js';

interface Flags extends GenerateOptions {
  out: string;
  watch?: boolean;
}

const DIFF_COLOURS: Record<string, Colour> = { '+': 'green', '-': 'red', '@': 'cyan' };

/** Warns of each claim once, though both provers' units list it. */
export function warnUnproved(claims: Unproved[]): void {
  const distinct = new Map(claims.map((claim) => [JSON.stringify(claim), claim]));
  for (const { name, at, status, message } of distinct.values()) {
    const verdict = status === 'refuted' ? 'is refuted' : 'is not proved';
    printDiagnostic('warning', { at, message: `${name} ${verdict}: ${message}` });
  }
}

export function printNotes({ project, manifestDamaged }: Generated, out: string): void {
  if (manifestDamaged) printMessage(`${join(out, MANIFEST)} was damaged, and so was not used.`);
  for (const note of project.notes) printDiagnostic('note', note);
}

function describe({ path, before, after }: Change, out: string): string {
  const verb = after === undefined ? 'removed' : before === undefined ? 'created' : 'updated';
  return `${verb} ${join(out, path)}${targetOf(path) ? '' : ' (a skeleton for you to fill)'}`;
}

async function printDiff(changes: Change[], out: string): Promise<void> {
  const { unifiedDiff } = await import('../output/diff.js');
  const paint = paintFor(process.stdout);
  for (const change of changes) {
    const lines = unifiedDiff(change).map((line, index) => {
      const colour = index < 2 ? 'bold' : DIFF_COLOURS[line.charAt(0)];
      return colour ? paint(colour, printable(line)) : printable(line);
    });
    console.log(lines.join('\n'));
    if (change.conflict === 'edited') printMessage(`${join(out, change.path)} was edited by hand`);
  }
  printMessage(`${counted(changes.length, 'file')} stale. Run \`impgen generate\` to update.`);
}

async function generateOnce(paths: string[], flags: Flags): Promise<number> {
  const generated = await generate(paths, flags);
  const { project, changes } = generated;
  printNotes(generated, flags.out);
  warnUnproved(project.units.flatMap((unit) => unit.unproved));
  if (changes.length === 0) console.log('The output is up to date.');
  else if (flags.diff) await printDiff(changes, flags.out);
  else console.log(printable(changes.map((change) => describe(change, flags.out)).join('\n')));
  return flags.diff && changes.length > 0 ? EXIT.notWell : EXIT.ok;
}

async function generateForever(paths: string[], flags: Flags): Promise<never> {
  const { watch } = await import('../output/watch.js');
  return watch(paths, async (onRead) => {
    await generateOnce(paths, { ...flags, onRead }).catch(printError);
    console.log('Watching for changes. Press Ctrl-C to stop.');
  });
}

export function registerGenerate(program: Command): void {
  const command = program.command('generate').description('write coq-out/ and isabelle-out/');
  withOutputFlags(command, 'write for one prover only')
    .option('--diff', 'write nothing; show what is stale, and exit 1 if anything is')
    .option('--watch', 'generate again whenever a source or a language changes')
    .action(async (paths: string[], flags: Flags) => {
      process.exitCode = await (flags.watch ? generateForever : generateOnce)(paths, flags);
    });
  withExamples(command, 'impgen generate sum.imp --target coq', 'impgen generate examples --diff');
}
