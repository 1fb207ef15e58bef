//! Numerals get one spelling for each value, and the symbols of arithmetic get their types.

use crate::limits::MAX_SPELLING;

pub const NUMBER_SORTS: [&str; 3] = ["$int", "$rat", "$real"];

/// `+1`, `01` and `1` are all `1`.
pub fn integer_value(integer: &str) -> String {
    match integer.trim_start_matches(['+', '-', '0']) {
        "" => "0".into(),
        digits if integer.starts_with('-') => format!("-{digits}"),
        digits => digits.into(),
    }
}

/// The sort and spelling: `2/4` is `1/2` and `25E-1` is `2.5`. None past the limits, or for `1/0`.
pub fn fraction_value(text: &str) -> Option<(&'static str, String)> {
    if let Some((above, below)) = text.split_once('/') {
        let (above, below) = (above.parse::<i128>().ok()?, below.parse::<i128>().ok()?);
        let (mut divisor, mut rest) = ((below > 0).then_some(below)?, above.rem_euclid(below));
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        return Some(("$rat", format!("{}/{}", above / divisor, below / divisor)));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = isize::from(exponent.parse::<i16>().ok()?);
    let zeros = "0".repeat(exponent.unsigned_abs());
    let unsigned = mantissa.trim_start_matches(['+', '-']);
    let (whole, part) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [&zeros, whole, part, &zeros].concat();
    let (whole, part) = digits.split_at((zeros.len() + whole.len()).checked_add_signed(exponent)?);
    let [whole, part] = [whole.trim_start_matches('0'), part.trim_end_matches('0')];
    let sign = if text.starts_with('-') && (whole, part) != ("", "") { "-" } else { "" };
    let value = format!("{sign}{whole:0>1}.{part:0<1}");
    (value.len() + zeros.len() <= MAX_SPELLING).then_some(("$real", value))
}

/// The arity and result of a symbol of arithmetic, given the sort of its arguments.
pub fn arithmetic_type<'a>(name: &str, sort: &'a str) -> Option<(usize, &'a str)> {
    Some(match name {
        "$less" | "$lesseq" | "$greater" | "$greatereq" => (2, "$o"),
        "$is_int" | "$is_rat" => (1, "$o"),
        "$quotient" if sort == "$int" => (2, "$rat"),
        "$sum" | "$difference" | "$product" | "$quotient" | "$quotient_e" | "$quotient_t" => {
            (2, sort)
        }
        "$quotient_f" | "$remainder_e" | "$remainder_t" | "$remainder_f" => (2, sort),
        "$uminus" | "$floor" | "$ceiling" | "$truncate" | "$round" | "$abs" => (1, sort),
        "$to_int" | "$to_rat" | "$to_real" if sort == "$i" => (1, sort),
        "$to_int" => (1, "$int"),
        "$to_rat" => (1, "$rat"),
        "$to_real" => (1, "$real"),
        _ => return None,
    })
}
