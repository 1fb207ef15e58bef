(* Infix operators keep their precedence, and are read as uninterpreted symbols. *)
g `(!x y z. x * y * z = (x * y) * z) /\ (!x. 1 * x = x) /\ (!x. x * x = 1) /\ ~(0 IN s) /\ T
   ==> a * b = b * a /\ (n - 1 - 2 IN s ==> ~((n - 1) - 2 = 0))`;;
