import { Command } from 'commander';
import packageJson from '../../package.json' with { type: 'json' };
import { watchWork } from '../model/work.js';
import { errorCode } from '../output/errors.js';
import { searchProgress } from '../report/progress.js';
import { registerBundle } from './bundle.js';
import { registerCheck } from './check.js';
import { registerDoc } from './doc.js';
import { printError } from './errors.js';
import { withExamples } from './flags.js';
import { registerGenerate } from './generate.js';
import { registerInfer } from './infer.js';
import { registerInit } from './init.js';
import { registerDerive, registerRun } from './run.js';

const COMMANDS = [
  registerGenerate,
  registerCheck,
  registerBundle,
  registerInfer,
  registerRun,
  registerDerive,
  registerDoc,
  registerInit,
];

async function main(): Promise<void> {
  const program = new Command('impgen')
    .description('Generates Coq and Isabelle theories from IMP programs, and has them checked.')
    .version(packageJson.version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  for (const register of COMMANDS) register(program);
  withExamples(program, 'impgen init course', 'impgen check sum.imp', 'impgen help bundle');
  watchWork(searchProgress(process.stderr));
  await program.parseAsync();
}

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error) => {
  process.exit(errorCode(error) === 'EPIPE' ? undefined : printError(error));
});

main().catch((error: unknown) => {
  process.exitCode = printError(error);
});
