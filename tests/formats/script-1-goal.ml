(* A proof of examples/goals/los.ml, checked by copcert. It loads in HOL Light with loadt, after copcert.ml. *)

let LOS_THEOREM =
let goal = `(!x y z. P x y /\ P y z ==> P x z) /\
         (!x y z. Q x y /\ Q y z ==> Q x z) /\
         (!x y. Q x y ==> Q y x) /\
         (!x y. P x y \/ Q x y)
         ==> (!x y:A. P x y) \/ (!x y. Q x y)` in

(* The goal is an instance of this. *)
let statement () =
  `!(P:'sort0->'sort0->bool) (Q:'sort0->'sort0->bool).
    (((!Xx Xy Xz. ((P Xx Xy /\ P Xy Xz) ==> P Xx Xz))
      /\ ((!Xx_7 Xy_8 Xz_9. ((Q Xx_7 Xy_8 /\ Q Xy_8 Xz_9) ==> Q Xx_7 Xz_9))
       /\ ((!Xx_11 Xy_12. (Q Xx_11 Xy_12 ==> Q Xy_12 Xx_11))
        /\ (!Xx_13 Xy_14. (P Xx_13 Xy_14 \/ Q Xx_13 Xy_14)))))
     ==> ((!Xx_15 Xy_16. P Xx_15 Xy_16) \/ (!Xx_17 Xy_18. Q Xx_17 Xy_18)))` in

Copcert_internal.specialise_script goal 0 2 (Copcert_internal.establish_script_1 statement 2
  ["P"; "Q"; "Xx"; "Xx_11"; "Xx_13"; "Xx_15"; "Xx_17"; "Xx_7"; "Xy"; "Xy_12"; "Xy_14"; "Xy_16";
   "Xy_18"; "Xy_8"; "Xz"; "Xz_9"]
  [`:bool`; `:A`; `:'sort0`]
  []
  "
lemma;lemma 0;!Xy_14'2. !Xx_15'2. !Xy_16'2. (!Xx'2. !Xy'2. !Xz'2. (P Xx'2 Xy'2 /\\ P Xy'2 Xz'2) ==> P Xx'2 Xz'2) ==> (!Xx_7'2. !Xy_8'2. !Xz_9'2. (Q Xx_7'2 Xy_8'2 /\\ Q Xy_8'2 Xz_9'2) ==> Q Xx_7'2 Xz_9'2) ==> (!Xx_11'2. !Xy_12'2. Q Xx_11'2 Xy_12'2 ==> Q Xy_12'2 Xx_11'2) ==> (!Xx_13'2. !Xy_14'2. P Xx_13'2 Xy_14'2 \\/ Q Xx_13'2 Xy_14'2) ==> ~P Xx_15'2 Xy_16'2 ==> ~Q Xx_15'2 Xy_14'2 ==> F
ALL_L;3;Xx_15'2,Xy_14'2
OR_L;6;2
ALL_L;3;Xy_14'2,Xy_16'2
OR_L;8;2
ALL_L;0;Xx_15'2,Xy_14'2,Xy_16'2
IMP_L;10
AND_R;11;2
AXIOM;7;12
AXIOM;9;12
AXIOM;11;4
ALL_L;2;Xy_14'2,Xx_15'2
IMP_L;10
ALL_L;1;Xy_14'2,Xy_16'2,Xx_15'2
IMP_L;12
AND_R;13;2
AXIOM;9;14
ALL_L;3;Xx_15'2,Xy_16'2
OR_L;15;2
AXIOM;16;4
ALL_L;2;Xx_15'2,Xy_16'2
IMP_L;17
AXIOM;16;18
AXIOM;18;14
AXIOM;13;11
AXIOM;11;5
AXIOM;7;5
lemma;lemma 1;F
USE;conjecture;
IMP_R;0
AND_L;1;0;2
AND_L;1;1;2
AND_L;4;0;2
AND_L;4;1;2
AND_L;6;0;2
AND_L;6;1;2
OR_R;2;0;2
OR_R;2;1;2
ALL_R;9;Xx_15'2,Xy_16'2
ALL_R;10;Xx_17'2,Xy_18'2
ALL_L;7;Xx_15'2,Xx_17'2
IMP_L;13
BY;lemma 0;Xx_17'2,Xx_15'2,Xy_16'2;3,5,7,8,11,14
ALL_L;5;Xx_17'2,Xx_15'2,Xy_18'2
IMP_L;15
AND_R;16;2
AXIOM;14;17
BY;lemma 0;Xy_18'2,Xx_15'2,Xy_16'2;3,5,7,8,11,17
AXIOM;16;12
");;
