import type { SourcePlan } from '../claims/index.js';
import { piecesOfTheorem, withAnnotations } from '../model/claims.js';
import type { Names } from '../view/backend.js';
import { escapeName } from '../view/names.js';
import { withImports } from './metatheory.js';
import type { Writer } from './writer.js';

/** Where a file uses one name for two things, the first of these keeps it. */
const PRECEDENCE = ['theorem', 'function', 'program', 'location', 'parameter'] as const;

/** The theories that yield, but that some claims cannot be stated or proved without. */
const INDISPENSABLE = ['FirstOrder', 'RichAnnotations', 'HoareRecursion', 'AlwaysFinishes'];

/** A name of the user's is escaped if it is among `imported`, as it is if any other theory has it. */
function namesFor(writer: Writer, plan: SourcePlan, imported: Set<string>): Names {
  const { source, functions, programs, locations } = plan;
  const pieces = [
    ...source.theorems.flatMap((theorem) => [...piecesOfTheorem(theorem)]),
    ...withAnnotations([...programs, ...source.procedures, ...functions].map(({ body }) => body)),
  ];
  const called = pieces.flatMap((piece) => (piece.kind === 'call' ? piece.callee : []));
  const used = {
    theorem: new Set(source.theorems.flatMap(({ name, contract }) => (contract ? [] : name))),
    function: new Set([...functions, ...called].map(({ name }) => name)),
    program: new Set([...programs, ...source.procedures].map(({ name }) => name)),
    location: new Set(locations),
    parameter: new Set<string>(),
  };
  const contracts = new Set(
    source.theorems.flatMap(({ name, contract }) => (contract ? name : [])),
  );
  return (name, kind) => {
    const escaped = escapeName(name, writer.isTaken(name) || imported.has(name));
    if (kind === 'theorem' && contracts.has(name)) return `${escaped}'spec`;
    // A parameter may hide a theorem, since the proof of its claim then does without that one.
    const rivals = PRECEDENCE.slice(kind === 'parameter' ? 1 : 0);
    const owner = rivals.find((other) => other === kind || used[other].has(name));
    return owner === kind ? escaped : `${escaped}'${kind}`;
  };
}

/** Settles who has a name that is both a source's and a theory's that yields. */
export class Naming {
  private readonly own: Set<string>;
  /** A hand proof may cite the source's names, so how another claim is proved must not change them. */
  private readonly isCited: boolean;

  constructor(
    private readonly writer: Writer,
    private readonly plan: SourcePlan,
  ) {
    const { source, functions, programs, locations } = plan;
    const named = [...functions, ...programs, ...source.procedures, ...source.theorems];
    this.own = new Set([...locations, ...named.map(({ name }) => name)]);
    this.isCited = !functions[0] && source.theorems.some(({ byHand }) => byHand);
  }

  /** Whether a claim should do without a theory, if it can. */
  clashes(module: string): boolean {
    const isEscaped = INDISPENSABLE.includes(module) && !this.isCited;
    return !isEscaped && this.writer.clashes(module, this.own);
  }

  /** A name that the source keeps, though a proof with these imports needs it. */
  contested(imports: string[]): string | undefined {
    return this.isCited ? this.definedBy(imports).find((name) => this.own.has(name)) : undefined;
  }

  /** The prover's names for the source's, in a theory with these imports. */
  names(imports: string[]): Names {
    return namesFor(this.writer, this.plan, new Set(this.isCited ? [] : this.definedBy(imports)));
  }

  private definedBy(imports: string[]): string[] {
    return withImports(this.writer.metatheory, imports)
      .filter(({ plan }) => INDISPENSABLE.includes(plan.module))
      .flatMap(({ plan }) => this.writer.definitionsIn(plan.module));
  }
}
