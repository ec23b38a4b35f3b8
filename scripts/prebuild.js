// Bundled into dist/ and run once by the build: see src/project/prebuilt.ts.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { createLoader } from '../src/parse/index.js';
import { BACKENDS } from '../src/project/backends.js';
import { planMetatheory } from '../src/project/metatheory.js';
import { prebuiltPath, printPrebuilt } from '../src/project/prebuilt.js';
import { STORED_IMP, storeLanguage } from '../src/project/prebuilt-language.js';
import { Writer } from '../src/project/writer.js';

for (const file of readdirSync('languages')) {
  const language = createLoader(readFileSync).language(basename(file, '.lang'));
  const metatheory = planMetatheory(language);
  for (const backend of Object.values(BACKENDS)) {
    const writer = new Writer(backend, language, metatheory, { bundled: false });
    const theories = metatheory.theories.map((one) => [one.plan.module, writer.theory(one)]);
    const prebuilt = { theories: Object.fromEntries(theories), defined: writer.definitions() };
    const path = prebuiltPath(language, backend.target);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, printPrebuilt(language, backend.target, prebuilt));
  }
}

const loader = createLoader(readFileSync);
const imp = loader.language('imp');
writeFileSync(STORED_IMP, storeLanguage(imp, loader.text(imp.at.file)));
