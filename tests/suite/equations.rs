//! Seeded random equational problems: no proof is lost, and E contradicts no answer.

use std::ops::Range;
use std::process::Command;
use std::time::Duration;

use copcert::Status;
use fastrand::Rng;

use crate::support::{Scratch, attempt, files, options, parse, read, run};

fn term(random: &mut Rng, depth: u32, leaves: &[&str]) -> String {
    let below = |random: &mut Rng| term(random, depth - 1, leaves);
    match random.u8(..if depth == 0 { 1 } else { 8 }) {
        0..3 => random.choice(leaves).unwrap().to_string(),
        3 => format!("f({})", below(random)),
        4..7 => format!("m({},{})", below(random), below(random)),
        _ => format!("j({},{})", below(random), below(random)),
    }
}

fn equation(random: &mut Rng, leaves: &[&str]) -> String {
    let depths = [random.u32(1..4), random.u32(0..3)];
    depths.map(|depth| term(random, depth, leaves)).join(" = ")
}

/// A few laws, of which some have a condition or a second case, and a ground conjecture.
pub fn problem(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let leaves = [&["X", "Y"][..], &["X", "Y", "X", "Z", "a"]][random.usize(..2)];
    let mut text = String::new();
    for _ in 0..random.u8(2..6) {
        let more = match random.u8(..12) {
            0 => format!(" | {}", equation(random, leaves)),
            1 => format!(" | ~ {}", equation(random, leaves)),
            _ => String::new(),
        };
        text += &format!("cnf(law, axiom, {}{more}).\n", equation(random, leaves));
    }
    text + &format!("fof(goal, conjecture, {}).\n", equation(random, &["a", "b"]))
}

/// The counts of theorems and of non-theorems on which E agrees.
fn compare(seeds: Range<u64>) -> [u32; 2] {
    const STRATEGIES: [&str; 6] = [
        "",
        "superposition",
        "superposition,split=all,passive-units,joinable",
        "superposition,precedence=arity,relevant=0,order=arity,eager",
        "superposition,order=path,select=greatest",
        "superposition,split,unfold,guards=rewrite,select=quietest",
    ];
    let (scratch, mut agreed) = (Scratch::new(), [0, 0]);
    for seed in seeds {
        let (text, mut options) = (problem(seed), options(STRATEGIES[seed as usize % 6]));
        options.time_limit = Duration::from_millis(30);
        let outcome = copcert::prove(&parse(&text), &options).unwrap();
        let faults = (outcome.statistics.lost_proofs, outcome.statistics.unshortened_proofs);
        assert_eq!(faults, (0, 0), "seed {seed}:\n{text}");
        let is_theorem = match outcome.status {
            Status::Theorem => true,
            Status::CounterSatisfiable => false,
            _ => continue,
        };
        let arguments = ["--silent", "--processed-clauses-limit=200", "--cpu-limit=1"];
        let answer = run(Command::new("eprover").args(arguments).arg(scratch.write("p.p", &text)));
        let says = |status| answer.output.contains(&format!("SZS status {status}"));
        let verdicts = [says("Theorem") || says("Contradictory"), says("CounterSatisfiable")];
        assert!(!verdicts[usize::from(is_theorem)], "seed {seed}:\n{text}");
        agreed[usize::from(!is_theorem)] += u32::from(verdicts[usize::from(!is_theorem)]);
    }
    agreed
}

#[test]
fn superposition_proves_the_algebra_problems() {
    for path in files("tests/algebra", "p") {
        let outcome = attempt(&parse(&read(&path)), "superposition");
        assert_eq!(
            (outcome.status, outcome.statistics.lost_proofs),
            (Status::Theorem, 0),
            "{path}"
        );
    }
}

#[test]
fn no_proof_is_lost_and_e_contradicts_no_answer() {
    let [theorems, others] = compare(0..600);
    assert!(theorems > 100 && others > 10, "{theorems} theorems, {others} others");
}

#[test]
#[ignore = "it takes minutes"]
fn the_same_holds_for_twenty_thousand_problems() {
    let [theorems, others] = compare(0..20_000);
    println!("E agrees on {theorems} theorems and {others} non-theorems");
    assert!(theorems > 3_000 && others > 300);
}
