import { planSource } from '../claims/index.js';
import type { SourcePlan } from '../claims/index.js';
import { render } from '../render/index.js';
import type { Rendered } from '../render/regions.js';
import { loadTemplates } from '../render/templates.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import type { Source } from '../syntax/source.js';
import type { Target } from '../view/backend.js';
import { BACKENDS } from './backends.js';
import { renderClaims } from './claims.js';
import { planMetatheory, withImports } from './metatheory.js';
import { folderName, libraryName, moduleName } from './modules.js';
import type { Listing, Project, ProjectOptions, TextFile, Theory, Unit } from './types.js';
import { Writer } from './writer.js';

export { bundle } from './bundle.js';
export { moduleName } from './modules.js';

function theoryOf(writer: Writer, module: string, imports: string[], rendered: Rendered): Theory {
  const { target, extension } = writer.backend;
  const { text, regions } = rendered;
  return {
    module,
    path: `${target}-out/${folderName(writer.language)}/${module}${extension}`,
    text,
    imports,
    spans: regions.flatMap(({ from, to, at, explanation }) =>
      at ? [{ from, to, at, explanation }] : [],
    ),
    obligations: regions.flatMap(({ from, to, at, theorem }) =>
      at && theorem ? [{ from, to, at, ...theorem }] : [],
    ),
  };
}

function unitOf(writer: Writer, sources: [module: string, plan: SourcePlan][]): Unit {
  const { backend, language, metatheory } = writer;
  const claims = sources.map(([module, plan]) => ({
    module,
    source: plan.source.file,
    ...renderClaims(writer, plan, module),
  }));
  const always = metatheory.theories.flatMap(({ plan }) => (plan.onDemand ? [] : [plan.module]));
  const needed = withImports(metatheory, [...always, ...claims.flatMap(({ imports }) => imports)]);
  return {
    target: backend.target,
    language: language.name,
    languageFiles: language.files,
    folder: folderName(language),
    library: libraryName(language),
    theories: [
      ...needed.map((theory) =>
        theoryOf(writer, theory.plan.module, theory.plan.imports, writer.theory(theory)),
      ),
      ...claims.map((file) => ({
        ...theoryOf(writer, file.module, file.imports, file),
        source: file.source,
      })),
    ],
    handProofs: claims.flatMap(({ handProofs }) => handProofs),
    unproved: claims.flatMap(({ unproved }) => unproved),
  };
}

function byLanguage(sources: Source[]): [Language, Source[]][] {
  const groups = new Map<string, [Language, Source[]]>();
  for (const source of sources) {
    const { language } = source;
    const group = groups.get(folderName(language)) ?? [language, []];
    if (group[0] !== language) {
      throw new InputError(
        language.at,
        `another language is called ${language.name} too (${group[0].at.file}); rename one of them`,
      );
    }
    group[1].push(source);
    groups.set(folderName(language), group);
  }
  return [...groups].sort(byKey).map(([, group]) => group);
}

function byKey([left]: [string, unknown], [right]: [string, unknown]): number {
  return left < right ? -1 : Number(left > right);
}

/** Everything that the sources generate. The order of the sources does not matter. */
export function buildProject(sources: Source[], options: ProjectOptions): Project {
  const project: Project = { units: [], notes: [] };
  for (const [language, members] of byLanguage(sources)) {
    const metatheory = planMetatheory(language);
    const plans = members
      .map((source): [string, SourcePlan] => [
        options.modules?.get(source.file) ?? moduleName(source.file),
        planSource(source, options.skeletons ?? false),
      ])
      .sort(byKey);
    project.notes.push(...metatheory.notes);
    for (const target of options.targets) {
      const settings = { bundled: false, templates: options.templates };
      project.units.push(
        unitOf(new Writer(BACKENDS[target], language, metatheory, settings), plans),
      );
    }
  }
  return project;
}

/** The files that let an output folder build without impgen. */
export function projectFiles(target: Target, listings: Listing[]): TextFile[] {
  return BACKENDS[target].projectFiles.map((name) => ({
    path: `${target}-out/${name}`,
    text: render(loadTemplates(target), `project/${name}`, { listings }, {}).text,
  }));
}
