import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function packageRoot(folder: string): string {
  return existsSync(join(folder, 'languages')) ? folder : packageRoot(dirname(folder));
}

const root = packageRoot(dirname(fileURLToPath(import.meta.url)));

/** The path of a file that ships with impgen, such as a built-in language or a template. */
export function assetPath(...parts: string[]): string {
  return join(root, ...parts);
}

/** The text of such a file. A checkout may have changed its line ends, which a shell cannot bear. */
export function readAsset(...parts: string[]): string {
  return readFileSync(assetPath(...parts), 'utf8').replaceAll('\r\n', '\n');
}
