import { describe, expect, it } from 'vitest';
import { BACKENDS } from '../src/project/backends.js';
import { buildProject } from '../src/project/index.js';
import { planMetatheory } from '../src/project/metatheory.js';
import { Writer } from '../src/project/writer.js';
import { inLanguage } from './support/fixtures.js';
import { loaderOf, sourceOf } from './support/load.js';
import { describeProvers, prove, unproved } from './support/provers.js';

const NAMES = `fun end id o S O Main List in at as let match with Type Prop theory lemma proof by
  nat Z N V state update aval evalc com CSkip E_Skip while_unfold st st1 s H Hb H1 IH x' x'' x'0 _x
  x_ x__ X é e ée σ größe a_b aB ab x_def map set length div mod rev max min sum`.split(/\s+/);

const COMMENTS = [
  'ends *) early',
  'opens (* another',
  'one " quote',
  '\\<close> and \\<open> and ‹a cartouche›',
  '@{term "False"} @{ML "error"}',
  '{{name}} {{> parts/opening}}',
  '<b>bold</b> & >> << [code] $x$ #1 %',
  'ends in a backslash \\',
];

const FILES = [
  'Main.imp',
  'list.imp',
  'syntax.imp',
  'my file.imp',
  'my_file.imp',
  'My_File.imp',
  `it's "1".imp`,
  '1st.imp',
  'é.imp',
  'end.imp',
];

const each = (line: (name: string, index: number) => string) => NAMES.map(line);

const AWKWARD = {
  'variables.imp': [
    `program all { ${each((name, index) => `${name} := ${index}`).join('; ')} }`,
    `theorem apart: run all gives ${each((name, index) => `${name} = ${index}`).join(', ')}`,
    'theorem small: run st := 1; H := st + o gives st = 1',
    'theorem framed: {{ s = 1 }} st := s + 1; o := st {{ o = 2 }}',
  ],
  'programs.imp': [
    ...each((name, index) => `program ${name} { v := ${index} }`),
    ...each((name, index) => `theorem t${index}: run ${name} gives v = ${index}`),
  ],
  'theorems.imp': each((name, index) => `theorem ${name}: run v := ${index} gives v = ${index}`),
  'parameters.imp': [
    `theorem sums (${each((name) => `${name}: aexp`).join(', ')}): ${NAMES.join(' + ')} ~ ${NAMES.toReversed().join(' + ')}`,
    'theorem nested (st: com, H: com, o: bexp): if o then st; H else (st; H) ~ st; H',
  ],
  'comments.imp': COMMENTS.flatMap((comment, index) => [
    `// ${comment}\nprogram p${index} { skip }`,
    `// ${comment}\ntheorem t${index}: run p${index} terminates`,
  ]),
  ...Object.fromEntries(FILES.map((file, index) => [file, [`x := ${index}`]])),
};

const loader = loaderOf(
  Object.fromEntries(Object.entries(AWKWARD).map(([file, lines]) => [file, lines.join('\n')])),
);

describeProvers('awkward names and comments', (target) => {
  it('are proved, and reported as they were written', async () => {
    const sources = Object.keys(AWKWARD).map((file) => loader.source(file, {}));
    const results = await prove(sources, target, { claimsOnly: true });
    expect(unproved(results)).toEqual([]);
    const namesIn = (file: string) =>
      results.filter((one) => one.file === file).map((one) => one.name);
    expect(namesIn('theorems.imp')).toEqual(NAMES);
    expect(namesIn('comments.imp')).toHaveLength(COMMENTS.length);
    expect(FILES.map((file) => namesIn(file).length)).toEqual(FILES.map(() => 1));
  });
});

describeProvers('a name that a proof needs for itself', (target) => {
  const claims = `
    theorem always_finishes: skip; skip ~ skip
    theorem descends: skip ~ skip; skip
    theorem down (n: int) given 0 <= n: run while 0 < x do x := x - 1 from x = n gives x = 0
    theorem wrong: run x := 1 gives x = 2`;

  it('is taken from the source', async () => {
    const results = await prove([sourceOf(claims)], target, { claimsOnly: true });
    expect(unproved(results)).toEqual([expect.stringMatching(/^wrong is refuted/)]);
  });

  it('stays with a source that has a hand proof, which may cite it', async () => {
    const source = sourceOf(`${claims}\ntheorem mine: skip; skip ~ skip by hand`);
    const proof = {
      coq: 'Proof. exact always_finishes. Qed.',
      isabelle: 'by (rule always_finishes)',
    };
    const gap = { coq: /^Proof\.[^]*^Admitted\./m, isabelle: /^proof[^]*^qed/m };
    const mine = (skeleton) => skeleton.replace(gap[target], proof[target]);
    const results = await prove([source], target, { claimsOnly: true, proofs: { mine } });
    expect(unproved(results)).toEqual([
      expect.stringMatching(/^down is failed.*give yours another name/),
      expect.stringMatching(/^wrong is refuted/),
    ]);
  });
});

describe('a generated name', () => {
  const definitions = (text: string) =>
    buildProject([sourceOf(text)], { targets: ['coq', 'isabelle'] }).units.flatMap(({ theories }) =>
      theories.at(-1).text.match(/^[Dd]efinition \S+/gm),
    );

  it('stays as it is when a program is added', () => {
    const before = definitions('program é { fun := 1 }\nprogram e_ { skip }');
    const after = definitions(
      'program e { skip }\nprogram É { skip }\nprogram é { fun := 1 }\nprogram e_ { skip }',
    );
    expect(after).toEqual(expect.arrayContaining(before));
    expect(after).toHaveLength(before.length + 4);
  });
});

it.each(['extended', 'scopes', 'control', 'procedures', 'parallel', 'examples/shallow.lang'])(
  'no two theories of %s have a tactic of one name, since a bundle may join any of them',
  (name) => {
    const { language } = inLanguage(name);
    const metatheory = planMetatheory(language);
    const writer = new Writer(BACKENDS.coq, language, metatheory, { bundled: true });
    const tactics = metatheory.theories.flatMap(
      (theory) => writer.theory(theory).text.match(/(?<=\bLtac )[\w']+/g) ?? [],
    );
    expect(tactics).toContain('arith');
    expect(tactics.filter((tactic, index) => tactics.indexOf(tactic) < index)).toEqual([]);
  },
);
