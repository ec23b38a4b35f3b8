import { dirname, join } from 'node:path';
import type { SourceOptions } from '../parse/index.js';
import { Bundler, type Bundle } from '../project/bundle.js';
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
  /** The claims in it that no prover was asked about. */
  unchecked: string[];
  notes: Diagnostic[];
}

const SEAL: Seal = {
  noun: 'bundle',
  add: (text, checksum) => text.replace('*)\n', `*)\n(* Checksum: ${checksum} *)\n`),
  line: /^\(\* Checksum: \w+ \*\)\n/m,
};

/** Reads a source, and makes sure that its bundle would replace nothing of the user's. */
export function prepareBundle(file: string, options: BundleOptions): Bundler {
  const { target, output, out = '.', skeletons } = options;
  const read: string[] = [];
  const loader = fileLoader((path) => read.push(realPath(path)));
  const source = loadSource(loader, file, options);
  const key = sourceKey(out, file);
  const run = { out, targets: [target], sources: new Map([[key, source]]) };
  const bundler = new Bundler(source, target, output, {
    skeletons,
    module: nameModules(run, readManifest(out).manifest).get(key),
    read: (path) => readText(realPath(join(out, path))),
  });
  const isProof = dirname(realPath(output)) === realPath(join(out, 'proofs', target));
  requireReplaceable(SEAL, options, isProof ? [realPath(output)] : read);
  return bundler;
}

/** `checked` if a prover has accepted the claims that the bundle holds. */
export function writeBundle(bundle: Bundle, output: string, checked: boolean): Bundled {
  const { unproved, notes, claims } = bundle;
  const text = writeSealed(SEAL, output, bundle.text);
  return { text, unproved, unchecked: checked ? [] : claims, notes };
}

/** Writes one self-contained theory with what the claims of a source need. It runs no prover. */
export function bundle(file: string, options: BundleOptions): Bundled {
  return writeBundle(prepareBundle(file, options).bundle(), options.output, false);
}
