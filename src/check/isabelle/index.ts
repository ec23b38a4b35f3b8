import type { Unit } from '../../project/types.js';
import type { Goal } from '../goals.js';
import type { Context, Prover } from '../prover.js';
import { describeFault } from '../run/faults.js';
import { probe, requireDriver } from './build.js';
import { Ledger } from './ledger.js';
import { runRound } from './round.js';

/** One build is enough, unless something kills Isabelle: the next goes on without that goal. */
async function check(unit: Unit, goals: Goal[], context: Context): Promise<void> {
  const ledger = new Ledger(unit, goals, context);
  let trustHeaps = true;
  for (let before = goals.length; before > 0; before = ledger.pending().length) {
    const { ran, usedHeaps } = await runRound(unit, context, ledger, trustHeaps);
    requireDriver(context.version, ran);
    if (ledger.pending().length < before) continue;
    if (usedHeaps) trustHeaps = false;
    else ledger.failAll(describeFault('Isabelle', ran));
  }
}

export const isabelle: Prover = {
  name: 'Isabelle',
  defaultImage: (architecture) =>
    `makarius/isabelle:Isabelle2025-2${architecture === 'arm64' ? '_ARM' : ''}`,
  howToInstall:
    'Install a release from Isabelle2024 to Isabelle2026, from https://isabelle.in.tum.de, and put its bin folder on the PATH.',
  probe,
  check,
};
