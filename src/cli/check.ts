import { Option, type Command } from 'commander';
import { DEFAULT_TIMEOUT } from '../index.js';
import type { CheckFlags } from './checking.js';
import { positiveInteger, seconds, withExamples, withOutputFlags } from './flags.js';

/** Adds the flags of every command that runs a prover. */
export function withProverFlags(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--runner <kind>',
        'how to run the provers; auto, the default, prefers a local one',
      ).choices(['auto', 'local', 'docker']),
    )
    .option('--image <name>', 'run the prover in this Docker image')
    .option('--timeout <seconds>', 'the time limit of each claim', seconds, DEFAULT_TIMEOUT)
    .option('--jobs <n>', 'provers to run side by side (default: one per core)', positiveInteger);
}

export function registerCheck(program: Command): void {
  const command = program
    .command('check')
    .description('generate, run the provers, and report every theorem');
  withProverFlags(withOutputFlags(command, 'use this prover, not every one that can be reached'))
    .addOption(
      new Option('--only <what>', 'check only the claims, and what they rest on').choices([
        'claims',
      ]),
    )
    .option('--allow-open', 'exit 0 even if skeletons are not yet filled')
    .option('--json', 'print the results as JSON')
    .option('--junit <file>', 'also write the results as JUnit XML')
    .action(async (paths: string[], flags: CheckFlags) => {
      const { checkAndReport } = await import('./checking.js');
      process.exitCode = await checkAndReport(paths, flags);
    });
  withExamples(
    command,
    'impgen check sum.imp --target coq --only claims',
    'impgen check --runner docker --json',
  );
}
