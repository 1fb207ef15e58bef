(* The driver of copcert replay. Each script runs in a fork, so none can affect another. *)

#directory "+unix";;
#load "unix.cma";;

let copcert_replayed = ref (None : thm option);;

module Copcert_replay = struct
  let say token text = prerr_endline ("\n" ^ token ^ " " ^ text)

  (* The theorem comes from late in the load, so this does not compile if loading failed. *)
  let ready token = ignore CARD_CLAUSES; say token "ready"

  let one_line limit text =
    let words = String.split_on_char ' ' (String.map (fun c -> if c < ' ' then ' ' else c) text) in
    let line = String.concat " " (List.filter (fun word -> word <> "") words) in
    if String.length line <= limit then line else String.sub line 0 limit ^ "..."

  (* What follows the echo of the phrases that worked. Toploop.use_silently would print no echo, but
     its type depends on the version of OCaml. *)
  let complaint (output: string) : string =
    let rec from lines =
      match lines with
        [] -> output
      | line :: rest ->
          if List.mem (List.hd (String.split_on_char ' ' line)) ["File"; "Error:"; "Exception:"]
          then String.concat " " lines else from rest in
    from (String.split_on_char '\n' output)

  let evaluate text =
    try Toploop.execute_phrase false Format.std_formatter
          (!Toploop.parse_toplevel_phrase (Lexing.from_string text))
    with _ -> false

  (* HOL Light never shows an error in its exit code, so the theorem itself is looked for. *)
  let verdict file name =
    let before = axioms () and start = Unix.gettimeofday () and output = Buffer.create 256 in
    let formatter = Format.formatter_of_buffer output in
    let is_loaded = evaluate ("let " ^ name ^ " = ();;") && Toploop.use_file formatter file in
    let seconds = Unix.gettimeofday () -. start in
    Format.pp_print_flush formatter ();
    if not is_loaded then "FAILED: " ^ one_line 300 (complaint (Buffer.contents output)) else
    match ignore (evaluate ("copcert_replayed := Some " ^ name ^ ";;")); !copcert_replayed with
      None -> "FAILED: " ^ name ^ " is no theorem"
    | Some th when hyp th <> [] -> "FAILED: " ^ name ^ " has hypotheses"
    | Some _ when axioms () != before -> "FAILED: it adds an axiom"
    | Some th -> Printf.sprintf "proved %s in %.3f s: %s" name seconds (one_line 200 (string_of_thm th))

  let run token seconds file name =
    flush_all ();
    let receive, send = Unix.pipe () in
    match Unix.fork () with
      0 ->
        ignore (Unix.alarm seconds);
        (* In a fork, the collector copies every page that it marks. *)
        Gc.set {(Gc.get ()) with Gc.space_overhead = 400};
        let text = try verdict file name with _ -> "FAILED: it raises an exception" in
        ignore (Unix.write_substring send text 0 (String.length text));
        Unix.kill (Unix.getpid ()) Sys.sigkill
    | child ->
        Unix.close send;
        let channel = Unix.in_channel_of_descr receive in
        say token (try input_line channel with End_of_file -> "FAILED: it exits, or runs out of time");
        close_in channel;
        ignore (Unix.waitpid [] child)
end;;
