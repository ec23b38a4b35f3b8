// Compiles the grammars, then bundles the command line into dist/.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import peggy from 'peggy';

mkdirSync('src/parse/generated', { recursive: true });
for (const file of readdirSync('src/parse').filter((name) => name.endsWith('.peggy'))) {
  const grammar = readFileSync(`src/parse/${file}`, 'utf8');
  const parser = peggy.generate(grammar, { output: 'source', format: 'es', grammarSource: file });
  writeFileSync(`src/parse/generated/${file.replace('.peggy', '.js')}`, parser);
}

await build({
  entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  splitting: true,
});
