(* The baseline of row 3: a run of 100 iterations, proved by applying the big-step rules one by
   one and computing each side condition. *)

From Impgen_imp Require Import Semantics.

Definition x : loc := "x"%string.
Definition y : loc := "y"%string.

Ltac compare_by rule := eapply rule; [repeat econstructor | repeat econstructor | cbn; lia].

Ltac execute :=
  lazymatch goal with
  | |- evalc (CAssign _ _) _ _ => eapply E_Assign; repeat econstructor
  | |- evalc (CSeq _ _) _ _ => eapply E_Seq; [execute | execute]
  | |- evalc (CWhile _ _) _ _ =>
      cbn;
      tryif (eapply E_WhileTrue; [compare_by EB_Le_true | | ]) then [> execute | execute]
      else (apply E_WhileFalse; compare_by EB_Le_false)
  end.

Theorem counted (s : state) :
  exists s', <[ WHILE 1 <= x DO (y := y + 2; x := x - 1), s[100/x][0/y] ]> ==> s' /\
    s' x = 0 /\ s' y = 200.
Proof.
  eexists. split.
  - execute.
  - split; reflexivity.
Qed.
