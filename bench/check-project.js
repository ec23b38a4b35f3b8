// Has a project, given as JSON, checked as `impgen check` would, and exits 1 unless all is proved.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { checkProject } from '../src/check/index.js';

const project = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const options = { out: '.', runner: 'local', timeout: 120, jobs: availableParallelism() };
const { results } = await checkProject(project, options);
if (results.length === 0 || results.some(({ status }) => status !== 'proved')) process.exitCode = 1;
