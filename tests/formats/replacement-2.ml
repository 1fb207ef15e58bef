(* Proofs stored with version 2 of the tactic's preparation: of a whole goal, and of its cases. *)
let STORED_WHOLE = prove
 (`?w:A. !(f:A->B) s. h = COND c (\x:A. @y:B. R x y) /\ (?!) (P:B->bool) /\ FINITE s
            ==> FINITE (IMAGE f s) /\ ?z. P z`,
  COPCERT_REPLAY_TAC "copcert-replay 2
skolem;sk_ae98993649;;?X0'3. ~(!X1'4. ((c0 = c1 c2 c3) /\\ (c5 c6 /\\ c8 X1'4)) ==> (c9 ((c11 X0'3) X1'4) /\\ (?X2'11. c6 X2'11)))
skolem;sk_e94a8e34cd;;?X0'4. ~(((c0 = c1 c2 c3) /\\ (c5 c6 /\\ c8 X0'4)) ==> (c9 ((c11 sk_ae98993649) X0'4) /\\ (?X1'11. c6 X1'11)))
skolem;sk_df848e7609;V59'8;?X0'11. V59'8 X0'11
lemma;lemma 0;~c5 c6 ==> F
USE;conjecture;
EX_R;1;V1'2
USE;sk_ae98993649;
IMP_L;3
ALL_R;2;V227'3
EX_R;4;V227'3
NOT_R;6
AXIOM;7;5
NOT_L;4
USE;sk_e94a8e34cd;
IMP_L;6
ALL_R;5;V228'4
EX_R;7;V228'4
NOT_R;9
AXIOM;10;8
NOT_L;7
IMP_R;8
AND_L;9;1;2
AND_L;11;0;2
AXIOM;12;0
lemma;lemma 1;~c8 sk_e94a8e34cd ==> F
USE;conjecture;
EX_R;1;V1'2
USE;sk_ae98993649;
IMP_L;3
ALL_R;2;V229'3
EX_R;4;V229'3
NOT_R;6
AXIOM;7;5
NOT_L;4
USE;sk_e94a8e34cd;
IMP_L;6
ALL_R;5;V230'4
EX_R;7;V230'4
NOT_R;9
AXIOM;10;8
NOT_L;7
IMP_R;8
AND_L;9;1;2
AND_L;11;1;2
AXIOM;12;0
lemma;lemma 2;!V2'11. c9 ((c11 sk_ae98993649) sk_e94a8e34cd) ==> c6 V2'11 ==> F
USE;conjecture;
EX_R;2;V1'2
USE;sk_ae98993649;
IMP_L;4
ALL_R;3;V231'3
EX_R;5;V231'3
NOT_R;7
AXIOM;8;6
NOT_L;5
USE;sk_e94a8e34cd;
IMP_L;7
ALL_R;6;V232'4
EX_R;8;V232'4
NOT_R;10
AXIOM;11;9
NOT_L;8
IMP_R;9
AND_R;11;2
AXIOM;0;12
EX_R;12;V2'11
AXIOM;1;13
lemma;lemma 3;!V6'4. !V5'3. c8 V6'4 ==> ~c9 ((c11 V5'3) V6'4) ==> F
USE;a2;
ALL_L;2;V5'3,V6'4
IMP_L;3
AXIOM;0;4
AXIOM;4;1
lemma;lemma 4;!V59'8. c5 V59'8 ==> ~V59'8 (sk_df848e7609 V59'8) ==> F
USE;a26;
ALL_L;2;V59'8
IFF_L;3
AXIOM;0;4
AND_L;5;0;2
USE;sk_df848e7609;V59'8
IMP_L;7
AXIOM;6;8
AXIOM;8;1
lemma;lemma 5;~c9 ((c11 sk_ae98993649) sk_e94a8e34cd) ==> F
CUT;c8 sk_e94a8e34cd
BY;lemma 1;;1
BY;lemma 3;sk_e94a8e34cd,sk_ae98993649;1,0
lemma;lemma 6;c9 ((c11 sk_ae98993649) sk_e94a8e34cd) ==> F
CUT;c6 (sk_df848e7609 c6)
CUT;c5 c6
BY;lemma 0;;2
BY;lemma 4;c6;2,1
BY;lemma 2;sk_df848e7609 c6;0,1
lemma;lemma 7;F
CUT;c9 ((c11 sk_ae98993649) sk_e94a8e34cd)
BY;lemma 5;;0
BY;lemma 6;;0
lemma;lemma 8;F
BY;lemma 7;;
"
  [FINITE_POWERSET; FINITE_IMAGE]);;

let STORED_CASES = prove
 (`!s t:A->bool. x IN s UNION t <=> x IN t UNION s`,
  COPCERT_REPLAY_TAC "copcert-replay 2
case
lemma;lemma 0;~c0 c1 (c2 c3 c4) ==> F
USE;conjecture;
IMP_R;1
AXIOM;2;0
lemma;lemma 1;!V3'2. !V1'3. !V2'3. c0 V3'2 (c2 V1'3 V2'3) ==> ~c0 V3'2 V1'3 ==> ~c0 V3'2 V2'3 ==> F
USE;a0;
ALL_L;3;V1'3,V2'3,V3'2
IFF_L;4
AXIOM;0;5
OR_L;6;2
AXIOM;7;1
AXIOM;7;2
lemma;lemma 2;!V3'2. !V1'3. !V2'3. c0 V3'2 V1'3 ==> ~c0 V3'2 (c2 V1'3 V2'3) ==> F
USE;a0;
ALL_L;2;V1'3,V2'3,V3'2
IFF_L;3
OR_R;5;0;2
AXIOM;0;6
AXIOM;4;1
lemma;lemma 3;c0 c1 (c2 c4 c3) ==> F
USE;conjecture;
IMP_R;1
AXIOM;0;3
lemma;lemma 4;!V3'2. !V2'3. !V1'3. c0 V3'2 V2'3 ==> ~c0 V3'2 (c2 V1'3 V2'3) ==> F
USE;a0;
ALL_L;2;V1'3,V2'3,V3'2
IFF_L;3
OR_R;5;1;2
AXIOM;0;6
AXIOM;4;1
lemma;lemma 5;F
CUT;c0 c1 (c2 c3 c4)
BY;lemma 0;;0
CUT;c0 c1 c3
CUT;c0 c1 c4
BY;lemma 1;c1,c3,c4;0,1,2
CUT;c0 c1 (c2 c4 c3)
BY;lemma 2;c1,c4,c3;2,3
BY;lemma 3;;3
CUT;c0 c1 (c2 c4 c3)
BY;lemma 4;c1,c3,c4;1,2
BY;lemma 3;;2
case
lemma;lemma 0;~c0 c1 (c2 c3 c4) ==> F
USE;conjecture;
IMP_R;1
AXIOM;2;0
lemma;lemma 1;!V3'2. !V1'3. !V2'3. c0 V3'2 (c2 V1'3 V2'3) ==> ~c0 V3'2 V1'3 ==> ~c0 V3'2 V2'3 ==> F
USE;a0;
ALL_L;3;V1'3,V2'3,V3'2
IFF_L;4
AXIOM;0;5
OR_L;6;2
AXIOM;7;1
AXIOM;7;2
lemma;lemma 2;!V3'2. !V1'3. !V2'3. c0 V3'2 V1'3 ==> ~c0 V3'2 (c2 V1'3 V2'3) ==> F
USE;a0;
ALL_L;2;V1'3,V2'3,V3'2
IFF_L;3
OR_R;5;0;2
AXIOM;0;6
AXIOM;4;1
lemma;lemma 3;c0 c1 (c2 c4 c3) ==> F
USE;conjecture;
IMP_R;1
AXIOM;0;3
lemma;lemma 4;!V3'2. !V2'3. !V1'3. c0 V3'2 V2'3 ==> ~c0 V3'2 (c2 V1'3 V2'3) ==> F
USE;a0;
ALL_L;2;V1'3,V2'3,V3'2
IFF_L;3
OR_R;5;1;2
AXIOM;0;6
AXIOM;4;1
lemma;lemma 5;F
CUT;c0 c1 (c2 c3 c4)
BY;lemma 0;;0
CUT;c0 c1 c3
CUT;c0 c1 c4
BY;lemma 1;c1,c3,c4;0,1,2
CUT;c0 c1 (c2 c4 c3)
BY;lemma 2;c1,c4,c3;2,3
BY;lemma 3;;3
CUT;c0 c1 (c2 c4 c3)
BY;lemma 4;c1,c3,c4;1,2
BY;lemma 3;;2
"
  [IN_UNION]);;
