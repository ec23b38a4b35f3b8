// The rows whose baselines are other people's theories.
import { cpSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { generate } from '../dist/lib/index.js';
import { compare, COQC, ROOT } from './measure.js';

const THEORIES =
  'Syntax Semantics Expressions BigStep Equivalence Unfolding SmallStep Interpreter Compiler'.split(
    ' ',
  );

async function metatheory(space, target) {
  space.write('idle.imp', 'program idle { skip }\n');
  const { project } = await generate([join(space.dir, 'idle.imp')], { target, out: space.dir });
  const [unit] = project.units;
  const theories = unit.theories.filter(({ module }) => THEORIES.includes(module));
  return { units: [{ ...unit, theories }], notes: [] };
}

export async function coqMetatheory(space) {
  space.write('project.json', JSON.stringify(await metatheory(space, 'coq')));
  cpSync(resolve(process.env.CDF), join(space.dir, 'cdf'), { recursive: true });
  const baseline = () =>
    ['Sequences', 'Simulation', 'IMP', 'Compil']
      .map((name) => space.run(...COQC, '-q', '-noglob', '-R', 'cdf', 'CDF', `cdf/${name}.v`))
      .reduce((sum, time) => sum + time);

  // It finds the templates and the packages from where it lies.
  const outfile = join(ROOT, 'dist/check-project.mjs');
  const entryPoints = [join(ROOT, 'bench/check-project.js')];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
  });
  const cold = () => {
    space.removeOutput();
    return space.node(outfile, 'project.json');
  };
  try {
    return compare(5, cold, baseline);
  } finally {
    rmSync(outfile);
  }
}

export async function isabelleMetatheory(space) {
  const [{ theories }] = (await metatheory(space, 'isabelle')).units;
  for (const { module, text } of theories) space.write(`ours/${module}.thy`, text);
  const home = space.spawn(['isabelle', 'getenv', '-b', 'ISABELLE_HOME']).printed.trim();
  cpSync(process.env.HOL_IMP ?? join(home, 'src/HOL/IMP'), join(space.dir, 'theirs'), {
    recursive: true,
  });
  return compare(
    2,
    () => space.isabelleBuild('ours', THEORIES).own,
    () => space.isabelleBuild('theirs', ['Small_Step', 'Compiler2']).own,
  );
}
