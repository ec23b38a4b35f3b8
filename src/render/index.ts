import type { HelperOptions } from 'handlebars';
import { required } from '../syntax/diagnostic.js';
import type { Position } from '../syntax/diagnostic.js';
import type { Assumption, Helpers } from '../view/backend.js';
import { Marks } from './regions.js';
import type { Rendered } from './regions.js';
import type { Templates } from './templates.js';

function isSet(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

const LAYOUT: Helpers = {
  eq: (left: unknown, right: unknown) => left === right,
  not: (value: unknown) => !isSet(value),
  and: (...args: unknown[]) => args.slice(0, -1).every(isSet),
  or: (...args: unknown[]) => args.slice(0, -1).some(isSet),
  add: (left: number, right: number) => left + right,
  concat: (...args: unknown[]) => args.slice(0, -1).join(''),
  join: (items: unknown[], separator: string) => items.join(separator),
  /** `{{#joined items ", "}}…{{/joined}}`: like `each`, with a separator and without empty parts. */
  joined(this: unknown, items: unknown[], separator: string, options: HelperOptions) {
    const parts = items.map((item, index) =>
      options.fn(item, {
        data: { ...options.data, index, first: index === 0, last: index === items.length - 1 },
        blockParams: [item, index],
      }),
    );
    return parts.filter((part) => part !== '').join(separator) || options.inverse(this);
  },
};

interface TheoremHash {
  as?: string;
  permits?: Assumption[];
  explanation?: string;
}

function markingHelpers(marks: Marks): Helpers {
  return {
    /** `{{#at position explanation="…"}}`: a prover's error inside is reported at `position`. */
    at(this: unknown, at: Position, options: HelperOptions) {
      const { explanation } = options.hash as TheoremHash;
      return marks.around(options.fn(this), { at, explanation });
    },
    /** `{{#theorem name position}}`: a theorem that `check` reports, with its comment and proof. */
    theorem(this: unknown, name: string, at: Position, options: HelperOptions) {
      const { as: proverName = name, permits = [], explanation } = options.hash as TheoremHash;
      const theorem = { name, proverName, permits };
      return marks.around(options.fn(this), { at, explanation, theorem, optional: true });
    },
    /** `{{#optional}}`: definitions that a bundle leaves out unless it uses them. */
    optional(this: unknown, options: HelperOptions) {
      return marks.around(options.fn(this), { optional: true });
    },
  };
}

export function render(
  templates: Templates,
  name: string,
  view: object,
  helpers: Helpers,
  refill = (text: string): string => text,
): Rendered {
  const marks = new Marks();
  const text = required(templates[name], `template ${name}`)(view, {
    partials: templates,
    helpers: { ...LAYOUT, ...markingHelpers(marks), ...helpers },
  });
  return marks.resolve(refill(text));
}
