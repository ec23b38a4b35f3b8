// Chooses which of the annotations that were found can stand in the source. Each choice is tried:
// the text is read again, and the claims about those loops are planned again.
import type { ClaimPlan, Inferred } from '../claims/claim.js';
import { planSource } from '../claims/index.js';
import { phrasesOf } from '../model/claims.js';
import { printTerm } from '../model/print.js';
import { insertedInText, insertionAt, readWithPlaces } from '../parse/source/insertion.js';
import type { Insertion, Place } from '../parse/source/insertion.js';
import { attempted } from '../parse/text/expectations.js';
import { InputError, required } from '../syntax/diagnostic.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Source, Theorem } from '../syntax/source.js';
import { walk } from '../syntax/term.js';
import type { Apply, Term } from '../syntax/term.js';
import { annotationOf, inferredIn } from './inferred.js';
import type { Annotation, Unproved } from './types.js';

/** A text, as it was read. A loop goes by the number of its place, which is the same in every draft. */
interface Draft {
  source: Source;
  places: Place[];
}

/** What is known of a claim in some draft. */
interface Standing {
  plan: ClaimPlan;
  /** What its proof adds to each loop. A loop that it goes through twice may have two. */
  wants: Map<number, Annotation[]>;
}

type Choice = Map<number, Annotation>;

export interface Chosen {
  insertions: Insertion[];
  added: Annotation[];
  /** The loops that were left alone, and why. */
  notes: Diagnostic[];
  unproved: Unproved[];
}

function numberOf({ places }: Draft, { at, form }: Apply): number {
  return places.findIndex(
    ({ loop }) =>
      loop.form === form &&
      loop.at.file === at.file &&
      loop.at.line === at.line &&
      loop.at.column === at.column,
  );
}

function commandsOf({ givens, claim }: Theorem): Term[] {
  return [...givens, claim].flatMap(phrasesOf);
}

/** The commands of a source, without their annotations. */
function wordingOf({ programs, theorems }: Source): string {
  const commands = [...programs.map(({ body }) => body), ...theorems.flatMap(commandsOf)];
  return commands.map(printTerm).join('\n');
}

function standingOf(draft: Draft, plan: ClaimPlan, found: Inferred[]): Standing {
  const wants = new Map<number, Annotation[]>();
  for (const one of found) {
    const loop = numberOf(draft, one.loop);
    if (loop >= 0) wants.set(loop, [...(wants.get(loop) ?? []), annotationOf(one)]);
  }
  return { plan, wants };
}

/** Of the claims with these names, or of all. */
function standingsIn(draft: Draft, names?: string[]): Map<string, Standing> {
  const theorems = draft.source.theorems.filter(
    ({ name, claim }) => !names || names.includes(name) || claim.kind === 'assertion',
  );
  const planned = planSource({ ...draft.source, theorems, bare: false }, false).theorems;
  return new Map(
    planned.map(({ theorem, plan }) => [
      theorem.name,
      // What a disproof finds is about one run, not about the loop.
      standingOf(draft, plan, theorem.disproves ? [] : inferredIn(plan)),
    ]),
  );
}

function isNoWorse(now: ClaimPlan, before: ClaimPlan): boolean {
  if (before.kind !== 'proof') return before.kind === 'failed' || now.kind === 'refuted';
  return now.kind === 'proof' && (!now.hopeful || !!before.hopeful);
}

function wordsOf({ invariant, variant }: Annotation): string[] {
  return [
    ...(invariant ? [`invariant ${invariant}`] : []),
    ...(variant ? [`variant ${variant}`] : []),
  ];
}

class Annotator {
  private readonly original: Draft;
  private readonly wording: string;
  private readonly standings: Map<string, Standing>;
  /** The names of the claims about each loop. */
  private readonly users = new Map<number, string[]>();
  private readonly reasons = new Map<number, string>();
  /** A trial is repeated only if one of its claims has got annotations since. */
  private readonly tried = new Set<string>();
  private readonly revisions = new Map<string, number>();
  private chosen: Choice = new Map();

  constructor(
    private readonly text: string,
    private readonly read: (text: string) => Draft,
  ) {
    this.original = read(text);
    this.wording = wordingOf(this.original.source);
    this.standings = standingsIn(this.original);
    for (const theorem of this.original.source.theorems) {
      const terms = commandsOf(theorem).flatMap((command) => [...walk(command)]);
      const loops = terms.flatMap((term) =>
        term.kind === 'apply' ? numberOf(this.original, term) : [],
      );
      for (const loop of new Set(loops.filter((one) => one >= 0)))
        this.users.set(loop, [...(this.users.get(loop) ?? []), theorem.name]);
    }
  }

  choose(): Chosen {
    const asWritten = new Map(this.standings);
    // What is written for one claim may change what another needs.
    for (let count = -1; count < this.chosen.size;) {
      count = this.chosen.size;
      for (const name of this.standings.keys()) this.serve(name);
    }
    const { source, places } = this.original;
    const lacking = [...this.standings.values()].flatMap(({ wants }) => [...wants.keys()]);
    const at = (loop: number): Apply['at'] => required(places[loop], 'place').loop.at;
    return {
      insertions: this.insertionsOf(this.chosen),
      added: [...this.chosen]
        .map(([loop, annotation]) => ({ ...annotation, line: at(loop).line }))
        .sort((one, other) => one.line - other.line),
      notes: [...new Set(lacking)].map((loop) => ({
        at: at(loop),
        message: `this loop is left as it is, since ${required(this.reasons.get(loop), 'reason')}`,
      })),
      unproved: source.theorems.flatMap(({ name, at }) => {
        const { plan } = required(asWritten.get(name), name);
        const isProved = this.standings.get(name)?.plan.kind === 'proof';
        return plan.kind === 'proof' || isProved
          ? []
          : { name, at: plan.at ?? at, status: plan.kind, message: plan.message };
      }),
    };
  }

  /** Writes all that a claim wants, or else what it wants of each loop that can have it. */
  private serve(name: string): void {
    const wanted = (): [number, Annotation[]][] =>
      [...required(this.standings.get(name), name).wants].filter(
        ([loop]) => !this.chosen.has(loop),
      );
    const all = wanted();
    if (
      all.length > 1 &&
      this.tries(new Map(all.map(([loop, [first]]) => [loop, first as Annotation])))
    )
      return;
    for (const [loop] of all) {
      const options = new Map(wanted()).get(loop) ?? [];
      options.some((annotation) => this.tries(new Map([[loop, annotation]])));
    }
  }

  /** Keeps further annotations if no claim is the worse for them, or needs more at those loops. */
  private tries(further: Choice): boolean {
    const loops = [...further.keys()];
    const names = [...new Set(loops.flatMap((loop) => this.users.get(loop) ?? []))];
    const words = [...further.values()].flatMap(wordsOf).join(' ');
    const key = JSON.stringify([loops, words, names.map((name) => this.revisions.get(name))]);
    if (this.tried.has(key)) return false;
    this.tried.add(key);
    const refused = (reason: string): false => {
      for (const loop of loops) this.reasons.set(loop, reason);
      return false;
    };
    const choice = new Map([...this.chosen, ...further]);
    const draft = attempted(() => this.read(insertedInText(this.text, this.insertionsOf(choice))));
    if (draft instanceof InputError || wordingOf(draft.source) !== this.wording)
      return refused(
        `the text would not be read the same with \`${words}\` there; put the loop and its body in brackets`,
      );
    const standings = attempted(() => standingsIn(draft, names));
    const suits = (name: string): boolean => {
      if (standings instanceof InputError) return false;
      const { plan, wants } = required(standings.get(name), name);
      const before = required(this.standings.get(name), name);
      return isNoWorse(plan, before.plan) && ![...wants.keys()].some((loop) => choice.has(loop));
    };
    if (standings instanceof InputError || !names.every(suits)) {
      return refused(
        names.length > 1
          ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)} need different annotations of it`
          : `\`${words}\` there would not be enough for ${names.join()}`,
      );
    }
    this.chosen = choice;
    for (const name of names) {
      this.standings.set(name, required(standings.get(name), name));
      this.revisions.set(name, choice.size);
    }
    return true;
  }

  private insertionsOf(choice: Choice): Insertion[] {
    return [...choice].map(([loop, annotation]) =>
      insertionAt(required(this.original.places[loop], 'place'), wordsOf(annotation), this.text),
    );
  }
}

/** What to add to the decoded text of a source. */
export function annotationsFor({ file, language }: Source, text: string, layout: boolean): Chosen {
  return new Annotator(text, (draft) => readWithPlaces(file, draft, language, layout)).choose();
}
