import { allowing } from '../model/work.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import { THEORIES } from '../theories/index.js';
import type { TheoryPlan } from '../theories/theory.js';
import { languageView } from '../view/language.js';

export interface PlannedTheory {
  plan: TheoryPlan;
  view(): object;
}

export interface Metatheory {
  theories: PlannedTheory[];
  /** By module, why it is left out. */
  missing: Map<string, Diagnostic>;
  notes: Diagnostic[];
}

/** The work that the searches for one theory may do. */
const ALLOWANCE = 1_000_000_000;

function viewOf(plan: TheoryPlan, language: Language): object {
  const shared = languageView(language);
  const view = allowing(ALLOWANCE, () => ({ ...shared, ...plan.view?.(shared) }));
  if (view) return view;
  const cause = `its rules or unfoldings are too involved to derive ${plan.module} from`;
  throw new InputError(language.at, `${language.name}: ${cause}; split the largest into commands`);
}

export function planMetatheory(language: Language): Metatheory {
  const metatheory: Metatheory = { theories: [], missing: new Map(), notes: [] };
  const { theories, missing, notes } = metatheory;
  const applying = THEORIES.filter((one) => one.appliesTo?.(language) ?? true);
  const applies = (module: string): boolean => applying.some((one) => one.module === module);
  for (const listed of applying) {
    const imports = [...listed.imports, ...(listed.importsIn?.(language) ?? [])];
    const plan = { ...listed, imports: imports.filter(applies) };
    const own = plan.obstacle?.(language);
    const obstacle = own ?? plan.imports.map((module) => missing.get(module)).find(Boolean);
    if (obstacle) {
      missing.set(plan.module, obstacle);
      const message = `${plan.proves ?? plan.module} is left out of ${language.name}: ${obstacle.message}`;
      if (!plan.onDemand) notes.push({ at: obstacle.at, message });
      continue;
    }
    notes.push(...(plan.notes?.(language) ?? []));
    let view: object | undefined;
    theories.push({ plan, view: () => (view ??= viewOf(plan, language)) });
  }
  return metatheory;
}

/** The given modules and all that they import, in order. */
export function withImports({ theories }: Metatheory, modules: Iterable<string>): PlannedTheory[] {
  const needed = new Set(modules);
  for (const { plan } of theories.toReversed()) {
    if (needed.has(plan.module)) for (const module of plan.imports) needed.add(module);
  }
  return theories.filter(({ plan }) => needed.has(plan.module));
}

/** The fewest of the modules that import the rest. */
export function directImports(metatheory: Metatheory, modules: Iterable<string>): string[] {
  const all = withImports(metatheory, modules).map(({ plan }) => plan);
  const implied = new Set(all.flatMap(({ imports }) => imports));
  return all.map(({ module }) => module).filter((module) => !implied.has(module));
}
