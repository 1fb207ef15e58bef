(* A long proof is data, which loads much faster: one call to a line, with ; between arguments. *)
let replay data =
  let n = int_of_string and list text = if text = "" then [] else String.split_on_char ',' text in
  let tactic fields =
    match fields with
      [] -> ALL_TAC
    | ["AXIOM"; a; b] -> AXIOM (n a) (n b)
    | ["CUT"; text] -> CUT text
    | ["USE"; name; terms] -> USE name (list terms)
    | ["BY"; name; terms; ns] -> BY name (list terms) (map n (list ns))
    | ["AND_L"; a; i; width] -> AND_L (n a) (n i) (n width)
    | ["OR_R"; a; i; width] -> OR_R (n a) (n i) (n width)
    | ["AND_R"; a; width] -> AND_R (n a) (n width)
    | ["OR_L"; a; width] -> OR_L (n a) (n width)
    | ["EQ_L"; a; b; c; template] -> EQ_L (n a) (n b) (n c) template
    | ["ALL_L"; a; terms] -> ALL_L (n a) (list terms)
    | ["ALL_R"; a; terms] -> ALL_R (n a) (list terms)
    | ["EX_L"; a; terms] -> EX_L (n a) (list terms)
    | ["EX_R"; a; terms] -> EX_R (n a) (list terms)
    | ["NOT_L"; a] -> NOT_L (n a)
    | ["NOT_R"; a] -> NOT_R (n a)
    | ["IMP_L"; a] -> IMP_L (n a)
    | ["IMP_R"; a] -> IMP_R (n a)
    | ["IFF_L"; a] -> IFF_L (n a)
    | ["IFF_R"; a] -> IFF_R (n a)
    | ["EQ_R"; a] -> EQ_R (n a)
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
