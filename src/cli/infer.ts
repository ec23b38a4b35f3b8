import type { Command } from 'commander';
import type { InferOptions } from '../output/infer.js';
import { decode } from '../parse/text/decode.js';
import { counted, printable } from '../report/terminal.js';
import { EXIT, printDiagnostic } from './errors.js';
import { withExamples, withSourceFlags } from './flags.js';
import { warnUnproved } from './generate.js';

async function inferAnnotations(file: string, flags: InferOptions): Promise<void> {
  const { infer } = await import('../output/infer.js');
  const { bytes, added, unproved } = infer(file, {
    ...flags,
    // Diagnostics quote the file, so they come before it changes.
    onChosen: (chosen) => {
      warnUnproved(chosen.unproved);
      for (const note of chosen.notes) printDiagnostic('note', note);
    },
  });
  if (!flags.write) {
    process.stdout.write(process.stdout.isTTY ? printable(decode(file, bytes)) : bytes);
  } else if (added[0])
    console.log(printable(`annotated ${counted(added.length, 'loop')} in ${file}`));
  else console.log(printable(`There is nothing to add to ${file}.`));
  if (unproved[0]) process.exitCode = EXIT.notWell;
}

export function registerInfer(program: Command): void {
  const command = program
    .command('infer')
    .description('print a source with the invariants and variants that were found')
    .argument('<file>', 'a source')
    .option('--write', 'add them to the file, and change nothing else in it');
  withSourceFlags(command).action(inferAnnotations);
  withExamples(command, 'impgen infer sum.imp', 'impgen infer sum.imp --write');
}
