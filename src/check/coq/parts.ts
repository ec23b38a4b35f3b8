import type { Theory, Unit } from '../../project/types.js';
import { digest } from '../cache.js';
import { withImports, type TheoremGoal } from '../goals.js';
import type { Context, Premise } from '../prover.js';
import { compile, LIBRARY, Markers } from './coqc.js';
import { asModules, importingFrom, moduleAt, newPartName, opening, RETRYING } from './joining.js';
import type { Imports } from './library.js';
import { sharesOf } from './shares.js';

/** What fails in a part is tried again in its own file, so it gets only this share of its time. */
const PATIENCE = 1 / 3;

interface Part {
  name: string;
  /** Its own `.vo` file and those that it loads, by their path in a scratch folder. */
  objects: Map<string, Buffer>;
}

/** The part that holds each module. */
type Homes = Map<string, Part>;

function namesOf(homes: Homes): Map<string, string> {
  return new Map([...homes].map(([module, { name }]) => [module, name]));
}

function objectsOf(homes: Homes): Map<string, Buffer> {
  return new Map([...homes.values()].flatMap(({ objects }) => [...objects]));
}

/**
 * Compiles the metatheory in a few parts, and keeps them in the cache. It tells only of what goes
 * through without a word from Coq: all else is left to the `Library`, which compiles the very files.
 */
export class Parts {
  /** Nothing, for a theory whose part failed. */
  private readonly homes = new Map<string, Promise<Part | undefined>>();

  constructor(
    private readonly unit: Unit,
    private readonly context: Context,
  ) {}

  /** Takes from the cache the parts that hold these theories, or their imports. */
  async recall(modules: string[]): Promise<void> {
    const { cache, findings } = this.context;
    for (const [{ kind, theory }, finding] of findings) {
      if (kind === 'theory' && finding && (finding.kind !== 'audited' || finding.warnings?.[0]))
        this.homes.set(theory.module, Promise.resolve(undefined));
    }
    const homes: Homes = new Map();
    const read = new Map<string, Buffer | undefined>();
    for (const theory of withImports(this.unit, modules)) {
      if (this.homes.has(theory.module) || !theory.imports.every((one) => homes.has(one))) continue;
      const entry = await cache.readJson<[string, ...string[]]>(this.keyOf(theory, homes));
      if (!entry) continue;
      const [name, ...paths] = entry;
      const objects = new Map<string, Buffer>();
      for (const path of paths) {
        if (!read.has(path)) read.set(path, await cache.read(digest('part', path)));
        const object = read.get(path);
        if (object) objects.set(path, object);
      }
      if (objects.size < paths.length) continue;
      homes.set(theory.module, { name, objects });
      this.homes.set(theory.module, Promise.resolve({ name, objects }));
    }
  }

  /** Starts on the trunk of these modules and their imports, and gives the branches to `compile`. */
  divide(modules: string[]): Theory[][] {
    const { trunk, branches } = sharesOf(this.unit, this.missing(modules), this.context.jobs);
    // Whatever goes wrong there comes to light in the branches.
    this.compile(trunk).catch(() => undefined);
    return branches;
  }

  /**
   * Compiles as one part those of the theories and their imports that are in none, and says in the
   * same run what each group of their theorems rests on. Gives nothing if anything fails.
   */
  async compile(
    theories: Theory[],
    groups: TheoremGoal[][] = [],
  ): Promise<Premise[][] | undefined> {
    const modules = theories.map(({ module }) => module);
    const fresh = this.missing(modules);
    const run = this.find(modules).then((homes) => homes && this.run(fresh, homes, groups));
    const part = run.then((outcome) => outcome?.part);
    part.catch(() => undefined);
    for (const { module } of fresh) this.homes.set(module, part);
    return (await run)?.premises;
  }

  /** The compiled imports of a theory of claims. */
  async importsOf(theory: Theory): Promise<Imports | undefined> {
    const homes = await this.find(theory.imports);
    if (!homes) return undefined;
    const adapt = (text: string): string =>
      `${this.loading(homes)} ${importingFrom(namesOf(homes), this.unit, theory, text)}`;
    return { objects: objectsOf(homes), gaps: [], adapt };
  }

  /** The imports of a theory of claims as text to be read before it, which saves a run of Coq. */
  preludeOf(theory: Theory): Imports {
    const name = newPartName();
    const theories = withImports(this.unit, theory.imports);
    const homes = new Map(theories.map(({ module }) => [module, name]));
    return {
      objects: new Map(),
      gaps: [],
      adapt: (text) => importingFrom(homes, this.unit, theory, text),
      prelude: (markers) =>
        `${opening(theories)}Module ${name}. ${asModules(homes, this.unit, theories, markers)}End ${name}.\n`,
    };
  }

  private missing(modules: string[]): Theory[] {
    return withImports(this.unit, modules).filter(({ module }) => !this.homes.has(module));
  }

  /** The parts begun so far for these modules and their imports, or nothing if one of them fails. */
  private async find(modules: string[]): Promise<Homes | undefined> {
    const begun = withImports(this.unit, modules).filter(({ module }) => this.homes.has(module));
    const parts = await Promise.all(begun.map(async ({ module }) => this.homes.get(module)));
    const homes: Homes = new Map();
    for (const [index, { module }] of begun.entries()) {
      const part = parts[index];
      if (!part) return undefined;
      homes.set(module, part);
    }
    return homes;
  }

  private loading(homes: Homes): string {
    const names = [...new Set(namesOf(homes).values())];
    return names.map((name) => `Require ${this.unit.library}.${name}.`).join(' ');
  }

  /** A part is of use only beside the very parts that it was compiled with. */
  private keyOf({ path, text, imports }: Theory, homes: Homes): string {
    const below = imports.map((module) => homes.get(module)?.name ?? '');
    return digest('home', this.context.identity, this.unit.library, path, text, ...below);
  }

  private async run(
    theories: Theory[],
    below: Homes,
    groups: TheoremGoal[][],
  ): Promise<{ part?: Part; premises: Premise[][] } | undefined> {
    const { context, unit } = this;
    if (theories.length === 0 && groups.length === 0) return { premises: [] };
    const part = { name: newPartName(), objects: objectsOf(below) };
    const homes = new Map([...below, ...theories.map(({ module }) => [module, part] as const)]);
    const nameOf = ({ theory: { module }, obligation }: TheoremGoal): string =>
      `${unit.library}.${homes.get(module)?.name}.${module}.${obligation.proverName}`;
    const markers = new Markers();
    const file = `${LIBRARY}/${part.name}.v`;
    const compiled = await compile(context, {
      file,
      path: file,
      text: `${this.loading(below)} ${opening(theories)}${asModules(namesOf(homes), unit, theories, markers)}`,
      library: unit.library,
      objects: part.objects,
      limit: context.limits.theory,
      commandLimit: context.limits.command * PATIENCE,
      audits: groups.map((group) => group.map(nameOf)),
      keep: theories.length > 0,
      markers,
      onMarker(label) {
        const doing = label === 'end' ? 'auditing the metatheory' : moduleAt(label);
        if (doing) context.progress(doing);
        return context.limits.theory;
      },
    });
    if (compiled.failure || compiled.warnings.length > 0) {
      context.progress(RETRYING);
      return undefined;
    }
    if (theories.length === 0) return compiled;

    part.objects.set(`${file}o`, compiled.object);
    await context.cache.write(digest('part', `${file}o`), compiled.object);
    const entry = [part.name, ...part.objects.keys()];
    for (const theory of theories) await context.cache.writeJson(this.keyOf(theory, homes), entry);
    return { part, premises: compiled.premises };
  }
}
