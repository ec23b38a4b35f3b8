import type { CheckOutcome, ProverUnavailable, ProverUsed, Result } from '../check/result.js';
import { describeProver, explanation, ONLY_CLAIMS, PROVER_NAMES } from './results.js';

type Verdict = 'failure' | 'error' | 'skipped';

interface Case {
  attributes: Attributes;
  verdict?: { kind: Verdict; type: string; message: string };
  output?: string;
}

type Attributes = Record<string, string | number>;

/** XML has no way to write most control characters, not even as references. */
function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\uFFFD')
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Attributes, content: string[] | string = []): string[] {
  const pairs = Object.entries(attributes).map(([key, v]) => ` ${key}="${escapeXml(String(v))}"`);
  const open = `<${name}${pairs.join('')}`;
  if (content.length === 0) return [`${open}/>`];
  if (typeof content === 'string') return [`${open}>${escapeXml(content)}</${name}>`];
  return [`${open}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

function counts(cases: Case[]): Attributes {
  const count = (kind: Verdict): number => cases.filter((c) => c.verdict?.kind === kind).length;
  return {
    tests: cases.length,
    failures: count('failure'),
    errors: count('error'),
    skipped: count('skipped'),
  };
}

function testCase({ attributes, verdict, output }: Case): string[] {
  return element('testcase', attributes, [
    ...(verdict
      ? element(verdict.kind, { type: verdict.type, message: verdict.message }, verdict.message)
      : []),
    ...(output ? element('system-out', {}, output) : []),
  ]);
}

function theoremCase(result: Result, allowOpen: boolean): Case {
  const { name, target, language, file, line, status, axioms } = result;
  const kind = status === 'open' && allowOpen ? 'skipped' : 'failure';
  const group = result.kind === 'claim' ? file : language;
  return {
    attributes: { name, classname: `${target}.${group}`, file, line },
    verdict: status === 'proved' ? undefined : { kind, type: status, message: explanation(result) },
    output: axioms.length > 0 ? `rests on ${axioms.join(', ')}` : undefined,
  };
}

function proverCase({ target, reason }: ProverUnavailable, kind: Verdict): Case {
  return {
    attributes: { name: `run ${PROVER_NAMES[target]}`, classname: target },
    verdict: { kind, type: 'unavailable', message: reason },
  };
}

function metatheoryCase({ target }: ProverUsed): Case {
  return {
    attributes: { name: 'the metatheory', classname: target },
    verdict: { kind: 'skipped', type: 'unchecked', message: ONLY_CLAIMS },
  };
}

/** A suite per prover and a case per theorem. It shows a failure just when `check` exits so. */
export function junitReport(outcome: CheckOutcome, allowOpen: boolean): string {
  const { results, provers, unavailable, only } = outcome;
  const suites = [
    ...provers.map((prover) => ({
      name: describeProver(prover),
      cases: [
        ...(only ? [metatheoryCase(prover)] : []),
        ...results.filter((r) => r.target === prover.target).map((r) => theoremCase(r, allowOpen)),
      ],
    })),
    ...unavailable.map((prover) => ({
      name: PROVER_NAMES[prover.target],
      cases: [proverCase(prover, provers.length > 0 ? 'skipped' : 'error')],
    })),
  ];
  const lines = element(
    'testsuites',
    { name: 'impgen', ...counts(suites.flatMap((suite) => suite.cases)) },
    suites.flatMap(({ name, cases }) =>
      element('testsuite', { name, ...counts(cases) }, cases.flatMap(testCase)),
    ),
  );
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...lines, ''].join('\n');
}
