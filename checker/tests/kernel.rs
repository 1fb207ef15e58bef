//! Every side condition of the kernel has a certificate here that breaks it, beside one that holds.

mod writer;

use copcert_checker::internal::{Head, Id, Node, Sort, Step::*, SymbolId, SymbolKind};
use writer::Writer;

const SORTED: &str = "tff(s, type, s: $tType). tff(t, type, t: $tType).
    tff(a, type, a: s). tff(b, type, b: t). tff(p, type, p: s > $o).";

fn conjecture(formula: &str) -> Writer {
    Writer::new(&format!("fof(c, conjecture, {formula})."))
}

#[test]
fn each_propositional_rule_needs_its_connective_on_its_side() {
    let mut w = Writer::new(
        "fof(a, axiom, p & q). fof(b, axiom, p | q). fof(c, axiom, p => q). fof(d, axiom, p <=> q).
         fof(e, axiom, ~ r). fof(g, conjecture, q).",
    );
    let [and, or, implies, iff, not] =
        ["p & q", "p | q", "p => q", "p <=> q", "~ r"].map(|text| w.node(text));
    let [p, q] = ["p", "q"].map(|text| w.node(text));
    w.accepts([AndLeft(and, 1), Axiom(q)]);
    w.accepts([OrLeft(or), ImpliesLeft(implies), Axiom(p), Axiom(q), Axiom(q)]);
    w.accepts([AndLeft(and, 0), IffLeft(iff), Axiom(p), Axiom(q)]);
    for step in [AndRight(and), OrRight(or, 0), ImpliesRight(implies), IffRight(iff), NotRight(not)]
    {
        w.refuses([step], "on the right, found others");
    }
    for step in [AndLeft(or, 0), OrLeft(and), ImpliesLeft(iff), IffLeft(implies), NotLeft(p)] {
        w.refuses([step], "expected a formula with head");
    }
    w.refuses([AndLeft(and, 2)], "step 0 (and_left): expected a formula with a part 2");
    w.refuses([AndLeft(and, 0), Axiom(q)], "step 1 (axiom): expected q on the left");
    w.refuses([AndLeft(and, 0), Axiom(p)], "expected p on the right");
}

#[test]
fn premises_get_their_parts_on_the_right_sides() {
    let mut w = Writer::new(
        "fof(a, axiom, p). fof(b, axiom, ~ r).
         fof(c, conjecture, (q <=> q) | (q => q) | ~ r | (p <=> q) | (q <=> p) | (p => q) | ~ p).",
    );
    let goal = w.node("(q <=> q) | (q => q) | ~ r | (p <=> q) | (q <=> p) | (p => q) | ~ p");
    let [p, q, r] = ["p", "q", "r"].map(|text| w.node(text));
    let parts = w.store().parts(goal).to_vec();
    let proof = |part: u32, rule: fn(Id) -> _, rest: &[_]| {
        [&[OrRight(goal, part), rule(parts[part as usize])], rest].concat()
    };
    w.accepts(proof(0, IffRight, &[Axiom(q), Axiom(q)]));
    w.accepts(proof(1, ImpliesRight, &[Axiom(q)]));
    w.accepts(proof(2, NotRight, &[NotLeft(parts[2]), Axiom(r)]));
    w.refuses(proof(3, IffRight, &[Axiom(p)]), "step 2 (axiom): expected p on the right");
    w.refuses(proof(3, IffRight, &[Axiom(q)]), "step 2 (axiom): expected q on the left");
    w.refuses(proof(4, IffRight, &[Axiom(p), Axiom(p)]), "step 3 (axiom): expected p on the right");
    w.refuses(proof(4, IffRight, &[Axiom(p), Axiom(q)]), "step 3 (axiom): expected q on the left");
    w.refuses(proof(5, ImpliesRight, &[Axiom(p)]), "expected p on the right");
    w.refuses(proof(5, ImpliesRight, &[Axiom(q)]), "expected q on the left");
    w.refuses(proof(6, NotRight, &[Axiom(p)]), "expected p on the right");
    w.refuses([NotLeft(parts[2]), Axiom(r)], "expected r on the left");
}

#[test]
fn left_rules_do_not_apply_to_the_conjecture() {
    for (text, step) in [
        ("p & q", (|id| AndLeft(id, 0)) as fn(Id) -> _),
        ("p | q", OrLeft),
        ("p => q", ImpliesLeft),
        ("p <=> q", IffLeft),
        ("~ p", NotLeft),
    ] {
        let mut w = conjecture(text);
        let formula = w.node(text);
        w.refuses([step(formula)], "on the left, found nothing there");
    }
}

#[test]
fn every_premise_needs_a_proof_and_no_step_is_left_over() {
    let mut w = Writer::new("fof(a, axiom, p). fof(c, conjecture, p & p).");
    let [both, p] = ["p & p", "p"].map(|text| w.node(text));
    w.accepts([AndRight(both), Axiom(p), Axiom(p)]);
    w.refuses([AndRight(both), Axiom(p)], "expected proofs of 1 more premises");
    w.refuses([], "expected proofs of 1 more premises");
    w.refuses([AndRight(both), Axiom(p), Axiom(p), Axiom(p)], "expected the end of the lemma");
}

#[test]
fn a_branch_sees_nothing_that_its_sibling_added() {
    let mut w = Writer::new("fof(a, axiom, p | q). fof(c, conjecture, p).");
    let [or, p] = ["p | q", "p"].map(|text| w.node(text));
    w.refuses([OrLeft(or), Axiom(p), Axiom(p)], "step 2 (axiom): expected p on the left");
}

#[test]
fn an_eigenvariable_is_new() {
    let mut w = Writer::new(
        "fof(a, axiom, ?[X]: p(X)). fof(c, conjecture, ![X]: p(X)). fof(k, axiom, q(k)).",
    );
    let [some, all, holds] = ["?[X]: p(X)", "![X]: p(X)", "p(V1)"].map(|text| w.node(text));
    let [v0, v1, k] = ["V0", "V1", "k"].map(|text| w.term(text));
    let stale = "expected an eigenvariable from V2 up";
    w.refuses([ExistsLeft(some, vec![v1]), ForallRight(all, vec![v1]), Axiom(holds)], stale);
    w.refuses([ForallRight(all, vec![v1]), ExistsLeft(some, vec![v1]), Axiom(holds)], stale);
    w.refuses([Cut(holds), ForallRight(all, vec![v0])], stale);
    let closed = w.node("p(k)");
    w.refuses([Cut(holds), Cut(closed), ForallRight(all, vec![v1])], stale);
    w.refuses([ForallRight(all, vec![k])], "expected a variable not yet in the list, found k");
}

#[test]
fn eigenvariables_differ_from_each_other_and_from_a_lemmas_variables() {
    let mut w = conjecture("![X,Y]: X = Y");
    let ([all, same], v1) = (["![X,Y]: X = Y", "V1 = V1"].map(|text| w.node(text)), w.term("V1"));
    w.refuses([ForallRight(all, vec![v1, v1]), Reflexivity(same)], "not yet in the list");
    let v2 = w.term("V2");
    w.refuses([Cut(same), ForallRight(all, vec![v2, v1])], "from V2 up, found V1");

    let mut w = Writer::new("fof(a, axiom, p(a)). fof(c, conjecture, ![X]: p(X)).");
    let ([all, holds], [v1, a]) =
        (["![X]: p(X)", "p(V1)"].map(|text| w.node(text)), ["V1", "a"].map(|text| w.term(text)));
    w.lemma(&[v1], &[holds], &[], [ForallRight(all, vec![v1]), Axiom(holds)]);
    w.refuses([Lemma(0, vec![a])], "lemma 0, step 0 (forall_right): expected an eigenvariable");
}

#[test]
fn each_quantifier_rule_needs_its_own_quantifier() {
    let mut w = Writer::new(
        "fof(a, axiom, ?[X]: p(X)). fof(b, axiom, ![X]: ?[Y]: r(X,Y)). fof(c, conjecture, ![X]: p(X)).",
    );
    let [some, all, mixed] =
        ["?[X]: p(X)", "![X]: p(X)", "![X]: ?[Y]: r(X,Y)"].map(|text| w.node(text));
    let v1 = w.term("V1");
    for step in [
        ForallLeft(some, vec![v1]),
        ExistsRight(all, vec![v1]),
        ExistsLeft(mixed, vec![v1]),
        ForallRight(some, vec![v1]),
        ForallLeft(mixed, vec![v1, v1]),
    ] {
        w.refuses([step], "expected this rule's quantifier for each term");
    }
    w.refuses([ForallLeft(all, vec![v1])], "on the left");
    w.refuses([ExistsRight(some, vec![v1])], "on the right");
    w.refuses([ForallLeft(some, vec![])], "expected at least one term");
}

#[test]
fn nothing_is_captured() {
    let mut w = Writer::new("fof(a, axiom, ![X]: ?[Y]: r(X,Y)). fof(c, conjecture, ?[Y]: r(Y,Y)).");
    let [axiom, goal] = ["![X]: ?[Y]: r(X,Y)", "?[Y]: r(Y,Y)"].map(|text| w.node(text));
    let (loose, open) =
        (w.store().intern(Head::Bound(0, Sort::INDIVIDUAL), &[]), w.store().parts(goal)[0]);
    let outside = "expected no bound variable outside its binder";
    w.refuses([ForallLeft(axiom, vec![loose]), Axiom(goal)], outside);
    w.refuses([Cut(open)], outside);
    let inner = w.store().parts(axiom)[0];
    let v0 = w.term("V0");
    w.refuses([ExistsRight(inner, vec![v0])], outside);
    w.refuses([NotLeft(open)], outside);

    let (v1, instance) = (w.term("V1"), w.node("?[Y]: r(V1,Y)"));
    w.lemma(&[v1], &[], &[instance], [ForallLeft(axiom, vec![v1]), Axiom(instance)]);
    w.refuses([Lemma(0, vec![loose])], outside);
    w.lemma(&[], &[open], &[open], [Axiom(open)]);
    w.refuses([], "lemma 1: expected no bound variable");
}

#[test]
fn terms_have_the_sorts_of_their_places() {
    let mut w =
        Writer::new(&format!("{SORTED} tff(x, axiom, ![X: s]: p(X)). tff(c, conjecture, p(a))."));
    let ([all, goal], [a, b]) =
        (["![X: s]: p(X)", "p(a)"].map(|text| w.node(text)), ["a", "b"].map(|text| w.term(text)));
    w.accepts([ForallLeft(all, vec![a]), Axiom(goal)]);
    w.refuses([ForallLeft(all, vec![b])], "expected sort s, found b of sort t");
    w.refuses([ForallLeft(all, vec![goal])], "expected sort s, found p(a) of sort $o");
    w.refuses([Cut(a)], "expected sort $o, found a of sort s");
    w.refuses([Axiom(a)], "expected sort $o");
    let variable = w.store().intern(Head::Variable(1, Sort(2)), &[]);
    w.lemma(&[variable], &[goal], &[goal], [Axiom(goal)]);
    w.refuses([Lemma(0, vec![b])], "expected sort s, found b of sort t");
}

#[test]
fn nodes_are_well_formed() {
    let mut w = Writer::new(&format!("{SORTED} tff(c, conjecture, ![X: s]: p(X))."));
    let ([all, atom], [a, b]) =
        (["![X: s]: p(X)", "p(a)"].map(|text| w.node(text)), ["a", "b"].map(|text| w.term(text)));
    let (p, body, next) =
        (w.store().head(atom), w.store().parts(all)[0], Id(w.store().node_count() as u32));
    for (head, parts, reason) in [
        (p, vec![b], "expected sort s, found b of sort t"),
        (p, vec![a, a], "expected 1 parts, found 2"),
        (p, vec![a], "expected a new entry"),
        (Head::Equal, vec![a, b], "expected sort s"),
        (Head::Equal, vec![atom, atom], "expected a sort of terms"),
        (Head::Not, vec![a], "expected sort $o"),
        (Head::Implies, vec![atom], "expected 2 parts"),
        (Head::Not, vec![next], "is not an earlier node"),
        (Head::Forall(Sort(3)), vec![body], "expected sort t"),
        (Head::Forall(Sort::BOOLEAN), vec![atom], "expected a sort of terms"),
        (Head::Variable(1, Sort(9)), vec![], "expected a sort of terms"),
        (Head::Variable(u32::MAX, Sort(2)), vec![], "too large"),
        (Head::Bound(u32::MAX, Sort(2)), vec![], "too large"),
        (Head::Symbol(SymbolId(99)), vec![], "there is no symbol 99"),
    ] {
        w.refuses_edited([], |tables| tables.nodes.push(Node(head, parts.into())), reason);
    }
    let deepen = |tables: &mut writer::Tables| {
        let (first, parts) = (tables.nodes.len() as u32, |id| [Id(id)].into());
        tables.nodes.extend(
            [atom.0].into_iter().chain(first..first + 50_000).map(|id| Node(Head::Not, parts(id))),
        );
    };
    w.refuses_edited([], deepen, "nested deeper than the limit");
}

#[test]
fn references_do_not_dangle() {
    let mut w = conjecture("![X]: p(X)");
    let (all, v1) = (w.node("![X]: p(X)"), w.term("V1"));
    // Opening the quantifier makes this node, but the certificate does not list it.
    let unlisted = Id(w.store().node_count() as u32);
    w.refuses([ForallRight(all, vec![v1]), Cut(unlisted)], "there is no node");
    w.refuses([ForallRight(all, vec![Id(999)])], "there is no node 999");
    w.refuses([ForallLeft(Id(999), vec![v1])], "there is no node 999");
    w.refuses([AndRight(Id(999))], "there is no node 999");
    w.refuses([Extension(0, vec![])], "there is no extension 0");
    w.refuses_edited([], |tables| tables.axioms.push(Id(999)), "there is no node 999");
}

#[test]
fn equality_rules_are_exact() {
    let mut w = Writer::new(
        "fof(e, axiom, a = b). fof(h, axiom, p(a)). fof(o, axiom, q(c)). fof(c, conjecture, p(b)).",
    );
    let [ab, ba, ac, aa] = ["a = b", "b = a", "a = c", "a = a"].map(|text| w.node(text));
    let [template, other, existential] =
        ["![X]: p(X)", "![X]: q(X)", "?[X]: p(X)"].map(|text| w.node(text));
    w.accepts([Substitution(ab, template)]);
    w.refuses([Substitution(ba, template)], "expected b = a on the left");
    w.refuses([Substitution(ab, other)], "expected q(a) on the left");
    w.refuses([Substitution(ab, existential)], "this rule's quantifier");
    w.refuses([Cut(ac), Reflexivity(ac)], "expected the same term on both sides");
    w.refuses([Reflexivity(aa)], "expected a = a on the right");
    w.refuses([Cut(aa), Reflexivity(aa), Substitution(aa, template)], "expected p(a) on the right");
}

#[test]
fn only_different_distinct_objects_of_the_problem_are_unequal() {
    let mut w = Writer::new(
        r#"fof(a, axiom, "x" = "y"). fof(b, axiom, "x" = x). fof(c, axiom, "x" = "x"). fof(d, axiom, 1 = +01). fof(e, axiom, 1 = "1")."#,
    );
    let [objects, constant, same, numbers, mixed, absent] =
        [r#""x" = "y""#, r#""x" = x"#, r#""x" = "x""#, "1 = 1", r#"1 = "1""#, r#""y" = "x""#]
            .map(|text| w.node(text));
    w.accepts([Distinct(objects)]);
    w.accepts([Distinct(mixed)]);
    for equation in [constant, same, numbers] {
        w.refuses([Distinct(equation)], "expected two different distinct objects");
    }
    let reversed = w.node(r#"x = "x""#);
    w.refuses([Distinct(reversed)], "expected two different distinct objects");
    w.refuses([Distinct(absent)], "on the left");
    w.refuses_edited(
        [],
        |tables| tables.symbols.push(tables.symbols[0].clone()),
        "expected a new entry",
    );
    let Head::Symbol(x) = ({
        let x = w.term("x");
        w.store().head(x)
    }) else {
        panic!("x is a constant")
    };
    w.refuses_edited(
        [],
        |tables| tables.symbols[x.0 as usize].name = "z".into(),
        "the problem has no symbol z",
    );
    w.refuses_edited(
        [],
        |tables| tables.symbols[x.0 as usize].kind = SymbolKind::Integer,
        "the problem has no symbol",
    );
}

#[test]
fn a_skolem_symbol_witnesses_its_formula_and_no_other() {
    let mut w = Writer::new("fof(a, axiom, ?[X]: p(X)). fof(c, conjecture, ?[X]: (p(X) | q)).");
    w.extension("new", &[], "?[X]: p(X)");
    let [some, axiom, goal, either, holds] =
        ["?[X]: p(X)", "(?[X]: p(X)) => p(new)", "?[X]: (p(X) | q)", "p(new) | q", "p(new)"]
            .map(|text| w.node(text));
    let witness = w.term("new");
    let proof = [
        Extension(0, vec![]),
        ImpliesLeft(axiom),
        Axiom(some),
        ExistsRight(goal, vec![witness]),
        OrRight(either, 0),
        Axiom(holds),
    ];
    w.accepts(proof.clone());
    w.refuses([Extension(0, vec![witness])], "expected 0 terms, found 1");
    w.refuses_edited([], |tables| tables.extensions[0].formula = Id(999), "there is no node 999");
    w.refuses_edited(proof.clone(), |tables| tables.extensions[0].formula = goal, "on the left");
    w.refuses_edited(proof, |tables| tables.extensions[0].formula = either, "over earlier symbols");
}

#[test]
fn an_extension_symbol_is_new_and_declared_once() {
    let problem = "fof(a, axiom, ?[X]: p(X)). fof(c, conjecture, p(a) & q).";
    let mut w = Writer::new(problem);
    w.extension("new", &[], "?[X]: p(X)");
    w.extension("other", &[], "?[X]: ~ p(X)");
    let [a, q] = [w.term("a"), w.node("q")].map(|id| w.symbol_of(id));
    let stale = "expected the next extension symbol";
    w.refuses_edited([], |tables| tables.extensions[0].symbol = a, stale);
    w.refuses_edited([], |tables| tables.extensions[0].symbol = q, stale);
    w.refuses_edited([], |tables| tables.extensions[1].symbol = tables.extensions[0].symbol, stale);
    w.refuses_edited([], |tables| tables.extensions.swap(0, 1), stale);
    w.refuses_edited(
        [],
        |tables| _ = tables.extensions.pop(),
        "expected one for each of 2 new symbols",
    );

    // With the name of an input symbol it is still another symbol, and no part of the conjecture.
    let mut w = Writer::new("fof(a, axiom, ?[X]: p(X)). fof(c, conjecture, p(a)).");
    let (some, a) = (w.node("?[X]: p(X)"), w.term("a"));
    let symbol = w.symbol_of(a);
    let capture = |tables: &mut writer::Tables| {
        tables.symbols[symbol.0 as usize].kind = SymbolKind::Extension;
        tables.extensions.push(copcert_checker::internal::Extension {
            symbol,
            variables: vec![],
            formula: some,
        });
    };
    w.refuses_edited([], capture, "expected as the conjecture p(a)");
}

#[test]
fn definitions_are_not_circular() {
    let mut w = conjecture("p");
    w.extension("liar", &[], "~ liar");
    w.refuses([], "extension 0: expected a formula over earlier symbols");

    let mut w = conjecture("p");
    w.node("first & second");
    w.extension("first", &[], "second");
    w.extension("second", &[], "~ first");
    w.refuses([], "extension 0: expected a formula over earlier symbols");
}

#[test]
fn an_extension_takes_all_its_free_variables_as_distinct_arguments() {
    let problem = "fof(a, axiom, ![X]: ?[Y]: r(X,Y)). fof(c, conjecture, r(a,a)).";
    for (symbol, variables, formula, reason) in [
        ("f", &[][..], "?[Y]: r(V1,Y)", "only arguments of the symbol to be free, found V1"),
        ("named(V1)", &["V1"], "r(V1,V2)", "only arguments of the symbol to be free, found V2"),
        ("named(V1,V1)", &["V1", "V1"], "r(V1,V1)", "a variable not yet in the list"),
        ("named(a)", &["a"], "r(a,a)", "a variable not yet in the list"),
        ("named(V1)", &[], "r(a,a)", "expected 1 parts, found 0"),
    ] {
        let mut w = Writer::new(problem);
        w.extension(symbol, variables, formula);
        w.refuses([], reason);
    }
    let mut w = Writer::new(problem);
    w.extension("f", &[], "?[Y]: r(Y,Y)");
    let universal = w.node("![Y]: r(Y,Y)");
    w.refuses_edited(
        [],
        |tables| tables.extensions[0].formula = universal,
        "an existential formula",
    );

    let mut w = Writer::new(&format!("{SORTED} tff(c, conjecture, p(a))."));
    w.extension("f", &[], "?[X: s]: p(X)");
    w.refuses([], "an existential formula of the symbol's sort");
}

#[test]
fn a_lemma_is_earlier_and_its_whole_instance_is_in_the_context() {
    let mut w = Writer::new("fof(a, axiom, p(a)). fof(b, axiom, q(b)). fof(c, conjecture, p(a)).");
    let (holds, [v1, a, b]) = (w.node("p(V1)"), ["V1", "a", "b"].map(|text| w.term(text)));
    w.refuses([Lemma(0, vec![])], "expected an earlier lemma, found lemma 0");
    w.lemma(&[v1], &[holds], &[holds], [Axiom(holds)]);
    w.accepts([Lemma(0, vec![a])]);
    w.refuses([Lemma(0, vec![b])], "expected p(b) on the left");
    w.refuses([Lemma(0, vec![])], "expected 1 terms, found 0");
    w.refuses([Lemma(1, vec![])], "expected an earlier lemma");
    w.refuses_edited(
        [Lemma(0, vec![a])],
        |tables| tables.lemmas[0].steps = vec![Lemma(1, vec![])],
        "expected an earlier lemma",
    );
    w.refuses_edited(
        [Lemma(0, vec![a])],
        |tables| tables.lemmas[0].variables = vec![b],
        "a variable not yet in the list",
    );
}

#[test]
fn a_lemmas_right_side_is_in_the_context_too() {
    let mut w = Writer::new("fof(a, axiom, p). fof(c, conjecture, q).");
    let p = w.node("p");
    let weaken = |tables: &mut writer::Tables| tables.lemmas[0].right.push(p);
    w.refuses_edited([Axiom(p)], weaken, "expected a last lemma with no formula of its own");
    w.lemma(&[], &[], &[p], [Axiom(p)]);
    w.refuses([Lemma(0, vec![])], "expected p on the right");
}

#[test]
fn one_lemma_leaves_nothing_in_the_context_of_the_next() {
    let mut w = conjecture("p");
    let p = w.node("p");
    w.lemma(&[], &[p], &[], [Axiom(p)]);
    w.refuses([Axiom(p)], "lemma 1, step 0 (axiom): expected p on the left");
}

#[test]
fn the_end_sequent_is_the_problem() {
    let mut w = Writer::new("fof(a, axiom, p). fof(c1, conjecture, p). fof(c2, conjecture, q).");
    let [p, q, both] = ["p", "q", "p & q"].map(|text| w.node(text));
    let proof = [AndRight(both), Axiom(p), Axiom(q)];
    w.refuses_edited(
        proof.clone(),
        |tables| tables.axioms.push(q),
        "expected an axiom of the problem, found q",
    );
    w.refuses_edited(
        [Axiom(p)],
        |tables| tables.conjecture = Some(p),
        "expected as the conjecture (p & q), found p",
    );
    w.refuses_edited([], |tables| tables.conjecture = None, "found none");
    w.refuses_edited(
        proof,
        |tables| tables.lemmas[0].left.push(q),
        "expected a last lemma with no formula of its own",
    );
    w.refuses_edited([], |tables| tables.lemmas.clear(), "found no lemma");
    w.refuses_edited([], |tables| tables.sorts.push("s".into()), "the problem has no sort s");
    w.refuses_edited([], |tables| tables.sorts.swap(0, 1), "expected a new entry");

    let mut w = Writer::new("fof(a, axiom, p).");
    let p = w.node("p");
    w.refuses_edited(
        [Axiom(p)],
        |tables| tables.conjecture = Some(p),
        "expected as the conjecture none",
    );
}

#[test]
fn a_symbol_keeps_the_sorts_that_the_problem_gives_it() {
    let w = Writer::new(&format!("{SORTED} tff(c, conjecture, p(a))."));
    w.refuses_edited(
        [],
        |tables| tables.symbols[1].result = Sort(2),
        "the problem has no symbol b of these sorts",
    );
    w.refuses_edited(
        [],
        |tables| tables.symbols[2].arguments = vec![Sort::BOOLEAN],
        "takes a formula",
    );
}

#[test]
fn a_term_that_unfolds_exponentially_is_checked_and_shown_quickly() {
    let mut w = Writer::new("fof(a, axiom, ![X]: p(f(X,X))). fof(c, conjecture, ?[X]: p(X)).");
    let ([all, some, small], mut term) =
        (["![X]: p(f(X,X))", "?[X]: p(X)", "p(f(V1,V1))"].map(|text| w.node(text)), w.term("V1"));
    let (p, pair) = (w.store().head(small), w.store().parts(small)[0]);
    let f = w.store().head(pair);
    for _ in 0..200 {
        term = w.store().intern(f, &[term, term]);
    }
    let doubled = w.store().intern(f, &[term, term]);
    let atom = w.store().intern(p, &[doubled]);
    w.accepts([ForallLeft(all, vec![term]), ExistsRight(some, vec![doubled]), Axiom(atom)]);
    w.refuses([Axiom(atom)], "...");
}

#[test]
fn a_small_certificate_cannot_pile_up_premises() {
    let mut w = conjecture(&["p"; 20_000].join(" & "));
    let wide = w.node(&["p"; 20_000].join(" & "));
    w.refuses(vec![AndRight(wide); 20_000], "step 2: expected proofs of 39999 more premises");
}

#[test]
fn the_work_on_instances_is_limited() {
    let wide = format!("![X]: ({})", ["p(X)"; 10_000].join(" & "));
    let mut w = Writer::new(&format!("fof(a, axiom, {wide}). fof(c, conjecture, q(a))."));
    let (all, a) = (w.node(&wide), w.term("a"));
    w.refuses(vec![ForallLeft(all, vec![a]); 6_000], "pass the limit on the work of checking");
}
