import { isOvergrown } from '../../model/occurrences.js';
import { InputError, required } from '../../syntax/diagnostic.js';
import type { Formula, Outcome, State } from '../../syntax/formula.js';
import type { Command } from '../../syntax/language.js';
import type { Apply, Term } from '../../syntax/term.js';
import type { Binder } from '../../view/forms.js';

/**
 * What a command demands of the state `s` so that it ends only where `Q` holds. The provers' `vc`
 * has this formula as the command's case, and impgen walks it to find the same conditions.
 */
export type Demand =
  | { kind: 'all'; parts: Demand[] }
  /** The binders are `chosen` by a rule, or else stand for the state in which a command ends. */
  | { kind: 'any'; binders: Binder[]; body: Demand; chosen?: boolean }
  | { kind: 'when'; given: Demand; body: Demand }
  | { kind: 'run'; command: Term; from: State; to: string; outcome?: string; body: Demand }
  /** One of two, by whether an outcome is the given one. */
  | { kind: 'ends'; outcome: Formula; as: Outcome; yes: Demand; no: Demand }
  | { kind: 'each'; outcome: string; body: Demand }
  /** A signal that the rule for a loop cannot follow does not occur. */
  | { kind: 'never' }
  | { kind: 'test'; formula: Formula }
  /** One that is `about` a command takes that as its first argument. */
  | { kind: 'assertion'; name: string; about?: Term; state: State; outcome?: Formula }
  /** The invariant of a loop that was entered in the state `entry`. */
  | { kind: 'invariant'; entry: State; state: State; first: boolean }
  /** The variant has gone down since the start of the round or, without `before`, is below `v`. */
  | { kind: 'decreases'; before?: State; state: State; spelt?: boolean }
  /** The variant is `v`. */
  | { kind: 'measure'; state: State }
  /** Nothing is known of how a command ends, so the triple must be partial. */
  | { kind: 'ending' };

/** One step of a proof that a demand is enough. Each consumes the demand's outermost symbol. */
export type Move =
  | { kind: 'rule' | 'round'; command: Command }
  /** `case` takes both sides of a test of an outcome, and `is` and `isnt` the one that is known. */
  | { kind: 'both' | 'guard' | 'exit' | 'case' | 'is' | 'isnt' }
  /** The proof has no use for the invariant before the first round of a counting loop. */
  | { kind: 'onwards' }
  /** `loop` for a counting loop. With an `index`, its rounds are the command `call` for each such number. */
  | { kind: 'count'; name: string; ahead: State; index?: string; call: Apply }
  | { kind: 'recount'; name: string; index?: string }
  | {
      kind: 'choose' | 'run' | 'loop' | 'again' | 'unknown' | 'then';
      name: string;
      outcome?: string;
    };

export interface Derivation {
  demand: Demand;
  moves: Move[];
}

export function conjunction(parts: Demand[]): Demand {
  return parts.length === 1 ? required(parts[0], 'part') : { kind: 'all', parts };
}

export function forEveryState(name: string, body: Demand): Demand {
  return { kind: 'any', binders: [{ name, sort: 'state' }], body };
}

export function choosing(binders: Binder[], { demand, moves }: Derivation): Derivation {
  return {
    demand: binders.length > 0 ? { kind: 'any', binders, body: demand, chosen: true } : demand,
    moves: [...binders.map(({ name }): Move => ({ kind: 'choose', name })), ...moves],
  };
}

export function guarded(formula: Formula, { demand, moves }: Derivation): Derivation {
  return {
    demand: { kind: 'when', given: { kind: 'test', formula }, body: demand },
    moves: [{ kind: 'guard' }, ...moves],
  };
}

export function together(cases: Derivation[]): Derivation {
  const moves = cases.flatMap((one, index): Move[] =>
    index + 1 < cases.length ? [{ kind: 'both' }, ...one.moves] : one.moves,
  );
  return {
    demand: conjunction(cases.map(({ demand }) => demand)),
    moves: cases.length === 0 ? [{ kind: 'exit' }] : moves,
  };
}

export function invariant(entry: State, state: State, first = false): Demand {
  return { kind: 'invariant', entry, state, first };
}

/** A demand and all those inside it. */
export function partsOf(demand: Demand): Demand[] {
  const inner =
    demand.kind === 'all'
      ? demand.parts
      : demand.kind === 'ends'
        ? [demand.yes, demand.no]
        : 'body' in demand
          ? [demand.body]
          : [];
  return [demand, ...('given' in demand ? [demand.given] : []), ...inner.flatMap(partsOf)];
}

export function hasLoop(demand: Demand): boolean {
  return partsOf(demand).some(({ kind }) => kind === 'invariant');
}

export function refuseOvergrown({ name, at }: Command, demand: Demand): void {
  const states = partsOf(demand).flatMap((part) => {
    if (part.kind === 'run') return part.from;
    return part.kind === 'test' ? part.formula : 'state' in part ? part.state : [];
  });
  if (!states.some(isOvergrown)) return;
  const cause = `${name} makes so many assignments in a row that its Hoare rule is too large to write`;
  throw new InputError(at, `${cause}; join some of them, or make it a \`program\``);
}
