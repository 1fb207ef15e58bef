(* What the tests of the tactic share. *)
needs "copcert.ml";;
copcert_time_limit := 60.0;;

let check name condition = if not condition then failwith name;;

let proves lemmas tm =
  let th = try COPCERT lemmas tm with Failure message -> failwith (message ^ ": " ^ string_of_term tm) in
  check (string_of_term tm) (hyp th = [] && aconv (concl th) tm);;

let fails_with words f =
  let rec holds text =
    let size = String.length words in
    String.length text >= size &&
    (String.sub text 0 size = words || holds (String.sub text 1 (String.length text - 1))) in
  match try ignore (f ()); "it succeeds" with Failure message -> message with
    message -> check (words ^ " is not in: " ^ message) (holds message);;
