//! Any bytes are refused as a problem, or searched briefly with no fault of ours.
#![no_main]

use std::time::Duration;

use copcert::{Options, Problem, export, prove};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(problem) = Problem::parse("fuzz.p", bytes) else { return };
    let mut options = Options::default();
    (options.time_limit, options.illustrates) = (Duration::from_millis(5), true);
    if let Some(proof) = prove(&problem, &options).expect("no internal error").proof {
        let _ = (export::tstp(proof.theorem()), export::hol_light(proof.theorem(), None));
    }
});
