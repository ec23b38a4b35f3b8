import { basename } from 'node:path';
import type { ClaimPlan, ProofPlan } from '../claims/claim.js';
import type { PlannedTheorem, SourcePlan } from '../claims/index.js';
import type { Rendered } from '../render/regions.js';
import type { Names } from '../view/backend.js';
import type { Binder } from '../view/forms.js';
import { languageView } from '../view/language.js';
import { escapeName } from '../view/names.js';
import { directImports } from './metatheory.js';
import { folderName, handModuleName } from './modules.js';
import { stampOf } from './stamp.js';
import type { HandProof, Unproved } from './types.js';
import type { Writer } from './writer.js';

/** What the template of a claim is given, besides the language's view and its plan's. */
export interface ClaimView extends PlannedTheorem {
  plan: ProofPlan;
  /** The theorem's name in the prover. Its own lemmas are called `name'something`. */
  name: string;
  /** Its parameters, then `st` if it is about every start state. */
  parameters: Binder[];
  /** The template of its statement. */
  statement: string;
}

export interface RenderedClaims extends Rendered {
  imports: string[];
  handProofs: HandProof[];
  unproved: Unproved[];
}

/** Where a file uses one name for two things, the first of these keeps it. */
const PRECEDENCE = ['theorem', 'program', 'location', 'parameter'] as const;

function namesFor(writer: Writer, { theorems, programs, locations }: SourcePlan): Names {
  const used = {
    theorem: new Set(theorems.map(({ theorem }) => theorem.name)),
    program: new Set(programs.map(({ name }) => name)),
    location: new Set(locations),
    parameter: new Set<string>(),
  };
  return (name, kind) => {
    const escaped = escapeName(name, writer.isTaken(name));
    // A parameter may hide a theorem, since no proof of a claim with parameters mentions another.
    const rivals = PRECEDENCE.slice(kind === 'parameter' ? 1 : 0);
    const owner = rivals.find((other) => other === kind || used[other].has(name));
    return owner === kind ? escaped : `${escaped}'${kind}`;
  };
}

function claimView(planned: PlannedTheorem, plan: ProofPlan, names: Names): ClaimView {
  const { name, parameters, claim } = planned.theorem;
  const anyStart = claim.kind === 'run' && !claim.fromZero;
  return {
    ...planned,
    plan,
    name: names(name, 'theorem'),
    parameters: [
      ...parameters.map((meta) => ({ name: names(meta.name, 'parameter'), sort: meta.sort })),
      ...(anyStart ? [{ name: 'st', sort: 'state' } as const] : []),
    ],
    statement: `statements/${claim.kind}`,
  };
}

function handProof(writer: Writer, view: ClaimView, module: string, names: Names): HandProof {
  const { theorem, plan, name } = view;
  const { target, extension } = writer.backend;
  const hand = handModuleName(module, theorem.name);
  const context = { ...languageView(writer.language), ...view, ...plan.view };
  const stated = writer.render('parts/proposition', context, names).text;
  const canonical = writer.render('parts/proposition', { ...context, canonical: true }, names);
  const stamp = stampOf(canonical.text, theorem.claim, writer.language);
  const path = `proofs/${target}/${hand}${extension}`;
  const folder = folderName(writer.language);
  const file = { ...context, module: hand, imports: [module], stamp, path, folder };
  return {
    name: theorem.name,
    at: theorem.at,
    source: theorem.at.file,
    permits: theorem.claim.kind === 'equivalence' ? ['extensionality'] : ['evaluation'],
    path,
    module: hand,
    proverName: name,
    statement: { module, name: `${name}'statement` },
    proposition: stated.trim().replace(/\s*\n\s*/g, ' '),
    stamp,
    skeleton: writer.render('Skeleton', file, names).text,
  };
}

/** The theory of one source file. */
export function renderClaims(writer: Writer, planned: SourcePlan, module: string): RenderedClaims {
  const { metatheory, language } = writer;
  const names = namesFor(writer, planned);
  const own = new Set([
    ...planned.locations,
    ...[...planned.programs, ...planned.theorems.map(({ theorem }) => theorem)].map(
      (one) => one.name,
    ),
  ]);
  const suited = (plan: ClaimPlan): ClaimPlan =>
    plan.kind === 'proof' && plan.otherwise && plan.imports.some((one) => writer.clashes(one, own))
      ? plan.otherwise
      : plan;
  const views: ClaimView[] = [];
  const unproved: Unproved[] = [];
  for (const entry of planned.theorems) {
    const { theorem } = entry;
    const plan = suited(entry.plan);
    const { name, at } = theorem;
    if (plan.kind !== 'proof') {
      unproved.push({ name, at: plan.at ?? at, status: plan.kind, message: plan.message });
      continue;
    }
    const obstacle = plan.imports.map((needed) => metatheory.missing.get(needed)).find(Boolean);
    const message = obstacle && `its proof needs a theory that is left out: ${obstacle.message}`;
    if (message) unproved.push({ name, at, status: 'failed', message });
    else views.push(claimView(entry, plan, names));
  }
  // A hand proof may rest on whatever theory another proof of a claim beside it could bring in.
  const inherits = !writer.options.bundled && views.some(({ theorem }) => theorem.byHand);
  const imports = directImports(metatheory, [
    'Semantics',
    ...views.flatMap(({ plan }) => plan.imports),
    ...(inherits ? views.flatMap(({ plan }) => plan.otherwise?.imports ?? []) : []),
  ]);
  const shared = languageView(language);
  const view = {
    ...shared,
    ...planned,
    file: basename(planned.source.file),
    module,
    imports,
    extensional: views.some(
      ({ plan, theorem }) => !theorem.byHand && plan.permits.includes('extensionality'),
    ),
    theorems: views.map((claim) => ({ ...shared, ...claim, ...claim.plan.view })),
  };
  return {
    ...writer.render('Claims', view, names),
    imports,
    handProofs: views
      .filter(({ theorem }) => theorem.byHand)
      .map((claim) => handProof(writer, claim, module, names)),
    unproved,
  };
}
