const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Colour = keyof typeof CODES;

export type Paint = (colour: Colour, text: string) => string;

export const plain: Paint = (_, text) => text;

/** Colours for a terminal that wants them, and plain text for anything else. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  if (!stream.isTTY || !stream.hasColors()) return plain;
  return (colour, text) => `\x1b[${CODES[colour]}m${text}\x1b[0m`;
}

/** Text that can drive neither a terminal nor, through its log, a GitHub workflow. */
export function printable(text: string): string {
  const safe = text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, '\uFFFD');
  return underGitHub() ? safe.replace(/^(\s*:)(?=:)|##(?=\[)/gm, '$& ') : safe;
}

export function underGitHub(): boolean {
  return process.env.GITHUB_ACTIONS === 'true';
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
