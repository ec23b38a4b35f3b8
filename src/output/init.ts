import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import tar from 'tar-stream';
import packageJson from '../../package.json' with { type: 'json' };
import { assetPath, readAsset } from '../assets.js';
import { UsageError } from './errors.js';
import { entryAt, writeAtomically } from './files.js';
import { follow } from './sources.js';

function template(name: string): Uint8Array {
  return Buffer.from(readAsset('templates', 'init', name));
}

function shippedFiles(path: string): string[] {
  if (!statSync(assetPath(path)).isDirectory()) return [path];
  return readdirSync(assetPath(path)).flatMap((name) => shippedFiles(`${path}/${name}`));
}

/**
 * This impgen as an npm package. A workflow that asked a registry for the name would get
 * somebody else's package, and only this very version reproduces the committed output.
 */
async function ownPackage(): Promise<Uint8Array> {
  const archive = tar.pack();
  for (const path of ['package.json', 'LICENSE', ...packageJson.files]
    .flatMap(shippedFiles)
    .sort()) {
    archive.entry({ name: `package/${path}`, mtime: new Date(0) }, readFileSync(assetPath(path)));
  }
  archive.finalize();
  return gzipSync(await buffer(archive as AsyncIterable<Buffer>));
}

async function starter(): Promise<Record<string, Uint8Array>> {
  return {
    'course.lang': template('course.lang'),
    'sum.imp': template('sum.imp'),
    'README.md': template('README.md'),
    '.gitignore': template('gitignore'),
    '.gitattributes': template('gitattributes'),
    '.github/workflows/proofs.yml': template('proofs.yml'),
    '.github/impgen.tgz': await ownPackage(),
  };
}

/** Writes those files of a starter project that a folder does not have yet. */
export async function init(folder: string): Promise<{ path: string; created: boolean }[]> {
  if (follow(folder)?.isDirectory() === false) {
    throw new UsageError(`${folder} is a file, and init needs a folder.`);
  }
  return Object.entries(await starter()).map(([name, content]) => {
    const path = join(folder, name);
    const created = !entryAt(path);
    if (created) writeAtomically(path, content);
    return { path, created };
  });
}
