import type { Prover } from '../prover.js';

export const isabelle: Prover = {
  name: 'Isabelle',
  defaultImage: 'makarius/isabelle:Isabelle2025-2',
  howToInstall: '',
  probe: () => Promise.resolve('This version of impgen cannot run Isabelle.'),
  check: () => Promise.resolve(),
};
