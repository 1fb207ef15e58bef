(* If two transitive relations cover all pairs and one is symmetric, one of them is total. *)
MESON[] `(!x y z. P x y /\ P y z ==> P x z) /\
         (!x y z. Q x y /\ Q y z ==> Q x z) /\
         (!x y. Q x y ==> Q y x) /\
         (!x y. P x y \/ Q x y)
         ==> (!x y:A. P x y) \/ (!x y. Q x y)`;;
