// Settles how each call in a triple is proved: by the procedure's contract, or else by its body.
import { variablesOf } from '../../model/occurrences.js';
import { proceduresOf } from '../../model/procedures.js';
import { inlined } from '../../model/programs.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Procedure, Program } from '../../syntax/source.js';
import { assertedAt, measuresOf } from '../../syntax/term.js';
import type { Assertion, ProcedureName, Promises, Term } from '../../syntax/term.js';

/** The contract of a procedure, if it has one. */
export type Contracts = (procedure: Procedure) => Promises | undefined;

/** How many calls may be replaced by their bodies in one triple. */
const MOST_BODIES = 200;

/** Outside the proof of its own contract, a body cannot speak of `old`. */
function withoutOld(term: Term): Term {
  const isFree = ({ formula }: Assertion): boolean =>
    variablesOf(formula).every(({ kind }) => kind === 'state');
  if (term.kind !== 'apply' || term.form.sort !== 'com') return term;
  const { invariants = [], variant } = term.annotations ?? {};

  const isKept = variant && measuresOf(variant).every((formula) => isFree({ ...variant, formula }));
  return {
    ...term,
    args: term.args.map(withoutOld),
    asserted: assertedAt(term).filter(isFree),
    annotations: term.annotations && {
      invariants: invariants.filter(isFree),
      variant: isKept ? variant : undefined,
    },
  };
}

function lacking(
  { procedure, at }: ProcedureName,
  total: boolean,
  contract?: Promises,
): InputError {
  const { name } = procedure;
  const head = `\`${name}\` (line ${procedure.at.line}) is recursive`;
  const variant = '`variant` and a term that each recursive call lowers';
  if (contract)
    return new InputError(at, `${head}, so a total triple needs it to have a ${variant}`);
  const cure = `write \`procedure ${name} requires P ensures Q${total ? ' variant V' : ''} { … }\``;
  const parts = `\`old(x)\` in Q is the value on entry, and \`on SIGNAL ensures Q\` is for an end with a signal`;
  return new InputError(
    at,
    `${head}, so a triple needs a contract for it; ${cure}, where ${parts}`,
  );
}

/** The same command with a `use` for each procedure. A `body` at its root is always looked into. */
export function withCalls(
  root: Term,
  total: boolean,
  contracts: Contracts = () => undefined,
): Term {
  let bodies = 0;
  const programs = new Map<Program, Program>();
  const opened = (name: ProcedureName, body: Term, path: Procedure[]): Term => {
    if (++bodies > MOST_BODIES) {
      const cause = `this triple comes to more than ${MOST_BODIES} calls of procedures that have no contract`;
      throw new InputError(name.at, `${cause}; give \`${name.procedure.name}\` one`);
    }
    return { ...name, use: settled(inlined(body) ?? body, path) };
  };
  const settled = (term: Term, path: Procedure[]): Term => {
    if (term.kind === 'apply' && term.form.sort === 'com')
      return { ...term, args: term.args.map((arg) => settled(arg, path)) };
    if (term.kind === 'program' && proceduresOf(term)[0]) {
      const program = programs.get(term.program) ?? {
        ...term.program,
        body: settled(term.program.body, path),
      };
      programs.set(term.program, program);
      return { ...term, program };
    }
    if (term.kind !== 'procedure' || term.use) return term;
    const { procedure } = term;
    const contract = contracts(procedure);
    if (contract && (!total || contract.variant)) return { ...term, use: contract };
    if (path.includes(procedure)) throw lacking(term, total, contract);
    return opened(term, withoutOld(procedure.body), [...path, procedure]);
  };
  if (!proceduresOf(root)[0]) return root;
  if (root.kind !== 'body' || root.of.kind !== 'procedure' || root.of.use) return settled(root, []);
  return { ...root, of: opened(root.of, root.of.procedure.body, []) };
}
