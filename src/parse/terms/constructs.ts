import { powersOf } from '../../model/binding.js';
import type { Powers } from '../../model/binding.js';
import { cached } from '../../model/cached.js';
import { required } from '../../syntax/diagnostic.js';
import type { Command } from '../../syntax/language.js';
import { assertedAt } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { ASSERTED, BRACKETS, CLOSERS } from '../reader/dialect.js';
import { segmentsOf, shapeOfSyntax } from '../reader/notation.js';
import type { Expression, Note, Segment } from '../reader/phrase.js';
import { formulaOf } from './formulas.js';
import type { Scope } from './scope.js';
import { missingForm } from './sorts.js';
import { apply, termOf } from './terms.js';
import { syntaxOfCore } from './vocabulary.js';
import type { CoreCommand, Vocabulary } from './vocabulary.js';

/** All that was read of one command: its first segment, and its operands in order. */
export interface Parts {
  head: Segment;
  last?: Segment;
  operands: (Expression | Term)[];
  notes: Note[];
}

export type Build = (scope: Scope, parts: Parts) => Term;

/** How far a command has been read. A sub-command stands between a stage and the next. */
export interface Stage {
  /** Builds the command that ends with the segment just read. */
  closed?: Build;
  /** Builds the command that ends with one more sub-command. */
  open?: Build;
  next: Map<string, Stage>;
  powers: Powers;
}

/** The commands of a language and of its dialects, by their first segment. */
export interface Constructs {
  leading: Map<string, Stage>;
  /** Those that start with a sub-command, as `c0 or c1` does. */
  following: Map<string, Stage>;
}

const KEYWORD_LED = { left: 41, right: 40 };

function isTerm(operand: Expression | Term): operand is Term {
  return typeof operand.at !== 'number';
}

function annotate(scope: Scope, term: Term, notes: Note[]): Term {
  const [first] = notes;
  if (!first || term.kind !== 'apply' || term.form.sort !== 'com') return term;
  if (!scope.takesAnnotations(term.form)) {
    throw scope.text.error(first.at, `only a loop in a program takes \`${first.keyword}\``);
  }
  const annotations: NonNullable<typeof term.annotations> = { invariants: [] };
  for (const { keyword, value, minor, at } of notes) {
    const formula = formulaOf(scope, value, keyword === 'variant' ? 'value' : 'truth');
    const assertion = { formula, at: scope.text.position(value.at) };
    if (keyword === 'invariant') annotations.invariants.push(assertion);
    else if (annotations.variant) throw scope.text.error(at, 'this loop already has a variant');
    else
      annotations.variant = {
        ...assertion,
        minor: minor.map((one) => formulaOf(scope, one, 'value')),
      };
  }
  return { ...term, annotations };
}

function declared(form: Command): Build {
  return (scope, { head, last, operands, notes }) => {
    const args = form.parameters.map(({ sort }, index) => {
      const operand = required(operands[index], 'operand');
      return isTerm(operand) ? operand : termOf(scope, operand, sort);
    });
    const [first] = args;
    const at = first && form.syntax[0]?.kind === 'parameter' ? first.at : undefined;
    const term: Term = at ? { kind: 'apply', form, args, at } : apply(scope, form, args, head.at);
    if (scope.observer && term.kind === 'apply' && scope.takesAnnotations(form))
      scope.observer.loop(term, last?.args[0] ? last : head);
    return annotate(scope, term, notes);
  };
}

function core(name: CoreCommand): Build {
  return (scope, parts) => {
    const form = scope.vocabulary.core(name);
    if (!form) throw missingForm(scope, parts.head.at, `command \`${syntaxOfCore(name)}\``);
    return declared(form)(scope, parts);
  };
}

export function skipAt(scope: Scope, head: Segment): Term {
  return core('Skip')(scope, { head, operands: [], notes: [] });
}

function sequenceOf(scope: Scope, head: Segment, commands: Term[]): Term {
  return commands.reduceRight((rest, first) =>
    core('Seq')(scope, { head, operands: [first, rest], notes: [] }),
  );
}

function simpleCommands(scope: Scope, segments: Segment[] = []): Term[] {
  return segments.map((head) => {
    const build = constructsOf(scope.vocabulary).leading.get(head.shape)?.closed;
    if (!build) throw scope.text.error(head.at, 'expected an assignment');
    return build(scope, { head, operands: head.args, notes: head.notes });
  });
}

const variables: Build = (scope, { head }) =>
  sequenceOf(scope, head, simpleCommands(scope, head.inner?.[0]));

const oneArmed: Build = (scope, parts) =>
  core('If')(scope, { ...parts, operands: [...parts.operands, skipAt(scope, parts.head)] });

const cFor: Build = (scope, { head, operands, notes }) => {
  const { at } = head;
  const always = { kind: 'application', shape: 'true', args: [], at, tokenAt: at, depth: 1 };
  const first = simpleCommands(scope, head.inner?.[0]);
  const round = [...operands.filter(isTerm), ...simpleCommands(scope, head.inner?.[1])];
  const loop = [head.args[0] ?? (always as Expression), sequenceOf(scope, head, round)];
  return sequenceOf(scope, head, [...first, core('While')(scope, { head, operands: loop, notes })]);
};

const use: Build = (scope, { head }) => termOf(scope, required(head.args[0], 'name'), 'com');

const body: Build = (scope, { head }) => ({
  kind: 'body',
  of: termOf(scope, required(head.args[0], 'name'), 'proc'),
  at: scope.text.position(head.at),
});

const asserted: Build = (scope, { head, operands }) => {
  const [value, command] = [
    required(head.args[0], 'assertion'),
    required(operands.find(isTerm), 'command'),
  ];
  const assertion = {
    formula: formulaOf(scope, value, 'truth'),
    at: scope.text.position(value.at),
  };
  return { ...command, asserted: [assertion, ...assertedAt(command)] } as Term;
};

const noChoice: Build = (scope, { head }) => {
  throw missingForm(scope, head.at, 'choice between commands, `c0 or c1`');
};

const block: Build = (_, { operands }) => required(operands.find(isTerm), 'body');

function stageAt(start: Map<string, Stage>, segments: string[], powers: Powers): Stage {
  let stage: Stage = { next: start, powers };
  for (const segment of segments) {
    const next = stage.next.get(segment) ?? { next: new Map<string, Stage>(), powers };
    stage.next.set(segment, next);
    stage = next;
  }
  return stage;
}

function addClosers(stage: Stage, closers: string[]): void {
  for (const next of stage.next.values()) addClosers(next, closers);
  if (!stage.open) return;
  for (const closer of closers) stageAt(stage.next, [closer], stage.powers).closed ??= stage.open;
}

function addDialects({ leading, following }: Constructs): void {
  const at = (...segments: string[]): Stage => stageAt(leading, segments, KEYWORD_LED);
  at('skip').closed ??= core('Skip');
  at('X := _').closed ??= core('Assign');
  at('if _ then').open ??= oneArmed;
  at('if _ then', 'else').open ??= core('If');
  at('while _ do').open ??= core('While');
  at('for ( ; ; )').open ??= cFor;
  at('int').closed ??= variables;
  at('name').closed ??= use;
  at('body P').closed = body;
  for (const [shape, stage] of leading) {
    addClosers(stage, /^(if|unless|when) /.test(shape) ? CLOSERS.conditional : CLOSERS.loop);
  }
  // `while (b) c` reads as the last segment of a declared `do c while b`.
  if (!leading.has('while _')) leading.set('while _', at('while _ do'));
  at(ASSERTED).open = asserted;
  for (const [open, close] of BRACKETS) at(open, close).closed ??= block;
  stageAt(following, ['or'], { left: 31, right: 30 }).open ??= noChoice;
  stageAt(following, [';'], { left: 21, right: 20 }).open ??= core('Seq');
}

/** Whether a command that has come to a stage cannot be completed without a certain segment. */
export function demands({ open, closed, next }: Stage, shape: string): boolean {
  return (
    !open && !closed && [...next].every(([key, stage]) => key === shape || demands(stage, shape))
  );
}

export const constructsOf = cached((vocabulary: Vocabulary): Constructs => {
  const constructs: Constructs = { leading: new Map(), following: new Map() };
  for (const command of vocabulary.language.commands) {
    const segments = segmentsOf(shapeOfSyntax(command.syntax));
    const start = segments[0] ? constructs.leading : constructs.following;
    const stage = stageAt(start, segments.filter(Boolean), powersOf(command));
    if (segments.at(-1)) stage.closed = declared(command);
    else Object.assign(stage, { open: declared(command), powers: powersOf(command) });
  }
  addDialects(constructs);
  return constructs;
});
