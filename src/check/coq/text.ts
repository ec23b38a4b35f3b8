import { code } from '../../coq/hand.js';

const NAMED =
  /\b(?:Theorem|Lemma|Corollary|Proposition|Fact|Remark|Example|Definition|Fixpoint|Instance)\s+([\p{L}\p{N}_']+)/gu;

interface Proof {
  name: string;
  /** Offsets of what follows `Proof.`, up to the end of the closing command. */
  from: number;
  to: number;
  admitted: boolean;
}

function proofs(text: string): Proof[] {
  const plain = code(text);
  let start = 0;
  return [...plain.matchAll(/\b(Qed|Defined|Admitted|Abort)\s*\./g)].flatMap((end) => {
    const offset = start;
    start = end.index + end[0].length;
    const before = plain.slice(offset, end.index);
    const head = [...before.matchAll(NAMED)].at(-1);
    if (!head?.[1]) return [];
    const opening = /\bProof\s*\./.exec(before.slice(head.index));
    const from = opening ? offset + head.index + opening.index + opening[0].length : end.index;
    return [{ name: head[1], from, to: start, admitted: end[1] === 'Admitted' }];
  });
}

export function admittedNames(text: string): string[] {
  return proofs(text).flatMap(({ name, admitted }) => (admitted ? [name] : []));
}

/** Gives up the proof that takes in this line. Every other line keeps its number. */
export function admitProofAt(
  text: string,
  line: number,
): { name: string; text: string } | undefined {
  const start = text.split('\n', line - 1).reduce((offset, each) => offset + each.length + 1, 0);
  const end = `${text}\n`.indexOf('\n', start);
  const proof = proofs(text).find(({ from, to }) => from <= end && start < to);
  if (!proof || proof.admitted) return undefined;
  const blank = text.slice(proof.from, proof.to).replace(/[^\n]/g, '');
  return {
    name: proof.name,
    text: `${text.slice(0, proof.from)} Admitted.${blank}${text.slice(proof.to)}`,
  };
}
