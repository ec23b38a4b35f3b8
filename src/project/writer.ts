import { hasCalls } from '../model/procedures.js';
import { render } from '../render/index.js';
import type { Rendered } from '../render/regions.js';
import { loadTemplates } from '../render/templates.js';
import type { Language } from '../syntax/language.js';
import type { Backend, Names } from '../view/backend.js';
import { keywordsOf } from '../view/notation.js';
import { withImports } from './metatheory.js';
import type { Metatheory, PlannedTheory } from './metatheory.js';
import { libraryName } from './modules.js';
import { readPrebuilt } from './prebuilt.js';
import type { Prebuilt } from './prebuilt.js';

/** Renders the templates of one prover for one language. */
export class Writer {
  private readonly rendered = new Map<PlannedTheory, Rendered>();
  private readonly prebuilt?: Prebuilt;
  /** The names that rest on the table of procedures. */
  private readonly resting = new Set<string>();
  private defined?: Set<string>;

  constructor(
    readonly backend: Backend,
    readonly language: Language,
    readonly metatheory: Metatheory,
    /** In a bundle, theories have no opening or closing of their own. */
    readonly options: { bundled: boolean; templates?: string },
  ) {
    if (!options.bundled && !options.templates)
      this.prebuilt = readPrebuilt(language, backend.target);
  }

  render(
    template: string,
    view: object,
    names: Names = (name) => name,
    revise = (text: string): string => text,
  ): Rendered {
    const { backend, language, options } = this;
    return render(
      loadTemplates(backend.target, options.templates),
      template,
      { library: libraryName(language), bundled: options.bundled, ...view },
      backend.helpers(language, names, 'canonical' in view),
      (text) => backend.refill(revise(text)),
    );
  }

  theory(theory: PlannedTheory): Rendered {
    const { module, imports } = theory.plan;
    const rendered =
      this.prebuilt?.theories[module] ??
      this.rendered.get(theory) ??
      this.render(module, { ...theory.view(), module, imports }, undefined, (text) =>
        this.general(text, imports),
      );
    this.rendered.set(theory, rendered);
    return rendered;
  }

  /** A theory's text, said of every table of procedures. */
  private general(text: string, imports: string[]): string {
    const { backend, language, metatheory } = this;
    if (!backend.overEveryTable || !hasCalls(language)) return text;
    for (const earlier of withImports(metatheory, imports)) this.theory(earlier);
    return backend.overEveryTable(text, this.resting);
  }

  /** Whether a theory whose names give way to the user's defines one of these. */
  clashes(module: string, names: Set<string>): boolean {
    const theory = this.metatheory.theories.find(({ plan }) => plan.module === module);
    return !!theory?.plan.yields && this.definitionsIn(module).some((name) => names.has(name));
  }

  definitionsIn(module: string): string[] {
    const theory = this.metatheory.theories.find(({ plan }) => plan.module === module);
    return theory ? this.backend.definitionsIn(this.theory(theory).text) : [];
  }

  /** The names that the other theories of the language define. */
  definitions(): string[] {
    const { backend, metatheory, prebuilt } = this;
    return (
      prebuilt?.defined ??
      metatheory.theories.flatMap((theory) =>
        theory.plan.yields || theory.plan.yieldsIn?.(this.language)
          ? []
          : backend.definitionsIn(this.theory(theory).text),
      )
    );
  }

  /** Whether the prover, its library or any theory of the language has a use for a name. */
  isTaken(name: string): boolean {
    this.defined ??= new Set([...keywordsOf(this.language), ...this.definitions()]);
    const isOutcome = this.language.outcomes.length > 0 && /^o\d*'*$/.test(name);
    const isList = this.language.locations === 'abstract' && name === 'distinct';
    return isOutcome || isList || this.defined.has(name) || this.backend.isReserved(name);
  }
}
