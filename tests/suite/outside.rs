//! `prove --with`: the real E and Vampire, and stand-ins that misbehave.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::support::{
    Answer, BINARY, ENDLESS, Scratch, copcert, read, run, theorems, typed_theorems,
};

fn with_stand_in(scratch: &Scratch, prover: &str, script: &str, seconds: &str) -> Answer {
    let path = scratch.write(prover, format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(path, std::fs::Permissions::from_mode(0o755)).unwrap();
    let arguments =
        ["prove", "examples/proofs/witness.p", "--with", prover, "--time-limit", seconds];
    run(Command::new(BINARY).args(arguments).env("PATH", scratch.path("") + ":/usr/bin:/bin"))
}

#[test]
fn the_proofs_of_e_are_certified() {
    // E has no distinct integers in FOF.
    for path in theorems().iter().filter(|path| !path.ends_with("distinct-objects.p")) {
        let answer = copcert(["prove", path, "--with", "eprover", "--time-limit", "60", "--stats"]);
        assert_eq!(answer.code, Some(0), "{path}: {answer:?}");
        answer.says("strategy: eprover");
    }
    copcert(["prove", "tests/cases/two-conjectures.p", "--with", "eprover"])
        .expect(1, "GaveUp")
        .says("no proof to check");
}

#[test]
#[ignore = "needs Vampire on the PATH; tests/run then includes it"]
fn the_proofs_of_vampire_are_certified() {
    let paths = [theorems(), typed_theorems()].concat();
    // Vampire has no distinct integers in FOF either.
    for path in paths.iter().filter(|path| !path.ends_with("distinct-objects.p")) {
        let answer = copcert(["prove", path, "--with", "vampire", "--time-limit", "60", "--stats"]);
        assert_eq!(answer.code, Some(0), "{path}: {answer:?}");
        answer.says("strategy: vampire");
    }
    runs_out_of_memory("vampire", "48");
}

fn runs_out_of_memory(prover: &str, mebibytes: &str) {
    let scratch = Scratch::new();
    let problem = scratch.write("endless.p", ENDLESS);
    copcert([
        "prove",
        &problem,
        "--with",
        prover,
        "--time-limit",
        "120",
        "--memory-limit",
        mebibytes,
    ])
    .expect(1, "ResourceOut")
    .says(&format!("{prover} ran out of memory"));
}

#[test]
fn the_memory_limit_binds_the_prover_whether_or_not_it_obeys() {
    // With more, E keeps within the limit by dropping clauses.
    runs_out_of_memory("eprover", "16");
    runs_out_of_memory("eprover", "4");
    with_stand_in(&Scratch::new(), "vampire", "echo cap $(ulimit -H -v)", "60")
        .expect(1, "GaveUp")
        .says("cap 4194304");
}

#[test]
fn a_prover_that_is_missing_crashes_hangs_or_lies_gives_no_success() {
    let scratch = Scratch::new();
    let missing = run(Command::new(BINARY)
        .args(["prove", "examples/drinker.p", "--with", "vampire"])
        .env("PATH", scratch.path("")));
    missing.expect(2, "InputError").says("vampire is not on the PATH");
    let claim = "echo '% SZS status Theorem'";
    with_stand_in(
        &scratch,
        "vampire",
        &format!("{claim}; cat tests/proofs/choice-and-splitting.s"),
        "60",
    )
    .expect(0, "Theorem");
    with_stand_in(&scratch, "eprover", "kill -SEGV $$", "60")
        .expect(1, "GaveUp")
        .says("ended with no answer");
    with_stand_in(&scratch, "eprover", "echo 'unknown option' >&2; seq 100000 >&2", "60")
        .expect(1, "GaveUp")
        .says("no answer\n  unknown option");
    with_stand_in(&scratch, "eprover", claim, "60")
        .expect(1, "GaveUp")
        .says("its proof is unreadable");
    let lie =
        format!("{claim}; echo 'fof(z, plain, $false, inference(trust, [status(thm)], [])).'");
    with_stand_in(&scratch, "eprover", &lie, "60")
        .expect(1, "GaveUp")
        .says("its proof is VerifiedBad");

    let record = scratch.path("sleeper");
    with_stand_in(&scratch, "eprover", &format!("sleep 600 & echo $! > '{record}'; wait"), "1")
        .expect(1, "Timeout");
    assert_ends(&record);
}

#[test]
fn a_prover_ends_even_if_copcert_is_killed_outright() {
    let scratch = Scratch::new();
    let record = scratch.path("sleeper");
    let script = format!("echo $$ > '{record}'; kill -KILL $PPID; exec sleep 600");
    assert_eq!(with_stand_in(&scratch, "eprover", &script, "60").code, None);
    assert_ends(&record);
}

/// Waits for the process whose number is in a file.
fn assert_ends(record: &str) {
    let is_running = || {
        std::fs::read_to_string(format!("/proc/{}/cmdline", read(record).trim()))
            .is_ok_and(|line| !line.is_empty())
    };
    assert!((0..500).any(|_| !is_running() || {
        std::thread::sleep(std::time::Duration::from_millis(10));
        false
    }));
}
