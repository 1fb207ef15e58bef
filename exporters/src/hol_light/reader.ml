(* A long proof is data, which loads much faster: one call to a line, with ; between arguments. *)
let replay data =
  let gather (tactics, commands) line =
    let text = List.nth (String.split_on_char ';' line) in
    let n i = int_of_string (text i)
    and list i = if text i = "" then [] else String.split_on_char ',' (text i) in
    let tactic () = match text 0 with
      "" -> ALL_TAC
    | "AXIOM" -> AXIOM (n 1) (n 2)
    | "CUT" -> CUT (text 1)
    | "USE" -> USE (text 1) (list 2)
    | "BY" -> BY (text 1) (list 2) (map int_of_string (list 3))
    | "AND_L" -> AND_L (n 1) (n 2) (n 3)
    | "OR_R" -> OR_R (n 1) (n 2) (n 3)
    | "AND_R" -> AND_R (n 1) (n 2)
    | "OR_L" -> OR_L (n 1) (n 2)
    | "EQ_L" -> EQ_L (n 1) (n 2) (n 3) (text 4)
    | "ALL_L" -> ALL_L (n 1) (list 2)
    | "ALL_R" -> ALL_R (n 1) (list 2)
    | "EX_L" -> EX_L (n 1) (list 2)
    | "EX_R" -> EX_R (n 1) (list 2)
    | "NOT_L" -> NOT_L (n 1)
    | "NOT_R" -> NOT_R (n 1)
    | "IMP_L" -> IMP_L (n 1)
    | "IMP_R" -> IMP_R (n 1)
    | "IFF_L" -> IFF_L (n 1)
    | "IFF_R" -> IFF_R (n 1)
    | "EQ_R" -> EQ_R (n 1)
    | _ -> failwith "replay: unknown line" in
    match text 0 with
      "" -> tactics, commands
    | "lemma" -> [], (fun () -> lemma (text 1) (text 2) tactics) :: commands
    | "skolem" -> [], (fun () -> skolem (text 1) (list 2) (text 3)) :: commands
    | "define" -> [], (fun () -> define (text 1) (list 2) (text 3)) :: commands
    | _ -> (fun goal -> tactic () goal) :: tactics, commands in
  let _, commands = List.fold_left gather ([], []) (List.rev (String.split_on_char '\n' data)) in
  List.iter (fun command -> command ()) commands;
  conclusion () in
