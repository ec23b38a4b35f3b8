/** The most small steps of a run, over all its executions together. */
export const DEFAULT_FUEL = 20_000_000;

/** The most steps that a trace shows. */
export const DEFAULT_LIMIT = 10_000;
