//! Markdown tables, printed row by row as results come in.

/// Prints a header: the first column is aligned left, and the others, which hold figures, right.
pub(crate) fn header<'a>(first: &str, others: impl IntoIterator<Item = &'a str>) {
    let others: Vec<_> = others.into_iter().map(str::to_owned).collect();
    let rule = "--:|".repeat(others.len());
    row(first, others);
    println!("|---|{rule}");
}

pub(crate) fn row(first: &str, others: impl IntoIterator<Item = String>) {
    let others: Vec<_> = others.into_iter().collect();
    println!("| {first} | {} |", others.join(" | "));
}

pub(crate) fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}
