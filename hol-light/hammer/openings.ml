(* What a user does before calling MESON. *)

(* A tactic's text, or the name of a tactic with a list that can be cut down. *)
type step = Plain of string | Listed of string * string list

let step_text (step: step) : string =
  match step with Plain text -> text | Listed (tactic, items) -> with_lemmas tactic items

let steps_text (steps: step list) : string = if steps = [] then "ALL_TAC" else in_sequence (map step_text steps)

let rewrite (names: string list) : step = Listed ("REWRITE_TAC", names)

let split = Plain "REPEAT(STRIP_TAC ORELSE EQ_TAC)"

let unfold_sets =
  ["EXTENSION"; "SUBSET"; "PSUBSET"; "DISJOINT"; "IN_ELIM_THM"; "NOT_IN_EMPTY"; "IN_UNIV"; "IN_INSERT"; "IN_DELETE";
   "IN_UNION"; "IN_INTER"; "IN_DIFF"; "IN_UNIONS"; "IN_INTERS"; "IN_IMAGE"; "IN_NUMSEG"]

let unfold_functions = ["FUN_EQ_THM"; "o_THM"; "I_THM"; "FORALL_PAIR_THM"]

let unfolding (is_known: string -> bool) : step list = map (rewrite o filter is_known) [unfold_sets; unfold_functions]

(* Over each of the first variables that has an induction tactic. *)
let inductions (w: term) : step list list =
  let over position v =
    let tactic = match type_of v with Tyapp ("num", _) -> "INDUCT_TAC" | Tyapp ("list", _) -> "LIST_INDUCT_TAC" | _ -> "" in
    if tactic = "" then [] else [map (fun text -> Plain text) (replicate "GEN_TAC" position @ [tactic])] in
  let over_sets =
    let on position v =
      match snd (funpow (position + 1) (dest_forall o snd) (w, w)) with
        Comb (Comb (Const ("==>", _), Comb (Const ("FINITE", _), s)), _) when s = v ->
          [replicate (Plain "GEN_TAC") position @ [Plain "MATCH_MP_TAC FINITE_INDUCT_STRONG"; split]]
      | _ -> [] in
    flat (List.mapi on (fst (strip_forall w))) in
  over_sets @ take 2 (flat (List.mapi over (take 4 (fst (strip_forall w)))))

let most_subgoals = 12

type opening = {steps: step list; share: int; cases: goal list}

let statement (asl, w: goal) : (string * term) list = ("", w) :: map (I F_F concl) asl

let same_goals (first: goal list) (second: goal list) : bool = map statement first = map statement second

let is_new (found: opening list) (cases: goal list) : bool =
  length cases <= most_subgoals && not (exists (fun other -> same_goals other.cases cases) found)

(* Those that change the goal, each in its own way. *)
let openings (unfold: step list) (goal: goal) : opening list =
  let unfolds = match subgoals 1.0 (steps_text unfold) goal with Some cases -> not (same_goals [goal] cases) | None -> false in
  let add (share, steps) found =
    match subgoals 1.0 (steps_text steps) goal with
      Some cases when is_new found cases && (length cases <> 1 || steps <> [split]) ->
        found @ [{steps = steps; share = share; cases = cases}]
    | _ -> found in
  let candidates =
    [4, [split]] @ (if unfolds then [3, [split] @ unfold @ [split]; 2, unfold @ [split]] else []) @
    map (fun steps -> 1, steps) (inductions (snd goal)) in
  rev_itlist add candidates [{steps = []; share = 4; cases = [goal]}]

(* The same opening without the steps and list items that do nothing. *)
let tidied (goal: goal) (opening: opening) : step list =
  let pieces position step =
    (position, "") :: (match step with Listed (_, items) -> map (fun item -> position, item) items | _ -> []) in
  let steps_of kept =
    let own position step =
      match step, map snd (filter (fun (other, _) -> other = position) kept) with
        _, [] -> [] | Listed (tactic, _), items -> [Listed (tactic, subtract items [""])] | _ -> [step] in
    flat (List.mapi own opening.steps) in
  let works kept =
    match subgoals 0.5 (steps_text (steps_of kept)) goal with Some cases -> same_goals cases opening.cases | None -> false in
  let cut () = Some (steps_of (cut_down works (flat (List.mapi pieces opening.steps)))) in
  Option.value (for_at_most (min 1.5 (seconds_left () /. 4.0)) cut) ~default:opening.steps
