// The contracts of a source: which are proved together, in what order, and what each leaves alone.
import { annotationsIn, phrasesOf, piecesOfTheorem } from '../../model/claims.js';
import { parameter } from '../../model/functions.js';
import { piecesOf, same } from '../../model/occurrences.js';
import { proceduresOf } from '../../model/procedures.js';
import { about, inFormula } from '../../model/substitute.js';
import { InputError, required } from '../../syntax/diagnostic.js';
import { CURRENT, integer, mapOperands } from '../../syntax/formula.js';
import type { Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import type { Contract, Procedure, Theorem, Triple } from '../../syntax/source.js';
import { measuresOf, walk } from '../../syntax/term.js';
import type { Promises, Term } from '../../syntax/term.js';
import { withCalls } from '../conditions/calls.js';
import type { Contracts } from '../conditions/calls.js';
import { callsIn, keptBy, outlineOf } from '../conditions/outline.js';
import type { Outline } from '../conditions/outline.js';
import { distinctLocations, ownedLocations } from '../conditions/problem.js';
import { tidied } from '../conditions/symbolic.js';
import { INITIAL, RESULT } from '../meaning.js';

export type Member = Theorem & { contract: Contract; claim: Triple };

export function isContract(theorem: Theorem): theorem is Member {
  return theorem.contract !== undefined;
}

function promisesOf(
  { procedure, requires, ensures, old, variant, tag }: Contract,
  leader: string,
): Promises {
  const values = new Map([...old].map(([name, value]) => [name, about(INITIAL, value)]));
  const by = { values, states: new Map([[CURRENT.name, RESULT]]) };
  const relations = ensures.map(({ outcome, post }) => ({
    outcome,
    relation: inFormula(tidied(post.formula), by),
  }));
  return {
    kind: 'contract',
    procedure,
    requires,
    ensures: relations,
    variant,
    leader,
    tag,
    assigned: new Set(),
    kept: [],
  };
}

/** A term with the parameters of a contract in place of the locations. */
function onEntry(formula: Formula, old: Contract['old']): Formula {
  const [name] = [...old].find(([, value]) => same(value, formula)) ?? [];
  return name ? parameter(name) : mapOperands(formula, (operand) => onEntry(operand, old));
}

/** The procedures that a theorem comes to call, and the locations that may matter across those calls. */
function reachOf(theorem: Theorem, language: Language): { called: Procedure[]; locations: Term[] } {
  const phrases = phrasesOf(theorem.claim);
  const pieces = [
    ...piecesOfTheorem(theorem),
    ...phrases.flatMap((phrase) => [...walk(phrase), ...piecesOf(...annotationsIn(phrase))]),
    ...ownedLocations(language),
  ];
  return {
    called: proceduresOf(...phrases),
    locations: pieces.filter((piece) => piece.kind === 'location'),
  };
}

export class Procedures {
  private readonly members: Member[];
  private readonly promises = new Map<Procedure, Promises>();
  /** For each contract, those that its proof uses, directly or not. */
  private readonly needs = new Map<Member, Set<Member>>();

  constructor(
    /** With all that may use the contracts. */
    theorems: Theorem[],
    private readonly language: Language,
    /** Those that are proved already. */
    private readonly known?: Contracts,
  ) {
    this.members = theorems.filter(isContract);
    for (const { contract, name } of this.members)
      this.promises.set(contract.procedure, promisesOf(contract, name));
    const direct = new Map(this.members.map((member) => [member, this.usedBy(member.claim)]));
    for (const [member, used] of direct) {
      const all = new Set(used);
      for (const one of all) for (const next of direct.get(one) ?? []) all.add(next);
      this.needs.set(member, all);
    }
    for (const member of this.members) this.join(member);
    this.frame(theorems);
  }

  readonly contracts: Contracts = (procedure) =>
    this.promises.get(procedure) ?? this.known?.(procedure);

  /** The contracts that are proved with one, in the order of the source. */
  groupOf(member: Member): Member[] {
    const mutual = (other: Member): boolean =>
      !!this.needs.get(member)?.has(other) && !!this.needs.get(other)?.has(member);
    return this.members.filter((other) => other === member || mutual(other));
  }

  /** The theorems of a source, with each contract before all that may use it. */
  inOrder(theorems: Theorem[]): Theorem[] {
    const ordered = new Set<Theorem>();
    const add = (theorem: Theorem): void => {
      const group = isContract(theorem) ? this.groupOf(theorem) : [theorem];
      if (ordered.has(theorem)) return;
      const called = proceduresOf(...phrasesOf(theorem.claim));
      const wanted = isContract(theorem)
        ? [...(this.needs.get(theorem) ?? [])]
        : this.members.filter(({ contract }) => called.includes(contract.procedure));
      wanted.filter((one) => !group.includes(one)).forEach(add);
      for (const one of group) ordered.add(one);
    };
    theorems.forEach(add);
    return [...ordered];
  }

  /** The contracts as the body of a member sees them. */
  within(member: Member): Contracts {
    const own = this.of(member);
    const below =
      own.variant && measuresOf(own.variant).map((term) => onEntry(term, member.contract.old));
    return (procedure) => {
      const promises = this.promises.get(procedure);
      return promises?.leader === own.leader
        ? { ...promises, recursion: { below } }
        : this.contracts(procedure);
    };
  }

  of({ contract }: Member): Promises {
    return required(this.promises.get(contract.procedure), 'a contract');
  }

  private outline({ command, total }: Triple): Outline | undefined {
    try {
      return outlineOf(withCalls(command, total, this.contracts), [], this.language);
    } catch (error) {
      // It is reported when the contract is planned, unless that is left to a hand proof.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private usedBy(claim: Triple): Member[] {
    const outline = this.outline(claim);
    const called = outline ? callsIn(outline).map(({ promises }) => promises.procedure) : [];
    return this.members.filter(({ contract }) => called.includes(contract.procedure));
  }

  /** Within a group, all variants have as many terms. */
  private join(member: Member): void {
    const [group, own] = [this.groupOf(member), this.of(member)];
    const length = Math.max(...group.map(({ contract }) => measuresOf(contract.variant).length));
    const padding = Array.from({ length: length - measuresOf(own.variant).length }, () =>
      integer(0n),
    );
    own.leader = required(group[0], 'a member').name;
    own.variant &&= { ...own.variant, minor: [...own.variant.minor, ...padding] };
  }

  /** Finds the fewest locations that each body may assign, if the others assign no more. */
  private frame(theorems: Theorem[]): void {
    const users = this.members[0] ? theorems.map((theorem) => reachOf(theorem, this.language)) : [];
    const wanted = ({ procedure }: Promises): Term[] =>
      distinctLocations(
        users.flatMap(({ called, locations }) => (called.includes(procedure) ? locations : [])),
      );
    for (let grown = true; grown;) {
      grown = false;
      for (const member of this.members) {
        const [own, outline] = [this.of(member), this.outline(member.claim)];
        const assigned = outline && 'assigned' in outline ? outline.assigned : undefined;
        grown ||= assigned?.size !== own.assigned?.size;
        Object.assign(own, { assigned, kept: keptBy({ assigned }, wanted(own)) });
      }
    }
  }
}
