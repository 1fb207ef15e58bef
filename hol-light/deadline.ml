(* The time limit of the call that is running. Every loop of preparation looks at it. *)

(* No Failure, which conversions would catch. *)
exception Out_of_time

let deadline : float ref = ref infinity

let seconds_left () : float = !deadline -. Unix.gettimeofday ()

let check_time () : unit = if seconds_left () < 0.001 then raise Out_of_time

let within (seconds: float) (work: unit -> 'a) : 'a =
  deadline := Unix.gettimeofday () +. seconds;
  try work () with Out_of_time -> failwith "COPCERT: no proof in time; see copcert_time_limit"
