(* Puts the goal's own types and terms for those of the theorem, and binds its outer variables. *)
let specialise goal outer count th =
  let vs, body = nsplit dest_forall (1 -- outer) goal in
  let symbols, pattern = nsplit dest_forall (1 -- count) (concl th) in
  let rec pairs pattern tm found =
    match pattern, tm with
      Comb (f, x), Comb (g, y) -> pairs f g (pairs x y found)
    | Abs (v, p), Abs (w, q) -> pairs p q ((w, v) :: found)
    | _ -> (tm, pattern) :: found in
  let found = pairs pattern body [] in
  let types = itlist (fun (tm, p) -> type_match (type_of p) (type_of tm)) found [] in
  let th = SPECL (map (fun v -> rev_assoc v found) symbols) (INST_TYPE types th) in
  GENL vs (EQ_MP (ALPHA (concl th) body) th) in
