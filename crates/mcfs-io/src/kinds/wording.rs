//! Text and numbers, made fit for a message or a file.

/// Text from a user's file, made short and safe to show in a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("{:?}", shortened(text.trim(), 40))
}

/// At most `most` characters of `text`, the last being an ellipsis if any were cut.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        None => text.to_owned(),
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
    }
}

/// A positive amount with four significant digits, or all the digits of its whole part.
pub(crate) fn rounded(amount: f64) -> String {
    let decimals = if amount > 0.0 { (3.0 - amount.log10().floor()).clamp(0.0, 30.0) } else { 0.0 };
    let text = format!("{amount:.0$}", decimals as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// Text that stays text inside an XML element.
pub(crate) fn xml_text(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(is_forbidden, " ")).into_owned()
}

/// "a, b and c". A long list is cut short.
pub(crate) fn listed(items: &[String]) -> String {
    const MOST: usize = 12;
    match items {
        _ if items.len() > MOST => {
            format!("{} and {} more", items[..MOST].join(", "), items.len() - MOST)
        }
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// Rounds down, so that a plan never claims a target that it missed.
pub(crate) fn percent(share: f64) -> String {
    format!("{:.2}%", (share * 1e4).floor() / 100.0)
}
