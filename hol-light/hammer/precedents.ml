(* Openings that the binary advises: the steps that proved like theorems, and rewriting with good lemmas. *)

let step_of_text (text: string) : step =
  match String.split_on_char '[' text with
    [tactic; rest] when not (exists (String.contains text) ['`'; '"']) && String.index_opt rest ']' = Some (String.length rest - 1) ->
      let items = String.split_on_char ';' (String.sub rest 0 (String.length rest - 1)) in
      Listed (String.trim tactic, filter ((<>) "") (map String.trim items))
  | _ -> Plain text

let rec in_turns (first: 'a list) (second: 'a list) : 'a list =
  match first with [] -> second | item :: rest -> item :: in_turns second rest

let scripts (unfold: step list) (goal: goal) (advice: advice) : step list list =
  let define count = rewrite (take count advice.definitions) in
  let simplify count names = [Listed (using_assumptions goal "SIMP_TAC", take count names)] in
  in_turns (map (map step_of_text) advice.scripts)
    [[define 1]; simplify 4 advice.rewrites; [define 2]; simplify 12 advice.promising; define 1 :: unfold;
     [define 4]; simplify 10 advice.rewrites; define 3 :: unfold; simplify 32 advice.promising; simplify 24 advice.rewrites]

(* Runs a script and passes over each step that fails or changes nothing. Scripts often start alike, so
   what each sequence of steps gave is kept. *)
let follow (seconds: float) (known: (step list, goal list option) Hashtbl.t) (goal: goal) (script: step list)
    : step list * goal list =
  let take_step (steps, cases) step =
    let longer = steps @ [step] in
    if cases <> [] && not (Hashtbl.mem known longer) then begin
      let tactic = VALID (honest_tactic (step_text step)) in
      let apply case = let _, goals, _ = tactic case in goals in
      Hashtbl.add known longer (bounded seconds (fun () -> flat (map apply cases)))
    end;
    match Option.join (Hashtbl.find_opt known longer) with
      Some goals when length goals <= most_subgoals && not (same_goals goals cases) -> longer, goals
    | _ -> steps, cases in
  List.fold_left take_step ([], [goal]) script

(* A step of a script that only strips the goal gives the search nothing new. *)
let is_worth_searching (steps: step list) : bool =
  let words = flat (map (names_in o step_text) steps) in
  exists (function Listed (_, items) -> items <> [] | _ -> false) steps || exists (fun word -> mem word ["MATCH_MP_TAC"; "MP_TAC"]) words

(* Adds to the openings, until one has no subgoal left. The seconds are for each step. *)
let follow_advice (seconds: float) (unfold: step list) (goal: goal) (advice: advice) (found: opening list ref) : opening option =
  let known = Hashtbl.create 64 in
  let add script =
    let steps, cases = follow seconds known goal script in
    let more, parts = follow seconds known goal (steps @ [split]) in
    let steps, cases = if length parts > length cases || parts = [] then more, parts else steps, cases in
    let opening = {steps = steps; share = 2; cases = cases} in
    if is_worth_searching steps && is_new !found cases then found := !found @ [opening];
    if cases = [] then Some opening else None in
  List.find_map add (scripts unfold goal advice)
