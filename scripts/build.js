// Compiles the grammars, then bundles the command line into dist/.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import peggy from 'peggy';
import { bundle } from './bundle.js';

const START_RULES = {
  imp: [
    'File',
    'Header',
    'CommandPattern',
    'ExpressionPattern',
    'StatePattern',
    'Formulas',
    'FinalState',
  ],
  lang: ['File'],
};

mkdirSync('src/parse/generated', { recursive: true });
for (const [name, allowedStartRules] of Object.entries(START_RULES)) {
  const grammarSource = `src/parse/${name}.peggy`;
  const options = { output: 'source', format: 'es', grammarSource, allowedStartRules };
  const parser = peggy.generate(readFileSync(grammarSource, 'utf8'), options);
  writeFileSync(`src/parse/generated/${name}.js`, parser);
  writeFileSync(
    `src/parse/generated/${name}.d.ts`,
    'export function parse(input: string, options: object): unknown;\n',
  );
}

await bundle();
