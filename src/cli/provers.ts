import { constants } from 'node:os';
import type { CheckOptions } from '../check/result.js';
import { UsageError } from '../output/errors.js';
import { startProgress, type Progress } from '../report/progress.js';
import { printMessage } from './errors.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

interface Control extends Pick<CheckOptions, 'signal' | 'onProgress'> {
  say: Progress['say'];
}

/**
 * Runs provers with their progress in view, stops them at a signal, and gives the exit code. `work`
 * calls `onStart` before the first: until then a handler would only keep the user waiting.
 */
export async function withProvers<T>(
  { image, runner }: Partial<CheckOptions>,
  work: (control: Control, onStart: () => void) => Promise<T>,
  report: (outcome: T) => number,
): Promise<number> {
  if (image !== undefined && runner === 'local') {
    throw new UsageError('--image is for Docker, and cannot go with --runner local.');
  }
  const progress = startProgress(process.stderr);
  const controller = new AbortController();
  let signalled = 0;
  const interrupt = (name: (typeof SIGNALS)[number]): void => {
    signalled = 128 + constants.signals[name];
    progress.update('Stopping the provers');
    controller.abort();
  };
  try {
    const control = { signal: controller.signal, onProgress: progress.update, say: progress.say };
    const outcome = await work(control, () => {
      for (const name of SIGNALS) process.on(name, interrupt);
    }).finally(progress.stop);
    if (!signalled) return report(outcome);
  } catch (error) {
    if (!signalled) throw error;
  }
  printMessage('interrupted; the check is not complete.');
  return signalled;
}
