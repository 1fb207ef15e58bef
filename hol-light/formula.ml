(* HOL terms read as first-order formulas. *)

type formula =
    Atom of term
  | Negation of term
  | Binary of string * term * term
  | Quantified of string * term * term

let classify (tm: term) : formula =
  match tm with
    Comb (Const ("~", _), p) -> Negation p
  | Comb (Const (("!" | "?") as q, _), Abs (v, p)) -> Quantified (q, v, p)
  | Comb (Comb (Const ("/\\", _), p), q) -> Binary ("&", p, q)
  | Comb (Comb (Const ("\\/", _), p), q) -> Binary ("|", p, q)
  | Comb (Comb (Const ("==>", _), p), q) -> Binary ("=>", p, q)
  | Comb (Comb (Const ("=", Tyapp (_, [Tyapp ("bool", []); _])), p), q) -> Binary ("<=>", p, q)
  | _ -> Atom tm

let rec atoms (tm: term) (found: term list) : term list =
  match classify tm with
    Atom _ -> tm :: found
  | Negation p | Quantified (_, _, p) -> atoms p found
  | Binary (_, p, q) -> atoms p (atoms q found)

let rec has (test: term -> bool) (tm: term) : bool =
  test tm || (match tm with Comb (f, x) -> has test f || has test x | Abs (_, b) -> has test b | _ -> false)

let is_constant (name: string) (tm: term) : bool = match tm with Const (own, _) -> own = name | _ -> false

let rec count (test: term -> bool) (tm: term) : int =
  (if test tm then 1 else 0) +
  (match tm with Comb (f, x) -> count test f + count test x | Abs (_, b) -> count test b | _ -> 0)

(* Adds the constants in the atoms of a formula, each with its type. *)
let constants (tm: term) (found: (string * hol_type) list) : (string * hol_type) list =
  let rec walk tm found =
    match tm with
      Const (name, ty) -> if List.mem (name, ty) found then found else (name, ty) :: found
    | Comb (f, x) -> walk f (walk x found)
    | Abs (_, body) -> walk body found
    | Var _ -> found in
  itlist walk (atoms tm []) found
