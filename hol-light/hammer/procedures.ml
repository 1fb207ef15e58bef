(* The decision procedures that a user would try on a goal. *)

let mentions (type_name: string) (asl, w: goal) : bool =
  let rec within ty = match ty with Tyapp (name, parts) -> name = type_name || exists within parts | _ -> false in
  exists (has (fun tm -> is_const tm && within (type_of tm))) (w :: map (concl o snd) asl)

let using_assumptions (asl, _: goal) (tactic: string) : string = if asl = [] then tactic else "ASM_" ^ tactic

let set_tactic (asl, _: goal) : string = if asl = [] then "SET_TAC" else "ASM SET_TAC"

let is_about_sets (asl, w: goal) : bool =
  let names = ["IN"; "SUBSET"; "PSUBSET"; "DISJOINT"; "EMPTY"; "UNIV"; "INSERT"; "DELETE"; "UNION"; "INTER"; "DIFF";
               "UNIONS"; "INTERS"; "IMAGE"; "GSPEC"] in
  exists (has (fun tm -> is_const tm && mem (fst (dest_const tm)) names)) (w :: map (concl o snd) asl)

let decision_procedures (goal: goal) : string list =
  let uses names = has (fun tm -> exists (fun name -> is_constant name tm) names) (snd goal) in
  let is_real = mentions "real" goal and is_int = mentions "int" goal and is_num = mentions "num" goal in
  map snd (filter fst
    [is_about_sets goal, set_tactic goal ^ "[]";
     is_real, using_assumptions goal "REAL_ARITH_TAC";
     is_int, using_assumptions goal "INT_ARITH_TAC";
     is_num && not is_real, using_assumptions goal "ARITH_TAC";
     is_real && uses ["real_mul"; "real_div"; "real_inv"; "real_pow"], "CONV_TAC REAL_FIELD";
     uses ["num_divides"; "num_coprime"; "num_gcd"; "num_mod"], "NUMBER_TAC";
     uses ["int_divides"; "int_coprime"; "int_gcd"; "int_mod"], "INTEGER_TAC"])
