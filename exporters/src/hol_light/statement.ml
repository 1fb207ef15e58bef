(* Parses the statement with its names as plain variables, whatever the user has made of them. *)
let plainly names parse =
  let interface = !the_interface and implicit = !the_implicit_types in
  let constants = filter (fun s -> can get_const_type s && not (is_hidden s)) names
  and operators = filter (fun (s, _) -> mem s names) (infixes ())
  and prefixed = filter is_prefix names and binding = filter parses_as_binder names
  and reserved = filter is_reserved_word names in
  let restore () =
    the_interface := interface; the_implicit_types := implicit; reserve_words reserved;
    do_list unhide_constant constants; do_list parse_as_infix operators;
    do_list parse_as_prefix prefixed; do_list parse_as_binder binding in
  the_interface := filter (fun (s, _) -> not (mem s names)) interface;
  the_implicit_types := []; unreserve_words reserved;
  do_list hide_constant constants; do_list (fun (s, _) -> unparse_as_infix s) operators;
  do_list unparse_as_prefix prefixed; do_list unparse_as_binder binding;
  let tm = try parse () with e -> restore (); raise e in
  restore (); tm in

(* The statement binds count symbols, and then says that the named premises imply the claim. *)
let establish statement count names types premises proof =
  let statement = plainly names statement in
  let vs, body = nsplit dest_forall (1 -- count) statement in
  let claim = if premises = [] then body else rand body in
  let rec split names th =
    match names with [] -> [] | [name] -> [name, th]
    | name :: rest -> (name, CONJUNCT1 th) :: split rest (CONJUNCT2 th) in
  let given = if premises = [] then [] else split premises (ASSUME (lhand body)) in
  start types (map (fun v -> fst (dest_var v), v) vs) (("conjecture", denied claim) :: given);
  let th = CCONTR claim (proof ()) in
  let th = GENL vs (if premises = [] then th else DISCH (lhand body) th) in
  if hyp th = [] && aconv (concl th) statement then th else failwith "not the statement" in
