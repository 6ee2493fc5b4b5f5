//! Numbers as people and spreadsheets write them.

/// What a number's spelling shows about a table's decimal mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    /// It has none.
    Absent,
    /// This is its decimal mark.
    Decimal(char),
    /// This may be a decimal mark or a thousands separator, as in `1,234`.
    Unsure(char),
}

/// A number, with an unsure mark read as the decimal one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Number {
    pub(super) value: f64,
    pub(super) mark: Mark,
}

impl Number {
    /// Reads `-1234.5`, `1234,5`, `1.234,5`, `1 234,5`, `1,234,567`, `5.1°` and their like.
    pub(super) fn parse(cell: &str) -> Option<Self> {
        let text = cell.trim().trim_end_matches('°').replace('\u{2212}', "-");
        let last_mark = text.rfind(['.', ',']).map(|at| (at, char::from(text.as_bytes()[at])));
        let (whole, fraction, mark) = match last_mark {
            None => (text.as_str(), None, Mark::Absent),
            Some((at, mark)) if text[..at].contains(mark) => {
                (text.as_str(), None, Mark::Decimal(if mark == '.' { ',' } else { '.' }))
            }
            Some((at, mark)) => {
                let (whole, fraction) = (&text[..at], &text[at + 1..]);
                let could_group = is_leading_group(whole) && is_group(fraction);
                let mark = if could_group { Mark::Unsure(mark) } else { Mark::Decimal(mark) };
                (whole, Some(fraction), mark)
            }
        };
        let groups: Vec<&str> =
            whole.split(['.', ',', '\'', '’', ' ', '\u{a0}', '\u{202f}']).collect();
        if groups.len() > 1
            && !(is_leading_group(groups[0]) && groups[1..].iter().all(|g| is_group(g)))
        {
            return None;
        }
        let plain = match fraction {
            Some(fraction) => format!("{}.{fraction}", groups.concat()),
            None => groups.concat(),
        };
        Some(Self { value: plain.parse().ok()?, mark })
    }
}

fn is_group(digits: &str) -> bool {
    digits.len() == 3 && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_leading_group(text: &str) -> bool {
    let digits = text.trim_start_matches(['-', '+']);
    !digits.starts_with('0') && digits.parse::<u16>().is_ok_and(|value| value < 1000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_give_their_value_and_mark() {
        for (cell, value, mark) in [
            (" -12 ", -12.0, Mark::Absent),
            ("−5,25°", -5.25, Mark::Decimal(',')),
            ("0,125", 0.125, Mark::Decimal(',')),
            ("1,125", 1.125, Mark::Unsure(',')),
            ("1.234,5", 1234.5, Mark::Decimal(',')),
            ("6 086 229.75", 6_086_229.75, Mark::Decimal('.')),
            ("1,234,567", 1_234_567.0, Mark::Decimal('.')),
            ("1,5E+3", 1500.0, Mark::Decimal(',')),
        ] {
            assert_eq!(Number::parse(cell), Some(Number { value, mark }), "{cell}");
        }
    }

    #[test]
    fn other_text_is_no_number() {
        for cell in ["", "-", "x", "1,2,3", "10 20", "21.12.2026", "52°6'"] {
            assert_eq!(Number::parse(cell), None, "{cell}");
        }
    }
}
