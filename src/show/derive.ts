import { derivationOf } from '../interpret/derivation.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import * as html from './derive-html.js';
import * as latex from './derive-latex.js';
import * as text from './derive-text.js';
import { figureOf } from './figure.js';
import { notesOn, survey } from './run.js';
import type { Start } from './run.js';

const WRITERS = { text, latex, html };

export type Format = keyof typeof WRITERS;

export interface Derived {
  /** Absent if no execution was found that ends as asked. */
  text?: string;
  notes: Diagnostic[];
}

const MAX_RULES = 200_000;
/** A rule may bring a new state, with a value for every variable. */
const MAX_VALUES = 20_000_000;

/** Draws the derivation of an execution whose final state has the values in `gives`. */
export function deriveProgram(
  start: Start,
  format: Format,
  gives: ReadonlyMap<string, bigint>,
): Derived {
  const { program, language } = start;
  const { name, at } = program;
  const hints = [...gives.values()];
  const found = survey(start, { reading: 'rules', first: gives.size === 0, hints });
  const { flow, endings } = found;
  const ending = endings.find(({ store }) =>
    [...gives].every(([variable, value]) => store[flow.slotOf(variable)] === value),
  );
  if (!ending) {
    const wanted = [...gives].map(([variable, value]) => `${variable} = ${value}`).join(', ');
    const message = `found no execution of ${name} that gives ${wanted}`;
    return { notes: [...(endings.length > 0 ? [{ at, message }] : []), ...notesOn(found, start)] };
  }
  const limit = Math.min(MAX_RULES, Math.floor(MAX_VALUES / flow.locations.length));
  const derivation = derivationOf(found.pathOf(ending), limit);
  if (!derivation) {
    const size = `more than ${limit.toLocaleString('en')} rules, which is the most that impgen draws`;
    throw new InputError(at, `this derivation uses ${size}; start from smaller values with --set`);
  }
  const { room, write } = WRITERS[format];
  const title = `Derivation of ${name} in ${language.name}`;
  const message = `${name} makes choices, and this is one execution; --gives x=1 picks another`;
  return {
    text: write(figureOf(title, derivation, flow.locations, room)),
    notes: ending.trail && gives.size === 0 ? [{ at, message }] : [],
  };
}
