import { expect } from 'vitest';
import { inLanguage, templatesWith } from './fixtures.js';
import { prove, statuses } from './provers.js';

/** With one of the compiler's templates changed, its theorems fail and the others stand. */
export async function expectCompilerFault(target, file: string, change: (text: string) => string) {
  const templates = templatesWith(`${target}/compiler/${file}.hbs`, change);
  const results = await prove([inLanguage('imp')], target, { modules: ['Compiler'], templates });
  expect(statuses(results)).toMatchObject({
    while_unfold: 'proved',
    ccomp_exec: 'failed',
    ccomp_bigstep: 'failed',
  });
}
