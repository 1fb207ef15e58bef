//! Any bytes are refused as a HOL Light goal, or become a well-sorted problem.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = copcert::cli::read_goal(bytes) {
        assert!(
            !error.line_text().starts_with("tff(goal, conjecture")
                || bytes.windows(4).any(|word| word == b"tff("),
            "{error}"
        );
    }
});
