import type { HandGoal } from '../goals.js';
import { usableLemmas, type Finding, type Premise } from '../prover.js';
import { compile, Markers } from './coqc.js';
import { conclude, type Library } from './library.js';
import { admittedNames } from './text.js';

/**
 * Compiles a hand proof, then audits it from another file that imports nothing. There the user's
 * notations are not in force, and nothing that the user's file prints can pass for an answer.
 */
export async function checkHandProof(library: Library, goal: HandGoal): Promise<Finding> {
  const { context, unit } = library;
  const { path, module, proverName, statement } = goal.proof;
  const lemmas = usableLemmas(goal, context);
  const imports = await library.load(
    goal.imports.map((theory) => theory.module),
    lemmas,
  );
  if ('failure' in imports) return { kind: 'blocked', ...imports };

  context.progress(goal.proof.name);
  const limit = context.limits.command;
  const common = { path, library: unit.library, objects: imports.objects, limit };
  const file = `${module}.v`;
  // The claim's clock starts once Coq has, however long its container took.
  const markers = new Markers();
  const proof = await compile(context, {
    ...common,
    file,
    text: `${markers.mark('start')} ${goal.text}`,
    keep: true,
    markers,
    onMarker: () => context.limits.claim,
  });
  const { warnings } = proof;
  if (proof.failure) return { kind: 'rejected', failure: proof.failure, warnings };

  const auditor = `${module}_audit`;
  const claim = `${unit.library}.${statement.module}.${statement.name}`;
  const audit = await compile(context, {
    ...common,
    file: `${auditor}.v`,
    text: [
      `Require ${module}. Require ${unit.library}.${statement.module}.`,
      `Definition theorem := @${module}.${proverName}.`,
      `Definition claim : ${claim} := @theorem.`,
    ].join('\n'),
    objects: new Map([...imports.objects, [`${module}.vo`, proof.object]]),
    audits: [[`${auditor}.claim`]],
  });
  if (audit.failure) {
    const { line, message, transient } = audit.failure;
    const cause = [
      message,
      `The file has no theorem ${proverName} at its top level.`,
      `${proverName} does not state the claim, which is ${statement.name} in ${goal.theory.path}.\n${message}`,
    ][transient ? 0 : (line ?? 1) - 1];
    return { kind: 'rejected', failure: { path, message: cause ?? message, transient }, warnings };
  }

  const admitted = admittedNames(goal.text).map((name) => `${module}.${name}`);
  const premises = audit.premises.flat().map((premise): Premise => {
    return admitted.includes(premise.name) ? { ...premise, kind: 'unfinished' } : premise;
  });
  return { ...conclude(premises, imports.gaps), warnings };
}
