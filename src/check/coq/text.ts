import { proofsIn } from '../../coq/hand.js';

export function admittedNames(text: string): string[] {
  return proofsIn(text).flatMap(({ name, ending }) => (ending === 'Admitted' ? [name] : []));
}

/** Gives up the proof that takes in this line. Every other line keeps its number. */
export function admitProofAt(
  text: string,
  line: number,
): { name: string; text: string } | undefined {
  const start = text.split('\n', line - 1).reduce((offset, each) => offset + each.length + 1, 0);
  const end = `${text}\n`.indexOf('\n', start);
  const proof = proofsIn(text).find(({ from, to }) => from <= end && start < to);
  if (!proof || proof.ending === 'Admitted') return undefined;
  const blank = text.slice(proof.from, proof.to).replace(/[^\n]/g, '');
  return {
    name: proof.name,
    text: `${text.slice(0, proof.from)} Admitted.${blank}${text.slice(proof.to)}`,
  };
}
