import type { SourceOptions } from '../parse/index.js';
import type { Target } from '../plan/backend.js';
import { bundle as bundleText } from '../project/index.js';
import type { Unproved } from '../project/types.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { realPath } from './files.js';
import { requireReplaceable, writeSealed, type Seal } from './sealed.js';
import { fileLoader, loadSource } from './sources.js';

export interface BundleOptions extends SourceOptions {
  target: Target;
  /** The file to write. The module or theory is named after it. */
  output: string;
  /** Replace whatever is at `output`, unless it is a source. */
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
  const { target, output } = options;
  const read: string[] = [];
  const loader = fileLoader((path) => read.push(realPath(path)));
  const source = loadSource(loader, file, options);
  requireReplaceable(SEAL, options, read);
  const bundled = bundleText(source, target, output);
  return { ...bundled, text: writeSealed(SEAL, output, bundled.text) };
}
