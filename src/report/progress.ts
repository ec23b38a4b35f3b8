import type { Watcher } from '../model/work.js';
import { printable } from './terminal.js';

export interface Progress {
  update: (message: string) => void;
  /** Writes a line that stays. */
  say: (line: string) => void;
  stop: () => void;
}

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';

const ERASE_LINE = '\r\x1b[K';

function plainLines(stream: NodeJS.WriteStream): Progress {
  let last = '';
  return {
    update: (message) => {
      if (message !== last) stream.write(`${printable(message)}\n`);
      last = message;
    },
    say: (line) => stream.write(`${printable(line)}\n`),
    stop: () => undefined,
  };
}

function statusLine(stream: NodeJS.WriteStream): Progress {
  const start = Date.now();
  let current = '';
  let frame = 0;
  const draw = (): void => {
    if (!current) return;
    const elapsed = Math.floor((Date.now() - start) / 1000);
    const line = `${SPINNER.charAt(frame++ % SPINNER.length)} ${elapsed}s ${current}`;
    stream.write(ERASE_LINE + line.slice(0, (stream.columns || 80) - 1));
  };
  const timer = setInterval(draw, 100).unref();
  return {
    update: (message) => {
      current = printable(message).replace(/\s+/g, ' ');
      draw();
    },
    say: (line) => {
      stream.write(`${ERASE_LINE}${printable(line)}\n`);
      draw();
    },
    stop: () => {
      clearInterval(timer);
      if (current) stream.write(ERASE_LINE);
    },
  };
}

function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== 'dumb';
}

/** One line that changes in place on a terminal, and a line per message anywhere else. */
export function startProgress(stream: NodeJS.WriteStream): Progress {
  return isTerminal(stream) ? statusLine(stream) : plainLines(stream);
}

/** Shows a long search on a terminal, and nowhere else. */
export function searchProgress(stream: NodeJS.WriteStream): Watcher | undefined {
  if (!isTerminal(stream)) return undefined;
  let line: Progress | undefined;
  return (subject) => {
    if (subject !== undefined)
      return (line ??= statusLine(stream)).update(`Searching for ${subject}`);
    line?.stop();
    line = undefined;
  };
}
