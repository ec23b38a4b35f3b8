import { powersOf } from '../../model/binding.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Form, Language, Operator } from '../../syntax/language.js';
import { segmentsOf, shapeOfSyntax } from '../reader/notation.js';
import { blame, cite } from './validate.js';

/** A variable and a numeral are expressions too, and keywords may be written in either case. */
const blurred = (shape: string): string => shape.replace(/(?<=^| )X(?= |$)/g, '_').toLowerCase();

/** A form with the texts that it is compared by. */
interface Outlined {
  form: Form;
  shape: string;
  outline: string;
}

function operatorsClash(one: Operator, first: string, other: Operator, second: string): boolean {
  if (first !== second) {
    // `f a` clashes with `f` and `f(a)`, and `a0 ! a1` with `a !`.
    const stem = (outline: string): string => outline.replace(/ (_|\( _ \))$/, '');
    return stem(first) === stem(second) && [first, second].some((shape) => shape.endsWith(' _'));
  }
  if (first === '_') return one.parameters[0]?.sort === other.parameters[0]?.sort;
  const truths = ({ parameters }: Operator): string =>
    parameters.map(({ sort }) => sort === 'bexp').join();
  if (truths(one) === truths(other)) return true;
  // Operands of different sorts tell two operators apart, but only after the text is grouped.
  const [powers, others] = [powersOf(one), powersOf(other)];
  return first.startsWith('_ ') && first.split(' ').length === 3 && powers.left !== others.left;
}

function commandsClash(one: string, other: string): boolean {
  const [first, second] = [segmentsOf(one).map(blurred), segmentsOf(other).map(blurred)];
  const clashes = (short: string[], long: string[]): boolean =>
    // `exit` against `exit c`, or `c until b` against `repeat c until b`.
    short.every((segment, index) => segment === long[index]) ||
    (short[0] === '' &&
      long[0] !== '' &&
      short[1] !== ';' &&
      long.slice(1).includes(short[1] ?? ''));
  return clashes(first, second) || clashes(second, first);
}

function clash({ form: one, ...first }: Outlined, { form: other, ...second }: Outlined): boolean {
  if (one.sort === 'com' && other.sort === 'com') return commandsClash(first.shape, second.shape);
  if (one.sort === 'com' || other.sort === 'com') return first.shape === second.shape;
  return operatorsClash(one, first.outline, other, second.outline);
}

/**
 * Whether a `;` outside brackets could be that of a sequence. It cannot be where it ends a stretch
 * that is no command's, as in `begin var X := a; c end`.
 */
function hasLooseSemicolon(shape: string, stretches: Set<string>): boolean {
  const items = shape.replace(/[({].*/, '').split(' ');
  return items.some((item, index) => {
    if (item !== ';') return false;
    const stretch = segmentsOf(items.slice(0, index).join(' ')).at(-1) ?? '';
    return !/^[a-z]\w+ (.* )?[_X]$/i.test(stretch) || stretches.has(blurred(stretch));
  });
}

/** What the grammar itself already reads a syntax as. */
function builtInReading({ form, shape }: Outlined, stretches: Set<string>): string | undefined {
  if (/^\( [_XC] \)$/.test(shape)) return 'brackets';
  if (/^[_XC] ~( |$)/.test(shape)) return 'a claim of equivalence';
  const loose =
    form.sort === 'com' ? hasLooseSemicolon(shape, stretches) : /^[^({]*(^| );( |$)/.test(shape);
  return shape !== 'C ; C' && loose ? 'a sequence; change its `;` to a keyword' : undefined;
}

function isBalanced({ syntax }: Form): boolean {
  let depth = 0;
  for (const item of syntax) {
    if (item.kind !== 'token') continue;
    if ('({'.includes(item.text)) depth++;
    else if (')}'.includes(item.text) && --depth < 0) return false;
  }
  return depth === 0;
}

/** Refuses a language in which some text could be read as either of two forms. */
export function refuseAmbiguity(language: Language): void {
  const forms = [...language.operators, ...language.commands].map((form): Outlined => {
    const shape = shapeOfSyntax(form.syntax);
    return { form, shape, outline: blurred(shape) };
  });
  const isOwn = ({ form }: Outlined): boolean => form.at.file === language.at.file;
  const checked = forms.filter((outlined) => !isOwn(outlined));
  const stretches = new Set(forms.flatMap(({ shape }) => segmentsOf(shape).map(blurred)));
  for (const outlined of forms) {
    const { at, name } = outlined.form;
    const reading = builtInReading(outlined, stretches);
    if (reading) throw new InputError(at, `the syntax of ${name} is ambiguous with ${reading}`);
  }
  for (const own of forms.filter(isOwn)) {
    const { form } = own;
    if (!isBalanced(form)) {
      throw new InputError(form.at, `the brackets in the syntax of ${form.name} do not match`);
    }
    const rival = checked.find((other) => clash(own, other));
    checked.push(own);
    if (!rival) continue;
    const [guilty, other] = blame(language, rival.form, form);
    const replace = guilty.sort === other.sort ? `, or name it ${other.name} to replace that` : '';
    const message = `the syntax of ${guilty.name} is ambiguous with that of ${cite(other)}`;
    throw new InputError(guilty.at, `${message}; change it${replace}`);
  }
}
