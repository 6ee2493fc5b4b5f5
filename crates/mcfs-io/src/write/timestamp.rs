//! Seconds from the start of a plan, for a format that wants a date.

use std::io;

use super::piece::refusal;

/// No plan knows its day, so each begins with this year.
const FIRST_YEAR: u64 = 2001;
const MONTHS: [u64; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/// Until then, every fourth year is a leap year.
const LAST_YEAR: u64 = 2099;

/// As in `2001-01-01T00:02:05.250Z`.
pub(super) fn timestamp(seconds: f64) -> io::Result<String> {
    let millis = (seconds * 1e3).round() as u64;
    let (mut day, hour, minute) =
        (millis / 86_400_000, millis / 3_600_000 % 24, millis / 60_000 % 60);
    let second = (millis % 60_000) as f64 / 1e3;
    for year in FIRST_YEAR..=LAST_YEAR {
        for (month, days) in (1..).zip(MONTHS) {
            match day.checked_sub(days + u64::from(month == 2 && year % 4 == 0)) {
                Some(rest) => day = rest,
                None => {
                    let day = day + 1;
                    return Ok(format!(
                        "{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:06.3}Z"
                    ));
                }
            }
        }
    }
    Err(refusal("the plan lasts too long to be given dates"))
}

#[cfg(test)]
mod tests {
    use super::timestamp;

    #[test]
    fn seconds_carry_into_minutes_days_and_leap_years() {
        assert_eq!(timestamp(59.9996).unwrap(), "2001-01-01T00:01:00.000Z");
        assert_eq!(timestamp(99_795_725.25).unwrap(), "2004-03-01T01:02:05.250Z");
        assert!(timestamp(1e10).is_err());
    }
}
