(* Run `copcert tactic > copcert.ml` first, and load this file in HOL Light. *)
loadt "copcert.ml";;

(* COPCERT is a rule, like MESON. *)
let DRINKER = COPCERT[] `?x:A. !y. drinks x ==> drinks y`;;

(* COPCERT_TAC takes lemmas, at any type, and uses the assumptions. *)
let SUBSET_OF_UNION = prove
 (`!s t u:num->bool. s SUBSET t ==> s SUBSET (u UNION t)`,
  REPEAT STRIP_TAC THEN COPCERT_TAC[SUBSET; IN_UNION; ADD_SYM]);;

(* ADD_SYM was not needed. *)
copcert_used_lemmas ();;

(* This prints a tactic that repeats the last proof with no binary. *)
copcert_print_replacement ();;
