import { keyOf, ownLocationsIn, piecesOf } from '../model/occurrences.js';
import { isCall } from '../model/procedures.js';
import { argumentsOf, inTerm, termFor } from '../model/substitute.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Form, Language } from '../syntax/language.js';
import { walk } from '../syntax/term.js';
import type { Sort, Term } from '../syntax/term.js';
import type { FormView } from '../view/forms.js';
import type { ClauseView, CommandView } from '../view/language.js';
import { needsBigSteps, needsKnownStates, needsSyntax } from './theory.js';
import type { TheoryPlan } from './theory.js';

/** The function that lists the locations of a phrase of each sort. */
const VARS: Partial<Record<Sort, string>> = { aexp: 'avars', bexp: 'bvars', com: 'cvars' };

/** One equation of a function that collects locations: the form's own, then those of its parts. */
interface Equation extends FormView {
  locations: Term[];
  parts: string[];
}

function mentioned(view: FormView, language: Language): Equation {
  const { form, at, parameters, pattern } = view;
  const given = form.parameters.filter(({ sort }) => sort === 'loc').map((one) => termFor(one, at));
  const own = ownLocationsIn(language, pattern).map((name): Term => ({
    kind: 'location',
    name,
    at,
  }));
  const parts = parameters.flatMap(({ name, sort }) => {
    const collect = VARS[sort as Sort];
    return collect ? `${collect} ${name}` : [];
  });
  return { ...view, locations: [...given, ...own], parts };
}

/** The locations that each command's rules may store to, themselves or through other commands. */
function assigned(commands: CommandView[]): Equation[] {
  const found = new Map<Form, Map<string, Term>>(commands.map(({ form }) => [form, new Map()]));
  const known = (form: Form): Term[] => [...(found.get(form)?.values() ?? [])];
  const storedBy = ({ clause }: ClauseView): Term[] => {
    const runs = clause.steps.filter((step) => step.kind === 'run');
    const states = piecesOf(...runs.map(({ from }) => from), clause.result);
    const used = runs
      .flatMap(({ command }) => [...walk(command)])
      .filter((term) => term.kind === 'apply');
    return [
      ...[...states].flatMap((piece) => (piece.kind === 'update' ? piece.location : [])),
      ...used.flatMap((term) => known(term.form).map((one) => inTerm(one, argumentsOf(term)))),
    ];
  };
  for (let grown = true; grown;) {
    grown = false;
    for (const { form, kernel } of commands) {
      const stored = new Map(kernel.flatMap(storedBy).map((term) => [keyOf(term), term]));
      grown ||= stored.size > known(form).length;
      found.set(form, stored);
    }
  }
  return commands.map((command) => ({
    ...command,
    locations: known(command.form),
    parts: command.parameters.flatMap(({ name, sort }) =>
      sort === 'com' ? `assigned ${name}` : [],
    ),
  }));
}

/** A rule as it is used in a second run, whose states are `u`, `u'` and so on. */
function inSecondRun(view: ClauseView): object {
  const second = (name: string): string => `u${name.slice(1)}`;
  return {
    ...view,
    args: view.binders.map(({ name, sort }) => (sort === 'state' ? second(name) : name)),
    runs: view.steps.flatMap(({ ih, run }) =>
      run?.to.kind === 'state' ? { ih, to: second(run.to.name) } : [],
    ),
  };
}

/** Why a command's text does not tell which locations it touches. */
function hiddenLocations(language: Language): Diagnostic | undefined {
  const call = language.commands.find(isCall);
  if (!call) return needsKnownStates(language);
  return { at: call.at, message: `${call.name} runs a body that is no part of it` };
}

export const freeVariables: TheoryPlan = {
  module: 'FreeVariables',
  imports: ['Unfolding'],
  yields: true,
  obstacle: (language) =>
    needsBigSteps(language) ?? (needsSyntax(language) && hiddenLocations(language)),
  notes(language) {
    const hidden = hiddenLocations(language);
    const causes = {
      unassigned_unchanged: hidden,
      run_depends_on_vars: hidden ?? needsSyntax(language),
    };
    return Object.entries(causes).flatMap(([name, cause]) =>
      cause
        ? { at: cause.at, message: `${name} is left out of ${language.name}: ${cause.message}` }
        : [],
    );
  },
  view({ language, aexps, bexps, commands }) {
    const equations = (forms: FormView[]): Equation[] =>
      forms.map((one) => mentioned(one, language));
    const ofCommands = !hiddenLocations(language) && {
      cvars: equations(commands),
      assigned: assigned(commands),
      cases: commands.flatMap(({ kernel }) => kernel.map(inSecondRun)),
    };
    return { avars: equations(aexps), bvars: equations(bexps), ...ofCommands };
  },
};
