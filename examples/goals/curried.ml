(* A quantified function, applied to one argument at a time. *)
g `(!h:A->B. good h ==> fine (h a)) /\ good (m (c:C)) ==> fine (m c a)`;;
