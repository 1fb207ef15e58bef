module Copcert_internal : sig
  val origin : string
  val search : string -> string list -> float -> string -> string option
  val find_proof : (float -> string -> string option) -> float -> thm list -> thm list -> term -> thm
  val replay_stored : string -> thm list -> thm list -> term -> thm
  val as_tactic : (thm list -> thm list -> term -> thm) -> thm list -> tactic
  val used_lemmas : unit -> thm list
  val replacement : unit -> string
  val establish_script_1 : (unit -> term) -> int -> string list -> hol_type list -> string list -> string -> thm
  val specialise_script : term -> int -> int -> thm -> thm
  val bindings : (unit -> (string * int * (string * int) * Obj.t option) list) option ref
  val execute : (string -> bool) option ref
  val compiled : tactic ref
  val connect_to_toplevel : unit -> unit
  val tactic_of_text : string -> tactic
  val hammer : string -> string list -> float ref -> tactic
  val last_line : string ref
end = struct
