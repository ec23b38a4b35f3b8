import { execa } from 'execa';
import type { Scratch } from './cli.js';

/** The errors and warnings of a prover that reads each file with nothing of impgen's around it. */
export async function complaints(folder: Scratch, ...files: string[]): Promise<string> {
  const options = { cwd: folder.dir, env: { USER_HOME: folder.dir }, reject: false };
  if (files[0].endsWith('.v')) {
    const runs = await Promise.all(files.map((file) => execa('coqc', [file], options)));
    return runs.map(({ failed, stderr, message }) => (failed ? message : stderr)).join('');
  }
  const theories = files.map((file) => file.replace('.thy', '')).join(' ');
  folder.write({ ROOT: `session Alone = HOL + theories ${theories}` });
  const { stdout } = await execa('isabelle', ['build', '-d', '.', 'Alone'], options);
  if (!stdout.includes('Finished Alone')) return stdout || 'Nothing was built.';
  const log = await execa('isabelle', ['build_log', '-H', 'Warning', 'Alone'], options);
  return log.stdout + log.stderr;
}
