import type { Obligation, Theory, Unit } from '../../project/types.js';
import { digest } from '../cache.js';
import { linesWith, withImports } from '../goals.js';
import type { Context, Failure, Remark } from '../prover.js';
import { compile, LIBRARY } from './coqc.js';
import type { Compiled, Markers } from './coqc.js';
import { admitProofAt } from './text.js';

/** Each costs one more run of Coq on the theory. */
const MOST_ADMITTED = 8;

/** A proof that Coq rejected. It is admitted, so that the audit shows what depends on it. */
export interface Gap {
  name: string;
  failure: Failure;
}

interface Notes {
  gaps: Gap[];
  warnings: Remark[];
}

export type Built = Notes & ({ object: Buffer } | { object?: undefined; failure: Failure });

/** Compiled theories, by their path in a scratch folder. */
export interface Imports {
  objects: Map<string, Buffer>;
  gaps: Gap[];
  /** Rewrites a text that imports them, if they are not in files of their own. */
  adapt?: (text: string) => string;
  /** What is to be read before that text, if they are not compiled. */
  prelude?: (markers: Markers) => string;
}

function hasTransient(gaps: Gap[]): boolean {
  return gaps.some(({ failure }) => failure.transient);
}

/** Compiles the theories of a unit on demand, each as the file that it is, and keeps their `.vo` files in the cache. */
export class Library {
  private readonly builds = new Map<string, Promise<Built>>();
  private readonly compilations = new Map<string, Promise<Compiled>>();

  constructor(
    readonly unit: Unit,
    readonly context: Context,
  ) {}

  /** These modules and their imports, with no claims but `lemmas`. */
  async load(
    modules: string[],
    lemmas: Obligation[] = [],
  ): Promise<Imports | { failure: Failure }> {
    const theories = withImports(this.unit, modules);
    const builds = await Promise.all(theories.map((theory) => this.build(theory, lemmas)));
    const imports: Imports = { objects: new Map(), gaps: builds.flatMap(({ gaps }) => gaps) };
    for (const [index, built] of builds.entries()) {
      if (!built.object) return { failure: built.failure };
      imports.objects.set(`${LIBRARY}/${theories[index]?.module}.vo`, built.object);
    }
    return imports;
  }

  build(theory: Theory, lemmas: Obligation[] = []): Promise<Built> {
    const visible = withImports(this.unit, [theory.module]).flatMap(
      ({ obligations }) => obligations,
    );
    const kept = lemmas.filter((lemma) => visible.includes(lemma));
    const name = [theory.module, ...kept.map(({ proverName }) => proverName)].join(' ');
    const built = this.builds.get(name) ?? this.fetch(theory, kept);
    this.builds.set(name, built);
    return built;
  }

  /** Compiles a file of the user's only once, however many hand proofs import it. */
  once(key: string, run: () => Promise<Compiled>): Promise<Compiled> {
    const compiled = this.compilations.get(key) ?? run();
    this.compilations.set(key, compiled);
    return compiled;
  }

  private async fetch(theory: Theory, lemmas: Obligation[]): Promise<Built> {
    const imports = await this.load(theory.imports, lemmas);
    if ('failure' in imports) return { ...imports, gaps: [], warnings: [] };
    const { cache, identity } = this.context;
    const text = linesWith(theory, lemmas).join('\n');
    // A `.vo` file loads only beside the very files that it was compiled with.
    const key = digest(identity, this.unit.library, theory.path, text, ...imports.objects.values());
    const [notes, object] = await Promise.all([
      cache.readJson<Notes>(digest(key, 'notes')),
      cache.read(key),
    ]);
    if (notes && object) return { ...notes, object };

    const built = await this.compile(theory, text, imports);
    if (built.object && !hasTransient(built.gaps)) {
      await cache.write(key, built.object);
      await cache.writeJson(digest(key, 'notes'), { gaps: built.gaps, warnings: built.warnings });
    }
    return built;
  }

  private async compile(theory: Theory, original: string, { objects }: Imports): Promise<Built> {
    const { context } = this;
    context.progress(theory.module);
    const gaps: Gap[] = [];
    for (let text = original; ;) {
      const compiled = await compile(context, {
        file: `${LIBRARY}/${theory.module}.v`,
        path: theory.path,
        text,
        library: this.unit.library,
        objects,
        limit: context.limits.theory,
        commandLimit: context.limits.command,
        keep: true,
      });
      const { failure, warnings } = compiled;
      if (!failure) return { object: compiled.object, gaps, warnings };
      const worthIt = gaps.length < MOST_ADMITTED && !(failure.transient && hasTransient(gaps));
      const admitted = worthIt && failure.line && admitProofAt(text, failure.line);
      if (!admitted) return { failure, gaps, warnings };
      gaps.push({ name: admitted.name, failure });
      text = admitted.text;
    }
  }
}
