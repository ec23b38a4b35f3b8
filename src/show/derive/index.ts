import { derivationOf } from '../../interpret/derivation.js';
import { steppedIn } from '../../model/transitions.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { deriveInterleaved } from '../interleavings.js';
import type { Found } from '../result.js';
import { notesOn, survey } from '../run.js';
import type { Start } from '../run.js';
import { figureOf } from './figure.js';
import * as html from './html.js';
import * as latex from './latex.js';
import * as text from './text.js';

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

function deriveByRules(start: Start, gives: ReadonlyMap<string, bigint>): Found {
  const hints = [...gives.values()];
  const found = survey(start, { reading: 'rules', first: gives.size === 0, hints });
  const { flow, endings } = found;
  const { locations } = flow;
  const ending = endings.find(({ store }) =>
    [...gives].every(([variable, value]) => store[flow.slotOf(variable)] === value),
  );
  if (!ending) return { ends: endings.length > 0, notes: notesOn(found, start) };
  const limit = Math.min(MAX_RULES, Math.floor(MAX_VALUES / locations.length));
  const derivation = derivationOf(found.pathOf(ending), limit);
  if (derivation) return { derivation, locations, chooses: ending.trail !== undefined };
  const size = `more than ${limit.toLocaleString('en')} rules, which is the most that impgen draws`;
  const cure = 'start from smaller values with --set';
  throw new InputError(start.program.at, `this derivation uses ${size}; ${cure}`);
}

/** Draws the derivation of an execution whose final state has the values in `gives`. */
export function deriveProgram(
  start: Start,
  format: Format,
  gives: ReadonlyMap<string, bigint>,
): Derived {
  const { program, language } = start;
  const { name, at } = program;
  const found = (steppedIn(program.body) ? deriveInterleaved : deriveByRules)(start, gives);
  if ('notes' in found) {
    const wanted = [...gives].map(([variable, value]) => `${variable} = ${value}`).join(', ');
    const message = `found no execution of ${name} that gives ${wanted}`;
    return { notes: [...(found.ends ? [{ at, message }] : []), ...found.notes] };
  }
  const { room, write } = WRITERS[format];
  const title = `Derivation of ${name} in ${language.name}`;
  const message = `${name} makes choices, and this is one execution; --gives x=1 picks another`;
  return {
    text: write(figureOf(title, found.derivation, found.locations, room)),
    notes: found.chooses && gives.size === 0 ? [{ at, message }] : [],
  };
}
