import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createLoader } from '../src/parse/index.js';
import { storedLanguage } from '../src/project/prebuilt-language.js';
import { ROOT, scratch } from './support/cli.js';

describe('the language that the build keeps', () => {
  const store = join(ROOT, 'dist/prebuilt/imp.language');
  const file = join(ROOT, 'languages/imp.lang');
  const text = readFileSync(file, 'utf8');

  it('is what reading its file gives, with no path of the build in the store', () => {
    expect(storedLanguage(file, text, store)).toEqual(createLoader(readFileSync).language('imp'));
    expect(readFileSync(store, 'latin1')).not.toContain(file);
  });

  it('is not used for an edited file, for a copy, or from a damaged store', () => {
    const folder = scratch({ 'imp.lang': text, store: 'damaged' });
    expect(storedLanguage(file, `${text}\n`, store)).toBeUndefined();
    expect(storedLanguage(folder.path('imp.lang'), text, store)).toBeUndefined();
    expect(storedLanguage(file, text, folder.path('store'))).toBeUndefined();
  });
});
