import { it } from 'vitest';
import { expectCompilerFault } from '../support/faults.js';
import { describeProvers } from '../support/provers.js';

describeProvers('a fault in the compiler', (target) => {
  it('is found if the branches are swapped', () =>
    expectCompilerFault(target, 'code', (text) =>
      text.replace(/\{\{jumpsOn\}\}/, 'true').replace('"True" "False"', '"False" "True"'),
    ));
});
