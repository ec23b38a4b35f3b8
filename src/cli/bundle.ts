import type { Command } from 'commander';
import type { CheckedBundle } from '../check/bundle.js';
import type { CheckOptions } from '../check/result.js';
import { bundle, checkedBundle } from '../index.js';
import type { Bundled, BundleOptions } from '../output/bundle.js';
import { notRun } from '../report/results.js';
import { counted, printable } from '../report/terminal.js';
import { withProverFlags } from './check.js';
import { EXIT, printDiagnostic, printMessage } from './errors.js';
import { targetOption, withExamples, withSourceFlags } from './flags.js';
import { warnUnproved } from './generate.js';

interface BundleFlags extends BundleOptions, Partial<CheckOptions> {
  out: string;
  check: boolean;
}

function report(bundled: Bundled & Partial<CheckedBundle>, output: string): number {
  const { unproved, unchecked, notes, unavailable = [] } = bundled;
  for (const note of notes) printDiagnostic('warning', note);
  warnUnproved(unproved);
  console.log(printable(`wrote ${output}`));
  for (const prover of unavailable) printMessage(notRun(prover));
  if (unchecked.length > 0) {
    printMessage(
      `no prover has checked ${counted(unchecked.length, 'claim')} of ${output}: ${unchecked.join(', ')}`,
    );
  }
  if (unproved.length === 0) return EXIT.ok;
  const names = unproved.map((claim) => claim.name).join(', ');
  printMessage(`${output} has no proof of ${counted(unproved.length, 'claim')}: ${names}`);
  return EXIT.notWell;
}

async function run(file: string, flags: BundleFlags): Promise<void> {
  const { withProvers } = await import('./provers.js');
  process.exitCode = await withProvers(
    flags,
    async (control, onStart) => {
      if (!flags.check) return bundle(file, flags);
      onStart();
      return checkedBundle(file, { ...flags, ...control });
    },
    (bundled) => report(bundled, flags.output),
  );
}

export function registerBundle(program: Command): void {
  const command = program
    .command('bundle')
    .description('write one self-contained .v or .thy file')
    .argument('<file>', 'the source whose claims it proves')
    .addOption(targetOption('required: the prover to write for').makeOptionMandatory())
    .requiredOption('-o, --output <file>', 'required: the file, which also names the theory')
    .option('--out <dir>', 'where proofs/ is, for claims that are proved by hand', '.');
  withProverFlags(withSourceFlags(command))
    .option('--no-check', 'run no prover')
    .option('--skeletons', 'take every proof from proofs/')
    .option('--force', 'replace a file that impgen did not write, or that was edited')
    .action(run);
  withExamples(command, 'impgen bundle assignment.imp --target coq -o Assignment.v');
}
