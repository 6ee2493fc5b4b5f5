//! The uncovered stretches of rows.

/// What is uncovered of some rows.
#[derive(Debug, Clone, Default)]
pub(super) struct Uncovered {
    /// By row and then by place.
    pub(super) spans: Vec<Span>,
    /// The total length of the seams, which are not among the spans.
    pub(super) seams: f64,
}

impl Uncovered {
    /// The `bands` in a row, with some more `seams`.
    pub(super) fn joined(bands: &[Self], seams: f64) -> Self {
        let spans: Vec<_> = bands.iter().map(|band| &band.spans[..]).collect();
        Self {
            spans: spans.concat(),
            seams: bands.iter().fold(seams, |sum, band| sum + band.seams),
        }
    }

    /// Adds what lies between the odd and the even `crossings`, and in none of the `covered` intervals.
    pub(super) fn add_row(
        &mut self,
        row: usize,
        crossings: &mut [f64],
        covered: &mut [(f64, f64)],
        seam: f64,
    ) {
        crossings.sort_unstable_by(f64::total_cmp);
        covered.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut covered, mut reached) = (covered.iter().peekable(), f64::NEG_INFINITY);
        for inside in crossings.chunks_exact(2) {
            reached = reached.max(inside[0]);
            while let Some(&(from, to)) = covered.next_if(|(from, _)| *from < inside[1]) {
                if from > reached + seam {
                    self.spans.push(Span { row, from: reached, to: from });
                } else {
                    self.seams += (from - reached).max(0.0);
                }
                reached = reached.max(to);
            }
            if reached < inside[1] {
                self.spans.push(Span { row, from: reached, to: inside[1] });
            }
        }
    }
}

/// An uncovered stretch of one row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub(super) row: usize,
    pub(super) from: f64,
    pub(super) to: f64,
}

/// What lies in both of two sorted lists of spans.
pub(super) fn common(mut one: &[Span], mut other: &[Span]) -> Vec<Span> {
    let mut spans = Vec::new();
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (one, other) {
        let span = Span { row: a.row, from: a.from.max(b.from), to: a.to.min(b.to) };
        spans.extend((a.row == b.row && span.from < span.to).then_some(span));
        (one, other) =
            if (a.row, a.to) < (b.row, b.to) { (after_a, other) } else { (one, after_b) };
    }
    spans
}
