/** A place in a `.imp` or `.lang` file. Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

export interface Diagnostic {
  at: Position;
  message: string;
}

/** A fault in what the user wrote, as opposed to a bug in impgen. */
export class InputError extends Error {
  constructor(
    readonly at: Position,
    message: string,
  ) {
    super(message);
    this.name = 'InputError';
  }
}

/** For values that an earlier stage guarantees. A failure here is a bug in impgen. */
export function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`missing ${what}`);
  return value;
}
