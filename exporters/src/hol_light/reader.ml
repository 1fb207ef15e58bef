(* A long proof is data, which loads much faster: one call to a line, with ; between arguments. *)
let replay data =
  let gather (tactics, commands) line =
    let fields = String.split_on_char ';' line in
    let text = List.nth fields in
    let n i = int_of_string (text i)
    and list i = if text i = "" then [] else String.split_on_char ',' (text i)
    and step tactic = tactic :: tactics, commands
    and command run = [], run :: commands in
    try match text 0, List.length fields - 1 with
      "", 0 -> tactics, commands
    | "lemma", 2 -> command (fun () -> lemma (text 1) (text 2) tactics)
    | "skolem", 3 -> command (fun () -> skolem (text 1) (list 2) (text 3))
    | "define", 3 -> command (fun () -> define (text 1) (list 2) (text 3))
    | "AXIOM", 2 -> step (AXIOM (n 1) (n 2))
    | "CUT", 1 -> step (CUT (text 1))
    | "USE", 2 -> step (USE (text 1) (list 2))
    | "BY", 3 -> step (BY (text 1) (list 2) (map int_of_string (list 3)))
    | "AND_L", 3 -> step (AND_L (n 1) (n 2) (n 3))
    | "OR_R", 3 -> step (OR_R (n 1) (n 2) (n 3))
    | "AND_R", 2 -> step (AND_R (n 1) (n 2))
    | "OR_L", 2 -> step (OR_L (n 1) (n 2))
    | "EQ_L", 4 -> step (EQ_L (n 1) (n 2) (n 3) (text 4))
    | "ALL_L", 2 -> step (ALL_L (n 1) (list 2))
    | "ALL_R", 2 -> step (ALL_R (n 1) (list 2))
    | "EX_L", 2 -> step (EX_L (n 1) (list 2))
    | "EX_R", 2 -> step (EX_R (n 1) (list 2))
    | "NOT_L", 1 -> step (NOT_L (n 1))
    | "NOT_R", 1 -> step (NOT_R (n 1))
    | "IMP_L", 1 -> step (IMP_L (n 1))
    | "IMP_R", 1 -> step (IMP_R (n 1))
    | "IFF_L", 1 -> step (IFF_L (n 1))
    | "IFF_R", 1 -> step (IFF_R (n 1))
    | "EQ_R", 1 -> step (EQ_R (n 1))
    | _ -> failwith "no such call has that many fields after its name"
    with Failure cause ->
      let cause = if cause = "int_of_string" then "a field is not a number" else cause in
      failwith ("damaged line in the proof (" ^ cause ^ "): " ^ line) in
  let _, commands = List.fold_left gather ([], []) (List.rev (String.split_on_char '\n' data)) in
  List.iter (fun command -> command ()) commands;
  conclusion () in
