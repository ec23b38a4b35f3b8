import { basename } from 'node:path';
import type { PlannedTheorem, ProofPlan } from '../claims/claim.js';
import type { SourcePlan } from '../claims/index.js';
import { importsToState } from '../claims/statement.js';
import { isSchematic } from '../claims/triples/schematic.js';
import type { Rendered } from '../render/regions.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Position } from '../syntax/diagnostic.js';
import type { Names } from '../view/backend.js';
import { languageView } from '../view/language.js';
import { BACKENDS } from './backends.js';
import { claimView, locationsMentioned, suited, withLocations } from './claim-view.js';
import type { ClaimView } from './claim-view.js';
import { directImports } from './metatheory.js';
import { folderName, handModuleName } from './modules.js';
import { Naming } from './names.js';
import { stampOf } from './stamp.js';
import type { HandProof, Unproved } from './types.js';
import { Writer } from './writer.js';

export interface RenderedClaims extends Rendered {
  imports: string[];
  handProofs: HandProof[];
  unproved: Unproved[];
  /** The claims that are stated with lemmas for hypotheses, and the text that discharges those. */
  conditional: { name: string; at: Position; assumes: string[]; closure: string }[];
}

/** The prover's names for the theorems that a hand proof must do without. */
function barredIn(
  writer: Writer,
  { theorem }: ClaimView,
  { source }: SourcePlan,
  names: Names,
): string[] {
  const { language, metatheory } = writer;
  const isDefined = (name: string): boolean =>
    Object.values(BACKENDS).some((backend) => {
      const other =
        backend === writer.backend
          ? writer
          : new Writer(backend, language, metatheory, { bundled: false });
      return metatheory.theories.some(({ plan }) =>
        other.definitionsIn(plan.module).includes(name),
      );
    });
  return theorem.without.map(({ name, at }) => {
    if (name === theorem.name)
      throw new InputError(
        at,
        `\`${name}\` is this theorem itself; name one that its proof must not use`,
      );
    if (source.theorems.some((one) => one.name === name)) return names(name, 'theorem');
    if (isDefined(name)) return name;
    const cure = 'name a theorem of this file, or one that `impgen check` lists';
    throw new InputError(
      at,
      `neither this file nor the language ${language.name} has a theorem \`${name}\`; ${cure}`,
    );
  });
}

function propositionOf(writer: Writer, view: object, names: Names): string {
  return writer
    .render('parts/proposition', view, names)
    .text.trim()
    .replace(/\s*\n\s*/g, ' ');
}

function handProof(
  writer: Writer,
  view: ClaimView,
  module: string,
  names: Names,
  without: string[],
): HandProof {
  const { theorem, name } = view;
  const { target, extension } = writer.backend;
  const hand = handModuleName(module, theorem.name);
  const canonical = writer.render('parts/proposition', { ...view, canonical: true }, names);
  const stamp = stampOf(canonical.text, theorem, writer.language);
  const path = `proofs/${target}/${hand}${extension}`;
  const folder = folderName(writer.language);
  const file = { ...view, module: hand, imports: [module], stamp, path, folder, without };
  const isAboutStates = theorem.claim.kind === 'equivalence' || isSchematic(theorem);
  return {
    name: theorem.name,
    at: theorem.at,
    source: theorem.at.file,
    permits: isAboutStates ? ['extensionality'] : ['evaluation'],
    path,
    module: hand,
    proverName: name,
    statement: { module, name: `${name}'statement` },
    proposition: propositionOf(writer, view, names),
    stamp,
    without,
    skeleton: writer.render('Skeleton', file, names).text,
  };
}

/** A theory cannot import a hand proof, so what uses one takes its statement as a hypothesis. */
function withAssumptions(view: ClaimView, earlier: ClaimView[]): ClaimView {
  const { name, plan } = view;
  const used = earlier.filter(({ theorem }) => plan.uses?.includes(theorem.name));
  // A call needs more of a contract than its statement, so it assumes what the contract does.
  const wanted = used.flatMap((one) =>
    one.theorem.contract ? one.assumes : one.theorem.byHand || one.assumes[0] ? [one] : [],
  );
  const assumes = earlier.filter((one) => wanted.includes(one));
  const assumed = assumes.map(({ theorem }) => theorem.name);
  const uses = plan.uses?.filter((used) => !assumed.includes(used));
  return assumes[0]
    ? { ...view, assumes, assumed, title: `${name}'assuming`, plan: { ...plan, uses } }
    : view;
}

/** The views of the claims that have a theorem, a certificate counting as one, and the others. */
function viewsOf(
  writer: Writer,
  theorems: PlannedTheorem[],
  names: Names,
  naming: Naming,
): [ClaimView[], Unproved[]] {
  const { metatheory, language, options } = writer;
  const obstacleTo = ({ imports }: ProofPlan): string | undefined => {
    const missing = imports.map((needed) => metatheory.missing.get(needed)).find(Boolean);
    if (missing) return `its proof needs a theory that is left out: ${missing.message}`;
    const name = naming.contested(imports);
    return name && `its proof needs impgen's own \`${name}\`; give yours another name`;
  };
  const views: ClaimView[] = [];
  const unproved: Unproved[] = [];
  for (const { theorem, plan } of theorems) {
    const { name, at } = theorem;
    const own = names(name, 'theorem');
    if (plan.kind !== 'proof') {
      unproved.push({ name, at: plan.at ?? at, status: plan.kind, message: plan.message });
      const { theorem: denial, plan: proof } = (!options.bundled && plan.certificate) || {};
      if (!denial || proof?.kind !== 'proof' || obstacleTo(proof)) continue;
      const view = withAssumptions(
        claimView(denial, proof, `${own}'refuted`, names, language),
        views,
      );
      if (view.assumes.length === 0) views.push({ ...view, refutes: true });
      continue;
    }
    const message = obstacleTo(plan);
    if (message) unproved.push({ name, at, status: 'failed', message });
    else views.push(withAssumptions(claimView(theorem, plan, own, names, language), views));
  }
  return [views, unproved];
}

/** The theory of one source file. */
export function renderClaims(writer: Writer, planned: SourcePlan, module: string): RenderedClaims {
  const { metatheory, language } = writer;
  const { source, functions } = planned;
  const naming = new Naming(writer, planned);
  const theorems = planned.theorems.map(({ theorem, plan }) => ({
    theorem,
    plan: suited(plan, (needed) => naming.clashes(needed)),
  }));
  const needed = [
    ...(functions[0] ? ['FirstOrder'] : []),
    ...theorems.flatMap(({ plan }) => (plan.kind === 'proof' ? plan.imports : [])),
    ...theorems.flatMap(({ theorem }) => importsToState(theorem)),
  ];
  const names = naming.names(needed);
  const [stated, unproved] = viewsOf(writer, theorems, names, naming);
  const views = stated.map((view) => withLocations(view, planned.locations, names, language));
  // A hand proof may rest on whatever theory another proof of a claim beside it could bring in.
  const inherits = !writer.options.bundled && views.some(({ theorem }) => theorem.byHand);
  const imports = directImports(metatheory, [
    'Semantics',
    'StepRules',
    ...needed.filter((one) => !metatheory.missing.has(one) && !naming.contested([one])),
    ...views.flatMap(({ plan }) => plan.imports),
    ...(inherits ? views.flatMap(({ plan }) => plan.otherwise?.imports ?? []) : []),
  ]);
  const mentioned = views.flatMap(({ plan }) => locationsMentioned(plan, language));
  const view = {
    ...languageView(language),
    ...planned,
    locations: [...new Set([...planned.locations, ...mentioned])],
    file: basename(source.file),
    module,
    imports,
    extensional: views.some(
      ({ plan, theorem }) => !theorem.byHand && plan.permits.includes('extensionality'),
    ),
    theorems: views,
  };
  const handViews = views.filter(({ theorem }) => theorem.byHand);
  return {
    ...writer.render('Claims', view, names),
    imports,
    handProofs: handViews.map((claim) =>
      handProof(writer, claim, module, names, barredIn(writer, claim, planned, names)),
    ),
    unproved,
    conditional: views.flatMap((claim) => {
      const { theorem, assumed } = claim;
      const closure = assumed && writer.render('hand/closure', claim, names).text.trimEnd();
      return closure ? [{ name: theorem.name, at: theorem.at, assumes: assumed, closure }] : [];
    }),
  };
}
