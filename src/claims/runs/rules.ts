import { piecesOf, same } from '../../model/occurrences.js';
import { folding, inlined, programsOf } from '../../model/programs.js';
import type { Context } from '../../prove/context.js';
import { Deriver } from '../../prove/derive.js';
import type { Derivation } from '../../prove/derive.js';
import { bounded } from '../../prove/index.js';
import { Lines } from '../../prove/linear.js';
import { partsOf } from '../../prove/script.js';
import type { Fact, Proof, Reason } from '../../prove/script.js';
import { split } from '../../prove/search.js';
import { OK } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Run } from '../../syntax/source.js';
import type { Term } from '../../syntax/term.js';
import type { ProofPlan } from '../claim.js';
import { givesOf, startOf } from '../meaning.js';

const SPLITS = 8;

function witness(context: Context, derivation: Derivation, gives: Formula[]): Proof {
  const lines = new Lines(context, true);
  const { from, to } = derivation.judgement;
  lines.nameState(from);
  const fact = lines.factOf(derivation);
  const rest: Reason = { kind: 'arithmetic', using: context.pure() };
  const computed = gives.every((formula) => context.normal(formula).kind === 'truth');
  const simple = computed && ![...piecesOf(...gives)].some((piece) => piece.kind === 'meta');
  return {
    lines: lines.lines,
    end: {
      kind: 'witness',
      state: to,
      fact,
      rest: gives.length === 0 ? undefined : simple ? { kind: 'compute' } : rest,
    },
  };
}

function proveFrom(
  context: Context,
  claim: Run,
  command: Term,
  rules: number,
  splits: number,
): Proof | undefined {
  const deriver = new Deriver(context, [command, ...givesOf(claim)], {
    rules: rules * 10,
    depth: rules,
  });
  for (const derivation of deriver.derivations(command, startOf(claim))) {
    const gives = givesOf(claim, derivation.judgement.to);
    const fits = same(derivation.judgement.outcome ?? OK, claim.signal ?? OK);
    if (fits && gives.every((formula) => context.implies(formula)))
      return witness(context, derivation, gives);
  }
  if (!deriver.undecided || splits === 0) return undefined;
  return split(context, context.normal(deriver.undecided), (known) =>
    proveFrom(known, claim, command, rules, splits - 1),
  );
}

/**
 * The rule-by-rule proof of a claim that a run terminates or gives a result, if one is found with at
 * most `steps` rule applications in all. It works from every start state, and with parameters.
 */
export function proveRunByRules(
  claim: Run,
  language: Language,
  steps: number,
  given: Fact[] = [],
): ProofPlan | undefined {
  const command = inlined(claim.command);
  if (!command || claim.outcome === 'diverges') return undefined;
  const proof = bounded({ language, relation: 'evalc', stem: 'st' }, (empty) =>
    proveFrom(empty.with(given, ['st', "st'", 'H']), claim, command, steps, SPLITS),
  );
  if (!proof) return undefined;
  const parts = [...partsOf(proof)];
  const facts = parts.flatMap(({ lines }) =>
    lines.flatMap((line) => (line.kind === 'have' ? [line.fact] : [])),
  );
  if (facts.length > steps) return undefined;
  const programs = programsOf(claim.command);
  const fold = folding(programs);
  const last = parts.flatMap(({ end }) => (end.kind === 'witness' ? [end.fact] : []));
  for (const fact of facts) {
    if (!fact.run) continue;
    // Programs may have one body, so only the claim can tell which of them it speaks of.
    const named = last.includes(fact) ? claim.command : fold(fact.run.command);
    fact.run = { ...fact.run, command: named };
    fact.programs = programsOf(fact.run.command);
  }
  return {
    kind: 'proof',
    template: 'proofs/run',
    view: { proof, programs },
    imports: ['Expressions'],
    permits: [],
  };
}
