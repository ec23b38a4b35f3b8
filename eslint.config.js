import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import imports from 'eslint-plugin-import-x';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of src/, as docs/architecture.md lists them. Each imports only from earlier rows. */
const LAYERS = [
  ['syntax'],
  ['model'],
  ['parse'],
  ['interpret'],
  ['solve'],
  ['view'],
  ['prove'],
  ['theories'],
  ['claims'],
  ['coq', 'isabelle'],
  ['render'],
  ['project'],
  ['show'],
  ['output'],
  ['check'],
  ['report'],
  ['cli'],
];

/** Earlier folders that a folder must not know of either. */
const UNKNOWN_TO = {
  solve: ['parse', 'interpret'],
  view: ['solve'],
  coq: ['theories', 'claims'],
  isabelle: ['theories', 'claims'],
  render: ['theories', 'claims', 'coq', 'isabelle'],
};

/** The folders of src/claims/ likewise. The kinds of claim are one row, so none imports another. */
const CLAIM_LAYERS = [
  ['conditions'],
  ['counterexamples'],
  ['inference'],
  ['assertions', 'equivalences', 'functions', 'interleavings', 'runs', 'triples'],
  ['disproofs', 'procedures'],
];

function zonesIn(root, layers, unknownTo = {}) {
  return layers.flatMap((row, index) =>
    row.flatMap((folder) =>
      [...layers.slice(index).flat(), ...(unknownTo[folder] ?? [])]
        .filter((other) => other !== folder)
        .map((other) => ({ target: `${root}/${folder}`, from: `${root}/${other}` })),
    ),
  );
}

const zones = [...zonesIn('src', LAYERS, UNKNOWN_TO), ...zonesIn('src/claims', CLAIM_LAYERS)];

export default ts.config(
  { ignores: ['dist/', '**/generated/'] },
  js.configs.recommended,
  ts.configs.strict,
  { files: ['**/*.{js,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': imports },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones, basePath: import.meta.dirname }],
    },
  },
);
