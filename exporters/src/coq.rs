//! The syntax of Coq, as far as it is also that of Rocq.
//!
//! The proof leaves no argument to be inferred. Coq reads the arguments of a constructor before it
//! looks at the expected type, and each unknown would cost time in the number of lemmas.

use crate::assistant::term::Form::{Sign, Sorted};
use crate::assistant::term::{Lines, Notation, Rules, Syntax};

const USUAL: Notation = Notation {
    truth: "True",
    falsity: "False",
    not: Sign("~ "),
    and: Sign("/\\"),
    or: Sign("\\/"),
    iff: Sign("<->"),
    equal: Sign("="),
    unequal: Some("<>"),
    exists: Sign("exists"),
    forall: "forall",
    arrow: "->",
};

pub const COQ: Syntax = Syntax {
    // The last line has those of common libraries.
    keywords: "Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type \
        Variable as at by cofix else end exists exists2 fix for forall fun if in let match return \
        then using where with \
        IF is lazymatch ltac ltac2 mod multimatch of",
    library: "ClassicalEpsilon False Logic NNPP True conj eq eq_ind eq_refl ex ex_intro iff_refl \
        inhabited or_introl or_intror",
    quotes: None,
    comment: ["(* ", " *)"],
    unsafe_in_comment: &["(*", "*)", "\""],

    statement: &USUAL,
    proof: &Notation { equal: Sorted("@eq"), unequal: None, exists: Sorted("@ex"), ..USUAL },
    proposition: "Prop",
    function: ["fun", "=>"],

    preamble: "From Coq Require Import Classical.\n",
    choice_preamble: "From Coq Require ClassicalEpsilon.\n",
    theorem: "Theorem",
    // `Qed` takes cubic time in the number of parameters that follow the name.
    quantifies: true,
    sort: ["({sort} : Type)", "({inhabited} : inhabited {sort})"],
    body: [".\nProof. exact (", ").\nQed.\n"],
    lines: Lines {
        define: "let {name} := {*value} in",
        have: "let {name} := {*proof} in",
        claim: "let {name} : {*formula} := {*proof} in",
        obtain: "let ({variable}, {name}) := {*proof} in",
        element: "let ({variable}) := {inhabited} in",
        cases: "match {disjunction} return False with or_introl {first} => {*proof} \
            | or_intror {second} =>{rest} end",
        unpack: "{proof} (fun {names} =>{rest})",
        choice: None,
    },
    rules: Rules {
        truth: "Logic.I",
        contradiction: "NNPP {formula} {proof}",
        conjunction: "@conj {left} {right} {first} {second}",
        conjuncts: ["let (h', _) := {*proof} in h'", "let (_, h') := {*proof} in h'"],
        disjunctions: ["@or_introl {left} {right} {proof}", "@or_intror {left} {right} {proof}"],
        equivalence: "@conj ({left} -> {right}) ({right} -> {left}) {first} {second}",
        directions: [
            "(let (h', _) := {equivalence} in h') {proof}",
            "(let (_, h') := {equivalence} in h') {proof}",
        ],
        existence: "@ex_intro {sort} {predicate} {term} {proof}",
        stated_existence: "@ex_intro {sort} {predicate} {term} {proof}",
        reflexivity: "@eq_refl {sort} {term}",
        substitution: "@eq_ind {sort} {left} {predicate} {proof} {right} {equation}",
        witness: [
            "@ClassicalEpsilon.epsilon {sort} {inhabited} {predicate}",
            "@ClassicalEpsilon.epsilon_spec {sort} {inhabited} {predicate}",
        ],
        definition: ["{left} <-> {right}", "iff_refl {right}"],
    },
};
