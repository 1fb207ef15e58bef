(* What the hammer needs of the toplevel: its theorems by name, and running a tactic from its text. The
   interfaces for that differ between versions of OCaml, and a compiled program has none. So they are used
   only in phrases that are loaded apart, and that may fail. *)

(* A value's name, a number that rises with time, the file and line of its binding, and the value itself
   if its type is thm. *)
type binding = string * int * (string * int) * Obj.t option

let bindings : (unit -> binding list) option ref = ref None

let execute : (string -> bool) option ref = ref None

let compiled : tactic ref = ref ALL_TAC

let to_execute = "
  let () = Copcert_internal.execute := Some (fun text ->
    Toploop.execute_phrase false Format.std_formatter (!Toploop.parse_toplevel_phrase (Lexing.from_string text)));;"

let to_list_bindings = "
  #directory \"+compiler-libs\";;
  let () = Copcert_internal.bindings := Some (fun () ->
    let env = !Toploop.toplevel_env in
    let add name path description found =
      let ty = description.Types.val_type and start = description.Types.val_loc.Location.loc_start in
      let value =
        match " ^ (if Sys.ocaml_version < "4.14" then "(Ctype.repr ty).Types.desc" else "Types.get_desc ty") ^ " with
          Types.Tconstr (own, [], _) when Path.last own = \"thm\" ->
            (try Some (Toploop.eval_value_path env path) with e when e <> Sys.Break -> None)
        | _ -> None in
      let unique = Ident.unique_name (Path.head path) in
      let digits = String.rindex unique '_' + 1 in
      let stamp = int_of_string (String.sub unique digits (String.length unique - digits)) in
      (name, stamp, (start.Lexing.pos_fname, start.Lexing.pos_lnum), value) :: found in
    Env.fold_values add None env []);;"

let to_list_database = "
  let () = Copcert_internal.bindings := Some (fun () ->
    List.map (fun (name, (th: thm)) -> name, 0, (\"\", 0), Some (Obj.repr th)) !theorems);;"

let load_phrases (text: string) : unit =
  let path, channel = Filename.open_temp_file "copcert" ".ml" in
  output_string channel text;
  close_out channel;
  (try use_file path with Failure _ -> ());
  Sys.remove path

let say (text: string) : unit = Format.print_string text; Format.print_newline ()

let connect_to_toplevel () : unit =
  if Sys.backend_type <> Sys.Native then load_phrases to_execute;
  if Option.is_some !execute then begin
    (* Camlp5 greets its first phrase, which should not be the first try of a call. *)
    ignore (Option.get !execute "let () = ();;");
    load_phrases to_list_bindings;
    if Option.is_none !bindings then begin
      say ("COPCERT: with OCaml " ^ Sys.ocaml_version ^ " the hammer sees only the list called theorems, not your own");
      load_phrases to_list_database
    end
  end

(* What the compiler or a tactic has to say about a mere try is of no use to the user. *)
let silently (work: unit -> 'a) : 'a =
  let use (formatter, (output, flush)) =
    Format.pp_print_flush formatter (); Format.pp_set_formatter_output_functions formatter output flush in
  let formatters = [Format.std_formatter; Format.err_formatter] in
  let usual = map (fun formatter -> formatter, Format.pp_get_formatter_output_functions formatter ()) formatters in
  let mute formatter = use (formatter, ((fun _ _ _ -> ()), ignore)) in
  (* Ctrl-C may come while they are put back. *)
  try do_list mute formatters; let result = work () in do_list use usual; result with e -> do_list use usual; raise e

(* The tactic that the text would be if it were pasted now. *)
let tactic_of_text (text: string) : tactic =
  match !execute with
    None -> failwith "COPCERT: the hammer works only in the toplevel"
  | Some execute ->
      let phrase = "let () = Copcert_internal.compiled := (fun copcert_goal -> (" ^ text ^ ") copcert_goal);;" in
      let works = try silently (fun () -> execute phrase) with e when e <> Sys.Break -> false in
      if works then !compiled else NO_TAC

(* A name whose phrase is still running has its new type already, but still its old value. *)
let has_shape_of_theorem (value: Obj.t) : bool =
  let is_block tag size x = Obj.is_block x && Obj.tag x = tag && Obj.size x = size in
  let is_pair tag first second x = is_block tag 2 x && first (Obj.field x 0) && second (Obj.field x 1) in
  let is_name x = Obj.is_block x && Obj.tag x = Obj.string_tag and is_nil x = x == Obj.repr [] in
  let rec is_type x = is_block 0 1 x && is_name (Obj.field x 0) || is_pair 1 is_name are_types x
  and are_types x = is_nil x || is_pair 0 is_type are_types x in
  let rec is_term x =
    is_pair 0 is_name is_type x || is_pair 1 is_name is_type x || is_pair 2 is_term is_term x || is_pair 3 is_term is_term x in
  is_block 0 1 value && is_pair 0 is_nil is_term (Obj.field value 0)

(* No phrase is expected to bind more names. *)
let most_running_names = 200

type named = {name: string; place: string * int; statement: thm}

(* The theorems without hypotheses, the oldest first; the place of the newest binding of any type; and the
   names whose values may be those of an earlier binding. *)
type library = {theorems: named list; newest: string * int; doubtful: string list}

let library () : library =
  let all = match !bindings with Some list -> list () | None -> [] in
  let all = List.stable_sort (fun (_, first, _, _) (_, second, _, _) -> second - first) all in
  let is_word name = name <> "it" && isalpha (String.sub name 0 1) in
  let add (age, found, doubtful) (name, _, (file, line as place), value) =
    (* At the prompt even a bare expression binds a name, so there the newest is always running. *)
    let is_running = age = 0 && line > 0 && not (Sys.file_exists file) in
    match value with
      Some value when age < most_running_names && not (has_shape_of_theorem value) -> age + 1, found, name :: doubtful
    | Some value when not is_running && is_word name && hyp (Obj.obj value) = [] ->
        age + 1, {name = name; place = place; statement = Obj.obj value} :: found, doubtful
    | _ -> age + 1, found, doubtful in
  let _, found, doubtful = List.fold_left add (0, [], []) all in
  match all with
    (name, _, place, _) :: _ -> {theorems = found; newest = place; doubtful = name :: doubtful}
  | [] -> {theorems = []; newest = "", 0; doubtful = []}
