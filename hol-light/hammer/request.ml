(* Writes what the binary needs to choose lemmas; src/hammer/request.rs has the format. A theorem is
   written once in a session, as it stands, and its line is kept. *)

let declarations : Buffer.t = Buffer.create 65536

let declared : int ref = ref 0

(* The table is written last, so that Ctrl-C can only leave a declaration that nothing uses. *)
let declare (table: ('a, string) Hashtbl.t) (key: 'a) (describe: 'a -> string * string) : string =
  try Hashtbl.find table key with Not_found ->
  let kind, rest = describe key in
  incr declared;
  let number = " " ^ string_of_int !declared in
  Buffer.add_string declarations (kind ^ number ^ rest ^ "\n");
  Hashtbl.add table key number; number

let type_numbers : (hol_type, string) Hashtbl.t = Hashtbl.create 1024
let atom_numbers : (term, string) Hashtbl.t = Hashtbl.create 8192
let file_numbers : (string, string) Hashtbl.t = Hashtbl.create 64

let as_word (name: string) : string = " '" ^ String.concat "\\032" (String.split_on_char ' ' (String.escaped name))

let rec type_number (ty: hol_type) : string =
  declare type_numbers ty (function
    Tyvar name -> "type-variable", as_word name
  | Tyapp (name, parts) -> "type", as_word name ^ String.concat "" (map type_number parts))

let describe_atom (tm: term) : string * string =
  let kind, (name, ty) = if is_var tm then "variable", dest_var tm else "constant", dest_const tm in
  kind, as_word name ^ type_number ty

let place_words (file, line: string * int) : string =
  declare file_numbers file (fun file -> "file", " " ^ String.escaped file) ^ " " ^ string_of_int line

exception Reducible

let term_words (tm: term) : string =
  let output = Buffer.create 256 in
  let rec write is_reduced tm =
    match tm with
      Comb ((Abs _ | Const ("?!", _)), _) when not is_reduced -> raise Reducible
    | Comb (f, x) -> Buffer.add_string output " @"; write is_reduced f; write is_reduced x
    | Abs (v, body) -> Buffer.add_string output " ^"; write is_reduced v; write is_reduced body
    | _ -> Buffer.add_string output (declare atom_numbers tm describe_atom) in
  (try write false tm with Reducible -> Buffer.clear output; write true (rand (concl (reduce tm))));
  Buffer.contents output

let theorem_lines : (string, named * string) Hashtbl.t = Hashtbl.create 4096

let theorem_line (named: named) : string =
  match Hashtbl.find_opt theorem_lines named.name with
    Some (own, line) when own.statement == named.statement && own.place = named.place -> line
  | _ ->
      check_time ();
      let line = "theorem " ^ named.name ^ place_words named.place ^ term_words (concl named.statement) ^ "\n" in
      Hashtbl.replace theorem_lines named.name (named, line); line

let goal_words (asl, w: goal) : string = term_words (rev_itlist (fun (_, th) tm -> mk_imp (concl th, tm)) asl w)

(* A line for each goal that the hammer has proved with lemmas. *)
let successes : string list ref = ref []

let remember (goal: goal) (lemmas: string list) : unit =
  if lemmas <> [] then successes := ("success " ^ String.concat "," lemmas ^ goal_words goal ^ "\n") :: !successes

let request (library: library) (goal: goal) : string list =
  let others = ["newest" ^ place_words library.newest ^ "\n"; "goal" ^ goal_words goal ^ "\n"] in
  List.rev_append (List.rev_map theorem_line library.theorems) (!successes @ others)

(* The binary of one call, with how much of the declarations it has had. *)
type binary = {program: string; writer: out_channel; reader: in_channel; told: int ref}

let with_binary (program: string) (options: string list) (work: binary -> 'a) : 'a =
  let rec jobs words = match words with "--jobs" :: count :: _ -> ["--jobs"; count] | _ :: rest -> jobs rest | [] -> [] in
  let talk writer reader = work {program = program; writer = writer; reader = reader; told = ref 0} in
  match converse program ("hammer" :: jobs options) talk with
    Some result -> result
  | None -> failwith ("COPCERT: " ^ cannot_run program)

(* The lines of the answer, each as its first word and the rest. *)
let ask (binary: binary) (lines: string list) (question: string) : (string * string) list =
  let fresh = Buffer.sub declarations !(binary.told) (Buffer.length declarations - !(binary.told)) in
  binary.told := Buffer.length declarations;
  (try do_list (do_list (output_string binary.writer)) [[fresh]; lines; [question; "\n"]]; flush binary.writer
   with Sys_error _ -> ());
  let split line =
    match String.index_opt line ' ' with
      Some at -> String.sub line 0 at, String.sub line (at + 1) (String.length line - at - 1)
    | None -> line, "" in
  let rec read found =
    match try Some (input_line binary.reader) with End_of_file -> None with
      Some "end" -> map split (rev found)
    | Some line -> read (line :: found)
    | None -> failwith ("COPCERT: " ^ if found = [] then cannot_run binary.program else String.concat "\n" (rev found)) in
  read []

let after (word: string) (answer: (string * string) list) : string list = map snd (filter ((=) word o fst) answer)

let names_in (text: string) : string list = filter ((<>) "") (String.split_on_char ' ' text)

(* Names of lemmas, and texts of tactics from the proofs of like theorems. Each list has the best first. *)
type advice = {promising: string list; rewrites: string list; definitions: string list;
               closers: string list; scripts: string list list}

let words_in (text: string) : string list =
  names_in (String.map (fun letter -> if isalnum (String.make 1 letter) then letter else ' ') text)

let ask_advice (binary: binary) (library: library) (goal: goal) : advice =
  let is_safe (word, text) = not (mem word ["step"; "closer"]) || intersect (words_in text) library.doubtful = [] in
  let answer = filter is_safe (ask binary (request library goal) "advise") in
  let names word = flat (map names_in (after word answer)) in
  let add (word, text) (steps, scripts) =
    match word with "step" -> text :: steps, scripts | "script" -> [], steps :: scripts | _ -> steps, scripts in
  {promising = names "promising"; rewrites = names "rewrites"; definitions = names "definitions";
   closers = after "closer" answer; scripts = snd (itlist add answer ([], []))}

(* Each opening is its share of the work and its subgoals. The answer is the position of one, with the
   lemmas for each subgoal. *)
let ask_proof (binary: binary) (seconds: float) (openings: (int * goal list) list) : (int * string list list) option =
  let lines (share, cases) =
    ("opening " ^ string_of_int share ^ "\n") :: map (fun case -> "case" ^ goal_words case ^ "\n") cases in
  let answer = ask binary (flat (map lines openings)) (Printf.sprintf "search %f" (max 0.0 seconds)) in
  match after "opening" answer with
    [position] -> Some (int_of_string position, map names_in (after "case" answer))
  | _ -> None
