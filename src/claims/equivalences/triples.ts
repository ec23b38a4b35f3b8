// Two commands are equivalent if both end from the same states, with the same values. Each half of
// that is a triple, whose annotations are inferred.
import { parameter } from '../../model/functions.js';
import { programsOf } from '../../model/programs.js';
import { about } from '../../model/substitute.js';
import { opposite } from '../../solve/atoms.js';
import { chain, CURRENT, operation, truth } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Claim, Equivalence, Quantity } from '../../syntax/source.js';
import type { Meta, Term } from '../../syntax/term.js';
import { neverBlocks } from '../../theories/AlwaysFinishes.js';
import { languageView } from '../../view/language.js';
import { nameSupply } from '../../view/names.js';
import { isSure } from '../claim.js';
import type { Part, PlannedTheorem, ProofPlan, Task } from '../claim.js';
import { locationsIn, problemOf } from '../conditions/problem.js';
import { tidied } from '../conditions/symbolic.js';
import { annotated, loopsOf } from '../inference/loops.js';
import { INITIAL, tripleOf } from '../meaning.js';
import { behaviourOf } from './behaviour.js';

function read(location: Term): Formula {
  return { kind: 'lookup', location, state: CURRENT };
}

/** `left` and `right` are the sides of the claim with their programs written out. */
export function proveByTriples(
  claim: Equivalence,
  [left, right]: [Term, Term],
  task: Task,
  language: Language,
): ProofPlan | undefined {
  const { at, parameters, givens } = task;
  const isDeterministic = languageView(language).deterministic;
  if (parameters[0] || givens[0] || !isDeterministic || !neverBlocks(language)) return undefined;
  if (![left, right].flatMap(loopsOf)[0]) return undefined;

  const both = [left, right].flatMap((command) =>
    locationsIn(problemOf(tripleOf(truth(true), command, truth(true), false)), language),
  );
  const byName = new Map(both.map((one) => ['name' in one ? one.name : '', one]));
  const [locations, fresh] = [[...byName.values()], nameSupply(byName.keys())];
  const number = (stem: string): Quantity => ({
    kind: 'meta',
    name: fresh(stem),
    sort: 'value',
    at,
  });
  const ghosts = [...byName.keys()].map((name) => number(`${name}_0`));
  const values = ghosts.map(({ name }) => parameter(name));
  const { domain, result } = behaviourOf([left, right], locations, values, language) ?? {};
  if (!domain || !result) return undefined;
  const [ends, loops] = [false, true].map(
    (value) => domain.kind !== 'truth' || domain.value !== value,
  );
  const start = chain('and', [
    ...locations.map((one, index) => operation('=', read(one), values[index] as Formula)),
    ...(loops ? [domain] : []),
  ]);
  const [other, kept] = [
    { kind: 'meta', name: fresh('other'), sort: 'loc', at } satisfies Meta,
    number('kept'),
  ];
  const unchanged = operation('=', read(other), parameter(kept.name));
  const apart = locations.map((one): Claim => ({
    kind: 'assertion',
    formula: { kind: 'apart', left: other, right: one },
    at,
  }));
  const lemmas = Object.entries({ left, right }).flatMap(([side, command]): Part[] => {
    const framed = annotated(command, () => ({ invariant: unchanged }));
    const ending = [
      {
        name: `${side}_ends`,
        claim: tripleOf(start, command, tidied(result), true),
        parameters: ghosts,
        givens: [],
      },
      {
        name: `${side}_keeps`,
        claim: tripleOf(unchanged, framed, unchanged, false),
        parameters: [other, kept],
        givens: apart,
      },
    ];
    const endless = tripleOf(ends ? opposite(domain) : truth(true), command, truth(false), false);
    return [
      ...(ends ? ending : []),
      ...(loops ? [{ name: `${side}_loops`, claim: endless, parameters: [], givens: [] }] : []),
    ];
  });
  const parts: PlannedTheorem[] = [];
  for (const lemma of lemmas) {
    const part = task.planPart(lemma);
    if (!isSure(part)) return undefined;
    // These annotations speak of ghosts, so they are of no use in the source.
    parts.push({ ...part, plan: { ...part.plan, inferred: undefined } as ProofPlan });
  }
  const sides = [
    { side: 'left', other: 'right', command: left, twin: right, end: 'st0' },
    { side: 'right', other: 'left', command: right, twin: left, end: 'st1' },
  ];
  const starts = locations.map((one) => about(INITIAL, read(one)));
  const view = {
    sides,
    ends,
    loops,
    places: locations,
    starts,
    domain: about(INITIAL, domain),
    programs: programsOf(claim.left, claim.right),
  };
  const imports = ['Equivalence', 'FirstOrder', ...(ends ? ['AlwaysFinishes'] : [])];
  return {
    kind: 'proof',
    template: 'proofs/triples',
    view,
    imports,
    permits: ends ? ['extensionality'] : [],
    parts,
  };
}
