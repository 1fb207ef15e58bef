(* The type instances that stored proofs of version 1 refer to. Their number has no bound, so nothing
   else uses this. It must not change. *)

let instances_1 (known: (string * hol_type) list) (th: thm) : thm list =
  let fixed = unions (map type_vars_in_term (hyp th)) in
  let variables = subtract (type_vars_in_term (concl th)) fixed in
  if variables = [] then [th] else
  let own = filter (fun (_, ty) -> intersect (tyvars ty) variables <> []) (constants (concl th) []) in
  let extend partial =
    let fits (name, ty) (other, instance) =
      if name <> other then failwith "fits" else setify (type_match ty instance partial) in
    let all = flat (map (fun c -> mapfilter (fits c) known) own) in
    setify (filter (fun theta -> length theta > length partial) all) in
  let start = map (fun v -> v, v) fixed in
  let is_whole theta = forall (fun v -> exists (fun (_, w) -> w = v) theta) variables in
  let rec complete theta =
    match if is_whole theta then [] else extend theta with
      [] -> [theta]
    | longer -> flat (map complete (fst (chop_list (min 4 (length longer)) longer))) in
  let single = extend start in
  let combined = subtract (setify (flat (map complete single))) single in
  let combined = fst (chop_list (min 16 (length combined)) combined) in
  match single @ combined with [] -> [th] | thetas -> map (fun theta -> INST_TYPE theta th) thetas

(* Each instance with the position of its lemma. A lemma sees the constants of earlier instances,
   and then once more those of all the other lemmas, if that adds few. *)
let instantiate_1 (terms: term list) (lemmas: thm list) : (int * thm) list =
  let learn found known = itlist (fun (_, th) -> constants (concl th)) found known in
  let add (index, th) known found =
    let is_new th = not (exists (fun (_, old) -> aconv (concl old) (concl th)) found) in
    map (fun th -> index, th) (filter is_new (instances_1 known th)) in
  let numbered = List.mapi (fun index th -> index, GEN_ALL th) lemmas
  and given = itlist constants terms [] in
  let first lemma (known, found) = let fresh = add lemma known found in learn fresh known, found @ fresh in
  let _, found = rev_itlist first numbered (given, []) in
  let again lemma all =
    let fresh = add lemma (learn (filter (fun (index, _) -> index <> fst lemma) found) given) all in
    if length fresh <= 4 then all @ fresh else all in
  if length lemmas > 24 then found else rev_itlist again numbered found
