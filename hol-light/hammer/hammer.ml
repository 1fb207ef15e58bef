(* The hammer: decision procedures, a short search, the steps of like proofs, and a long search. *)

let most_closers = 3

let by_decision (seconds: float) (closers: string list) (goal: goal) : solved option =
  let procedures = decision_procedures goal in
  List.find_map (solves seconds goal) (procedures @ take most_closers (subtract closers procedures))

(* By statement, the tactic that closes a subgoal, if one of those tried does. *)
type closed = ((string * term) list * string option) list ref

let closer_of (closed: closed) (case: goal) : string option = Option.join (List.assoc_opt (statement case) !closed)

let open_cases (closed: closed) (opening: opening) : goal list = filter (Option.is_none o closer_of closed) opening.cases

let rec endings (closed: closed) (cases: goal list) (lemmas: string list list) : ending list =
  match cases with
    [] -> []
  | case :: rest ->
      match closer_of closed case with
        Some text -> Tactic text :: endings closed rest lemmas
      | None -> Lemmas (hd lemmas) :: endings closed rest (tl lemmas)

let most_openings = 24

let closes (seconds: float) (closers: string list) (closed: closed) (opening: opening) : bool =
  let close case =
    if not (List.mem_assoc (statement case) !closed) then
      let text = Option.map fst (by_decision seconds closers case) in
      closed := (statement case, text) :: !closed in
  (* Where two subgoals resist, the time is better spent on the next opening. *)
  let rec go resisting cases =
    match cases with
      case :: rest when resisting < 2 -> close case; go (resisting + if Option.is_none (closer_of closed case) then 1 else 0) rest
    | _ -> () in
  go 0 opening.cases;
  open_cases closed opening = []

(* Decision procedures know the oldest constants, so the openings that have got rid of new ones go first. *)
let plainest_first (openings: opening list) : opening list =
  let ages = Hashtbl.create 1024 in
  List.iteri (fun age (name, _) -> Hashtbl.replace ages name age) (Hol.constants ());
  let rec newest tm =
    match tm with
      Const (name, _) -> Hashtbl.find ages name
    | Comb (f, x) -> min (newest f) (newest x)
    | Abs (_, body) -> newest body
    | _ -> max_int in
  let age opening = itlist (min o newest o snd) (flat (map statement opening.cases)) max_int in
  map snd (List.stable_sort (fun (first, _) (second, _) -> compare second first) (map (fun own -> age own, own) openings))

(* An opening whose proof gives no line is dropped, and the search goes on. *)
let rec by_search (limit: float) (binary: binary) (goal: goal) (closed: closed) (openings: opening list ref) (until: float)
    : solved option =
  let seconds = until -. Unix.gettimeofday () and tried = take most_openings !openings in
  if tried = [] || seconds <= 0.0 then None else
  Option.bind (ask_proof binary seconds (map (fun own -> own.share, open_cases closed own) tried)) (fun (position, lemmas) ->
    let opening = el position tried in
    match by_opening limit goal opening (endings closed opening.cases lemmas) with
      None -> openings := filter ((!=) opening) !openings; by_search limit binary goal closed openings until
    | solved -> solved)

(* The shares are of the time limit. The last search leaves some for finding the line. *)
let with_library (limit: float) (promising: string list ref) (goal: goal) (binary: binary) : solved option =
  let library = library () and closed = ref [] and part share = limit *. share in
  let advice = ask_advice binary library goal in
  promising := advice.promising;
  let unfold = unfolding (fun name -> exists (fun named -> named.name = name) library.theorems) in
  let found = ref (openings unfold goal) in
  let search until () = by_search limit binary goal closed found until in
  let moment share = min 1.0 (part share) in
  let within_part share find () =
    Option.bind (for_at_most (part share) find) (fun opening -> by_opening limit goal opening (endings closed opening.cases [])) in
  let by_precedent = within_part 0.15 (fun () -> follow_advice (moment 0.012) unfold goal advice found) in
  let by_closer = within_part 0.08 (fun () -> List.find_opt (closes (moment 0.012) advice.closers closed) (plainest_first !found)) in
  List.find_map (fun way -> way ())
    [search (Unix.gettimeofday () +. moment 0.04); by_precedent; by_closer; search (!deadline -. part 0.08)]

let last_line : string ref = ref ""

let is_hammering : bool ref = ref false

let hammer (program: string) (options: string list) (limit: float ref) : tactic = fun goal ->
  (* A loaded proof may call the hammer by another name, and its steps are tried. *)
  if !is_hammering then failwith "COPCERT: the hammer is running already";
  let promising = ref [] and limit = min 1e6 !limit and known_cheats = !cheats in
  let work () =
    is_hammering := true;
    match by_decision (min 1.0 (limit /. 60.0)) [] goal with
      None -> with_binary program options (with_library limit promising goal)
    | solved -> solved in
  let finish () =
    is_hammering := false;
    do_list (fun text -> say ("COPCERT: trying " ^ text ^ " added an axiom; it will not be tried again")) (subtract !cheats known_cheats) in
  match Fun.protect ~finally:finish (fun () -> for_at_most (0.99 *. limit) work) with
    Some (text, th) -> last_line := text; say text; ACCEPT_TAC th goal
  | None when !promising = [] -> failwith "COPCERT: no proof in time; see copcert_time_limit"
  | None -> failwith ("COPCERT: no proof found. The most promising lemmas are " ^ String.concat ", " (take 10 !promising))
