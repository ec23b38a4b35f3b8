import { variablesOf } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { lawsOf } from '../../solve/laws.js';
import type { Language } from '../../syntax/language.js';
import type { ClauseView, CommandView, LanguageView, StepView } from '../../view/language.js';
import type { TheoryPlan } from '../theory.js';
import { derivationOf, directDemand, hasLoop } from './demand.js';
import type { Move } from './demand.js';
import { proofRule } from './rules.js';

/** For each command that a rule runs: it must end, whenever the premises before it hold. */
function endingsOf({ steps, binders }: ClauseView, given: Set<string>): object[] {
  const piecesOf = ({ guard, run }: StepView): Piece[] =>
    run ? [run.command, run.from, run.to] : guard ? [guard] : [];
  return steps.flatMap(({ run }, index) => {
    if (!run) return [];
    const before = steps.slice(0, index);
    const used = variablesOf(...before.flatMap(piecesOf), run.command, run.from);
    const locals = binders.filter(
      ({ name }) => !given.has(name) && used.some((variable) => variable.name === name),
    );
    return [{ locals, before, command: run.command, from: run.from }];
  });
}

/** A line for each branch of a proof. */
function linesOf(moves: Move[]): Move[][] {
  const lines: Move[][] = [[]];
  for (const move of moves) {
    lines.at(-1)?.push(move);
    if (['both', 'loop', 'then', 'exit', 'again'].includes(move.kind)) lines.push([]);
  }
  return lines.slice(0, -1);
}

function commandView(language: Language, view: CommandView): object {
  const { form, kernel, parameters } = view;
  const { demand, moves } = derivationOf(language, form);
  const given = new Set(['s', ...parameters.map(({ name }) => name)]);
  return {
    ...view,
    endings: kernel.flatMap((clause) => endingsOf(clause, given)),
    kernel: kernel.map((clause) => ({ ...clause, runsAny: clause.steps.some(({ run }) => run) })),
    subcommands: parameters.filter(({ sort }) => sort === 'com'),
    direct: directDemand(language, form),
    demand,
    script: linesOf(moves),
    loops: hasLoop(demand),
    partial: proofRule(language, form, false),
    total: proofRule(language, form, true),
  };
}

function view({ language, commands }: LanguageView): object {
  const moves = commands.flatMap(({ form }) => derivationOf(language, form).moves);
  return {
    commands: commands.map((command) => commandView(language, command)),
    /** Some command calls itself other than last. */
    resumes: moves.some(({ kind }) => kind === 'then'),
    laws: lawsOf(language),
  };
}

export const hoare: TheoryPlan = { module: 'Hoare', imports: ['Unfolding'], view };
