(* Chooses the types at which polymorphic lemmas are used. In the first round a lemma's constants are
   matched with those of the goal, and in each later one with those that the last round brought in.
   That need not end, so each lemma has a quota in each round, and takes its best instances. *)

type substitution = (hol_type * hol_type) list

type scheme = {
  position: int;
  theorem: thm;
  variables: hol_type list;                     (* those that the hypotheses leave free *)
  fixed: substitution;                          (* the others, each for itself *)
  patterns: (string * hol_type) list;           (* the constants with such a variable, the most telling first *)
  mutable taken: hol_type list list             (* the values of the variables in each instance *)
}

type surroundings = {
  native: hol_type list;                        (* the types in the goal and the monomorphic lemmas *)
  rounds: (string * hol_type, int) Hashtbl.t;   (* when each constant was first met *)
  oldest: (string, hol_type list) Hashtbl.t     (* the first types at which a name was met *)
}

let most_rounds = 12 and most_rounds_from_equality = 3 and most_oldest = 24 and most_patterns_in_step = 3

(* How many instances at native types, and at others, a lemma may add in a round. Many lemmas get less each. *)
let quotas (lemmas: int) (round: int) (scheme: scheme) : int * int =
  let share first = max 1 (min first (first * 6 / lemmas) lsr (round - 1)) in
  max (if round <= 3 then 2 else 1) (share 32), (if round <= 3 || length scheme.taken < 8 then share 8 else 0)

let rec take (number: int) (items: 'a list) : 'a list =
  match items with first :: rest when number > 0 -> first :: take (number - 1) rest | _ -> []

let sort_by (measure: 'a -> 'b) : 'a list -> 'a list =
  List.stable_sort (fun first second -> compare (measure first) (measure second))

let rec subtypes (ty: hol_type) (found: hol_type list) : hol_type list =
  if mem ty found then found else
  match ty with Tyapp (_, parts) -> itlist subtypes parts (ty :: found) | _ -> ty :: found

let rec term_types (tm: term) (found: hol_type list) : hol_type list =
  check_time ();
  let head, arguments = strip_comb tm in
  let found = itlist term_types arguments (subtypes (type_of tm) found) in
  match head with Abs (_, body) -> term_types body found | Var (_, ty) -> subtypes ty found | _ -> found

let rec type_size (ty: hol_type) : int =
  match ty with Tyapp (_, parts) -> itlist (fun part size -> size + type_size part) parts 1 | _ -> 1

let scheme_of (position: int) (lemma: thm) : scheme =
  check_time ();
  let th = GEN_ALL lemma and fixed = unions (map type_vars_in_term (hyp lemma)) in
  let variables = subtract (type_vars_in_term (concl th)) fixed in
  let is_pattern (_, ty) = intersect (tyvars ty) variables <> [] in
  let vagueness (name, ty) = name = "=", - (length (tyvars ty)) in
  let patterns = if variables = [] then [] else filter is_pattern (constants (concl th) []) in
  {position = position; theorem = th; variables = variables; fixed = map (fun v -> v, v) fixed;
   patterns = sort_by vagueness patterns; taken = []}

(* Notes the constants of a formula, and gives those that are new. *)
let meet (around: surroundings) (round: int) (tm: term) : (string * hol_type) list =
  let fresh = filter (fun constant -> not (Hashtbl.mem around.rounds constant)) (constants tm []) in
  let note (name, ty) =
    let earlier = try Hashtbl.find around.oldest name with Not_found -> [] in
    Hashtbl.add around.rounds (name, ty) round;
    if length earlier < most_oldest then Hashtbl.replace around.oldest name (earlier @ [ty]) in
  do_list note fresh; fresh

let values (scheme: scheme) (theta: substitution) : hol_type list = map (type_subst theta) scheme.variables

(* Less is better: first the size of the types that are not native, then how few of the constants were
   met, and how late. Equality is everywhere, so it tells little. *)
let cost (around: surroundings) (scheme: scheme) (theta: substitution) : int * int =
  let foreign ty = if mem ty around.native then 0 else type_size ty in
  let support (name, ty) =
    try (if name = "=" then 1 else 4) * max 1 (8 lsr Hashtbl.find around.rounds (name, type_subst theta ty))
    with Not_found -> 0 in
  let total measure items = itlist (fun item sum -> sum + measure item) items 0 in
  total foreign (values scheme theta), - (total support scheme.patterns)

(* A beam search from these matches, which matches one more constant at each step. *)
let candidates (around: surroundings) (scheme: scheme) (width: int) (seeds: substitution list) =
  let seen = Hashtbl.create 16 in
  let unseen theta =
    check_time ();
    (* The usual hash looks at too little of a list of types. *)
    let types = values scheme theta in
    let key = Hashtbl.hash_param 100 256 types, length theta, types in
    not (Hashtbl.mem seen key) && (Hashtbl.add seen key (); true) in
  let extensions theta =
    let is_open (_, ty) = exists (fun v -> not (exists (fun (_, w) -> w = v) theta)) (tyvars ty) in
    let matches (name, ty) =
      mapfilter (fun met -> type_match ty met theta) (try Hashtbl.find around.oldest name with Not_found -> []) in
    let rec from number patterns =
      match patterns with
        pattern :: rest when number > 0 ->
          let found = if is_open pattern then matches pattern else [] in
          found @ from (if found = [] then number else number - 1) rest
      | _ -> [] in
    from most_patterns_in_step scheme.patterns in
  let rec grow thetas =
    if thetas = [] then [] else
    let beam = take width (sort_by fst (map (fun theta -> cost around scheme theta, theta) (filter unseen thetas))) in
    let steps = map (fun costed -> costed, extensions (snd costed)) beam in
    (* A variable that is left open may be the goal's own of that name. *)
    let ends = filter (fun (((foreign, _), _), longer) -> longer = [] || foreign = 0) steps in
    map fst ends @ grow (flat (map snd steps)) in
  grow seeds

(* The instances of one lemma that these constants call for. *)
let new_instances (around: surroundings) (native, foreign: int * int) (fresh: (string * hol_type) list)
                  (scheme: scheme) : thm list =
  check_time ();
  let matches (name, ty) =
    mapfilter (fun (_, met) -> type_match ty met scheme.fixed) (filter (fun (other, _) -> other = name) fresh) in
  let seeds = flat (map matches scheme.patterns) in
  (* Each variable can take a step of the search, so many of them get a narrower beam. *)
  let width = (2 * (native + foreign) + min 16 (length scheme.taken)) * 3 / max 3 (length scheme.variables) in
  let found = candidates around scheme (max 2 width) seeds in
  let rec pick quota costed =
    match costed with
      (_, theta) :: rest when quota > 0 ->
        if mem (values scheme theta) scheme.taken then pick quota rest else
        (scheme.taken <- values scheme theta :: scheme.taken;
         let th = INST_TYPE theta scheme.theorem in th :: pick (quota - 1) rest)
    | _ -> [] in
  let at_native, at_foreign = partition (fun ((size, _), _) -> size = 0) (sort_by fst found) in
  let first = pick native at_native in
  first @ pick foreign at_foreign

(* Each instance with the position of its lemma. The terms are the goal and the assumptions. *)
let instantiate (terms: term list) (lemmas: thm list) : (int * thm) list =
  let plain, schemes = partition (fun scheme -> scheme.variables = []) (List.mapi scheme_of lemmas) in
  let given = map (fun scheme -> scheme.position, scheme.theorem) plain in
  if schemes = [] then given else
  let statements = map (concl o snd) given in
  let around = {native = itlist term_types (itlist atoms (terms @ statements) []) [];
                rounds = Hashtbl.create 64; oldest = Hashtbl.create 64} in
  (* Each new constant comes with the position of its lemma, which it does not feed. *)
  let learn round (position, tm) = check_time (); map (fun constant -> position, constant) (meet around round tm) in
  let rec from round fresh =
    if round > most_rounds || fresh = [] then [] else
    let add scheme =
      let feeds (position, (name, _)) =
        position <> scheme.position && (name <> "=" || round <= most_rounds_from_equality) in
      let quota = quotas (length schemes) round scheme in
      map (fun th -> scheme.position, th) (new_instances around quota (map snd (filter feeds fresh)) scheme) in
    after round (flat (map add schemes))
  and after round found =
    found @ from (round + 1) (flat (map (fun (position, th) -> learn round (position, concl th)) found)) in
  let in_goal = flat (map (fun tm -> learn 0 (-1, tm)) terms) in
  let found = from 1 (in_goal @ flat (map (fun tm -> learn 1 (-1, tm)) statements)) in
  (* A lemma that matched nothing is used as it is, and may still feed the others. *)
  let as_it_is scheme = scheme.taken <- [scheme.variables]; scheme.position, scheme.theorem in
  let others = after 2 (map as_it_is (filter (fun scheme -> scheme.taken = []) schemes)) in
  sort_by fst (given @ found @ others)
