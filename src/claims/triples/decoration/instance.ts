import { distinct, piecesUpTo } from '../../../model/occurrences.js';
import { bindingsAt, withValue } from '../../../model/substitute.js';
import type { Bindings } from '../../../model/substitute.js';
import { comparisonOf } from '../../../solve/atoms.js';
import { isLinear } from '../../../solve/proof.js';
import { required } from '../../../syntax/diagnostic.js';
import {
  chain,
  conjunctsOf,
  integer,
  negated,
  operation,
  typeOf,
} from '../../../syntax/formula.js';
import type { Formula, State } from '../../../syntax/formula.js';
import type { Language } from '../../../syntax/language.js';
import type { Apply } from '../../../syntax/term.js';
import type { Demand } from '../../../theories/Hoare/demand.js';
import { chosenValue, Symbolic } from '../../conditions/symbolic.js';
import { INITIAL } from '../../meaning.js';

/** The command cannot be decorated, or not in a way that is worth reading. */
export class Unfit extends Error {}

/** The most pieces in an assertion that is shown. */
const LARGEST = 250;

export function conjunction(parts: Formula[]): Formula {
  const all = parts.flatMap(conjunctsOf).filter((part) => part.kind !== 'truth' || !part.value);
  return chain('and', distinct(all));
}

/** A formula that is small, and in which no truth value is computed as a number is. */
export function readable(formula: Formula): Formula {
  const pieces = piecesUpTo(LARGEST, formula);
  const computed = pieces?.some((piece) => {
    if (piece.kind === 'variable') return piece.type === 'truth';
    const last =
      piece.kind === 'operation' && ['if', '='].includes(piece.operator) && piece.args.at(-1);
    return last && typeOf(last) === 'truth';
  });
  if (!pieces || computed) throw new Unfit();
  return formula;
}

/** A test as a person would write it: `i < n` for `not (n <= i)`. */
function plainly(test: Formula): Formula {
  const inner = negated(test);
  const twice = inner && negated(inner);
  if (twice) return plainly(twice);
  const order = inner && isLinear(test) && comparisonOf(test);
  if (order && order.relation !== 'not_eq') {
    return operation(order.strict ? '<' : '<=', order.low, order.high);
  }
  const connective = test.kind === 'operation' && ['and', 'or'].includes(test.operator);
  return connective ? { ...test, args: test.args.map(plainly) } : test;
}

/** A command's rule at one use of the command. Its assertions become formulas about `st`. */
export class Instance {
  /** The rule's assertions, as far as they are settled. */
  readonly assertions = new Map<string, Formula>();
  /** The variant, and the name of its value at the start of the round. */
  measure?: { variant: Formula; ghost: Formula };
  /** Whether some demand has spoken of every value that a rule may choose. */
  chooses = false;
  /** The tests that its demands have made. */
  readonly tests: Formula[] = [];
  private by: Bindings;
  private readonly symbolic = new Symbolic();

  constructor(
    term: Apply,
    private readonly language: Language,
  ) {
    this.by = bindingsAt(term, INITIAL);
  }

  formula(demand: Demand): Formula {
    switch (demand.kind) {
      case 'all':
        return conjunction(demand.parts.map((part) => this.formula(part)));
      case 'when':
        return operation('==>', this.formula(demand.given), this.formula(demand.body));
      case 'any':
        this.chooses = true;
        for (const { name, sort } of demand.binders)
          this.by = withValue(this.by, name, chosenValue(name, sort));
        return this.formula(demand.body);
      case 'test':
        this.tests.push(plainly(this.symbolic.value(demand.formula, this.by)));
        return required(this.tests.at(-1), 'test');
      case 'assertion':
        return this.at(demand.state, required(this.assertions.get(demand.name), demand.name));
      case 'measure':
      case 'decreases': {
        const { variant, ghost } = required(this.measure, 'variant');
        const value = this.at(demand.state, variant);
        if (demand.kind === 'measure') return operation('=', value, ghost);
        const bound = this.language.values === 'int' ? [operation('<=', integer(0n), ghost)] : [];
        return conjunction([...bound, operation('<', value, ghost)]);
      }
      default:
        throw new Unfit();
    }
  }

  /** A state of the rule, in terms of `st`. */
  state(state: State): State {
    return this.symbolic.state(state, this.by);
  }

  private at(state: State, formula: Formula): Formula {
    const states = new Map([[INITIAL.name, this.state(state)]]);
    return readable(this.symbolic.value(formula, { states }));
  }
}
