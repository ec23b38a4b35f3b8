import { join } from 'node:path';
import type { SourceOptions } from '../parse/index.js';
import { bundle as bundleText } from '../project/index.js';
import type { Unproved } from '../project/types.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Target } from '../view/backend.js';
import { readText, realPath } from './files.js';
import { readManifest } from './manifest.js';
import { requireReplaceable, writeSealed, type Seal } from './sealed.js';
import { fileLoader, loadSource, sourceKey } from './sources.js';
import { nameModules } from './units.js';

export interface BundleOptions extends SourceOptions {
  target: Target;
  /** The file to write. The module or theory is named after it. */
  output: string;
  /** Where `proofs/` is. The current folder by default. */
  out?: string;
  /** Treat every claim as `by hand`. */
  skeletons?: boolean;
  /** Replace whatever is at `output`, unless it is a source or a hand proof. */
  force?: boolean;
}

export interface Bundled {
  text: string;
  /** The claims that the file does not prove. */
  unproved: Unproved[];
  notes: Diagnostic[];
}

const SEAL: Seal = {
  noun: 'bundle',
  add: (text, checksum) => text.replace('*)\n', `*)\n(* Checksum: ${checksum} *)\n`),
  line: /^\(\* Checksum: \w+ \*\)\n/m,
};

/** Writes one self-contained theory with what the claims of a source need. */
export function bundle(file: string, options: BundleOptions): Bundled {
  const { target, output, out = '.', skeletons } = options;
  const read: string[] = [];
  const loader = fileLoader((path) => read.push(realPath(path)));
  const source = loadSource(loader, file, options);
  const key = sourceKey(out, file);
  const run = { out, targets: [target], sources: new Map([[key, source]]) };
  const bundled = bundleText(source, target, output, {
    skeletons,
    module: nameModules(run, readManifest(out).manifest).get(key),
    read(path) {
      read.push(realPath(join(out, path)));
      return readText(realPath(join(out, path)))?.replace(/^\uFEFF|\r(?=\n)/g, '');
    },
  });
  requireReplaceable(SEAL, options, read);
  return { ...bundled, text: writeSealed(SEAL, output, bundled.text) };
}
