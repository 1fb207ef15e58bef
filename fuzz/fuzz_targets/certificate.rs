//! Any bytes are refused as a certificate or can be exported, and none proves a non-theorem.
#![no_main]

use copcert::{Certificate, Problem, check, export};

const PROBLEM: &str = include_str!("../../tests/formats/problem.p");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(certificate) = Certificate::from_json(bytes) else { return };
    let read = |text: &str| Problem::parse("problem.p", text.as_bytes()).expect("it is valid");
    if let Ok(theorem) = check(&read(PROBLEM), &certificate) {
        let _ = (export::tstp(&theorem), export::hol_light(&theorem, None), export::html(&theorem));
    }
    let weakened = PROBLEM.replace("fof(step, axiom, ", "fof(step, axiom, $false => ");
    assert!(check(&read(&weakened), &certificate).is_err());
});
