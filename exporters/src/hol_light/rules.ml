(* The state of one replay: what names stand for, and the facts proved so far. *)
let sorts = ref [||] and symbols = Hashtbl.create 64 and facts = Hashtbl.create 64
and witnesses = ref [] and used = ref [] and last = ref TRUTH in

(* Reads a fully bracketed term. Unlike parse_term it is fast, and the same whatever is loaded.
   An unknown name is a variable; a number after a prime is its sort. *)
let read text =
  let at = ref 0 and size = String.length text in
  let rec peek () =
    if !at = size then ')' else if text.[!at] = ' ' then (incr at; peek ()) else text.[!at] in
  let rec word_end i =
    if i = size || text.[i] <= ' ' || String.contains "().~!?=</\\" text.[i] then i
    else word_end (i + 1) in
  let name () =
    let start = !at in
    at := word_end start;
    let word = String.sub text start (!at - start) in
    try Hashtbl.find symbols word with Not_found ->
    let sort = match String.split_on_char '\'' word with [_; n] -> int_of_string n | _ -> 1 in
    let variable = mk_var ("%" ^ word, (!sorts).(sort)) in
    Hashtbl.add symbols word variable; variable in
  let rec formula () =
    let left = operand () in
    let binary width make = at := !at + width; make (left, formula ()) in
    match peek () with
      '/' -> binary 2 mk_conj | '\\' -> binary 2 mk_disj | '<' -> binary 3 mk_eq
    | '=' -> if text.[!at + 1] = '=' then binary 3 mk_imp else binary 1 mk_eq
    | _ -> left
  and operand () =
    let binder make = incr at; let v = name () in incr at; make (v, formula ()) in
    match peek () with
      '~' -> incr at; mk_neg (operand ()) | '!' -> binder mk_forall | '?' -> binder mk_exists
    | _ -> arguments (atom ())
  and arguments head =
    if peek () = '(' || word_end !at > !at then arguments (mk_comb (head, atom ())) else head
  and atom () =
    if peek () <> '(' then name () else (incr at; let inner = formula () in incr at; inner) in
  formula () in

(* The sequent A |- B is the goal F with the assumptions A and ~B. A tactic names assumptions by
   their numbers, and its premises add to them. *)
let falsity = mk_const ("F", []) in
let clash th negation = MP (NOT_ELIM negation) th in
let deny tm refute = NOT_INTRO (DISCH tm (refute (ASSUME tm))) in
let denied tm = ASSUME (mk_neg tm) in
let negated th = rand (concl th) in
let instance tm term = let v, body = dest_abs (rand tm) in vsubst [term, v] body in
let newest asl = match asl with [] -> -1 | (label, _) :: _ -> int_of_string label in
let assume asl ths = rev_itlist (fun th l -> (string_of_int (newest l + 1), th) :: l) ths asl in
let rule make : tactic = fun (asl, w) ->
  let premises, justify = make (fun n -> snd (List.nth asl (newest asl - n))) in
  null_meta, map (fun ths -> assume asl ths, w) premises, (fun _ ths -> justify ths) in
let on n make = rule (fun get -> make (get n)) in
let close prove = rule (fun get -> [], (fun _ -> prove get)) in
let derive n prove = on n (fun th -> [[prove th]], hd) in
let rec parts n tm = if n = 0 then [] else if n = 1 then [tm] else lhand tm :: parts (n - 1) (rand tm) in
let cases a ths = PROVE_HYP (CCONTR a (hd ths)) (el 1 ths) in
let fact name terms =
  let th = Hashtbl.find facts name in
  if not (List.memq th !used) then used := th :: !used;
  SPECL (map read terms) (ASSUME (concl th)) in

let AXIOM a b = close (fun get -> clash (get a) (get b)) in
let CUT text = rule (fun _ -> let a = read text in [[denied a]; [ASSUME a]], cases a) in
let USE name terms = rule (fun _ -> [[fact name terms]], hd) in
let BY name terms ns = close (fun get ->
  let th = fact name terms in
  rev_itlist (fun n th -> MP th (get n)) ns (if is_neg (concl th) then NOT_ELIM th else th)) in
let NOT_L n = derive n I in
let NOT_R n = derive n (fun th -> let a = rand (negated th) in CCONTR a (clash (denied a) th)) in
let AND_L n i width = derive n (fun th ->
  (if i + 1 = width then I else CONJUNCT1) (funpow i CONJUNCT2 th)) in
let AND_R n width = on n (fun th ->
  let ps = parts width (negated th) in
  map (fun a -> [denied a]) ps,
  (fun ths -> clash (if width = 0 then TRUTH else end_itlist CONJ (map2 CCONTR ps ths)) th)) in
let OR_L n width = on n (fun th ->
  let rec join th ths =
    match ths with [] -> th | [only] -> PROVE_HYP th only
    | first :: rest -> DISJ_CASES th first (join (ASSUME (rand (concl th))) rest) in
  map (fun a -> [ASSUME a]) (parts width (concl th)), join th) in
let OR_R n i width = derive n (fun th ->
  let rec inject i width tm part =
    if width = 1 then part else if i = 0 then DISJ1 part (rand tm)
    else DISJ2 (lhand tm) (inject (i - 1) (width - 1) (rand tm) part) in
  deny (el i (parts width (negated th))) (fun part -> clash (inject i width (negated th) part) th)) in
let IMP_L n = on n (fun th ->
  let a, b = dest_imp (concl th) in
  [[denied a]; [ASSUME b]], (fun ths -> PROVE_HYP (MP th (CCONTR a (hd ths))) (el 1 ths))) in
let IMP_R n = on n (fun th ->
  let a, b = dest_imp (negated th) in
  [[ASSUME a; denied b]], (fun ths -> clash (DISCH a (CCONTR b (hd ths))) th)) in
let IFF_L n = on n (fun th ->
  let a, b = dest_eq (concl th) in
  [[denied a; deny b (fun b -> clash (EQ_MP (SYM th) b) (denied a))];
   [ASSUME a; EQ_MP th (ASSUME a)]], cases a) in
let IFF_R n = on n (fun th ->
  let a, b = dest_eq (negated th) in
  [[ASSUME a; denied b]; [ASSUME b; denied a]],
  (fun ths -> clash (IMP_ANTISYM_RULE (DISCH a (CCONTR b (hd ths))) (DISCH b (CCONTR a (el 1 ths)))) th)) in
let ALL_L n terms = derive n (fun th -> SPECL (map read terms) th) in
let ALL_R n names = on n (fun th ->
  let vs = map read names in
  let body = rev_itlist (C instance) vs (negated th) in
  [[denied body]], (fun ths -> clash (GENL vs (CCONTR body (hd ths))) th)) in
let EX_L n names = on n (fun th ->
  let choose v (th, justify) = ASSUME (instance (concl th) v), (fun inner -> justify (CHOOSE (v, th) inner)) in
  let body, justify = rev_itlist choose (map read names) (th, I) in
  [[body]], (fun ths -> justify (hd ths))) in
let EX_R n terms = derive n (rev_itlist (fun text th ->
  let term = read text in
  deny (instance (negated th) term) (fun body -> clash (EXISTS (negated th, term) body) th)) terms) in
let EQ_R n = close (fun get -> clash (REFL (rand (negated (get n)))) (get n)) in
let EQ_L equation before after template = close (fun get ->
  let same = CONV_RULE (BINOP_CONV BETA_CONV) (AP_TERM (rand (read template)) (get equation)) in
  clash (EQ_MP same (get before)) (get after)) in

(* The tactics come in preorder. Facts are assumed at first, which keeps the hypotheses few. *)
let lemma name text tactics =
  let vs, body = strip_forall (read text) and rest = ref tactics in
  let hypotheses = fst (splitlist dest_imp body) in
  let rec run goal =
    let tactic = hd !rest in
    rest := tl !rest;
    let _, goals, justify = tactic goal in
    justify null_inst (map run goals) in
  used := [];
  let th = GENL vs (itlist DISCH hypotheses (run (assume [] (map ASSUME hypotheses), falsity))) in
  last := itlist PROVE_HYP !used th;
  Hashtbl.replace facts name !last in

(* A new symbol is a variable with an assumed axiom, until the conclusion puts a value for it. *)
let extend name names text value axiom =
  let vs = map read names and body = read text in
  let value = list_mk_abs (vs, value body) in
  let f = mk_var ("%" ^ name, type_of value) in
  let reduction = rev_itlist (fun v th -> CONV_RULE (RAND_CONV BETA_CONV) (AP_THM th v)) vs (REFL value) in
  let claim, th = axiom body (list_mk_comb (f, vs)) reduction in
  let claim = list_mk_forall (vs, claim) in
  Hashtbl.replace symbols name f;
  Hashtbl.replace facts name (ASSUME claim);
  witnesses := (f, EXISTS (mk_exists (f, claim), value) (GENL vs th)) :: !witnesses in
let define name names text = extend name names text I (fun body atom th -> mk_eq (atom, body), th) in
let skolem name names text = extend name names text (fun body -> mk_select (dest_exists body))
  (fun body term reduction ->
    let same = CONV_RULE (BINOP_CONV BETA_CONV) (AP_TERM (rand body) (SYM reduction)) in
    mk_imp (body, instance body term), DISCH body (EQ_MP same (SELECT_RULE (ASSUME body)))) in
let conclusion () = rev_itlist CHOOSE !witnesses !last in

(* Starts a replay with the types of the sorts, the symbols, and the facts of the end sequent. *)
let start types named given =
  sorts := Array.of_list types; witnesses := []; Hashtbl.reset symbols; Hashtbl.reset facts;
  do_list (fun (name, tm) -> Hashtbl.replace symbols name tm) (("T", concl TRUTH) :: ("F", falsity) :: named);
  do_list (fun (name, th) -> Hashtbl.replace facts name th) given in
