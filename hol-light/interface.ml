(* Seconds of wall-clock time for one call, to prepare the goal and to search. *)
let copcert_time_limit = ref 10.0;;

(* More options for copcert prove, such as ["--with"; "eprover"] or ["--jobs"; "4"]. *)
let copcert_options = ref ([] : string list);;

(* The program to run: $COPCERT, else the one that printed this file, else copcert on the PATH. *)
let copcert_binary = ref
  (try Sys.getenv "COPCERT" with Not_found ->
   if Sys.file_exists Copcert_internal.origin then Copcert_internal.origin else "copcert");;

(* COPCERT_TAC replaces ASM_MESON_TAC, and COPCERT replaces MESON. *)
let COPCERT_TAC, COPCERT =
  let prove lemmas assumptions tm =
    let search = Copcert_internal.search !copcert_binary !copcert_options in
    Copcert_internal.find_proof search !copcert_time_limit lemmas assumptions tm in
  Copcert_internal.as_tactic prove, (fun lemmas tm -> prove lemmas [] tm);;

(* Replays a stored proof for the same goal and lemmas. It needs no binary. *)
let COPCERT_REPLAY_TAC text = Copcert_internal.as_tactic (Copcert_internal.replay_stored text);;

(* The lemmas that the last proof used, in the order in which they were given. *)
let copcert_used_lemmas () : thm list = Copcert_internal.used_lemmas ();;

(* The text that can stand for the word COPCERT_TAC in the last call. *)
let copcert_replacement = Copcert_internal.replacement;;

let copcert_print_replacement () = Format.print_string (copcert_replacement ()); Format.print_newline ();;
