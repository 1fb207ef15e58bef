(* A proof stored with version 1 of the tactic's encoding. *)
let STORED = prove
 (`!s t:A->bool. s SUBSET t /\ (\y. y IN s) (@x. x IN s) /\ f (s SUBSET t) ==> f T /\ ?z. z IN t`,
  COPCERT_REPLAY_TAC "copcert-replay 1
skolem;sk_830cf6a983;;?X0'2. ~(!X1'2. (c0 X0'2 X1'2 /\\ (c1 (c2 X0'2) X0'2 /\\ c3 (c4 X0'2 X1'2))) ==> (c3 c5 /\\ (?X2'3. c1 X2'3 X1'2)))
skolem;sk_6eb1bd91ac;;?X0'2. ~((c0 sk_830cf6a983 X0'2 /\\ (c1 (c2 sk_830cf6a983) sk_830cf6a983 /\\ c3 (c4 sk_830cf6a983 X0'2))) ==> (c3 c5 /\\ (?X1'3. c1 X1'3 X0'2)))
lemma;lemma 0;~c3 (c4 sk_830cf6a983 sk_6eb1bd91ac) ==> F
USE;sk_830cf6a983;
IMP_L;1
USE;conjecture;
ALL_R;3;V34'2
EX_R;2;V34'2
NOT_R;5
AXIOM;6;4
NOT_L;2
USE;sk_6eb1bd91ac;
IMP_L;4
ALL_R;3;V35'2
EX_R;5;V35'2
NOT_R;7
AXIOM;8;6
NOT_L;5
IMP_R;6
AND_L;7;1;2
AND_L;9;1;2
AXIOM;10;0
lemma;lemma 1;~c0 sk_830cf6a983 sk_6eb1bd91ac ==> F
USE;sk_830cf6a983;
IMP_L;1
USE;conjecture;
ALL_R;3;V36'2
EX_R;2;V36'2
NOT_R;5
AXIOM;6;4
NOT_L;2
USE;sk_6eb1bd91ac;
IMP_L;4
ALL_R;3;V37'2
EX_R;5;V37'2
NOT_R;7
AXIOM;8;6
NOT_L;5
IMP_R;6
AND_L;7;0;2
AXIOM;9;0
lemma;lemma 2;!V10'2. !V11'2. c0 V10'2 V11'2 ==> ~(c4 V10'2 V11'2) ==> F
USE;a3;
ALL_L;2;V10'2,V11'2
IFF_L;3
AXIOM;0;5
AXIOM;4;1
lemma;lemma 3;!V12'4. V12'4 ==> ~(V12'4 = c5) ==> F
USE;a6;
ALL_L;2;V12'4
AND_L;3;0;2
IMP_L;4
AXIOM;0;5
AXIOM;5;1
lemma;lemma 4;!V24'4. !V25'4. (V24'4 = V25'4) ==> c3 V24'4 ==> ~c3 V25'4 ==> F
CUT;c3 V24'4
AXIOM;1;3
EQ_L;0;3;2;!X0'4. c3 X0'4
lemma;lemma 5;~c1 (c2 sk_830cf6a983) sk_830cf6a983 ==> F
USE;sk_830cf6a983;
IMP_L;1
USE;conjecture;
ALL_R;3;V38'2
EX_R;2;V38'2
NOT_R;5
AXIOM;6;4
NOT_L;2
USE;sk_6eb1bd91ac;
IMP_L;4
ALL_R;3;V39'2
EX_R;5;V39'2
NOT_R;7
AXIOM;8;6
NOT_L;5
IMP_R;6
AND_L;7;1;2
AND_L;9;0;2
AXIOM;10;0
lemma;lemma 6;!V2'2. !V3'2. !V4'3. c0 V2'2 V3'2 ==> c1 V4'3 V2'2 ==> ~c1 V4'3 V3'2 ==> F
USE;a0;
ALL_L;3;V2'2,V3'2
IFF_L;4
AXIOM;0;5
ALL_L;6;V4'3
IMP_L;7
AXIOM;1;8
AXIOM;8;2
lemma;lemma 7;!V1'3. c3 c5 ==> c1 V1'3 sk_6eb1bd91ac ==> F
USE;sk_830cf6a983;
IMP_L;2
USE;conjecture;
ALL_R;4;V40'2
EX_R;3;V40'2
NOT_R;6
AXIOM;7;5
NOT_L;3
USE;sk_6eb1bd91ac;
IMP_L;5
ALL_R;4;V41'2
EX_R;6;V41'2
NOT_R;8
AXIOM;9;7
NOT_L;6
IMP_R;7
AND_R;9;2
AXIOM;0;10
EX_R;10;V1'3
AXIOM;1;11
lemma;lemma 8;F
CUT;c3 (c4 sk_830cf6a983 sk_6eb1bd91ac)
BY;lemma 0;;0
CUT;c4 sk_830cf6a983 sk_6eb1bd91ac = c5
CUT;(c4 sk_830cf6a983 sk_6eb1bd91ac)
CUT;c0 sk_830cf6a983 sk_6eb1bd91ac
BY;lemma 1;;3
BY;lemma 2;sk_830cf6a983,sk_6eb1bd91ac;3,2
BY;lemma 3;c4 sk_830cf6a983 sk_6eb1bd91ac;2,1
CUT;c3 c5
BY;lemma 4;c4 sk_830cf6a983 sk_6eb1bd91ac,c5;1,0,2
CUT;c1 (c2 sk_830cf6a983) sk_6eb1bd91ac
CUT;c0 sk_830cf6a983 sk_6eb1bd91ac
BY;lemma 1;;4
CUT;c1 (c2 sk_830cf6a983) sk_830cf6a983
BY;lemma 5;;5
BY;lemma 6;sk_830cf6a983,sk_6eb1bd91ac,c2 sk_830cf6a983;4,5,3
BY;lemma 7;c2 sk_830cf6a983;2,3
"
  [SUBSET; ADD_SYM]);;
