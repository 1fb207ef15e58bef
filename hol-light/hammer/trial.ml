(* Tries the text of a tactic on a goal, for a bounded time. *)

exception Too_slow

(* None if the work fails, adds an axiom, uses more seconds of processor time, or passes the deadline.
   Some of HOL Light's handlers catch every exception, so the timer's signal repeats, and Ctrl-C is
   sent again. *)
let bounded (seconds: float) (work: unit -> 'a) : 'a option =
  check_time ();
  let finish = Sys.time () +. seconds and assumed = axioms () and is_running = ref false and is_interrupted = ref false in
  let watch _ = if !is_running && (!is_interrupted || Sys.time () > finish || seconds_left () < 0.0) then raise Too_slow in
  let on_interrupt = Sys.signal Sys.sigint (Sys.Signal_handle (fun signal -> is_interrupted := true; watch signal)) in
  let on_tick = Sys.signal Sys.sigvtalrm (Sys.Signal_handle watch) and was_verbose = !verbose in
  verbose := false;
  let watched () =
    try Copcert_timer.tick 0.01; is_running := true; let result = work () in is_running := false; Some result
    with _ -> is_running := false; None in
  (* No processor time passes while the work waits for a binary. *)
  let result = silently (fun () -> with_deadline (1.0 +. 2.0 *. seconds) watched) in
  verbose := was_verbose; Copcert_timer.tick 0.0; Sys.set_signal Sys.sigvtalrm on_tick; Sys.set_signal Sys.sigint on_interrupt;
  if !is_interrupted then Unix.kill (Unix.getpid ()) Sys.sigint;
  if axioms () == assumed then result else None

(* The work has an earlier deadline. None if that passes. *)
let for_at_most (seconds: float) (work: unit -> 'a option) : 'a option =
  try with_deadline seconds work with Out_of_time -> None

(* The texts that have added an axiom, which cannot be taken back. They are not tried again. *)
let cheats : string list ref = ref []

let honest_tactic (text: string) : tactic =
  let tactic = tactic_of_text text in
  fun goal ->
    if mem text !cheats then failwith "it cheats";
    let assumed = axioms () in
    Fun.protect ~finally:(fun () -> if axioms () != assumed then cheats := text :: !cheats) (fun () -> tactic goal)

let subgoals (seconds: float) (text: string) (goal: goal) : goal list option =
  let tactic = honest_tactic text in
  bounded seconds (fun () -> let _, goals, _ = tactic goal in goals)

(* A step such as MP_TAC (ASSUME ...) works on any goal, and leaves a hypothesis. *)
let justified (asl, w: goal) (justify: justification) (theorems: thm list) : thm =
  let th = justify null_inst theorems in
  let is_given hypothesis = exists (fun (_, own) -> exists (aconv hypothesis) (hyp own)) asl in
  if aconv (concl th) w && forall is_given (hyp th) then th else failwith "it proves something else"

(* A tactic's text with the theorem that it gave. *)
type solved = string * thm

let solves (seconds: float) (goal: goal) (text: string) : solved option =
  let tactic = honest_tactic text in
  bounded seconds (fun () ->
    match tactic goal with _, [], justify -> text, justified goal justify [] | _ -> failwith "subgoals remain")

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
