(* The hammer, and COPCERT_SET_TAC. *)
let HAMMER_TESTS = TRUTH;;
loadt "checks.ml";;
copcert_time_limit := 300.0;;

let PASTED = ref NO_TAC;;
let has_words words text = can (fails_with words) (fun () -> failwith text);;

(* The line, once it has proved the goal from a file. *)
let hammered goal =
  ignore (TAC_PROOF (goal, COPCERT_HAMMER_TAC));
  let line = !Copcert_internal.last_line in
  PASTED := NO_TAC;
  file_of_string "line.ml" ("let () = PASTED := " ^ line ^ ";;");
  loadt "line.ml";
  ignore (TAC_PROOF (goal, !PASTED)); line;;

let line_has words goal = let line = hammered goal in check (words ^ " is not in " ^ line) (has_words words line);;

(* It sees the theorems of a file that is still loading, and keeps only those that it needs. *)
let likes = new_definition `likes (x:A) (y:A) <=> ?z:A. ~(z = x) /\ ~(z = y)`;;
let LIKES_SYM = prove (`!x y:A. likes x y ==> likes y x`, MESON_TAC[likes]);;
let likes = ();;
check "one lemma" (hammered ([], `likes (f 1) [2] ==> likes [2] (f 1)`) = "MESON_TAC[LIKES_SYM]");;
line_has "ASM_MESON_TAC[LIKES_SYM]" (["", ASSUME `likes (a:B) b`], `likes (b:B) a`);;

(* A name whose phrase is running has no value, or an old one. Neither may be taken for its theorem. *)
let SHADOWED = [0; 1] and ALSO = "text";;
let SHADOWED, ALSO, FRESH = let th = COPCERT_HAMMER `likes T p ==> likes p T` in th, th, th;;
let SHADOWED = () and ALSO = () and FRESH = ();;

(* When a theorem is proved again, its old self is no lemma. *)
let AGAIN = prove (`!x:num. likes x (x + 1) ==> likes (x + 1) x`, MESON_TAC[LIKES_SYM]);;
let LIKES_BACK = LIKES_SYM and LIKES_SYM = ();;
line_has "LIKES_BACK" ([], `likes [1] [] ==> likes [] [1]`);;
let AGAIN = prove (`!x:num. likes x (x + 1) ==> likes (x + 1) x`, COPCERT_HAMMER_TAC);;
check "not its old self" (!Copcert_internal.last_line = "MESON_TAC[LIKES_BACK]");;
let AGAIN = ();;

(* A name that is bound again is sent again. *)
let friend = new_definition `friend (x:num) <=> likes x x`;;
let LIKES_SYM = prove (`!x. likes x x ==> friend x`, REWRITE_TAC[friend]);;
let friend = ();;
line_has "LIKES_SYM" ([], `likes 3 3 ==> friend 3`);;

line_has "ARITH_TAC" ([], `!m n. m < n ==> 2 * m + 1 < 2 * n`);;
line_has "FINITE" ([], `!(f:A->B) s t. FINITE s /\ t SUBSET IMAGE f s ==> FINITE t`);;
line_has "REVERSE" ([], `!l m:A list. REVERSE l = REVERSE m <=> l = m`);;

let evens = new_definition `evens s = {n | n IN s /\ EVEN n}`;;
line_has "evens" ([], `!s. evens (evens s) = evens s`);;

let between = new_definition `between (a:real) b = {x | a <= x /\ x <= b}`;;
line_has "ARITH_TAC" ([], `!a b. a <= b ==> (&3 * a + &4 * b) / &7 IN between a b`);;

let twice = new_recursive_definition num_RECURSION `twice 0 = 0 /\ !n. twice (SUC n) = SUC (SUC (twice n))`;;
line_has "INDUCT_TAC" ([], `!n. EVEN (twice n)`);;

(* The steps of a like theorem's proof are tried, with a tactic that the hammer does not know of. *)
let stair = new_definition `stair n = n * n + 3 * n`;;
let STAIR_TAC = REWRITE_TAC[stair] THEN ARITH_TAC;;
let stair = ();;
let STAIR_1 = prove (`!n. stair (n + 1) = stair n + 2 * n + 4`, GEN_TAC THEN STAIR_TAC);;
let AFTER_STAIR_1 = ();;
check "a precedent" (hammered ([], `!n. stair (7 * n) + 126 * n = 49 * stair n`) = "STAIR_TAC");;

(* A step may assume what only its own goal had. *)
let HAS_7 = prove (`stair 7 = 0 ==> stair 7 = 0`, DISCH_TAC THEN ACCEPT_TAC (ASSUME `stair 7 = 0`));;
let () = copcert_time_limit := 5.0 and AFTER_HAS_7 = ();;
fails_with "no proof" (fun () -> COPCERT_HAMMER `stair 7 = 0`);;
copcert_time_limit := 300.0;;

(* And a step that adds an axiom, or that calls the hammer, proves nothing. *)
let OWN_HAMMER_TAC = COPCERT_HAMMER_TAC;;
let STAIR_2 = prove (`stair 2 = stair 2`, OWN_HAMMER_TAC);;
let IS_CHEATING = ref false;;
let SLY_TAC goal = (if !IS_CHEATING then CHEAT_TAC else STAIR_TAC) goal;;
let STAIR_3 = prove (`stair 3 = 18`, SLY_TAC);;
let AFTER_STAIR_3 = ();;
(* In a process of its own, since the axiom stays. *)
flush_all ();;
match Unix.fork () with
  0 -> let assumed = length (axioms ()) in
       IS_CHEATING := true; copcert_time_limit := 5.0;
       if can (fails_with "no proof") (fun () -> COPCERT_HAMMER `stair 3 = 19`) &&
          length (axioms ()) = assumed + 1 then file_of_string "honest" "";
       Unix.kill (Unix.getpid ()) Sys.sigkill
| child -> ignore (Unix.waitpid [] child); check "no cheating" (Sys.file_exists "honest");;

g `!x. x IN evens s ==> x IN s`;;
hammer ();;
check "the current goal" (concl (top_thm ()) = `!x. x IN evens s ==> x IN s`);;

(* The tactic opens comprehensions if it is given IN_ELIM_THM. *)
proves [evens; IN_ELIM_THM; SUBSET] `evens s SUBSET s`;;
check "used" (length (copcert_used_lemmas ()) = 3);;
proves [IN_ELIM_THM] `!x:A y:B. P x y ==> (x, y) IN {a, b | P a b}`;;

prove (`!s t:A->bool. s DIFF (s DIFF t) = {x | x IN t /\ x IN s}`, COPCERT_SET_TAC[]);;
prove (`(if p then s else {}) SUBSET (s:A->bool)`, COPCERT_SET_TAC[]);;
prove (`evens s SUBSET s UNION t`, COPCERT_SET_TAC[SPEC_ALL evens]);;
fails_with "not provable" (fun () -> prove (`(s:A->bool) SUBSET t`, COPCERT_SET_TAC[]));;

let with_binary text =
  file_of_string "stand-in" ("#!/bin/sh\n" ^ text ^ "\n"); Unix.chmod "stand-in" 0o755; copcert_binary := "./stand-in";;
let real_binary = Filename.quote !copcert_binary;;

(* This binary has no time to search. *)
with_binary ("sed -u 's/^search .*/search 0/' | " ^ real_binary ^ " hammer");;
fails_with "evens" (fun () -> COPCERT_HAMMER `evens s = s`);;

(* Ctrl-C ends the binary. *)
with_binary "echo $$ > pid; kill -INT $PPID; exec sleep 600";;
Sys.catch_break true;;
check "interrupted" (try ignore (COPCERT_HAMMER `evens s = s`); false with Sys.Break -> true);;
check "no process is left" (Sys.command "kill -0 $(cat pid) 2> /dev/null" <> 0);;

copcert_binary := "/no/such/copcert";;
fails_with "cannot run /no/such/copcert" (fun () -> COPCERT_HAMMER `evens s = s`);;
