(* Quantifiers and truth values may be words, and ?! says that there is exactly one. *)
g `(forall x:A. existsunique y:B. R x y) /\ (!x. R x (f x)) /\ (R a b ==> true)
   ==> (~exists x y. R x y /\ ~(y = f x)) /\ (false \/ ?!u v. u = a /\ R u v)`;;
