(* A proof of examples/lists.p, checked by copcert. It loads in HOL Light with loadt, after copcert.ml. *)

let LISTS_THEOREM =
let statement () =
  `!(nil:'list) (cons:'item->'list->'list) (member:'item->'list->bool).
    (!X. ~member X nil) /\ (!X Y L. (member X (cons Y L) <=> (X = Y \/ member X L)))
    ==> (!X L. ~(cons X L = nil))` in

Copcert_internal.establish_script_1 statement 3
  ["L"; "X"; "Y"; "cons"; "member"; "nil"]
  [`:bool`; `:A`; `:'item`; `:'list`]
  ["axiom member_nil"; "axiom member_cons"]
  "
lemma;lemma 0;F
USE;conjecture;
ALL_R;0;X'2,L'3
NOT_R;1
USE;axiom member_cons;
ALL_L;3;X'2,X'2,L'3
IFF_L;4
OR_R;6;0;2
EQ_R;7
USE;axiom member_nil;
ALL_L;7;X'2
NOT_L;8
EQ_L;2;5;9;!L'3. member X'2 L'3
";;
