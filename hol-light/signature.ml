module Copcert_internal : sig
  val origin : string
  val search : string -> string list -> float -> string -> string option
  val find_proof : (float -> string -> string option) -> float -> thm list -> thm list -> term -> thm
  val replay_stored : string -> thm list -> thm list -> term -> thm
  val as_tactic : (thm list -> thm list -> term -> thm) -> thm list -> tactic
  val used_lemmas : unit -> thm list
  val replacement : unit -> string
end = struct
