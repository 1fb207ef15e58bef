//! The syntax of Lean 4.
//!
//! The proof has no notations, since each is a macro that Lean would have to expand.

use crate::assistant::term::Form::{Function, Sign};
use crate::assistant::term::{Lines, Notation, Rules, Syntax};

const CORE: Notation = Notation {
    truth: "True",
    falsity: "False",
    not: Function("Not"),
    and: Function("And"),
    or: Function("Or"),
    iff: Function("Iff"),
    equal: Function("Eq"),
    unequal: None,
    exists: Function("Exists"),
    forall: "∀",
    arrow: "→",
};

const USUAL: Notation = Notation {
    not: Sign("¬"),
    and: Sign("∧"),
    or: Sign("∨"),
    iff: Sign("↔"),
    equal: Sign("="),
    unequal: Some("≠"),
    exists: Sign("∃"),
    ..CORE
};

pub const LEAN: Syntax = Syntax {
    keywords: include_str!("lean-keywords.txt"),
    library: "And Classical Eq Exists False Iff Nonempty Not Or Prop Sort True Type h' p' y'",
    quotes: Some(['«', '»']),
    comment: ["-- ", ""],
    unsafe_in_comment: &[],

    statement: &USUAL,
    proof: &CORE,
    proposition: "Prop",
    function: ["fun", "=>"],

    preamble: "set_option autoImplicit false\nset_option linter.unusedVariables false\n\
        set_option maxHeartbeats 0\nset_option maxRecDepth 1000000\n",
    choice_preamble: "",
    theorem: "theorem",
    quantifies: false,
    sort: ["({sort} : Type _)", "[{inhabited} : Nonempty {sort}]"],
    body: [" :=", "\n"],
    lines: Lines {
        define: "let {name} := {*value};",
        have: "have {name} := {*proof};",
        claim: "have {name} : {*formula} := {*proof};",
        obtain: "Exists.elim {proof} fun {variable} {name} =>",
        element: "have {variable} : {sort} := Classical.choice {inhabited};",
        cases: "Or.elim {disjunction} (fun {first} => {*proof}) fun {second} =>",
        unpack: "{proof} fun {names} =>",
        choice: Some(
            "have {choice} (p' : {sort} → Prop) : Exists fun y' => Exists p' → p' y' :=\n\
            Or.elim (Classical.em (Exists p'))\n  \
            (fun h' => Exists.intro (Classical.choose h') fun _ => Classical.choose_spec h')\n  \
            (fun h' => Exists.intro (Classical.choice {inhabited}) fun y' => False.elim (h' y'));",
        ),
    },
    rules: Rules {
        truth: "True.intro",
        contradiction: "Classical.byContradiction {proof}",
        conjunction: "And.intro {first} {second}",
        conjuncts: ["And.left {proof}", "And.right {proof}"],
        disjunctions: ["Or.inl {proof}", "Or.inr {proof}"],
        equivalence: "Iff.intro {first} {second}",
        directions: ["Iff.mp {equivalence} {proof}", "Iff.mpr {equivalence} {proof}"],
        existence: "Exists.intro {term} {proof}",
        stated_existence: "@Exists.intro {sort} {predicate} {term} {proof}",
        reflexivity: "Eq.refl {term}",
        substitution: "@Eq.subst {sort} {predicate} {left} {right} {equation} {proof}",
        witness: [
            "Classical.choose ({choice} {predicate})",
            "Classical.choose_spec ({choice} {predicate})",
        ],
        definition: ["Iff {left} {right}", "Iff.intro (fun h' => h') (fun h' => h')"],
    },
};
