//! Any bytes get a verdict as a proof, or are refused.
#![no_main]

use std::time::Duration;

use copcert::{CertifyOptions, Derivation, Error, Problem, certify};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let problem = Problem::parse("witness.p", include_bytes!("../../examples/proofs/witness.p"));
    let (Ok(problem), Ok(derivation)) = (problem, Derivation::parse("fuzz.s", bytes)) else {
        return;
    };
    let mut options = CertifyOptions::default();
    (options.time_limit, options.strict) =
        (Duration::from_millis(20), bytes.len().is_multiple_of(2));
    let result = certify(&problem, &derivation, &options);
    assert!(!matches!(result, Err(Error::Internal(_))), "{result:?}");
});
