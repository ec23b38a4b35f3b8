import type { Command } from 'commander';
import type { BundleOptions } from '../output/bundle.js';
import { counted, printable } from '../report/terminal.js';
import { EXIT, printDiagnostic, printMessage } from './errors.js';
import { targetOption, withExamples, withSourceFlags } from './flags.js';
import { warnUnproved } from './generate.js';

async function writeBundle(file: string, flags: BundleOptions): Promise<void> {
  const { bundle } = await import('../output/bundle.js');
  const { unproved, notes } = bundle(file, flags);
  for (const note of notes) printDiagnostic('warning', note);
  warnUnproved(unproved);
  console.log(printable(`wrote ${flags.output}`));
  if (unproved.length === 0) return;
  const names = unproved.map((claim) => claim.name).join(', ');
  printMessage(`${flags.output} has no proof of ${counted(unproved.length, 'claim')}: ${names}`);
  process.exitCode = EXIT.notWell;
}

export function registerBundle(program: Command): void {
  const command = program
    .command('bundle')
    .description('write one self-contained .v or .thy file')
    .argument('<file>', 'the source whose claims it proves')
    .addOption(targetOption('the prover to write for').makeOptionMandatory())
    .requiredOption('-o, --output <file>', 'the file to write, which also names the theory')
    .option('--out <dir>', 'where proofs/ is, for claims that are proved by hand', '.');
  withSourceFlags(command)
    .option('--skeletons', 'take every proof from proofs/')
    .option('--force', 'replace a file that impgen did not write, or that was edited')
    .action(writeBundle);
  withExamples(command, 'impgen bundle assignment.imp --target coq -o Assignment.v');
}
