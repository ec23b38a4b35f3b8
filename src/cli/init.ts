import type { Command } from 'commander';
import { printable } from '../report/terminal.js';
import { withExamples } from './flags.js';

async function startProject(folder: string): Promise<void> {
  const { init } = await import('../output/init.js');
  for (const { path, created } of await init(folder)) {
    console.log(printable(created ? `created ${path}` : `kept ${path}, which already exists`));
  }
  console.log(printable(`Next, run \`impgen check\`${folder === '.' ? '' : ` in ${folder}`}.`));
}

export function registerInit(program: Command): void {
  const command = program
    .command('init')
    .description('start a project, with a workflow that checks its proofs')
    .argument('[dir]', 'where to put it; no file is overwritten', '.')
    .action(startProject);
  withExamples(command, 'impgen init semantics-course');
}
