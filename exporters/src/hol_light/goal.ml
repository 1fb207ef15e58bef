(* Puts the goal's own types and terms for those of the theorem, and binds its outer variables.
   The theorem has ?x. !y. P y <=> x = y where the goal has ?!x. P x. *)
let specialise goal outer count th =
  let expansion = PURE_REWRITE_CONV [EXISTS_UNIQUE_ALT] goal in
  let vs, body = nsplit dest_forall (1 -- outer) (rand (concl expansion)) in
  let symbols, pattern = nsplit dest_forall (1 -- count) (concl th) in
  let rec pairs pattern tm found =
    match pattern, tm with
      Comb (f, x), Comb (g, y) -> pairs f g (pairs x y found)
    | Abs (v, p), Abs (w, q) -> pairs p q ((w, v) :: found)
    | _ -> (tm, pattern) :: found in
  let found = pairs pattern body [] in
  let types = itlist (fun (tm, p) -> type_match (type_of p) (type_of tm)) found [] in
  let th = SPECL (map (fun v -> rev_assoc v found) symbols) (INST_TYPE types th) in
  EQ_MP (SYM expansion) (GENL vs (EQ_MP (ALPHA (concl th) body) th)) in
