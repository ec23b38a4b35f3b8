const NO_ARRAYS = 'arrays are not supported in any language';

/** What to write in place of a habit from another language, by the text at which reading fails. */
const IN_PROGRAMS: [RegExp, string][] = [
  [/(elif|elsif|elseif)\b/iy, 'write `else if`'],
  [
    /(break|continue|throw)\b/iy,
    'write `language control` at the top to have it. To use it with other commands, declare those in a language file that `extends control`',
  ],
  [/(call|return)\b/iy, 'write `language procedures` at the top to have it'],
  [/(goto|exit)\b/iy, 'there are no jumps, but `language control` has `break` and `throw`'],
  [
    /(print\w*|write(ln)?|output|read(ln)?|input|scanf)\b/iy,
    'IMP has no input or output: a run starts from `--set x=1`, and shows every variable at its end',
  ],
  [/(pass|nop)\b/iy, 'the command that does nothing is `skip`'],
  [
    /(long|short|unsigned|bool(ean)?|integer|float|double|char|let) +\w/iy,
    'every variable is an integer, and needs no declaration',
  ],
  [
    /(downto|step|in) +\w/iy,
    '`for X := a0 to a1 do c` counts up by one; write other loops with `while`',
  ],
  [/do\b(?<=(^|[;{(]) *do)/imy, 'write `do c while b` as `repeat c until not b`'],
  [/loop\b(?<=\bwhile\b.*)/iy, 'a loop is written `while b do c`'],
  [/lemma\b/iy, 'a claim starts with `theorem`'],
  [/without\b/iy, 'only a hand proof can be told to do without a theorem: `by hand without NAME`'],
  [/decreases\b/iy, 'write `variant`'],
  [
    /: *$/my,
    'write `then` or `do` for the colon and leave it out after `else`; --layout reads blocks by their indentation',
  ],
  [/(--|%)(?<=^ *(--|%))/my, 'a comment starts with `//` or `#`'],
  [/\d+[.:]? (?<=^ *\d+[.:]? )/my, 'remove the numbers of the lines'],
  [/(?<=\bprogram +\S+ *)[;(]/iy, 'write `program NAME { … }`, or the command alone'],
  [/\[\]|[⊓□▯]/y, 'a choice is written `c0 or c1`'],
  [/(?<=\w ?)\[/y, `${NO_ARRAYS}, so give each element a variable of its own`],
  [/(?<=\*)\*|[²³]/y, 'write a power as a product, or declare `^` in a language file'],
  [/(?<=[^+]\+)\+|\+\+/y, '`x++` is a command, and cannot stand in an expression'],
  [/\?/y, 'write `if b then x := a0 else x := a1`'],
  [/(?<==)</y, 'write `<=`'],
  [/(?<=[=-])>/y, 'comparisons are `>=` and `>`, and implication in an assertion is `==>`'],
  [/(?<=\/)=|~=/y, 'write `!=`'],
  [/\|(?!\|)|<<|>>|(?<=<)<|(?<=>)>/y, 'IMP has no operations on bits'],
  [
    /(forall|exists) |(?<=\b(forall|exists) +)\w|[∀∃]/y,
    'a quantifier is written `forall k. P` or `exists k. P`',
  ],
  [
    /(?<=\btheorem\b[^~{]*:\s*\{[^{~][^~]*)/y,
    'the assertions of a triple stand in double braces: `{{ P }} c {{ Q }}`',
  ],
  [
    /(from|gives|terminates|diverges)\b(?<!\brun\b[^]*)(?<=\btheorem\b[^]*)/y,
    'a claim about a run starts with `run`',
  ],
];

const IN_RULES: [RegExp, string][] = [
  [
    /(?<=[sσ][\d'₀-₉]*[[(][^\])\n]*)|\{(?<=[sσ][\d'₀-₉]*\{)/y,
    'an update is written `s[n/X]` or `s[X ↦ n]`',
  ],
  [
    /[<⟨〈]/y,
    "only a `step` goes on to another command, as in `=> <c', s'>`; for a `rule`, write `unfolds to` and that command",
  ],
];

/** How much of the text before a failure is looked at. */
const REACH = 200;

/** A cure to append to the message of a failure at an offset, or nothing. */
export function adviceAt(code: string, at: number, inRule = false): string {
  const start = Math.max(at - REACH, 0);
  const near = code.slice(start, at + REACH);
  const [, advice] =
    (inRule ? IN_RULES : IN_PROGRAMS).find(([pattern]) => {
      pattern.lastIndex = at - start;
      return pattern.test(near);
    }) ?? [];
  return advice ? `; ${advice}` : '';
}
