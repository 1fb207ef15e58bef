(* The tactic on each kind of goal, and on each kind of failure. *)
loadt "example.ml";;
let TACTIC_TESTS = SUBSET_OF_UNION;;
copcert_time_limit := 60.0;;

let check name condition = if not condition then failwith name;;

let proves lemmas tm =
  let th = COPCERT lemmas tm in
  check (string_of_term tm) (hyp th = [] && aconv (concl th) tm);;

let fails_with words f =
  let rec holds text =
    let size = String.length words in
    String.length text >= size &&
    (String.sub text 0 size = words || holds (String.sub text 1 (String.length text - 1))) in
  match try ignore (f ()); "it succeeds" with Failure message -> message with
    message -> check (words ^ " is not in: " ^ message) (holds message);;

check "used lemmas" (map concl (copcert_used_lemmas ()) = map concl [SUBSET; IN_UNION]);;

(* Assumptions, and a lemma at two types. *)
prove (`!x:A. P x /\ (!y. P y ==> Q y) ==> Q x`, REPEAT STRIP_TAC THEN COPCERT_TAC[]);;
proves [APPEND_NIL] `APPEND (l:num list) [] = l /\ APPEND (m:(A list)list) [] = m`;;
proves [LENGTH_MAP; LENGTH_APPEND] `LENGTH (APPEND (MAP (f:A->num) l) m) = LENGTH l + LENGTH m`;;
check "hypotheses" (hyp (COPCERT [ASSUME `!x:A. P x`] `P (a:A) : bool`) = [`!x:A. P x`]);;

(* Equality at several types, partial application and applied variables. *)
proves [] `(a:A) = b /\ (f:A->B) = g ==> f a = g b`;;
proves [] `(!h:A->B. good h ==> fine (h a)) /\ good (m (c:C)) ==> fine (m c a)`;;
proves [] `(!P. P (a:A) ==> P b) /\ R (c:B) a ==> R c b`;;
proves [] `(!x:A. ?y:B. R x y) ==> ?f. !x. R x (f x)`;;

(* Lambdas, conditionals, choice, unique existence, and Booleans as terms. *)
proves [] `(\x:A. P x /\ Q x) a ==> Q a`;;
proves [MAP] `MAP (\x. x + n) [a] = [a + n]`;;
proves [] `(!x:A. f x = g (h x:B):C) /\ P f ==> P (\y. g (h y))`;;
proves [] `P (a:A) /\ P b ==> P (if c then a else b)`;;
proves [] `(if p then q else r) /\ ~p ==> r`;;
proves [] `P (a:A) ==> P (@x. P x)`;;
proves [] `(!x:A. R x (f x:B)) ==> !x. R x (@y. R x y)`;;
proves [] `s (a:A) ==> s ((@) s)`;;
proves [] `(?!x:A. P x) /\ P a /\ P b ==> a = b`;;
proves [] `!p q. (p <=> q) ==> (f p:A) = f q`;;
proves [] `p /\ f (p \/ q) ==> f T`;;
proves [] `(!x:A. P x) /\ f (!y. P y) ==> f ((a:B) = a)`;;
proves [] `(!b. f b ==> ~b) /\ f c ==> ?d. d /\ ~c`;;

(* What holds of the one-element type says nothing about numbers. *)
proves [one; ADD_SYM] `(!u v:1. u = v) /\ m + n = n + m`;;
fails_with "not provable" (fun () -> COPCERT [one] `SUC 0 = 0`);;
fails_with "not provable" (fun () -> COPCERT [] `(!x:A. ?y. R x y) ==> ?y:A. !x. R x y`);;

let endless () = COPCERT [LT_TRANS; LT_REFL; LT_SUC; ADD_SYM; ADD_ASSOC; LT_ADD] `a + b < b`;;
copcert_time_limit := 0.2;;
fails_with "no proof in time" endless;;
copcert_time_limit := 60.0;;

(* Ctrl-C gets through, and the binary is gone afterwards. *)
Sys.set_signal Sys.sigalrm (Sys.Signal_handle (fun _ -> raise Sys.Break));;
let children () =
  let channel = open_in ("/proc/self/task/" ^ string_of_int (Unix.getpid ()) ^ "/children") in
  try input_line channel with End_of_file -> "";;
let before = children ();;
ignore (Unix.alarm 1);;
check "Ctrl-C" (try ignore (endless ()); false with Sys.Break -> true);;
check "no process" (children () = before);;

copcert_options := ["--with"; "eprover"];;
proves [SUBSET; IN_INTER] `(s:A->bool) INTER t SUBSET s`;;
copcert_options := ["--strategy"; "sideways"];;
fails_with "sideways" (fun () -> COPCERT [] `T`);;
copcert_options := [];;

(* The replacement needs no binary, and fits only its own goal. *)
let goal = `?s. (!x:A. x IN s ==> x IN t) /\ (\y. y IN u) a ==> a IN u /\ s SUBSET t`;;
proves [SUBSET] goal;;
let source = "let REPLACEMENT = " ^ copcert_replacement () ^ ";;";;
copcert_binary := "/no/such/copcert";;
fails_with "cannot run /no/such/copcert" (fun () -> COPCERT [] `T`);;
file_of_string "replacement.ml" source;;
loadt "replacement.ml";;
prove (goal, REPLACEMENT [SUBSET]);;
fails_with "does not replay" (fun () -> prove (`F`, REPLACEMENT [SUBSET]));;
loadt "stored.ml";;
let TACTIC_TESTS = CONJ TACTIC_TESTS STORED;;
