//! Keeps very large and very small numbers short in messages.

/// No ordinary `f64` displays with more characters.
const LONGEST: usize = 24;

/// `message` with an exponent in each number that was written out in full, as Rust displays 1e300.
///
/// Digits that are no `f64` written out, as in the name of a file, stay as they are.
pub(crate) fn with_exponents(message: &str) -> String {
    let is_numeral = |c: char| c.is_ascii_digit() || c == '.';
    let shorten = |piece: &str| {
        let digits = piece.trim_end_matches(|c: char| !c.is_ascii_digit());
        let is_in_full = |it: &f64| digits == it.to_string() || digits == format!("{it:.0}");
        match digits.parse().ok().filter(|number| digits.len() > LONGEST && is_in_full(number)) {
            Some(number) => format!("{number:e}{}", &piece[digits.len()..]),
            None => piece.to_owned(),
        }
    };
    message.split_inclusive(|c| !is_numeral(c)).map(shorten).collect()
}
