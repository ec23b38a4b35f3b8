theory Impgen
  imports Main
begin

text \<open>
  Runs theories one command at a time, so that a claim that fails or hangs can be dropped and the
  next one tried, and audits each theorem. The steps come from a plan, and each outcome goes to a
  pipe as soon as it is known. Both have one record per line, with tabs between the fields.
\<close>

text \<open>
  What Isabelle's releases spell differently. Each name gets the first declaration that compiles:
  that for Isabelle2024 to Isabelle2025-2, or that for Isabelle2026.
\<close>

ML \<open>
local
  val declare = ML_Context.eval_source ML_Compiler.flags;
  fun either older newer = declare older handle ERROR _ => declare newer;
in
  val _ = either
    \<open>fun impgen_execute (interactive: bool) command state : Toplevel.state =
      Toplevel.command_exception interactive command state\<close>
    \<open>fun impgen_execute interactive command state : Toplevel.state =
      Interactive.setmp interactive (Toplevel.command_exception command) state\<close>;
  val _ = either
    \<open>fun impgen_parse thy = Outer_Syntax.parse_text thy (K thy)\<close>
    \<open>fun impgen_parse thy = Outer_Syntax.parse_text thy (K {skipped = false, theory = thy})\<close>;
  val _ = either
    \<open>fun impgen_outside_proof thy command =
      Keyword.is_theory (Thy_Header.get_keywords thy) (Toplevel.name_of command)\<close>
    \<open>fun impgen_outside_proof (_: theory) command =
      Symset.member Keyword.theory_kinds (Toplevel.kind_of command)\<close>;
  val _ = either
    \<open>val impgen_theory = Thy_Info.get_theory\<close>
    \<open>val impgen_theory = Build.get_theory\<close>;
end;

fun impgen_dependencies thm =
  Proofterm.fold_body_thms (fn {serial, ...} => cons serial) (Thm.proof_bodies_of [thm]) [];
\<close>

ML \<open>
structure Impgen: sig val run: string -> theory -> theory end =
struct

(* the theories accepted so far, by their long names *)

structure Loaded = Theory_Data
(
  type T = theory Symtab.table;
  val empty = Symtab.empty;
  fun merge tables = Symtab.merge (K true) tables;
);


(* events *)

fun scratch name = Path.explode ("$USER_HOME/" ^ name);

val escape = translate_string (fn "\n" => "\<newline>" | "\t" => " " | c => c);

fun emit fields =
  File.append (scratch "events") (space_implode "\t" ("impgen" :: map escape fields) ^ "\n");

fun describe (Timeout.TIMEOUT _) = ["timeout", ""]
  | describe exn =
      if Exn.is_interrupt exn then ["interrupt", ""]
      else ["error", XML.content_of (YXML.parse_body (cat_lines (Runtime.exn_message_list exn)))];

fun within seconds f =
  Exn.capture (Timeout.apply_physical (Time.fromReal (Value.parse_real seconds)) f) ();


(* the audit *)

val main = \<^theory>\<open>Main\<close>;
val main_axioms = Symtab.make_set (map #1 (Theory.all_axioms_of main));

(*Each new type comes with the axiom that it is a type of HOL.*)
fun is_arity axiom =
  (case try Logic.dest_of_class (Logic.strip_imp_concl axiom) of
    SOME (Type (name, _), \<^class>\<open>type\<close>) => not (Sign.declared_tyname main name)
  | _ => false);

(*Definitions and typedefs are axioms too, but harmless unless the check for cycles was waived.*)
fun added_axioms thy =
  let
    val defs = Theory.defs_of thy;
    fun harmless ((Defs.Type, name), _) = map (#axiom_name o #1) (Typedef.get_info_global thy name)
      | harmless (item, specs: Defs.spec list) =
          let val checked = member (op =) (map #1 (Defs.get_deps defs item)) o #lhs
          in map_filter #def (filter (fn spec: Defs.spec => checked spec) specs) end;
    val known = fold Symtab.insert_set (maps harmless (Defs.all_specifications_of defs)) main_axioms;
    fun is_added (name, axiom) = not (Symtab.defined known name orelse is_arity axiom);
  in map #1 (filter is_added (Theory.all_axioms_of thy)) end;

fun audit thy thms =
  map commas [distinct (op =) (map (#1 o #1) (Thm_Deps.all_oracles thms)), added_axioms thy];

(*Those of the named theorems of generated theories that a theorem rests on, directly or not.*)
fun barred _ [] _ = ""
  | barred loaded names thm =
      let
        val used = Inttab.make_set (impgen_dependencies thm);
        val generated = filter_out (String.isPrefix "Proofs." o #1) (Symtab.dest loaded);
        fun named name (_, thy) = these (try (Global_Theory.get_thms thy) name);
        fun is_used name =
          map_filter Thm.derivation_id (maps (named name) generated)
          |> exists (fn {serial, ...} => Inttab.defined used serial);
      in commas (filter is_used names) end;

fun theorems thy name =
  (case try (Global_Theory.get_thms thy) (Long_Name.qualify (Context.theory_base_name thy) name) of
    SOME (thms as _ :: _) => thms
  | _ => error ("The file has no theorem " ^ name ^ " at its top level."));

(*Has the kernel derive the generated statement from the user's theorem.*)
fun derive thy definition name =
  let
    val rule = Global_Theory.get_thm main;
    val (statement, body) = HOLogic.dest_eq (HOLogic.dest_Trueprop (Thm.prop_of definition));
    val thms = theorems thy name;
    fun match ctxt =
      SOLVED' (resolve_tac ctxt thms THEN_ALL_NEW assume_tac ctxt) ORELSE'
      (resolve_tac ctxt [rule "allI", rule "impI"] THEN' (fn i => fn st => match ctxt i st));
    fun tactic {context = ctxt, prems = _: thm list} =
      SOLVED' (resolve_tac ctxt thms) 1 ORELSE
      (resolve_tac ctxt [definition RS rule "iffD2"] 1 THEN match ctxt 1);
  in
    Goal.prove_global thy [] [] (HOLogic.mk_Trueprop statement) tactic
      handle ERROR _ =>
        error (name ^ " does not state the claim, which is\n" ^
          Syntax.string_of_term_global (Thm.theory_of_thm definition) body)
  end;


(* commands *)

fun begin_theory loaded long_name file =
  let
    val {name = (name, pos), imports, keywords, ...} =
      Thy_Header.read (Position.line 1) (File.read (scratch file));
    val _ = name = Long_Name.base_name long_name orelse
      error ("The theory must be called " ^ Long_Name.base_name long_name);
    fun parent (import, _) =
      (case get_first (Symtab.lookup loaded) [import, Long_Name.map_base_name (K import) long_name] of
        SOME thy => thy
      | NONE => impgen_theory import);
  in Thy_Header.add_keywords keywords (Theory.begin_theory (long_name, pos) (map parent imports)) end;

(*As in any build, a malformed symbol is an error even in a comment.*)
fun parse thy line text =
  (case find_first (Symbol.is_malformed o #1) (Symbol_Pos.explode (text, Position.line line)) of
    SOME (_, pos) => [Toplevel.malformed pos "Malformed symbolic character"]
  | NONE => impgen_parse thy (Position.line line) text);

fun commands thy file line = parse thy (Value.parse_int line) (File.read (scratch file));

fun announce command =
  if Toplevel.is_ignored command then ()
  else emit ["at", string_of_int (the_default 1 (Position.line_of (Toplevel.pos_of command)))];

fun execute command state = (announce command; impgen_execute false command state);

fun is_sorry command = member (op =) ["sorry", "\<proof>"] (Toplevel.name_of command);

(*Only an interactive session allows a proof to be skipped.*)
fun execute_skipping command state =
  (announce command; impgen_execute (is_sorry command) command state);

(*A proof that fails is skipped, so that the audit shows what depends on it. The state in which
  that proof began is "goal".*)
fun recovering _ _ _ [] state = SOME state
  | recovering thy limit goal (command :: rest) state =
      (case within limit (fn () => execute command state) of
        Exn.Res next => recovering thy limit (if Toplevel.is_proof state then goal else next) rest next
      | Exn.Exn exn =>
          let
            fun skip () = fold (impgen_execute true) (parse thy 1 "sorry") goal;
            val in_proof = not o impgen_outside_proof thy;
          in
            (case if Toplevel.is_proof state then try skip () else NONE of
              SOME next =>
                (emit ("skipped" :: describe exn);
                  recovering thy limit next (drop_prefix in_proof (command :: rest)) next)
            | NONE => (emit ("rejected" :: describe exn); NONE))
          end);

fun finish state = tap Thm.consolidate_theory (Toplevel.end_theory Position.none state);


(* steps *)

fun goal id limit f =
  (emit ["goal", id];
    (case within limit f of
      Exn.Res (report, result) => (emit ("audited" :: report); SOME result)
    | Exn.Exn exn => (emit ("failed" :: describe exn); NONE)));

fun or_rejected f =
  (case Exn.capture f () of
    Exn.Res result => SOME result
  | Exn.Exn exn => (emit ("rejected" :: describe exn); NONE));

fun lookup loaded name =
  (case Symtab.lookup loaded name of
    SOME thy => thy
  | NONE => error ("The theory " ^ name ^ " was not accepted."));

(*Reads the user's theories, given as names and files in turn. Each is read only once.*)
fun read_hand (name :: file :: rest) loaded =
      if Symtab.defined loaded name then read_hand rest loaded
      else
        let
          val _ = emit ["file", Long_Name.base_name name];
          val text = commands (begin_theory loaded name file) file "1";
          val thy = finish (fold execute_skipping text (Toplevel.make_state NONE));
        in read_hand rest (Symtab.update (name, thy) loaded) end
  | read_hand _ loaded = loaded;

(*The second component is the theory being read and its state, or NONE once it is rejected.*)
fun step ["open", name, file] (loaded, _) =
      (emit ["theory", name];
        (Symtab.delete_safe name loaded,
          or_rejected (fn () => (begin_theory loaded name file, Toplevel.make_state NONE))))
  | step ["text", file, line, limit] (loaded, SOME (thy, state)) =
      (loaded, Option.map (pair thy) (recovering thy limit state (commands thy file line) state))
  | step ["claim", id, name, file, line, limit, keep] (loaded, SOME (thy, state)) =
      let
        fun prove () =
          let
            val next = fold execute (commands thy file line) state;
            val after = Toplevel.theory_of next;
          in (audit after (theorems after name), next) end;
        val next = goal id limit prove;
      in (loaded, SOME (thy, if keep = "true" then the_default state next else state)) end
  | step ["close", name] (loaded, SOME (_, state)) =
      (case or_rejected (fn () => finish state) of
        SOME thy => (emit ["accepted"]; (Symtab.update (name, thy) loaded, NONE))
      | NONE => (loaded, NONE))
  | step ["audit", id, name, theory, limit] (loaded, _) =
      let fun check () = let val thy = lookup loaded theory in (audit thy (theorems thy name), ()) end
      in (goal id limit check; (loaded, NONE)) end
  | step ("hand" :: id :: name :: theory :: home :: statement :: without :: limit :: files) (loaded, _) =
      let
        fun prove () =
          let
            val definition = hd (theorems (lookup loaded home) (Thm.def_name statement));
            val extended = read_hand files loaded;
            val thy = lookup extended theory;
            val _ = emit ["read"];
            val thm = derive thy definition name;
          in (audit thy [thm] @ [barred loaded (space_explode " " without) thm], extended) end;
      in (the_default loaded (goal id limit prove), NONE) end
  | step ["forget", name] (loaded, _) = (Symtab.delete_safe name loaded, NONE)
  | step _ state = state;

fun run plan thy =
  let val steps = map (space_explode "\t") (split_lines (File.read (scratch plan)))
  in Loaded.put (#1 (fold step steps (Loaded.get thy, NONE))) thy end;

end;
\<close>

end
