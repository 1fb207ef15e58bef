(* The time limit of the call that is running. Every loop of preparation looks at it. *)

(* No Failure, which conversions would catch. *)
exception Out_of_time

let deadline : float ref = ref infinity

let seconds_left () : float = !deadline -. Unix.gettimeofday ()

let check_time () : unit = if seconds_left () < 0.001 then raise Out_of_time

(* A call inside another keeps to both limits. *)
let with_deadline (seconds: float) (work: unit -> 'a) : 'a =
  let outer = !deadline in
  Fun.protect ~finally:(fun () -> deadline := outer) (fun () ->
    deadline := min outer (Unix.gettimeofday () +. seconds); work ())

let within (seconds: float) (work: unit -> 'a) : 'a =
  try with_deadline seconds work with Out_of_time -> failwith "COPCERT: no proof in time; see copcert_time_limit"
