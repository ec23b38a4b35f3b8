import { randomBytes } from 'node:crypto';
import type { Context, Failure, Premise, Remark } from '../prover.js';
import { describeFault, shortage, timedOut } from '../run/faults.js';
import { succeeded } from '../run/job.js';
import { EXTENSIONALITY, readAssumptions, readMessages } from './output.js';

/** The scratch folder that is bound to the unit's logical path. */
export const LIBRARY = 'lib';

const LONGEST_TIMEOUT = 1e6;

/** Errors that depend on the machine. */
const UNSTEADY = /Stack overflow|User interrupt|System error|Anomaly/;

/** Commands that divide Coq's output into labelled parts. No theory can know the token. */
export class Markers {
  readonly token = `impgen_${randomBytes(8).toString('hex')}`;
  private readonly pattern = new RegExp(`^No object of basename\\s+${this.token}_(\\w+)\\s*$`, 'm');

  mark(label: string): string {
    return `Locate ${this.token}_${label}.`;
  }

  labelOf(line: string): string | undefined {
    return this.pattern.exec(line)?.[1];
  }

  /** What was printed after each marker, in order. */
  parts(stdout: string): Map<string, string> {
    const pieces = stdout.split(this.pattern);
    const parts = new Map<string, string>();
    for (let i = 1; i < pieces.length; i += 2) parts.set(pieces[i] ?? '', pieces[i + 1] ?? '');
    return parts;
  }

  /** Asks what each group of theorems rests on. A question costs much the same for one or many. */
  audit(groups: string[][]): string {
    const questions = groups.map((names, index) => {
      const group = `${this.token}_group${index}`;
      const members = names.map((name, member) => `let ${group}_${member} := @${name} in`);
      const definition = `Definition ${group} := ${members.join(' ')} Prop.`;
      return `${definition} ${this.mark(`audit${index}`)} Print Assumptions ${group}. ${this.mark(`audited${index}`)}`;
    });
    return [...questions, `${this.mark('located')} Locate Term ${EXTENSIONALITY}.`].join('\n');
  }
}

export interface Compilation {
  /** The scratch file, and the path to report its errors at. */
  file: string;
  path: string;
  text: string;
  /** Whole lines that come before the text. What Coq says of them has no line. */
  prelude?: string | undefined;
  library: string;
  objects: Map<string, Buffer>;
  limit: number;
  /** A limit for each command. Coq itself applies it, and so tells which command hung. */
  commandLimit?: number;
  /** Groups of qualified names, audited after the text. */
  audits?: string[][];
  /** A qualified name, of which all the dependencies are wanted. */
  traced?: string;
  /** Whether the `.vo` file is wanted. */
  keep?: boolean;
  /** The markers in `text`, and the time limit that each starts. */
  markers?: Markers;
  onMarker?: (label: string) => number;
}

export type Compiled = { warnings: Remark[] } & (
  | { failure?: undefined; premises: Premise[][]; dependencies: string[]; object: Buffer }
  /** `label` is of the last marker that Coq reached. */
  | { failure: Failure; label?: string | undefined }
);

/** One run of Coq on one file. It succeeds only if every audit was answered. */
export async function compile(context: Context, compilation: Compilation): Promise<Compiled> {
  const { file, path, text, audits = [], keep, markers = new Markers(), onMarker } = compilation;
  const { traced, prelude = '' } = compilation;
  const trace = traced ? `${markers.mark('traced')} Print All Dependencies ${traced}.\n` : '';
  const trailer =
    audits.length > 0 ? `\n${markers.mark('end')}\n${markers.audit(audits)}\n${trace}` : '';
  const flags = ['-q', '-noglob', '-color', 'no', '-Q', LIBRARY, compilation.library];
  const commandLimit = Math.ceil(Math.min(compilation.commandLimit ?? 0, LONGEST_TIMEOUT));
  if (commandLimit > 0) flags.push('-set', `Default Timeout=${commandLimit}`);
  const ran = await context.run({
    files: new Map<string, string | Buffer>([
      [`${LIBRARY}/.keep`, ''],
      ...compilation.objects,
      [file, prelude + text + trailer],
    ]),
    command: [...context.command, ...flags, file],
    output: keep ? `${file}o` : undefined,
    limit: compilation.limit,
    watch(line) {
      const label = markers.labelOf(line);
      return label === undefined ? undefined : onMarker?.(label);
    },
  });

  const skipped = prelude.split('\n').length - 1;
  const messages = readMessages(ran.stderr).map(({ line = 0, ...message }) => {
    return { ...message, line: line > skipped ? line - skipped : undefined };
  });
  const last = text.split('\n').length;
  const warnings = messages
    .filter(({ severity, line = 1 }) => severity === 'warning' && line <= last)
    .map(({ line, text: message }) => ({ path, line, message }));
  const parts = markers.parts(ran.stdout);
  const premises = audits.flatMap((_, index) => {
    const answer = readAssumptions(parts.get(`audit${index}`) ?? '', parts.get('located') ?? '');
    return answer && parts.has(`audited${index}`) ? [answer] : [];
  });
  const object = keep ? ran.outputs.get(`${file}o`) : Buffer.alloc(0);
  const dependencies = parts.get('traced')?.match(/^[^\s:]+(?= :|\r?$)/gm) ?? [];
  if (succeeded(ran) && object && premises.length === audits.length && !traced === !dependencies[0])
    return { premises, dependencies, object, warnings };

  const label = [...parts.keys()].at(-1);
  const error = messages.findLast(({ severity }) => severity === 'error');
  if (!error || ran.ending.kind !== 'exited' || succeeded(ran)) {
    return {
      failure: { path, message: describeFault('Coq', ran), transient: true },
      label,
      warnings,
    };
  }
  const line = error.line !== undefined && error.line <= last ? error.line : undefined;
  const hung = commandLimit > 0 && error.text.endsWith('Timeout!');
  const fault = hung ? timedOut('Coq', commandLimit) : shortage('Coq', error.text);
  const transient = fault !== undefined || UNSTEADY.test(error.text) || ran.ending.code !== 1;
  const message = fault ?? `Coq: ${error.text}`;
  return { failure: { path, line, message, transient }, label, warnings };
}
