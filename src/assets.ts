import { existsSync } from 'node:fs';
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
