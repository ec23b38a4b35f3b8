// A decorated command as the templates of `decoration/` lay it out.
import { isElementary } from '../../../model/functions.js';
import { piecesOf } from '../../../model/occurrences.js';
import { shapeOf } from '../../../model/shape.js';
import { comparisonOf } from '../../../solve/atoms.js';
import { attempt, EFFORT, factOf } from '../../../solve/index.js';
import { isLinear } from '../../../solve/proof.js';
import { conjunctsOf, operandsOf, truth } from '../../../syntax/formula.js';
import type { Formula } from '../../../syntax/formula.js';
import type { Language } from '../../../syntax/language.js';
import type { Program } from '../../../syntax/source.js';
import type { Term } from '../../../syntax/term.js';
import { nameSupply } from '../../../view/names.js';
import { aboutNumbers } from '../../conditions/statement.js';
import type { GivenFact } from '../../givens.js';
import type { Caption } from '../words.js';
import type { Role, Step } from './decorator.js';
import { bodyOf } from './frames.js';
import { TACTICS } from './implications.js';
import type { StatedLemma, Tactic } from './implications.js';

const CAPTIONS: Record<Role, Caption> = {
  entry: { opening: 'The invariant', closing: 'holds when the loop is entered' },
  preserved: { opening: 'A round of the loop', closing: 'has what it needs to keep the invariant' },
  exit: { opening: 'When the loop ends, its invariant', closing: 'gives what is needed next' },
  post: { opening: 'The precondition', closing: 'gives what the command needs at its start' },
};

/** Goals about a variant's value have an unknown for it in Isabelle, which only `blast` settles. */
const UNSETTLED = { linear: false, conjunctive: false };

/** The programs whose names must be unfolded to show a command's form. */
function programsAround(term: Term): Program[] {
  return term.kind === 'program' ? [term.program, ...programsAround(term.program.body)] : [];
}

function hasProducts(formulas: Formula[]): boolean {
  return [...piecesOf(...formulas)].some(
    (piece) =>
      piece.kind === 'operation' &&
      piece.operator === '*' &&
      piece.args.every(({ kind }) => kind !== 'integer'),
  );
}

/** What the choice of a tactic depends on, among the formulas that it will meet. */
function natureOf(formulas: Formula[]): Record<string, boolean> {
  const operators = [...piecesOf(...formulas)].flatMap((p) =>
    p.kind === 'operation' ? p.operator : [],
  );
  const linear = formulas.every((formula) => isLinear(formula) && isElementary(formula));
  const conjunctive =
    linear &&
    formulas.flatMap(conjunctsOf).every((part) => part.kind === 'truth' || comparisonOf(part));
  return { linear, conjunctive, products: hasProducts(formulas), powers: operators.includes('^') };
}

/** Isabelle's `simp` rewrites a goal to `False` by such equations, and does not see that they clash. */
function hasClashingEquations(pre: Formula, language: Language): boolean {
  const parts = conjunctsOf(pre);
  if (parts.length < 2 || !parts.some((part) => operandsOf(part, '='))) return false;
  return 'proof' in attempt(parts.map(factOf), truth(false), language, EFFORT.quick);
}

interface StepView {
  rule?: string;
  unfolded?: Program[];
  /** The steps of a sequence, however it is bracketed. */
  statements?: StepView[];
}

export class Viewer {
  readonly lemmas = new Map<StatedLemma, object>();
  private readonly fresh = nameSupply();

  /** A `logical` proof has what linear arithmetic cannot read. */
  constructor(
    private readonly language: Language,
    private readonly total: boolean,
    private readonly manner: { logical: boolean; schematic: boolean; given: GivenFact[] },
  ) {}

  step(step: Step): StepView & Record<string, unknown> {
    const { kind, pre, term, post } = step;
    const triple = {
      ...this.manner,
      closer: this.manner.logical ? 'logically' : 'arithmetic',
      kind,
      pre,
      term,
      post,
      total: this.total,
      logic: this.total ? 'total' : 'hoare',
    };
    if ('inner' in step) {
      const before = kind === 'pre' && this.consequence(step, pre);
      const inner = this.step(step.inner);
      return { ...triple, inner, closing: before || this.consequence(step, step.inner.post) };
    }
    if (step.kind === 'given') return { ...triple, hypothesis: step.name };
    const applied = { ...triple, rule: step.rule.name, unfolded: programsAround(term) };
    if (step.kind === 'rule') return { ...applied, ...this.rule(step) };
    const nature = natureOf([pre, step.weakest]);
    const conjunctive = nature.conjunctive && !hasClashingEquations(pre, this.language);
    return {
      ...applied,
      literal: step.implication === 'exact' && step.rule.pre.bare,
      arity: 1 + bodyOf(term).args.length,
      closing: { tactic: step.implication, tactics: [step.implication], ...nature, conjunctive },
    };
  }

  private rule(step: Extract<Step, { kind: 'rule' }>): object {
    const { rule, instance } = step;
    const ghost = instance.measure?.ghost;
    const premises = step.premises.map((premise) =>
      'step' in premise
        ? { ...premise, ghost: premise.ghost && ghost, step: this.step(premise.step) }
        : { closing: { tactic: premise.implication } },
    );
    const middles = rule.assertions
      .filter(({ name }) => !['P', 'Q', 'Inv'].includes(name))
      .map(({ name, indexed }) => ({
        name,
        ghost: indexed && ghost,
        formula: instance.assertions.get(indexed ? `${name} v` : name),
      }));
    const tactics = step.premises.flatMap((premise): Tactic[] =>
      'step' in premise
        ? [premise.before, premise.after].filter(Boolean).map(() => 'restated')
        : [premise.implication],
    );
    const tactic = TACTICS.findLast((one) => tactics.includes(one));
    const sides = step.premises.flatMap((one) =>
      'step' in one ? [one.step.pre, one.step.post] : [],
    );
    const met = [...instance.assertions.values(), ...sides, ...instance.tests];
    const parts = premises.flatMap((premise): StepView[] =>
      'step' in premise && premise.step ? [premise.step] : [],
    );
    const isPart = (part: StepView): boolean => part.rule === rule.name && !part.unfolded?.[0];
    return {
      premises,
      middles,
      variant: instance.measure?.variant,
      statements:
        shapeOf(bodyOf(step.term).form) === 'sequence' &&
        parts.flatMap((part) => (isPart(part) && part.statements) || part),
      restated: premises.slice(
        0,
        premises.findLastIndex((p) => 'step' in p && (p.before || p.after)) + 1,
      ),
      closing: tactic && { tactic, tactics, ...natureOf(met), ...(ghost && UNSETTLED) },
    };
  }

  private consequence(
    { implication, role }: Extract<Step, { inner: Step }>,
    premise: Formula,
  ): object {
    const known = [premise, ...this.manner.given.map(({ formula }) => formula)];
    const products = hasProducts(known);
    if (typeof implication === 'string') return { tactic: implication, products, computed: true };
    const { statement, ...reasons } = implication;
    const lemma = this.lemmas.get(implication) ?? {
      ...aboutNumbers(statement),
      ...reasons,
      products,
      suffix: this.fresh(role),
      caption: CAPTIONS[role],
    };
    this.lemmas.set(implication, lemma);
    return { lemma, products, conjoined: known.some((one) => conjunctsOf(one)[1]) };
  }
}
