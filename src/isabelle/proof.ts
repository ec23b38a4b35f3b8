import { piecesOf, present, variablesOf } from '../model/occurrences.js';
import type { Equality, Fact, Reason } from '../prove/script.js';
import type { Program } from '../syntax/source.js';
import { calleeOf } from '../syntax/term.js';
import type { Helpers, Names, Printer } from '../view/backend.js';

/** A variable of a rule as `where` wants it: `?n0.0` for `n0`. */
function schematic(name: string): string {
  return /\d$/.test(name) ? `?${name}.0` : name;
}

function using(facts: Fact[], method: string): string {
  const names = [...new Set(facts.map(({ name }) => name))].join(' ');
  if (names === '') return method;
  return `use ${names} in ${method.includes(' ') ? `\\<open>${method}\\<close>` : method}`;
}

function arithmetic(facts: Fact[]): string {
  const pieces = variablesOf(...facts.flatMap(({ guard }) => guard ?? []));
  const open = pieces.filter((one) => one.kind === 'variable' && one.type === 'outcome');
  // That an outcome is none of the others is seen only by cases.
  const ranges = open.map(({ name }) => ({ name: `outcome.nchotomy[rule_format, of ${name}]` }));
  return using([...facts, ...ranges], 'auto simp: value_simps split: if_splits; arith');
}

function equality(why: Equality, facts: Fact[]): string {
  if (why === 'same') return 'rule refl';
  if (why === 'equations')
    return using(
      facts.filter(({ equation }) => equation),
      'simp',
    );
  return `rule ext, (${arithmetic(facts)})`;
}

/** One method for all the premises of a rule that no fact is given for. */
function sideMethod(premises: Reason[]): string {
  const sides = premises.flatMap((premise) =>
    premise.kind === 'fact' ? [] : premise.kind === 'evaluate' ? [premise.reason] : [premise],
  );
  if (sides.length === 0) return '';
  const facts = sides.flatMap((side) =>
    side.kind === 'fact' ? [side.fact] : 'using' in side ? side.using : [],
  );
  const several = sides.length > 1;
  if (sides.some(({ kind }) => kind === 'arithmetic'))
    return ` (${arithmetic(facts)})${several ? '+' : ''}`;
  const method = using(facts, several ? 'simp_all' : 'simp');
  return facts.length > 0 ? ` (${method})` : ` ${method}`;
}

/** `OF` cannot take a premise such as `b s`, which has many unifiers, so it is proved afterwards. */
function unlessApplied(reason: Reason): Reason {
  const pieces = reason.kind === 'fact' ? [...piecesOf(...present(reason.fact.guard))] : [];
  return pieces.some(({ kind }) => kind === 'evaluate')
    ? { kind: 'evaluate', sort: 'bexp', reason }
    : reason;
}

/** Helpers for the templates that write a `Proof`. */
export function proofHelpers(printer: Printer, names: Names, shallow: boolean): Helpers {
  const definitions = (programs: Program[]): string =>
    programs.map(({ name }) => `${names(name, 'program')}_def`).join(' ');
  const cite = ({ name, programs = [] }: Fact): string =>
    programs.length > 0 ? `${name}[unfolded ${definitions(programs)}]` : name;

  function method(reason: Reason): string {
    switch (reason.kind) {
      case 'fact':
        return `(rule ${cite(reason.fact)})`;
      case 'use':
      case 'apply': {
        const values = (reason.kind === 'apply' ? reason.values : []).map(
          ({ name, value }) => `${schematic(name)} = "${printer.value(value).text}"`,
        );
        const premises = shallow ? reason.premises.map(unlessApplied) : reason.premises;
        const given = premises.map((premise) =>
          premise.kind === 'fact' ? cite(premise.fact) : '_',
        );
        while (given.at(-1) === '_') given.pop();
        const attributes = [
          ...(values.length > 0 ? [`where ${values.join(' and ')}`] : []),
          ...(given.length > 0 ? [`OF ${given.join(' ')}`] : []),
        ];
        const rule =
          attributes.length > 0 ? `${reason.name}[${attributes.join(', ')}]` : reason.name;
        return `(rule ${rule})${sideMethod(premises)}`;
      }
      case 'restate': {
        const { relation, fact, from, to } = reason;
        const how = present(reason.how).map((why) =>
          why === 'same' ? 'rule refl' : `(${arithmetic(reason.using)})`,
        );
        const equalities = [equality(from, reason.using), ...how, equality(to, reason.using)];
        return `(rule same_states[where R = ${relation}, OF ${cite(fact)}]) (${equalities.join(', ')})`;
      }
      default:
        return sideMethod([reason]).trim();
    }
  }

  return {
    method: (reason: Reason) => method(reason),
    /** The method that proves a fact about values from the given facts. */
    byArithmetic: (facts: Fact[] | undefined) => `(${arithmetic(facts ?? [])})`,
    definitions: (programs: Program[]) => definitions(programs),
    /** Whether a fact is about the body of a procedure of the source. */
    isBody: ({ run }: Fact) => !!run && !!calleeOf(run.command),
    schematic: (name: string) => schematic(name),
  };
}
