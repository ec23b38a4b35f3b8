import { interleavings } from './AllInterleavings.js';
import { alwaysFinishes } from './AlwaysFinishes.js';
import { bigStep } from './BigStep.js';
import { compiler } from './Compiler/index.js';
import { constantFolding } from './ConstantFolding.js';
import { decisions } from './Decisions/index.js';
import { denotationalSemantics } from './DenotationalSemantics.js';
import { divergence } from './Divergence.js';
import { equivalence } from './Equivalence.js';
import { executionLists } from './ExecutionLists.js';
import { expressions } from './Expressions.js';
import { firstOrder, richAnnotations } from './FirstOrder.js';
import { freeVariables } from './FreeVariables.js';
import { hoare } from './Hoare/index.js';
import { hoareCompleteness } from './HoareCompleteness/index.js';
import { hoareRecursion } from './HoareRecursion.js';
import { hoareRules } from './HoareRules/index.js';
import { interpreter } from './Interpreter.js';
import { reflection } from './Reflection.js';
import { rounds } from './Rounds.js';
import { semantics } from './Semantics.js';
import { smallInterpreter } from './SmallInterpreter.js';
import { smallStep } from './SmallStep/index.js';
import { stepRules } from './StepRules.js';
import { syntax } from './Syntax.js';
import { termination } from './Termination.js';
import { textbookForms } from './TextbookForms.js';
import type { TheoryPlan } from './theory.js';
import { unfolding } from './Unfolding.js';

/** The metatheory. Each theory comes after those it imports. */
export const THEORIES: readonly TheoryPlan[] = [
  syntax,
  semantics,
  expressions,
  stepRules,
  bigStep,
  rounds,
  equivalence,
  unfolding,
  smallStep,
  textbookForms,
  interpreter,
  compiler,
  executionLists,
  freeVariables,
  constantFolding,
  denotationalSemantics,
  smallInterpreter,
  decisions,
  reflection,
  divergence,
  hoare,
  hoareRules,
  hoareCompleteness,
  termination,
  alwaysFinishes,
  firstOrder,
  richAnnotations,
  hoareRecursion,
  interleavings,
];
