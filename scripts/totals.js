// Ends a CI run: node scripts/totals.js VITEST_JSON [FAILED_STEP...]
import { readFileSync } from 'node:fs';

const [report, ...failedSteps] = process.argv.slice(2);
const { testResults = [] } = JSON.parse(readFileSync(report, 'utf8') || '{}');
const tests = testResults.flatMap((file) => file.assertionResults);
const passed = tests.filter((test) => test.status === 'passed');
const failed = tests.filter((test) => test.status === 'failed');
const skipped = tests.filter((test) => test.status !== 'passed' && test.status !== 'failed');

for (const test of skipped) console.log(`SKIPPED: ${test.fullName}`);
for (const test of failed) console.log(`FAILED: ${test.fullName}`);
for (const step of failedSteps) console.log(`FAILED: ${step}`);

// A step that fails while no test does, such as the linter, must still show in the totals.
const failures = failed.length || failedSteps.length;
console.log(`${passed.length} passed, ${failures} failed, ${skipped.length} skipped`);
process.exitCode = failures > 0 || passed.length === 0 ? 1 : 0;
