(* From an opening and what closes its subgoals, to a line that was tested. *)

(* A tactic of HOL Light's own if one is quick. Neither MESON nor METIS can look into a comprehension. *)
let by_lemmas (limit: float) (cases: int) (goal: goal) (lemmas: string list) : solved option =
  let within seconds text () = solves (min (seconds /. float cases) (seconds_left () /. float (3 * cases))) goal text in
  let others = subtract lemmas ["IN_ELIM_THM"] in
  let first_order =
    [within 0.8 (with_lemmas (using_assumptions goal "MESON_TAC") lemmas);
     within 0.4 (with_lemmas (using_assumptions goal "METIS_TAC") lemmas)] in
  let for_sets = if is_about_sets goal then [within 0.3 (with_lemmas (set_tactic goal) others)] else [] in
  let by_copcert () = for_at_most (limit /. 3.0) (fun () -> solves infinity goal (with_lemmas "COPCERT_TAC" lemmas)) in
  List.find_map (fun attempt -> attempt ())
    ((if others = lemmas then first_order else []) @ for_sets @ [by_copcert])

(* Each subgoal is closed by a tactic that is known, or from lemmas. *)
type ending = Tactic of string | Lemmas of string list

let by_opening (limit: float) (goal: goal) (opening: opening) (endings: ending list) : solved option =
  let close found (case, ending) =
    let solved () =
      match ending with
        Tactic text -> solves 1.0 case text
      | Lemmas names -> by_lemmas limit (min 3 (length endings)) case names in
    Option.bind found (fun found -> Option.map (fun solved -> solved :: found) (solved ())) in
  let combine solved =
    let texts, theorems = unzip (rev solved) and steps = tidied goal opening in
    let text =
      match setify texts with
        [] | [_] -> in_sequence (map step_text steps @ take 1 texts)
      | _ -> steps_text steps ^ " THENL\n [" ^ String.concat ";\n  " texts ^ "]" in
    let tactic = honest_tactic (steps_text steps) in
    bounded infinity (fun () -> let _, _, justify = tactic goal in text, justified goal justify theorems) in
  let closed = zip opening.cases endings in
  let result = Option.bind (List.fold_left close (Some []) closed) combine in
  if Option.is_some result then do_list (function case, Lemmas names -> remember case names | _ -> ()) closed;
  result
