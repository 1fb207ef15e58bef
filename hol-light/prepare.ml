(* From HOL theorems to theorems that read as first-order formulas. *)

type formula =
    Atom of term
  | Negation of term
  | Binary of string * term * term
  | Quantified of string * term * term

let classify tm =
  match tm with
    Comb (Const ("~", _), p) -> Negation p
  | Comb (Const (("!" | "?") as q, _), Abs (v, p)) -> Quantified (q, v, p)
  | Comb (Comb (Const ("/\\", _), p), q) -> Binary ("&", p, q)
  | Comb (Comb (Const ("\\/", _), p), q) -> Binary ("|", p, q)
  | Comb (Comb (Const ("==>", _), p), q) -> Binary ("=>", p, q)
  | Comb (Comb (Const ("=", Tyapp (_, [Tyapp ("bool", []); _])), p), q) -> Binary ("<=>", p, q)
  | _ -> Atom tm

let rec atoms tm found =
  match classify tm with
    Atom _ -> tm :: found
  | Negation p | Quantified (_, _, p) -> atoms p found
  | Binary (_, p, q) -> atoms p (atoms q found)

let rec has test tm =
  test tm || (match tm with Comb (f, x) -> has test f || has test x | Abs (_, b) -> has test b | _ -> false)

let is_constant name tm = match tm with Const (own, _) -> own = name | _ -> false

(* Type instances: a lemma is used at the types at which its constants have been met. *)

let most_combined_instances = 16

let constants tm found =
  let rec walk tm found =
    match tm with
      Const (name, ty) -> if List.mem (name, ty) found then found else (name, ty) :: found
    | Comb (f, x) -> walk f (walk x found)
    | Abs (_, body) -> walk body found
    | Var _ -> found in
  itlist walk (atoms tm []) found

let instances known th =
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
  let combined = fst (chop_list (min most_combined_instances (length combined)) combined) in
  match single @ combined with [] -> [th] | thetas -> map (fun theta -> INST_TYPE theta th) thetas

(* Each instance with the position of its lemma. A lemma sees the constants of earlier instances,
   and then once more those of all the other lemmas, if that adds few. *)
let instantiate terms lemmas =
  let learn found known = itlist (fun (_, th) -> constants (concl th)) found known in
  let add (index, th) known found =
    let is_new th = not (exists (fun (_, old) -> aconv (concl old) (concl th)) found) in
    map (fun th -> index, th) (filter is_new (instances known th)) in
  let numbered = List.mapi (fun index th -> index, GEN_ALL th) lemmas
  and given = itlist constants terms [] in
  let first lemma (known, found) = let fresh = add lemma known found in learn fresh known, found @ fresh in
  let _, found = rev_itlist first numbered (given, []) in
  let again lemma all =
    let fresh = add lemma (learn (filter (fun (index, _) -> index <> fst lemma) found) given) all in
    if length fresh <= 4 then all @ fresh else all in
  if length lemmas > 24 then found else rev_itlist again numbered found

(* Lifting: a lambda or a choice becomes a new function of the bound variables in it. The function
   is a variable f with the hypothesis f = value, until the proof is done. *)

type lifting = {mutable definitions: (term * term) list; mutable axioms: thm list}

let expand_unique = GEN_REWRITE_CONV I [EXISTS_UNIQUE_THM]

let reduce = TOP_DEPTH_CONV (BETA_CONV ORELSEC (fun tm ->
  match tm with Comb (Const ("?!", _), _) -> expand_unique tm | _ -> failwith "reduce"))

let applied th vs = rev_itlist (fun v th -> CONV_RULE (RAND_CONV BETA_CONV) (AP_THM th v)) vs th

(* Given f ys = \xs. t: what it gives for xs, and that it is the only such function. *)
let lambda_axioms ys th =
  let f = lhand (concl th) in
  let xs = variants (frees f) (fst (strip_abs (rand (concl th)))) in
  let g = mk_var ("%function", type_of f) in
  let agrees = list_mk_forall (xs, mk_eq (list_mk_comb (g, xs), list_mk_comb (f, xs))) in
  let abstract x th = CONV_RULE (BINOP_CONV ETA_CONV) (ABS x th) in
  [GENL (ys @ xs) (applied th xs);
   GENL (ys @ [g]) (DISCH agrees (itlist abstract xs (SPECL xs (ASSUME agrees))))]

(* Given f ys = (@) p: that it satisfies p if anything does. *)
let choice_axioms ys th =
  let p = rand (rand (concl th)) and x = mk_var ("%chosen", type_of (lhand (concl th))) in
  let axiom = ISPECL [p; x] SELECT_AX in
  [GENL (ys @ [x]) (CONV_RULE (RAND_CONV (RAND_CONV (K (SYM th)))) axiom)]

let lift state axioms bound tm =
  let ys = filter (fun v -> mem v bound) (frees tm) in
  let value = list_mk_abs (ys, tm) in
  let is_same (_, known) = aconv known value in
  let is_new = not (exists is_same state.definitions) in
  let name = "%lifted" ^ string_of_int (length state.definitions) in
  if is_new then state.definitions <- (mk_var (name, type_of value), value) :: state.definitions;
  let th = applied (ASSUME (mk_eq (find is_same state.definitions))) ys in
  if is_new then state.axioms <- state.axioms @ axioms ys th;
  TRANS (REFL tm) (SYM th)

let rec lift_term state bound tm =
  match tm with
    Abs _ -> lift state lambda_axioms bound tm
  | Comb (Const ("@", _), Abs _) -> lift state choice_axioms bound tm
  | Comb _ -> COMB_CONV (lift_term state bound) tm
  | _ -> REFL tm

let rec lift_formula state bound tm =
  match classify tm with
    Atom _ -> lift_term state bound tm
  | Negation _ -> RAND_CONV (lift_formula state bound) tm
  | Binary _ -> BINOP_CONV (lift_formula state bound) tm
  | Quantified (_, v, _) -> BINDER_CONV (lift_formula state (v :: bound)) tm

(* Most formulas need none of this, and looking is much cheaper than converting. *)
let normalise state =
  let only_if test conv tm = if exists (has test) (atoms tm []) then conv tm else REFL tm in
  only_if (fun tm -> is_abs tm || is_constant "?!" tm) reduce THENC
  only_if (is_constant "COND") CONDS_ELIM_CONV THENC
  only_if is_abs (lift_formula state [])

(* Calls visit on each bound variable: whether a proof may choose its value, whether it may stand
   for a witness, and the variables of the first kind around it. The sign of an axiom is 1. *)
let rec each_variable visit around sign tm =
  match classify tm with
    Atom _ -> ()
  | Negation p -> each_variable visit around (-sign) p
  | Binary (op, p, q) ->
      each_variable visit around (if op = "<=>" then 0 else if op = "=>" then -sign else sign) p;
      each_variable visit around (if op = "<=>" then 0 else sign) q
  | Quantified (q, v, p) ->
      let sign_if_open = if q = "!" then 1 else -1 in
      visit v (sign <> -sign_if_open) (sign <> sign_if_open) around;
      each_variable visit (if sign <> -sign_if_open then v :: around else around) sign p

let open_types facts =
  let found = ref [] in
  let note v is_open _ _ = if is_open then found := insert (type_of v) !found in
  do_list (fun th -> each_variable note [] 1 (concl th)) facts; !found

(* The axiom of choice: a fact is also given with Skolem functions, if a variable can take one. *)
let with_choice types th =
  let functions = filter (can dest_fun_ty) types and may_help = ref false in
  let rec gives witness around ty =
    let domain, range = dest_fun_ty ty in
    exists (fun v -> type_of v = domain) around &&
    (range = witness || can dest_fun_ty range && gives witness around range) in
  let note v _ is_witness around = if is_witness && exists (gives (type_of v) around) functions then may_help := true in
  each_variable note [] 1 (concl th);
  if not !may_help then [] else
  let skolemised = CONV_RULE (NNFC_CONV THENC SKOLEM_CONV) th in
  if exists (fun v -> mem (type_of v) functions) (fst (strip_exists (concl skolemised))) then [skolemised] else []

type prepared = {
  goal: thm;                          (* the goal = its first-order form *)
  open_types: hol_type list;          (* of the variables that a proof may instantiate *)
  facts: (int option * thm) list;     (* each with the position of its lemma, if it has one *)
  discharge: thm -> thm               (* puts the values for the lifted functions *)
}

let prepare lemmas assumptions tm =
  let state = {definitions = []; axioms = []} in
  let goal = normalise state tm in
  let instances = instantiate (tm :: map concl assumptions) lemmas in
  let given = map (fun th -> None, th) assumptions @ map (fun (index, th) -> Some index, th) instances in
  let facts = map (fun (index, th) -> index, CONV_RULE (normalise state) th) given in
  let rec axioms () =
    match state.axioms with
      [] -> []
    | th :: rest ->
        state.axioms <- rest;
        let th = CONV_RULE (normalise state) th in
        (None, th) :: axioms () in
  let facts = facts @ axioms () in
  let all = (None, ASSUME (mk_neg (rand (concl goal)))) :: facts in
  let types = open_types (map snd all) in
  let facts = facts @ flat (map (fun (index, th) -> map (fun th -> index, th) (with_choice types th)) all) in
  let discharge (f, value) th = PROVE_HYP (REFL value) (INST [value, f] th) in
  {goal = goal; open_types = types; facts = facts; discharge = rev_itlist discharge state.definitions}
