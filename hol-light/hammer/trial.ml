(* Tries the text of a tactic on a goal, for a bounded time. *)

exception Too_slow

(* None if the work fails, adds an axiom, uses more seconds of processor time, or passes the deadline.
   The signal repeats, since some of HOL Light's handlers catch every exception. *)
let bounded (seconds: float) (work: unit -> 'a) : 'a option = silently (fun () ->
  check_time ();
  let finish = Sys.time () +. seconds and is_running = ref false in
  let watch _ = if !is_running && (Sys.time () > finish || seconds_left () < 0.0) then raise Too_slow in
  let handler = Sys.signal Sys.sigvtalrm (Sys.Signal_handle watch) and was_verbose = !verbose in
  let assumed = axioms () and own = !deadline in
  let restore () =
    Copcert_timer.tick 0.0; Sys.set_signal Sys.sigvtalrm handler;
    verbose := was_verbose; deadline := own in
  try
    verbose := false; Copcert_timer.tick 0.01; is_running := true;
    let result = work () in
    is_running := false; restore ();
    if axioms () == assumed then Some result else None
  with e ->
    is_running := false; restore ();
    if e = Sys.Break then raise e else None)

(* The work has an earlier deadline. None if that passes. *)
let for_at_most (seconds: float) (work: unit -> 'a option) : 'a option =
  let own = !deadline in
  deadline := min own (Unix.gettimeofday () +. seconds);
  let result = try work () with Out_of_time -> None | e -> deadline := own; raise e in
  deadline := own; result

let subgoals (seconds: float) (text: string) (goal: goal) : goal list option =
  let tactic = tactic_of_text text in
  bounded seconds (fun () -> let _, goals, _ = tactic goal in goals)

let theorem_by (tactic: tactic) (goal: goal) : thm =
  match tactic goal with _, [], justify -> justify null_inst [] | _ -> failwith "subgoals remain"

(* A tactic's text with the theorem that it gave. *)
type solved = string * thm

let solves (seconds: float) (goal: goal) (text: string) : solved option =
  let tactic = tactic_of_text text in
  bounded seconds (fun () -> text, theorem_by tactic goal)

let with_lemmas (tactic: string) (names: string list) : string = tactic ^ "[" ^ String.concat "; " names ^ "]"

(* A long sequence gets a line for each step. *)
let in_sequence (steps: string list) : string =
  let text = String.concat " THEN " steps in
  if String.length text <= 100 then text else String.concat " THEN\n" steps

(* Drops what the test can do without, in halves and then ever smaller parts, while time is left. *)
let cut_down (works: 'a list -> bool) (items: 'a list) : 'a list =
  let rec cut before part after =
    if part = [] || (try works (before @ after) with Out_of_time -> false) then [] else
    if length part = 1 || seconds_left () < 0.001 then part else
    let first, second = chop_list (length part / 2) part in
    let second = cut (before @ first) second after in
    cut before first (second @ after) @ second in
  cut [] items []
