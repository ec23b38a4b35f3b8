import { inFormula } from '../../model/substitute.js';
import { required } from '../../syntax/diagnostic.js';
import { CURRENT, integer, operation, truth, typeOf } from '../../syntax/formula.js';
import type { Formula, FormulaType } from '../../syntax/formula.js';
import type { Operator } from '../../syntax/language.js';
import { sortOf } from '../../syntax/term.js';
import type { Term } from '../../syntax/term.js';
import { MAX_FORMULA_SIZE } from '../limits.js';
import { commonOperator } from '../reader/dialect.js';
import type { Notion } from '../reader/dialect.js';
import type { Application, Expression } from '../reader/phrase.js';
import { logicalFormula, withConnectives } from './logic.js';
import type { Scope } from './scope.js';
import {
  declaredFor,
  missingForm,
  naturalSort,
  refuseTruthAsName,
  tokenOf,
  wrongSort,
} from './sorts.js';

const TYPE_NAMES = { value: 'a number', truth: 'a truth value', outcome: 'an outcome' };
const COMPARISONS: (Notion | undefined)[] = ['<=', '<', '>=', '>', '=', '!='];
/** These mean the same in the assertions of every language. */
const UNIVERSAL: Notion[] = ['==>', '^', 'div', 'mod'];

const not = (formula: Formula): Formula => operation('not', formula);

const sizes = new WeakMap<Formula, number>();

/** A meaning may use an operand twice, so the size can double with each level of nesting. */
function sizeOf(formula: Formula): number {
  if (formula.kind !== 'operation') return 0;
  const size = sizes.get(formula) ?? formula.args.reduce((sum, arg) => sum + sizeOf(arg), 1);
  sizes.set(formula, size);
  return size;
}

function locationOf(scope: Scope, phrase: Expression): Term {
  const term = phrase.kind === 'name' && scope.term(phrase);
  if (term && sortOf(term) === 'loc') return term;
  const sort = phrase.kind === 'application' ? naturalSort(scope, phrase) : 'num';
  throw wrongSort(scope, phrase, term ? sortOf(term) : sort, 'loc');
}

/** The meaning of a declared operator, with formulas for its operands. */
function declaredFormula(scope: Scope, operator: Operator, phrase: Application): Formula {
  const operands = new Map<string, Formula>();
  const terms = new Map<string, Term>();
  operator.parameters.forEach(({ name, sort }, index) => {
    const arg = required(phrase.args[index], 'operand');
    if (sort === 'loc') terms.set(name, locationOf(scope, arg));
    else operands.set(name, formulaOf(scope, arg, sort === 'bexp' ? 'truth' : 'value'));
  });
  const fill = (formula: Formula): Formula => {
    if (formula.kind === 'operation') return { ...formula, args: formula.args.map(fill) };
    const hole = formula.kind === 'evaluate' ? formula.term : formula;
    return ('name' in hole && operands.get(hole.name)) || inFormula(formula, { terms });
  };
  const formula = fill(scope.vocabulary.meaningOf(operator));
  if (sizeOf(formula) <= MAX_FORMULA_SIZE) return formula;
  const limit = `more than ${MAX_FORMULA_SIZE} operations, which is impgen's limit`;
  throw scope.text.error(phrase.at, `with its operators written out, this formula has ${limit}`);
}

function commonFormula(scope: Scope, notion: Notion, phrase: Application): Formula {
  const operand = (index: number, type?: FormulaType): Formula =>
    formulaOf(scope, required(phrase.args[index], 'operand'), type);
  switch (notion) {
    case 'true':
    case 'false':
      return truth(notion === 'true');
    case 'not':
      return not(operand(0, 'truth'));
    case 'and':
    case 'or':
    case '==>':
      return operation(notion, operand(0, 'truth'), operand(1, 'truth'));
    case 'if': {
      const [test, first] = [operand(0, 'truth'), operand(1)];
      return operation('if', test, first, operand(2, typeOf(first)));
    }
    case '=':
    case '!=': {
      const left = operand(0);
      const equal = operation('=', left, operand(1, typeOf(left)));
      return notion === '=' ? equal : not(equal);
    }
    case 'negate':
      checkedInteger(scope, -1n, phrase.at);
      return operation('-', integer(0n), operand(0, 'value'));
    case '>':
    case '>=':
      return operation(
        notion === '>' ? '<' : '<=',
        ...[operand(0, 'value'), operand(1, 'value')].reverse(),
      );
    default: {
      const operator = notion === '/' ? 'div' : notion === '%' ? 'mod' : notion;
      return operation(operator, operand(0, 'value'), operand(1, 'value'));
    }
  }
}

/** Whether a phrase is a comparison with a number on its right. */
function compares(scope: Scope, phrase: Expression): boolean {
  if (phrase.kind !== 'application') return false;
  const [, right] = phrase.args;
  const isComparison = COMPARISONS.includes(commonOperator(phrase.shape)?.notion);
  return isComparison && right !== undefined && naturalSort(scope, right) === 'aexp';
}

function applicationFormula(scope: Scope, phrase: Application): Formula {
  const [left, right] = phrase.args;
  const chained = left?.kind === 'application' && !left.bracketed && compares(scope, left);
  if (chained && right && compares(scope, phrase)) {
    // `0 <= r < y` is `0 <= r and r < y`.
    const last = { ...phrase, args: [...left.args.slice(1), right] };
    return operation('and', applicationFormula(scope, left), applicationFormula(scope, last));
  }
  const notion = commonOperator(phrase.shape)?.notion;
  if (notion && (scope.mathematical || UNIVERSAL.includes(notion))) {
    return commonFormula(scope, notion, phrase);
  }
  const declared = declaredFor(scope, phrase);
  if (declared && !(notion === '=' && left && naturalSort(scope, left) === 'bexp')) {
    return declaredFormula(scope, declared, phrase);
  }
  if (notion === '/' || notion === '%') {
    const cure = `in an assertion, \`${notion === '/' ? 'div' : 'mod'}\` needs none`;
    throw missingForm(scope, phrase.tokenAt, `operator \`${tokenOf(phrase.shape)}\`; ${cure}`);
  }
  return commonFormula(scope, required(notion, phrase.shape), phrase);
}

export function checkedInteger(scope: Scope, value: bigint, at: number): bigint {
  const { name, values } = scope.vocabulary.language;
  if (value >= 0n || values === 'int') return value;
  throw scope.text.error(at, `the language ${name} has \`values nat\`, so no negative numbers`);
}

function naturalFormula(scope: Scope, phrase: Expression): Formula {
  switch (phrase.kind) {
    case 'numeral':
      return integer(checkedInteger(scope, phrase.value, phrase.at));
    case 'name':
      return scope.value(phrase);
    case 'lookup': {
      const state = scope.state?.(phrase.state) ?? CURRENT;
      return { kind: 'lookup', location: locationOf(scope, phrase.location), state };
    }
    case 'application':
      return withConnectives(scope, applicationFormula(scope, phrase), phrase.at);
    default:
      return logicalFormula(scope, phrase, formulaOf);
  }
}

/** The formula that an expression stands for, of the given type if there is one. */
export function formulaOf(scope: Scope, phrase: Expression, wanted?: FormulaType): Formula {
  const formula = naturalFormula(scope, phrase);
  const type = typeOf(formula);
  if (!wanted || type === wanted) return formula;
  if (wanted === 'truth' && !scope.mathematical && formula.kind !== 'evaluate') {
    refuseTruthAsName(scope, phrase);
    return not(operation('=', formula, integer(0n)));
  }
  const subject = phrase.kind === 'name' ? `\`${phrase.name}\`` : 'this';
  const message = `expected ${TYPE_NAMES[wanted]}, but ${subject} is ${TYPE_NAMES[type]}`;
  throw scope.text.error(phrase.at, message);
}
