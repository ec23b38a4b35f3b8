/** Bounds on input, far above real use. They keep every later stage within its stack and memory. */
export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const MAX_NESTING = 1000;
export const MAX_DIGITS = 100_000;
export const MAX_FORMULA_SIZE = 100_000;
export const MAX_FORMS = 500;
/** Of the premises of a rule, and of the updates of a state. */
export const MAX_PARTS = 100;

export const TOO_DEEP =
  `this is nested too deeply: impgen reads at most ${MAX_NESTING} levels; ` +
  'split it into several statements';
