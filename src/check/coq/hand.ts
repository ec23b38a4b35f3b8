import { digest } from '../cache.js';
import type { HandGoal } from '../goals.js';
import { hasFailed, type Finding, type Premise, type Remark } from '../prover.js';
import { conclude } from './audit.js';
import { compile, Markers } from './coqc.js';
import type { Library } from './library.js';
import { admittedNames } from './text.js';

/**
 * Compiles a hand proof, then audits it from another file that imports nothing. There the user's
 * notations are not in force, and nothing that the user's file prints can pass for an answer.
 */
export async function checkHandProof(library: Library, goal: HandGoal): Promise<Finding> {
  const { context, unit } = library;
  const { path, module, proverName, statement, without } = goal.proof;
  const lemmas = goal.lemmas.filter((one) => !hasFailed(one, context)).map((one) => one.obligation);
  const imports = await library.load(
    goal.imports.map((theory) => theory.module),
    lemmas,
  );
  if ('failure' in imports) return { kind: 'blocked', ...imports };

  context.progress(goal.proof.name);
  const objects = new Map(imports.objects);
  const common = { library: unit.library, objects, limit: context.limits.command };
  const warnings: Remark[] = [];
  for (const file of goal.files) {
    const compiled = await library.once(digest(file.path, file.text, ...objects.values()), () => {
      // The claim's clock starts once Coq has, however long its container took.
      const markers = new Markers();
      return compile(context, {
        ...common,
        file: `${file.module}.v`,
        path: file.path,
        text: `${markers.mark('start')} ${file.text}`,
        keep: true,
        markers,
        onMarker: () => context.limits.claim,
      });
    });
    warnings.push(...compiled.warnings);
    if (compiled.failure) return { kind: 'rejected', failure: compiled.failure, warnings };
    objects.set(`${file.module}.vo`, compiled.object);
  }

  const auditor = `${module}_audit`;
  const claim = `${unit.library}.${statement.module}.${statement.name}`;
  const audit = await compile(context, {
    ...common,
    path,
    file: `${auditor}.v`,
    text: [
      `Require ${module}. Require ${unit.library}.${statement.module}.`,
      `Definition theorem := @${module}.${proverName}.`,
      `Definition claim : ${claim} := @theorem.`,
    ].join('\n'),
    audits: [[`${auditor}.claim`]],
    traced: without[0] && `${auditor}.claim`,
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

  // An admitted lemma may be inside a module, so only the two ends of its name are known.
  const admitted = goal.files.flatMap(({ module: home, text }) =>
    admittedNames(text).map((name) => `${home} ${name}`),
  );
  const premises = audit.premises.flat().map((premise): Premise => {
    const parts = premise.name.split('.');
    const unfinished = admitted.includes(`${parts[0]} ${parts.at(-1)}`);
    return unfinished ? { ...premise, kind: 'unfinished' } : premise;
  });
  const used = new Set(audit.dependencies.map((name) => name.split('.').slice(-2).join('.')));
  const barred = without
    .filter((name) => goal.imports.some((theory) => used.has(`${theory.module}.${name}`)))
    .map((name): Premise => ({ name, kind: 'barred' }));
  return { ...conclude([...premises, ...barred], imports.gaps), warnings };
}
