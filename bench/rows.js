import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { compare, COQC, ROOT } from './measure.js';
import { coqMetatheory, isabelleMetatheory } from './metatheory.js';

const ASSIGNMENT = readFileSync(join(ROOT, 'examples/assignment.imp'), 'utf8');
const CHECK = ['check', '--target', 'coq', '--runner', 'local'];
const RELEASE = '15509df';

function afresh(space, ...args) {
  space.removeOutput();
  return space.impgen(...args);
}

function statements(count) {
  const statement = (_, n) => `x${n % 10} := x${(n + 3) % 10} + ${n % 100}`;
  return Array.from({ length: count }, statement).join(';\n');
}

/** Generates the proof of a run, and gives the task of compiling it. RuleByRule.v has the loop too. */
function loopProof(space, module, iterations) {
  const file = `${module.toLowerCase()}.imp`;
  const claim = `run count from x = ${iterations}, y = 0 gives x = 0, y = ${2 * iterations}`;
  const program = 'while 1 <= x do (y := y + 2; x := x - 1)';
  space.write(file, `program count { ${program} }\ntheorem counted: ${claim}\n`);
  space.impgen('generate', file, '--target', 'coq');
  space.compileImports(module);
  return () => space.coqc(`coq-out/imp/${module}.v`);
}

function startUp(space) {
  space.write('assignment.imp', ASSIGNMENT);
  const generate = () => afresh(space, 'generate', 'assignment.imp');
  return compare(21, generate, () => space.node('-e', '0'));
}

function longProgram(space) {
  space.write('short.imp', statements(10_000));
  space.write('long.imp', statements(100_000));
  const memory = space.impgenMemory('generate', 'long.imp');
  const [long, short] = ['long.imp', 'short.imp'].map(
    (file) => () => afresh(space, 'generate', file),
  );
  return { ...compare(3, long, short), memory };
}

function reflection(space) {
  const million = loopProof(space, 'Million', 1e6);
  space.write('RuleByRule.v', readFileSync(join(ROOT, 'bench/RuleByRule.v')));
  return compare(3, million, () => space.coqc('RuleByRule.v'));
}

function longRun(space) {
  const million = loopProof(space, 'Million', 1e6);
  return compare(3, loopProof(space, 'Ten_million', 1e7), million);
}

function checkUnchanged(space) {
  space.write('assignment.imp', ASSIGNMENT);
  return compare(
    3,
    () => space.impgen(...CHECK),
    () => afresh(space, ...CHECK),
  );
}

function checkEdited(space) {
  space.write('assignment.imp', ASSIGNMENT);
  space.impgen(...CHECK);
  space.compileImports('Assignment');
  const imports = space.read('coq-out/imp/Assignment.v').match(/^(Set Warnings|From) [^]*?\.$/gm);
  space.write('Imports.v', imports.join('\n'));
  // A new claim each round, or the cache would know it.
  const edited = (round) => {
    const claim = `y = ${4 + round} gives x = 0, y = ${4 * (4 + round)}`;
    const text = ASSIGNMENT.replace('y = 3 gives x = 0, y = 12', claim);
    if (text === ASSIGNMENT) throw new Error('the claim to edit is no longer in the assignment');
    space.write('assignment.imp', text);
    return space.impgen(...CHECK);
  };
  return compare(5, edited, () => space.coqc('Imports.v'));
}

function checkLanguage(language) {
  return (space) => {
    // A copy, since the metatheory of a built-in language is rendered beforehand.
    const cold = (name) => () => {
      space.write('own.lang', readFileSync(join(ROOT, `languages/${name}.lang`)));
      space.write('own.imp', 'language "own.lang"\nprogram idle { skip }\n');
      return afresh(space, ...CHECK);
    };
    return compare(3, cold(language), cold('extended'));
  };
}

function onlyClaims(target, rounds, bundle, baseline) {
  return (space) => {
    space.write('assignment.imp', ASSIGNMENT);
    space.write('bundle/.keep', '');
    space.impgen('bundle', 'assignment.imp', '--target', target, '--no-check', '-o', bundle);
    const flags = ['--target', target, '--runner', 'local', '--only', 'claims'];
    return compare(
      rounds,
      () => afresh(space, 'check', ...flags),
      () => baseline(space),
    );
  };
}

const coqClaims = onlyClaims('coq', 9, 'bundle/Homework.v', (space) =>
  space.run(...COQC, '-q', '-noglob', 'bundle/Homework.v'),
);

const isabelleClaims = onlyClaims(
  'isabelle',
  3,
  'bundle/Homework.thy',
  (space) => space.isabelleBuild('bundle', ['Homework']).time,
);

/** Builds the release from the history, in a folder that no search for sources enters. */
function buildRelease(space) {
  const folder = join(space.dir, '.release');
  space.write('.release/.keep', '');
  space.run('git', '-C', ROOT, 'archive', '-o', join(folder, 'tree.tar'), RELEASE);
  space.run('tar', '-x', '-f', join(folder, 'tree.tar'), '-C', folder);
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  space.run('npm', '--prefix', folder, 'run', 'build');
  return folder;
}

function checkCold(space) {
  const release = resolve(process.env.RELEASE ?? buildRelease(space), 'dist/cli.js');
  space.write('assignment.imp', ASSIGNMENT);
  const old = () => {
    space.removeOutput();
    return space.node(release, ...CHECK);
  };
  return compare(3, () => afresh(space, ...CHECK), old);
}

/** `needs` is a variable of the environment, which names the folder of the baseline. */
export const ROWS = [
  { row: 1, work: '`generate` on the assignment', target: 2.5, measure: startUp },
  { row: 2, work: '`generate` on 100,000 statements', target: 11, measure: longProgram },
  { row: 3, work: 'Coq proof of 10^6 iterations', target: 0.5, measure: reflection },
  { row: 4, work: 'Coq proof of 10^7 iterations', target: 11, measure: longRun },
  { row: 5, work: '`check` with nothing changed', target: 0.1, measure: checkUnchanged },
  { row: 6, work: '`check` after editing one claim', target: 3, measure: checkEdited },
  { row: 7, work: 'Coq on the metatheory', target: 1, measure: coqMetatheory, needs: 'CDF' },
  { row: 8, work: 'Isabelle on the metatheory', target: 0.7, measure: isabelleMetatheory },
  { row: 9, work: '`check` of `scopes`', target: 2, measure: checkLanguage('scopes') },
  { row: 10, work: '`check` of `control`', target: 2, measure: checkLanguage('control') },
  { row: 11, work: '`check --only claims` in Coq', target: 2.5, measure: coqClaims },
  { row: 12, work: '`check --only claims` in Isabelle', target: 1.5, measure: isabelleClaims },
  { row: 13, work: `a cold \`check\`, against ${RELEASE}`, target: 0.8, measure: checkCold },
];
