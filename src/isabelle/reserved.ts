import { isConventional } from '../view/names.js';

/** The commands and minor keywords of Pure and Main, from Isabelle2024 on. */
const OUTER = `ML ML_command ML_export ML_file ML_file_debug ML_file_no_debug ML_prf ML_val SML_export
  SML_file SML_file_debug SML_file_no_debug SML_import abbreviation abbrevs adhoc_overloading alias also
  and apply apply_end assume assumes attribute_setup axiomatization back begin bibtex_file binder bnf
  bundle by case chapter checking class class_deps class_instance class_relation codatatype code_datatype
  code_deps code_identifier code_module code_monad code_pred code_printing code_reflect code_reserved
  code_thms coinductive coinductive_set compile_generated_files congproc consider constant constrains
  consts context copy_bnf corollary datatype datatype_compat datatypes declaration declare default_sort
  defer define defines defining definition done end experiment export export_classpath export_code
  export_files export_generated_files export_prefix external_file external_files extract extract_type
  file file_prefix finally find_consts find_theorems find_unused_assms fix fixes for free_constructors
  from full_prf fun fun_cases function functions functor generate_file global_interpretation guess have
  help hence hide_class hide_const hide_fact hide_type identifier if imports in include includes
  including inductive inductive_cases inductive_set inductive_simps infix infixl infixr instance
  instantiation interpret interpretation is judgment keywords lemma lemmas let lift_bnf lift_definition
  lifting_forget lifting_update local_setup locale locale_deps method_setup module_name monos moreover
  morphisms named_theorems next nitpick nitpick_params no_adhoc_overloading no_notation no_syntax
  no_translations no_type_notation nonterminal notation note notepad notes nunchaku nunchaku_params
  obtain obtains old_rep_datatype oops open open_bundle opening oracle output overloaded overloading
  paragraph parametric parse_ast_translation parse_translation partial_function passive pervasive prefer
  premises presume prf primcorec primcorecursive primrec private proof prop proposition qed qualified
  quickcheck quickcheck_generator quickcheck_params quotient_definition quotient_type realizability
  realizers record rewrites schematic_goal section setup setup_lifting show shows simproc_setup
  sledgehammer sledgehammer_params smt_status solve_direct sorry specification structure subclass
  subgoal sublocale subparagraph subsection subsubsection supply syntax syntax_consts syntax_declaration
  syntax_types term termination text text_raw then theorem theory thm thm_deps thm_oracles thus thy_deps
  translations try try0 txt typ type_alias type_class type_constructor type_notation type_synonym
  typed_print_translation typedecl typedef ultimately unbundle unchecked unfolding unused_thms using value
  values weak_congproc welcome when where with ROOTS_file`;

/** Words of the term language. */
const INNER = `o O div mod dvd else of THE SOME ALL EX LEAST GREATEST INT UN Un Int INF SUP SUM PROD MIN
  MAX CHR STR TYPE CONST XCONST PROP OFCLASS TERM SIGMA ARG_MIN ARG_MAX TYPEREP SORT_CONSTRAINT CARD
  LENGTH GCD LCM respects respects2 choose gchoose N V`;

/** Library constants and facts that the statements and proofs of claims use. */
const LIBRARY = `True False Some None Suc Nil Cons Pair If Let Not fst snd nat int undefined pow this that
  assms thesis calculation nothing refl sym trans ext subst iffI iffD1 iffD2 conjI conjE disjE exI exE
  allI impI notI FalseE ccontr fun_eq_iff algebra_simps fun_upd_apply fun_upd_def if_splits if_split`;

const KEYWORDS = new Set(OUTER.split(/\s+/));
const TERM_KEYWORDS = new Set(`${INNER} if then case let in`.split(/\s+/));
const WORDS = new Set(`${INNER} ${LIBRARY}`.split(/\s+/));

/** A theory cannot share its name with one that it imports. */
export const THEORIES_OF_MAIN = new Set(
  `Pure Code_Generator HOL Orderings Groups Lattices Boolean_Algebras Set Typedef Fun Complete_Lattices
  Ctr_Sugar Inductive Product_Type Sum_Type Rings Nat Fields Finite_Set Relation Transitive_Closure
  Wellfounded Wfrec Order_Relation Hilbert_Choice Zorn BNF_Wellorder_Relation BNF_Wellorder_Embedding
  BNF_Wellorder_Constructions BNF_Cardinal_Order_Relation BNF_Cardinal_Arithmetic Fun_Def_Base BNF_Def
  BNF_Composition Basic_BNFs BNF_Fixpoint_Base BNF_Least_Fixpoint Basic_BNF_LFPs Meson ATP Metis
  Transfer Num Power Groups_Big Equiv_Relations Lifting Lifting_Set Quotient Complete_Partial_Order
  Option Partial_Function Argo SAT Fun_Def Int Lattices_Big Euclidean_Rings Parity Divides
  Numeral_Simprocs Semiring_Normalization Groebner_Basis Set_Interval Conditionally_Complete_Lattices
  Filter Presburger SMT Sledgehammer List Groups_List Bit_Operations Code_Numeral Random Map Enum
  String BNF_Greatest_Fixpoint Predicate Lazy_Sequence Limited_Sequence Typerep Code_Evaluation
  Quickcheck_Random Quickcheck_Exhaustive Quickcheck_Narrowing Random_Pred Random_Sequence
  Predicate_Compile Extraction Record GCD Nitpick Nunchaku Factorial Binomial Mirabelle Try0 Try0_HOL
  Main`.split(/\s+/),
);

export function isKeyword(name: string): boolean {
  return KEYWORDS.has(name) || name.startsWith('print_');
}

/** Whether a word is a token of the term language, and so cannot be a name there. */
export function isTermKeyword(name: string): boolean {
  return TERM_KEYWORDS.has(name);
}

export function isReserved(name: string): boolean {
  return isKeyword(name) || WORDS.has(name) || name.endsWith('_def') || isConventional(name);
}

const DEFINITION =
  /^\s*(?:(?:datatype|type_synonym|definition|abbreviation|primrec|fun|function|inductive\w*|lemmas?|theorem|corollary|named_theorems)\s+(?:\([\w: ]+\) |'\w+ )?([A-Za-z][\w']*)|[|=]?\s*([A-Z]+_[\w']+):|[|=] ([A-Z]\w+)|and (\w+) ::)/gm;

export function definitionsIn(text: string): string[] {
  return [...text.matchAll(DEFINITION)].flatMap((match) => match.slice(1).filter(Boolean));
}
