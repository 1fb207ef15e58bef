(* The tactic: prepare, encode, search, replay. *)

(* A stored proof names symbols and axioms by their order, so it fits one version of the encoding. *)
let version = "copcert-replay 1"

let last_proof = ref None

let prove_with find lemmas assumptions tm =
  if type_of tm <> bool_ty then failwith "COPCERT: the goal is not a formula" else
  let prepared = prepare lemmas assumptions tm in
  let conjecture = rand (concl prepared.goal) in
  let encoded = encode prepared.open_types conjecture (map snd prepared.facts) in
  let data = find encoded.text in
  let given = ("conjecture", ASSUME (mk_neg conjecture)) :: encoded.given in
  let th =
    try EQ_MP (SYM prepared.goal) (CCONTR conjecture (rebuild encoded.types encoded.named given data))
    with Failure _ | Not_found | Invalid_argument _ ->
      failwith "COPCERT: the proof does not replay for this goal and these lemmas" in
  let used () =
    let lines = String.split_on_char '\n' data in
    let is_used position (index, _) = if mem ("USE;a" ^ string_of_int position ^ ";") lines then index else None in
    let positions = List.mapi is_used prepared.facts in
    flat (List.mapi (fun index th -> if mem (Some index) positions then [th] else []) lemmas) in
  last_proof := Some (data, used);
  prepared.discharge th

let stored text _ =
  match map String.trim (String.split_on_char '\n' (String.trim text)) with
    first :: lines when first = version -> String.concat "\n" lines
  | _ -> failwith ("COPCERT: a stored proof must start with " ^ version)

let as_tactic find lemmas : tactic =
  fun (asl, w) -> ACCEPT_TAC (prove_with find lemmas (rev (map snd asl)) w) (asl, w)

let latest () =
  match !last_proof with Some proof -> proof | None -> failwith "COPCERT: nothing has been proved yet"

let replacement () =
  let escape line = String.escaped line ^ "\n" in
  let lines = version :: String.split_on_char '\n' (fst (latest ())) in
  "COPCERT_REPLAY_TAC \"" ^ String.concat "" (map escape lines) ^ "\""
