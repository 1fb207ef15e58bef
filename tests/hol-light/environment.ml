(* A script loads the same whatever the user has loaded or declared, and changes none of it. *)
loadt "names.ml";;
let PLAIN = EXPORTED;;

needs "Library/prime.ml";;
prioritize_real ();;
parse_as_infix ("fresh", (12, "right"));;
the_implicit_types := ["X", `:num`];;

let state () =
  !the_interface, !the_implicit_types, infixes (), binders (), prefixes (), setify (reserved_words ()),
  map is_hidden ["prime"; "sum"], constants (), types (), length (definitions ());;
let before = state ();;
let EXPORTED = ();;
loadt "names.ml";;
if state () <> before then failwith "the environment changed";;
let PLAIN = EQ_MP (ALPHA (concl PLAIN) (concl EXPORTED)) PLAIN;;
