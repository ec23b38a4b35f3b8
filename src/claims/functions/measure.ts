// Why a recursive function ends: a measure that each of its calls lowers.
import { atCall, BUILT_IN, callsIn, casesOf, descent, headOf } from '../../model/functions.js';
import { distinct, keyOf, piecesOf } from '../../model/occurrences.js';
import { printFormula } from '../../model/print.js';
import { allowing } from '../../model/work.js';
import { comparisonOf } from '../../solve/atoms.js';
import { solve } from '../../solve/index.js';
import type { Proof } from '../../solve/index.js';
import { findModel } from '../../solve/models.js';
import type { Model } from '../../solve/models.js';
import { InputError } from '../../syntax/diagnostic.js';
import { integer, negation, operation } from '../../syntax/formula.js';
import type { Call, Definition, Formula } from '../../syntax/formula.js';
import type { Language } from '../../syntax/language.js';
import { statementOf } from '../conditions/statement.js';
import type { Statement } from '../conditions/statement.js';

/** A call that a function makes of itself, and the tests that lead to it. */
interface Recursion {
  call: Call;
  tests: Formula[];
}

export interface Termination {
  measures: Formula[];
  /** For each recursive call, the proof that it lowers them. */
  descents: { call: Call; statement: Statement; proof: Proof }[];
}

const MOST_GUESSES = 400;

function recursionsOf(callee: Definition): Recursion[] {
  const own = (formula: Formula): Call[] =>
    callsIn(formula).filter((call) => call.callee === callee);
  const all = casesOf(callee).flatMap(({ tests, result }) =>
    [...tests, result].flatMap((part, index) =>
      own(part).map((call) => ({
        call,
        tests: tests.slice(0, index).filter((test) => !own(test)[0]),
      })),
    ),
  );
  return [...new Map(all.map((one) => [[one.call, ...one.tests].map(keyOf).join(), one])).values()];
}

/** The parameters, the gaps of the tests, sums and sizes of parameters, and then pairs of these. */
function guessesFor(callee: Definition, { values }: Language): Formula[][] {
  const { args } = headOf(callee);
  const tests = [...piecesOf(...casesOf(callee).flatMap((one) => one.tests))] as Formula[];
  const gaps = tests
    .flatMap((test) => (test.kind === 'operation' && comparisonOf(test)) || [])
    .flatMap(({ low, high }) => [operation('-', high, low), operation('-', low, high)])
    .filter((gap) => callsIn(gap).every((call) => call.callee !== callee));
  const sum = (terms: Formula[]): Formula => terms.reduce((all, one) => operation('+', all, one));
  const abs = BUILT_IN.get('abs');
  const sizes =
    values === 'int' && abs
      ? args.map((arg): Formula => ({ kind: 'call', callee: abs, args: [arg] }))
      : args;
  const differences = args.flatMap((one) =>
    args.flatMap((other) => (one === other ? [] : operation('-', one, other))),
  );
  const widened = (gap: Formula): Formula[] =>
    values === 'nat' && gap.kind === 'operation'
      ? [
          operation(
            '-',
            operation('+', gap.args[0] as Formula, integer(1n)),
            gap.args[1] as Formula,
          ),
        ]
      : [];
  const spans = [...gaps, ...differences];
  const single = distinct([
    ...args,
    ...spans,
    ...spans.flatMap(widened),
    sum(args),
    ...sizes,
    sum(sizes),
  ]);
  const pairs = single.flatMap((one) =>
    single.flatMap((other) => (one === other ? [] : [[one, other]])),
  );
  return [...single.map((one) => [one]), ...pairs].slice(0, MOST_GUESSES);
}

/** What shows that a call lowers the measures: all of them, or the first alone. */
function goalsOf({ call }: Recursion, measures: Formula[], { values }: Language): Formula[] {
  const after = measures.map((measure) => atCall(call, measure));
  return [measures.length, 1].map((count) =>
    descent(measures.slice(0, count), after.slice(0, count), values === 'int'),
  );
}

function failureOf(
  recursion: Recursion,
  measures: Formula[],
  language: Language,
): Model | undefined {
  const goal = goalsOf(recursion, measures, language)[0] as Formula;
  const isNested = callsIn(goal).some(({ callee }) => callee === recursion.call.callee);
  return isNested ? undefined : findModel([...recursion.tests, negation(goal)], language, 150);
}

function descentOf(
  recursion: Recursion,
  measures: Formula[],
  language: Language,
): Termination['descents'] {
  const { call, tests } = recursion;
  for (const goal of goalsOf(recursion, measures, language)) {
    // The function does not exist yet, so the lemma cannot mention it.
    if (callsIn(goal).some(({ callee }) => callee === call.callee)) continue;
    const statement = statementOf({ hypotheses: tests, goal });
    const outcome = solve(statement.hypotheses, statement.goal, { language, lemmas: [] }, 'quick');
    if ('proof' in outcome)
      return [
        { call, statement: { ...statement, hypotheses: outcome.used }, proof: outcome.proof },
      ];
  }
  return [];
}

function complaint(callee: Definition, measures: Formula[], language: Language): string {
  const shown = measures.map(printFormula).join(', ');
  for (const recursion of recursionsOf(callee)) {
    const call = `the call \`${printFormula(recursion.call)}\``;
    const model = failureOf(recursion, measures, language);
    if (!model && descentOf(recursion, measures, language)[0]) continue;
    if (!model) return `it could not be shown that ${call} lowers \`${shown}\``;
    const valuesOf = (terms: Formula[]): string =>
      terms.map((term) => model.valueOf(term)).join(', ');
    const from = headOf(callee).args.map((arg) => `${printFormula(arg)} = ${model.valueOf(arg)}`);
    const after = valuesOf(measures.map((measure) => atCall(recursion.call, measure)));
    return `with ${from.join(', ')}, ${call} takes \`${shown}\` from ${valuesOf(measures)} to ${after}`;
  }
  return 'the search ran out of work';
}

const ALLOWANCE = 300_000_000;

/** It is an error at the function if no measure is found, or if the one that it gives will not do. */
export function terminationOf(callee: Definition, language: Language): Termination {
  const recursions = recursionsOf(callee);
  const serving = (guesses: Formula[][]): Termination | undefined =>
    allowing(ALLOWANCE, () => {
      for (const measures of guesses) {
        if (recursions.some((one) => failureOf(one, measures, language))) continue;
        const descents = recursions.flatMap((one) => descentOf(one, measures, language));
        if (descents.length === recursions.length) return { measures, descents };
      }
      return undefined;
    });
  const { name, decreases, at } = callee;
  const guesses = guessesFor(callee, language);
  const found = serving(decreases ? [decreases.measures] : guesses);
  if (found) return found;
  const other = decreases && serving(guesses);
  const why = complaint(callee, decreases?.measures ?? guesses[0] ?? [], language);
  const cure = other
    ? `write \`decreases ${other.measures.map(printFormula).join(', ')}\``
    : 'write `decreases` and a term that is at least 0 before each call and smaller in it, ' +
      'and let a test such as `n <= 0` stop the function for every argument';
  const fault = decreases
    ? `this is no measure for \`${name}\``
    : `no measure was found by which \`${name}\` ends`;
  throw new InputError(decreases?.at ?? at, `${fault}: ${why}; ${cure}`);
}
