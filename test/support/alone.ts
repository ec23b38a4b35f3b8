import { execa } from 'execa';
import type { Scratch } from './cli.js';

/** The errors and warnings of a prover that reads one file with nothing of impgen's around it. */
export async function complaints(folder: Scratch, file: string): Promise<string> {
  const options = { cwd: folder.dir, env: { USER_HOME: folder.dir }, reject: false };
  if (file.endsWith('.v')) {
    const { failed, stderr, message } = await execa('coqc', [file], options);
    return failed ? message : stderr;
  }
  folder.write({ ROOT: `session Alone = HOL + theories ${file.replace('.thy', '')}` });
  const { stdout } = await execa('isabelle', ['build', '-d', '.', 'Alone'], options);
  if (!stdout.includes('Finished Alone')) return stdout || 'Nothing was built.';
  const log = await execa('isabelle', ['build_log', '-H', 'Warning', 'Alone'], options);
  return log.stdout + log.stderr;
}
