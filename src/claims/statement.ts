// What the templates of `statements/` are given.
import { readsState } from '../model/claims.js';
import { ANY_OUTCOME, OK } from '../syntax/formula.js';
import type { Language } from '../syntax/language.js';
import type { Claim, Theorem } from '../syntax/source.js';
import { aboutInitial } from './conditions/symbolic.js';
import { givesOf, RESULT, startOf } from './meaning.js';

export interface StatementView {
  claim: Claim;
  /** The template of the statement. */
  statement: string;
  /** It is said of every state `st`. */
  everywhere: boolean;
}

function detailsOf(claim: Claim, language: Language): object {
  switch (claim.kind) {
    case 'assertion':
      return { formula: aboutInitial(claim.formula), everywhere: readsState(claim.formula) };
    case 'equivalence':
      return {};
    case 'run': {
      const outcome =
        language.outcomes[0] && (claim.outcome === 'diverges' ? ANY_OUTCOME : (claim.signal ?? OK));
      const judgement = { command: claim.command, from: startOf(claim), to: RESULT, outcome };
      const run = { start: judgement.from, gives: givesOf(claim), judgement };
      return { run, everywhere: !claim.fromZero };
    }
    case 'triple':
      return {
        pre: aboutInitial(claim.pre.formula),
        post: aboutInitial(claim.post.formula),
        signalled: claim.signalled.map(({ signal, post }) => ({
          signal,
          formula: aboutInitial(post.formula),
        })),
        others: claim.signalled.length + 1 < language.outcomes.length,
      };
  }
}

export function statementView(claim: Claim, language: Language): StatementView {
  return {
    claim,
    statement: `statements/${claim.kind}`,
    everywhere: false,
    ...detailsOf(claim, language),
  };
}

/** The theories that a theorem's head needs. Those of its claim come with its plan. */
export function importsToState({ parameters, givens, claim, disproves }: Theorem): string[] {
  const claims = disproves ? [claim, ...givens] : givens;
  const isLogical =
    parameters.some(({ sort }) => sort === 'assertion') ||
    claims.some(({ kind }) => kind === 'triple');
  return [
    ...(isLogical ? ['Hoare'] : []),
    ...(claims.some(({ kind }) => kind === 'equivalence') ? ['Equivalence'] : []),
  ];
}
