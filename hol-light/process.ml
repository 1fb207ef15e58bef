(* Runs the copcert binary through pipes, so that no file is ever made. *)

let read_all channel =
  let buffer = Buffer.create 4096 in
  let rec more () =
    match try Some (input_line channel) with End_of_file -> None with
      Some line -> Buffer.add_string buffer line; Buffer.add_char buffer '\n'; more ()
    | None -> Buffer.contents buffer in
  more ()

(* The result of talking to the program, or None if it cannot be started. The program is ended
   afterwards, also by any exception, such as the one for Ctrl-C. *)
let converse (program: string) (arguments: string list) (talk: out_channel -> in_channel -> 'a) : 'a option =
  let from_us, to_child = Unix.pipe () and from_child, to_us = Unix.pipe () in
  do_list Unix.set_close_on_exec [from_us; to_child; from_child; to_us];
  (* Ctrl-C has to wait until there is a handler that knows the child. *)
  let is_interrupted = ref false in
  let on_interrupt = Sys.signal Sys.sigint (Sys.Signal_handle (fun _ -> is_interrupted := true)) in
  let heed_interrupt () =
    Sys.set_signal Sys.sigint on_interrupt;
    if !is_interrupted then Unix.kill (Unix.getpid ()) Sys.sigint in
  let child =
    try Some (Unix.create_process program (Array.of_list (program :: arguments)) from_us to_us to_us)
    with e when e <> Sys.Break -> None in
  do_list Unix.close [from_us; to_us];
  let writer = Unix.out_channel_of_descr to_child and reader = Unix.in_channel_of_descr from_child in
  let on_closed_pipe = Sys.signal Sys.sigpipe Sys.Signal_ignore in
  let finish () =
    Option.iter (fun pid -> Unix.kill pid Sys.sigterm) child;
    close_out_noerr writer; close_in_noerr reader;
    Sys.set_signal Sys.sigpipe on_closed_pipe;
    Option.iter (fun pid -> ignore (Unix.waitpid [] pid)) child in
  let result = try heed_interrupt (); Option.map (fun _ -> talk writer reader) child with e -> finish (); raise e in
  finish (); result

let run (program: string) (arguments: string list) (input: string) : string option =
  converse program arguments (fun writer reader ->
    (try output_string writer input; close_out writer with Sys_error _ -> ());
    read_all reader)

let cannot_run (program: string) : string = "cannot run " ^ program ^ ": install copcert, or set copcert_binary"

(* The proof that the binary finds, as data for the replay rules, or None if the seconds run out. *)
let search (program: string) (options: string list) (seconds: float) (problem: string) : string option =
  let fail message = failwith ("COPCERT: " ^ message) in
  let arguments = ["prove"; "-"; "--format"; "tactic-data"; "--time-limit"; Printf.sprintf "%f" seconds] @ options in
  let output = match run program arguments problem with Some output -> output | None -> "" in
  match String.split_on_char '\n' output with
    [""] -> fail (cannot_run program)
  | first :: rest ->
      let lines = filter (fun line -> line <> "" && line.[0] <> '%') rest in
      let details = String.concat "" (map (fun line -> "\n" ^ line) lines) in
      let has_model = exists (fun line -> take 5 (String.split_on_char ' ' line) = ["%"; "SZS"; "output"; "start"; "FiniteModel"]) rest in
      (match String.split_on_char ' ' first with
         _ :: "SZS" :: _ :: "Theorem" :: _ -> Some (String.concat "\n" lines)
       | _ :: "SZS" :: _ :: "Timeout" :: _ -> None
       | _ :: "SZS" :: _ :: "CounterSatisfiable" :: _ ->
           if has_model then raise (Countermodel lines) else fail not_provable
       | _ :: "SZS" :: _ :: status :: _ -> fail ("no proof (" ^ status ^ ")" ^ details)
       | _ -> fail (first ^ details))
  | [] -> fail "no answer"
