import { expect } from 'vitest';
import { InputError } from '../../src/syntax/diagnostic.js';

/** The `InputError` that an action throws. Any other outcome fails the test. */
export function refusalOf(action: () => unknown): InputError {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('the input was accepted');
}

/** Expects a text to be refused at the place marked `»`, with a message that holds `message`. */
export function expectRefusal(read: (text: string) => unknown, marked: string, message: string) {
  const before = marked.slice(0, marked.indexOf('»')).split('\n');
  const error = refusalOf(() => read(marked.replace('»', '')));
  expect(error.message).toContain(message);
  expect(error.at).toMatchObject({ line: before.length, column: before.at(-1).length + 1 });
}
