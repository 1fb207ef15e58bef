(* A long proof is data, which loads much faster: one call to a line, with ; between arguments. *)
let replay data =
  let n = int_of_string and list text = if text = "" then [] else String.split_on_char ',' text in
  let tactic fields =
    match fields with
      ["AXIOM"; a; b] -> AXIOM (n a) (n b)
    | ["CUT"; text] -> CUT text
    | ["USE"; name; terms] -> USE name (list terms)
    | ["BY"; name; terms; ns] -> BY name (list terms) (map n (list ns))
    | ["AND_L"; a; i; width] -> AND_L (n a) (n i) (n width)
    | ["OR_R"; a; i; width] -> OR_R (n a) (n i) (n width)
    | ["AND_R"; a; width] -> AND_R (n a) (n width)
    | ["OR_L"; a; width] -> OR_L (n a) (n width)
    | ["EQ_L"; a; b; c; template] -> EQ_L (n a) (n b) (n c) template
    | [name; a; terms] ->
        assoc name ["ALL_L", ALL_L; "ALL_R", ALL_R; "EX_L", EX_L; "EX_R", EX_R] (n a) (list terms)
    | [name; a] ->
        assoc name ["NOT_L", NOT_L; "NOT_R", NOT_R; "IMP_L", IMP_L; "IMP_R", IMP_R;
                    "IFF_L", IFF_L; "IFF_R", IFF_R; "EQ_R", EQ_R] (n a)
    | _ -> failwith "replay: unknown line" in
  let gather (tactics, commands) line =
    match String.split_on_char ';' line with
      [""] -> tactics, commands
    | ["lemma"; name; text] -> [], (fun () -> lemma name text tactics) :: commands
    | ["skolem"; name; vs; text] -> [], (fun () -> skolem name (list vs) text) :: commands
    | ["define"; name; vs; text] -> [], (fun () -> define name (list vs) text) :: commands
    | fields -> (fun goal -> tactic fields goal) :: tactics, commands in
  let _, commands = List.fold_left gather ([], []) (List.rev (String.split_on_char '\n' data)) in
  List.iter (fun command -> command ()) commands;
  conclusion () in
