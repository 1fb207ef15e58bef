(* Two types, and functions as arguments. *)
let LEFT_INVERSE_INJECTIVE = prove
 (`!(f:A->B) g. (!x. g (f x) = x) ==> !x y. f x = f y <=> x = y`,
  MESON_TAC[]);;
