// What `impgen check` does. It is apart from the command's flags so that other commands start fast.
import { appendFileSync } from 'node:fs';
import { check, type Checked, type CheckOptions } from '../index.js';
import { explained, UsageError } from '../output/errors.js';
import { entryAt, readText, writeAtomically } from '../output/files.js';
import { annotations, stepSummary } from '../report/github.js';
import { junitReport } from '../report/junit.js';
import { notRun, problems } from '../report/results.js';
import { paintFor, underGitHub } from '../report/terminal.js';
import { textReport, verdictLine } from '../report/text.js';
import { EXIT, printDiagnostic, printMessage } from './errors.js';
import { printNotes } from './generate.js';
import { withProvers } from './provers.js';

export interface CheckFlags extends CheckOptions {
  out: string;
  allowOpen?: boolean;
  json?: boolean;
  junit?: string;
}

function exitCode({ results, provers, unavailable }: Checked, allowOpen: boolean): number {
  if (provers.length === 0 || unavailable.some(({ unsupported }) => unsupported))
    return EXIT.noProver;
  const well = results.every(
    ({ status }) => status === 'proved' || (allowOpen && status === 'open'),
  );
  return well && results.length > 0 ? EXIT.ok : EXIT.notWell;
}

/** `impgen check --junit sum.imp` is an easy slip, and must not cost the user a file. */
function requireReportFile(path: string): void {
  if (!entryAt(path) || /^\s*(<|$)/.test(readText(path) ?? '-')) return;
  throw new UsageError(`${path} exists and is not an XML report. Give --junit another file.`);
}

function reportToGitHub(outcome: Checked, { json, allowOpen = false }: CheckFlags): void {
  if (!underGitHub()) return;
  (json ? process.stderr : process.stdout).write(annotations(outcome, allowOpen));
  const summary = process.env.GITHUB_STEP_SUMMARY;
  if (!summary) return;
  try {
    appendFileSync(summary, stepSummary(outcome));
  } catch (error) {
    throw explained(error, 'write the step summary');
  }
}

function report(outcome: Checked, flags: CheckFlags): void {
  const allowOpen = flags.allowOpen ?? false;
  for (const problem of problems(outcome.results, allowOpen)) {
    printDiagnostic(problem.severity, problem);
  }
  for (const warning of outcome.warnings ?? []) printDiagnostic('warning', warning);
  for (const prover of outcome.unavailable) printMessage(notRun(prover));
  if (outcome.only && outcome.provers.length > 0 && outcome.results.length === 0)
    printMessage('there is no claim to check. Leave out --only to check the metatheory.');
  // GitHub's runner obeys `##[command]` anywhere in a line.
  if (flags.json) console.log(JSON.stringify(outcome, undefined, 2).replaceAll('##[', '#\\u0023['));
  else process.stdout.write(textReport(outcome, paintFor(process.stdout)));
  if (flags.junit) writeAtomically(flags.junit, junitReport(outcome, allowOpen));
  reportToGitHub(outcome, flags);
}

export function checkAndReport(paths: string[], flags: CheckFlags): Promise<number> {
  if (flags.junit) requireReportFile(flags.junit);
  return withProvers(
    flags,
    ({ say, ...control }, onStart) =>
      check(paths, {
        ...flags,
        ...control,
        onVerdict: (result) => say(verdictLine(result)),
        onGenerated: (generated) => {
          printNotes(generated, flags.out);
          onStart();
        },
      }),
    (outcome) => {
      report(outcome, flags);
      return exitCode(outcome, flags.allowOpen ?? false);
    },
  );
}
