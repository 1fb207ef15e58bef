(* Goals that strain preparation: many lemmas, many conditionals, many cases, and bare binders. *)
let PREPARATION_TESTS = TRUTH;;
loadt "checks.ml";;

let nest count wrap last = itlist wrap (1 -- count) last;;
let text = Printf.sprintf;;

(* The instances of these lemmas feed one another without end. *)
let feeding =
 [SUBSET_TRANS; IN_IMAGE; IMAGE_o; o_THM; IN_UNIONS; IN_CROSS; FORALL_PAIR_THM; IMAGE_UNIONS; FINITE_IMAGE;
  FINITE_CROSS; FINITE_POWERSET; IN_ELIM_THM; EXTENSION; CROSS; PAIR_EQ; FUN_EQ_THM];;
let finite = `!(f:A->B) s (t:C->bool). FINITE s /\ FINITE t ==> FINITE (IMAGE f s CROSS t)`;;
proves feeding finite;;
proves (rev feeding) finite;;
proves ([INTERS_GSPEC; UNIONS_GSPEC; FORALL_IN_GSPEC; SUPPORT_CLAUSES] @ feeding) finite;;
proves (feeding @ [MAP; MAP_o; LENGTH_MAP; MEM_MAP; ALL_MAP; LENGTH_APPEND; MAP_APPEND; LENGTH_ZIP; FINITE_UNION;
                   FINITE_SET_OF_LIST; IN_SET_OF_LIST; SET_OF_LIST_MAP; CARD_IMAGE_LE; FINITE_UNIONS; o_ASSOC])
  `!(f:A->B#C) l (t:D->bool). FINITE t ==> FINITE (t CROSS (IMAGE f (set_of_list l) UNION set_of_list m))`;;

(* Each lemma's constant is brought in only by another lemma, in either order. *)
let chain = map (fun n -> new_definition (parse_term (
  if n = 0 then "link0 (x:A) = T" else text "link%d (x:A) = link%d [x]" n (n - 1)))) (0 -- 7);;
proves chain `link7 (a:num)`;;
proves (rev chain) `link7 (a:num)`;;

(* One lemma at many types. *)
proves [APPEND_NIL] (parse_term (nest 20 (fun n rest -> text "APPEND (l%d:(A%d)list) [] = l%d /\\ %s" n n n rest) "T"));;

(* Choice as the body of a lambda, and logical constants without all their arguments. *)
proves [] `f = (\x:A. @y:B. R x y) /\ R a b ==> R a (f a)`;;
proves [] `f = (\(x:A) (z:C). @y:B. R x z y) /\ R a c b ==> R a c (f a c)`;;
proves [] `(!z:C. f z = \x:A. @y:B. R z x y) /\ R c a b ==> R c a (f c a)`;;
proves [] `f = (\x:A. @y:B. R x y) ==> f (g a) = @y. R (g (a:C)) y`;;
proves [HAS_SIZE_FUNSPACE; HAS_SIZE]
  `FINITE s /\ FINITE t ==> FINITE {f:A->B | (!x. x IN s ==> f x IN t) /\ (!x. ~(x IN s) ==> f x = d)}`;;
proves [] `h = (@) /\ P (a:A) ==> P (h P)`;;
proves [] `(?!) (P:A->bool) /\ P a /\ P b ==> a = b`;;
proves [] `R (c:B) (a:A) /\ (!x. R c x ==> x = a) ==> (?!) (R c)`;;
proves [] `q = (?!) /\ q (P:A->bool) ==> (?) P`;;
proves [] `h = COND c (a:A) /\ c ==> h b = a`;;
proves [] `h = COND c /\ ~c ==> h a b = (b:A)`;;
proves [] `h = COND ==> h T a b = (a:A)`;;
proves [] `(!c a:A. Q (COND c a)) ==> Q (COND d (b:A))`;;

(* Conditionals: in one atom, in a chain, and in many atoms. *)
let in_one_atom condition = parse_term ("(!x y. P x /\\ P y ==> P (f x y)) /\\ P (a:A) /\\ P b ==> P " ^
  nest 13 (fun n rest -> text "(f (if %s then a else b) %s)" (condition n) rest) "a");;
proves [] (in_one_atom (text "c%d"));;
proves [] (in_one_atom (text "x%d = (y:A)"));;
proves [] (parse_term (nest 16 (text "P (a%d:A) /\\ %s") "P z ==> P " ^
                       nest 16 (fun n rest -> text "(if x = %d then a%d else %s)" n n rest) "z"));;
proves [] (parse_term ("P (a:A) /\\ P b ==> " ^ nest 30 (text "P (if c%d then a else b) /\\ %s") "T"));;

(* One equivalence with sixteen easy cases. *)
proves [] (parse_term (
  nest 8 (fun n rest -> text "((?x:A. P%d x) /\\ (!x y. P%d x /\\ P%d y ==> x = y)) /\\ %s" n n n rest) "T" ^ " <=> " ^
  nest 8 (text "(?x. !y. P%d y <=> y = x) /\\ %s") "T"));;

(* These double in size forty times, so only the time limit ends their preparation. *)
copcert_time_limit := 0.3;;
let doubling = parse_term ("P " ^ nest 40 (fun _ rest -> text "((\\x:A. f x x) %s)" rest) "a" ^ ":bool");;
fails_with "no proof in time" (fun () -> COPCERT [] doubling);;
fails_with "no proof in time" (fun () -> COPCERT [] (parse_term (nest 40 (text "?!x%d:A. %s") "R x1 x40")));;
