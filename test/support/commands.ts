import fc from 'fast-check';
import { printTerm } from '../../src/model/print.js';
import { integer } from '../../src/syntax/formula.js';

const at = { file: '', line: 1, column: 1 };

/** Random commands that use every form of a language. */
export function commandsOf({ operators, commands }, height = 5) {
  const forms = [...operators, ...commands];
  const leaves = {
    loc: fc
      .constantFrom('x', "y'", 'end', 'from', 'é')
      .map((name) => ({ kind: 'location', name, at })),
    num: fc.bigInt(-3n, 3n).map((value) => ({ kind: 'number', value: integer(value), at })),
  };
  const termOf = fc.memo((depth) => {
    const inner = depth > 1 ? termOf() : leaves;
    const build = (sort) =>
      forms
        .filter((form) => form.sort === sort && form.parameters.every(({ sort }) => inner[sort]))
        .map((form) =>
          fc
            .tuple(...form.parameters.map(({ sort }) => inner[sort]))
            .map((args) => ({ kind: 'apply', form, args, at })),
        );
    const sorts = ['aexp', 'bexp', 'com'].map((sort) => [sort, fc.oneof(...build(sort))]);
    return { ...leaves, ...Object.fromEntries(sorts) };
  });
  return termOf(height).com.map((command) =>
    Object.assign(command, { [fc.toStringMethod]: () => printTerm(command) }),
  );
}
